/* Flat phase space as a map from the hypercube, and its density. */
#include "api/generator.h"
#include "base/float_state.h"
#include "base/kinematics.h"
#include "kernel/proposals/deliver.h"
#include "kernel/proposals/flat.h"
#include "maps/hypercube.h"
#include "sampling/rambo.h"

#include <math.h>

static sarge_status start(sarge_generator *generator, int32_t n, const double *et,
                          const double *masses, sarge_weight *weight, sarge_job *job) {
  SARGE_TRY(sarge_start_job(generator, n, masses, job));
  SARGE_TRY(sarge_check_energy(n, "ET", *et, job->mass_sum, &generator->failure));
  job->et = et;
  job->weights = weight;
  *weight = (sarge_weight){0, 0};
  return SARGE_OK;
}

sarge_status sarge_flat_map(sarge_generator *generator, int32_t n, double et, const double *masses,
                            const double *u, double *p, double *log_density) {
  SARGE_QUIET_FLOATS;
  sarge_job job;
  sarge_weight weight;
  vreal uniform[FLAT_DIMENSION(SARGE_MAX_PARTICLES)];
  SARGE_TRY(start(generator, n, &et, masses, &weight, &job));
  SARGE_TRY(hypercube_point(FLAT_DIMENSION(n), u, p, log_density, uniform, &generator->failure));
  if (sarge_at_threshold(n, et, job.mass_sum)) {
    sarge_put_at_rest(n, masses, p);
  } else {
    vpoint point[SARGE_MAX_PARTICLES];
    vmomentum momenta[SARGE_MAX_PARTICLES];
    job.p = p;
    flat_momenta(n, uniform, point, momenta);
    deliver_flat(&job, n, 0, momenta);
  }
  *log_density = -sarge_weight_log(weight);
  return SARGE_OK;
}

sarge_status sarge_flat_density(sarge_generator *generator, int32_t n, double et,
                                const double *masses, const double *p, double *log_density) {
  SARGE_QUIET_FLOATS;
  sarge_job job;
  sarge_weight weight;
  SARGE_TRY(start(generator, n, &et, masses, &weight, &job));
  SARGE_TRY(sarge_check_momenta(n, et, p, &generator->failure));
  SARGE_TRY(sarge_check_array(log_density, "density", &generator->failure));
  *log_density = !sarge_in_phase_space(n, et, masses, p)   ? -HUGE_VAL
                 : sarge_at_threshold(n, et, job.mass_sum) ? HUGE_VAL
                                                           : -sarge_rambo_log_weight(&job, p);
  return SARGE_OK;
}
