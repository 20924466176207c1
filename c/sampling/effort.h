/* How many candidates to make. */
#ifndef SARGE_EFFORT_H
#define SARGE_EFFORT_H

#include "kernel_input/target.h"

int32_t sarge_default_effort(const sarge_target *target, bool heavy_parton);
int32_t sarge_pilot_effort(int32_t n);

#endif
