/* Narrow vectors hold a group of eight in several parts. */
#ifndef SARGE_KERNEL_PARTS_H
#define SARGE_KERNEL_PARTS_H

#include "arithmetic/lanes.h"
#include "kernel_input/target.h"

#define PARTS (SARGE_GROUP / WIDTH)

/* A loop over a group's first parts. It is unrolled, so that their
 * chains of dependent operations overlap. */
// NOLINTBEGIN(bugprone-macro-parentheses): `k` is a name
#define FOR_PARTS(k, parts) _Pragma("GCC unroll 2") for (int32_t k = 0; k < (parts); k++)
// NOLINTEND(bugprone-macro-parentheses)

#endif
