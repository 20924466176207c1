/* Bounds on RAMBO's mass factor, against which flat events are unweighted. Both are logarithms, for
 * a job with masses. */
#ifndef SARGE_MASS_BOUND_H
#define SARGE_MASS_BOUND_H

#include "kernel_input/job.h"

/* What the original takes for the largest factor. With three or more masses it can be exceeded. */
double sarge_assumed_mass_bound(const sarge_job *job);

/* A bound that holds. */
double sarge_true_mass_bound(const sarge_job *job);

#endif
