/* The recipe of RAMBO itself (Kleiss, Stirling and Ellis, Comput. Phys. Commun. 40 (1986) 359),
 * for callers who expect its very events from their own random numbers. */
#ifndef SARGE_RAMBO_H
#define SARGE_RAMBO_H

#include "base/stream.h"
#include "kernel/kernel.h"

/* The job's one flat event, from 4 n numbers. */
sarge_status sarge_rambo_event(const sarge_kernel *kernel, sarge_stream *stream,
                               const sarge_job *job, sarge_failure *failure);

/* A flat event of unit weight, by rejection. `excess` is the accepted mass factor over the bound.
 * It can be above 1 only with the caller's random numbers, which take the original's bound. */
sarge_status sarge_rambo_unweighted(const sarge_kernel *kernel, sarge_stream *stream,
                                    const sarge_job *job, double *excess, sarge_failure *failure);

/* The logarithm of RAMBO's weight for the momenta p, which have the job's masses and energy. */
double sarge_rambo_log_weight(const sarge_job *job, const double *p);

#endif
