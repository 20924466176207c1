/* The recipe of RAMBO itself (Kleiss, Stirling and Ellis, Comput. Phys. Commun. 40 (1986) 359),
 * for callers who expect its very events from their own random numbers. */
#ifndef SARGE_RAMBO_H
#define SARGE_RAMBO_H

#include "base/stream.h"
#include "kernel/kernel.h"

/* The job's one flat event, from 4 n numbers. */
sarge_status sarge_rambo_event(const sarge_kernel *kernel, sarge_stream *stream,
                               const sarge_job *job, sarge_report *report);

/* A flat event of unit weight, by the original's rejection step. `excess` is the accepted mass
 * factor over the assumed maximum, which can be above 1 with three or more masses. */
sarge_status sarge_rambo_unweighted(const sarge_kernel *kernel, sarge_stream *stream,
                                    const sarge_job *job, double *excess, sarge_report *report);

/* The job's one event, from the massless momenta k of total energy 1. */
void sarge_rambo_finish(const sarge_job *job, const double *k);

#endif
