/* What the build otherwise does with flags and checks. The rest of the file is the last branch, so
 * that a refusal is the only message. */

#if defined(__clang__) ? __clang_major__ < 8 : 100 * __GNUC__ + __GNUC_MINOR__ < 704
#error "SARGE needs GCC 7.4 or Clang 8, or a later version. Many clusters offer one as a module."
#elif defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||           \
    defined(__RECIPROCAL_MATH__)
#error                                                                                             \
    "SARGE needs exact arithmetic, and -ffast-math or -Ofast would spoil its weights. Compile this file by itself: cc -O2 -c sarge.c"
#else

#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#if defined(__APPLE__) && !defined(_DARWIN_C_SOURCE)
#define _DARWIN_C_SOURCE
#endif

#define SARGE_PRAGMA(...) _Pragma(#__VA_ARGS__)
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#if __clang_major__ >= 12 && defined(__x86_64__)
#pragma float_control(precise, on)
#pragma clang fp contract(off) exceptions(maytrap)
#endif
#define SARGE_BEGIN_TARGET(features)                                                               \
  SARGE_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define SARGE_END_TARGET SARGE_PRAGMA(clang attribute pop)
#else
/* GCC 12's vectoriser fuses complex products, whatever fp-contract says. */
#pragma GCC optimize("fp-contract=off", "no-math-errno", "no-tree-loop-vectorize",                 \
                     "no-tree-slp-vectorize")
/* These passes take a third of the time, and find nothing in code that is written in vectors. */
#pragma GCC optimize("no-tree-pre", "no-code-hoisting", "no-gcse", "no-tree-vrp", "no-thread-jumps")
#pragma GCC optimize("no-rerun-cse-after-loop", "no-schedule-insns2")
#pragma GCC optimize("no-crossjumping", "no-cse-follow-jumps", "no-tree-tail-merge", "no-lra-remat")
#define SARGE_BEGIN_TARGET(features)                                                               \
  SARGE_PRAGMA(GCC push_options) SARGE_PRAGMA(GCC target(features))
#define SARGE_END_TARGET SARGE_PRAGMA(GCC pop_options)
#endif

#define SARGE_ONE_FILE

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Not on Windows, where GCC does not align the stack for wide vectors. */
#if defined(__x86_64__) && !defined(_WIN32)
#define SARGE_X86_KERNELS
#include <immintrin.h>
#endif
