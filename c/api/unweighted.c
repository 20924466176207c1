/* Flat events of unit weight. */
#include "api/generator.h"
#include "base/float_state.h"
#include "base/kinematics.h"
#include "sampling/rambo.h"

sarge_status sarge_event_unweighted(sarge_generator *generator, int32_t n, double et,
                                    const double *masses, double *p, double *weight,
                                    double *excess) {
  sarge_failure *failure = &generator->failure;
  sarge_job job;
  SARGE_TRY(sarge_start_job(generator, n, masses, &job));
  SARGE_TRY(sarge_check_energy(n, "ET", et, job.mass_sum, failure));
  SARGE_TRY(sarge_check_batch(1, p, weight, failure));
  SARGE_TRY(sarge_check_array(excess, "excess", failure));
  sarge_settle_load(generator);
  if (sarge_at_threshold(n, et, job.mass_sum)) {
    sarge_put_at_rest(n, masses, p);
    *weight = *excess = 0;
    return SARGE_OK;
  }
  sarge_weight trial;
  job.et = &et;
  job.p = p;
  job.weights = &trial;
  *weight = 1;
  SARGE_QUIET_FLOATS;
  return sarge_rambo_unweighted(generator->sampler.kernel, &generator->stream, &job, excess,
                                failure);
}
