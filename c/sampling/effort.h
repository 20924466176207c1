/* How many candidates to make. */
#ifndef SARGE_EFFORT_H
#define SARGE_EFFORT_H

#include "kernel_input/target.h"

int32_t sarge_default_effort(const sarge_target *target, bool heavy_parton);

/* The same for an integrand that takes this long. */
int32_t sarge_effort_at_cost(int32_t effort, int32_t n, double seconds);
int32_t sarge_pilot_effort(int32_t n);

#endif
