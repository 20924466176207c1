#include "sampling/rambo.h"

#include "base/kinematics.h"
#include "kernel/proposals/deliver.h"
#include "sampling/mass_bound.h"

#include <math.h>

/* Rejection gives up after making this many particles, which takes well under a second. */
#define MOST_PARTICLES_TRIED 2000000

/* The job's one event, from the massless momenta k of total energy 1. */
static void finish(const sarge_job *job, const double *k) {
  vmomentum p[SARGE_MAX_PARTICLES];
  for (int32_t i = 0; i < job->n; i++, k += 4) {
    p[i] = (vmomentum){v_splat(k[0]), v_splat(k[1]), v_splat(k[2]), v_splat(k[3])};
  }
  deliver_flat(job, job->n, 0, p);
}

double sarge_rambo_log_weight(const sarge_job *job, const double *p) {
  double k[4 * SARGE_MAX_PARTICLES];
  sarge_weight weight = {0, 0};
  sarge_job again = *job;
  again.p = k;
  again.weights = &weight;
  sarge_remove_masses(job->n, job->et[0], p, k);
  finish(&again, k);
  return sarge_weight_log(weight);
}

sarge_status sarge_rambo_event(const sarge_kernel *kernel, sarge_stream *stream,
                               const sarge_job *job, sarge_failure *failure) {
  double u[4 * SARGE_MAX_PARTICLES];
  double q[4 * SARGE_MAX_PARTICLES];
  /* The event is independent of the boost, so drawing again after a hopeless one is unbiased. */
  for (int32_t attempt = 0; attempt < 20; attempt++) {
    SARGE_TRY(sarge_stream_uniforms(stream, 4 * job->n, u, failure));
    if (kernel->rambo(job->n, u, q) > 0) {
      finish(job, q);
      return SARGE_OK;
    }
  }
  return SARGE_FAIL(failure, SARGE_BAD_RANDOM,
                    "the random generator gives all particles the same direction, again and again");
}

sarge_status sarge_rambo_unweighted(const sarge_kernel *kernel, sarge_stream *stream,
                                    const sarge_job *job, double *excess, sarge_failure *failure) {
  *excess = 1;
  if (job->mass_sum == 0) {
    return sarge_rambo_event(kernel, stream, job, failure);
  }
  const double log_bound =
      stream->host.uniform != NULL ? sarge_assumed_mass_bound(job) : sarge_true_mass_bound(job);
  const double log_maximum =
      log_bound + sarge_weight_log(job->volume) + (2 * job->n - 4) * scalar_log(job->et[0]);
  const int32_t trials = MOST_PARTICLES_TRIED / job->n;
  for (int32_t trial = 0; trial < trials; trial++) {
    double u = 0;
    SARGE_TRY(sarge_rambo_event(kernel, stream, job, failure));
    SARGE_TRY(sarge_stream_uniforms(stream, 1, &u, failure));
    const double octaves = (sarge_weight_log(job->weights[0]) - log_maximum) / LN2;
    *excess = scalar_exp2(fmin(fmax(octaves, -1000), 1000));
    if (*excess >= u) {
      return SARGE_OK;
    }
  }
  return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                    "no unweighted event in %d trials, with N = %d and masses of %.6g out of ET = "
                    "%.6g: use weighted events (LW = 0)",
                    trials, job->n, job->mass_sum, job->et[0]);
}
