/* The public calls for learning. */
#include "api/generator.h"
#include "base/kinematics.h"

static sarge_status check_contribution(sarge_generator *generator, double contribution) {
  if (!sarge_is_finite(contribution)) {
    return SARGE_FAIL(&generator->report, SARGE_BAD_ARGUMENT,
                      "the weight to learn from is %g, not a finite number", contribution);
  }
  return SARGE_OK;
}

sarge_status sarge_learn(sarge_generator *generator, double contribution) {
  SARGE_TRY(check_contribution(generator, contribution));
  sarge_learning_feed(&generator->learning, contribution);
  return SARGE_OK;
}

void sarge_freeze(sarge_generator *generator) { sarge_learning_freeze(&generator->learning); }

static sarge_status total_energy(sarge_generator *generator, int32_t n, const double *p,
                                 double *et) {
  SARGE_TRY(sarge_check_momenta(n, DBL_MAX / (4 * SARGE_MAX_PARTICLES), p, &generator->report));
  *et = 0;
  for (int32_t i = 0; i < n; i++) {
    *et += p[4 * i + 3];
  }
  return sarge_check_momenta(n, *et, p, &generator->report);
}

/* Teaches one event of a batch, as if it had just been made. */
static sarge_status teach(sarge_generator *generator, sarge_job job, const double *p, double weight,
                          double contribution) {
  double et = 0;
  SARGE_TRY(total_energy(generator, job.n, p, &et));
  if (weight < DBL_MIN || sarge_at_threshold(job.n, et, job.mass_sum)) {
    return SARGE_OK;
  }
  const double cut = sarge_cut_fraction(&generator->settings.cut, et);
  sarge_weight wide = {weight, 0};
  double momenta[4 * SARGE_MAX_SELECTED];
  memcpy(momenta, p, sizeof *p * 4 * (size_t)job.n);
  job.et = &et;
  job.cut = &cut;
  job.p = momenta;
  job.weights = &wide;

  sarge_learning *learning = &generator->learning;
  sarge_target target;
  const double volume =
      sarge_choose_target(&generator->sampler, &generator->settings, &job, NULL, &target);
  if (volume > 0) {
    SARGE_TRY(sarge_learning_add(learning, sarge_model_key_of(&generator->settings, job.n), &job,
                                 &target, volume, &generator->sampler.paths, &generator->report));
    sarge_learning_feed(learning, contribution);
    sarge_learning_close_event(learning);
  }
  return SARGE_OK;
}

sarge_status sarge_learn_batch(sarge_generator *generator, int32_t count, int32_t n,
                               const double *masses, const double *p, const double *weights,
                               const double *contributions) {
  sarge_report *report = &generator->report;
  sarge_job job;
  SARGE_TRY(sarge_start_job(generator, n, masses, &job));
  SARGE_TRY(sarge_check_batch(count, p, weights, report));
  SARGE_TRY(count > 0 ? sarge_check_array(contributions, "contributions", report) : SARGE_OK);
  for (ptrdiff_t event = 0; event < count; event++) {
    double et = 0;
    SARGE_TRY(check_contribution(generator, contributions[event]));
    SARGE_TRY(total_energy(generator, n, p + event * 4 * n, &et));
    if (!sarge_is_within(weights[event], DBL_MAX)) {
      return SARGE_FAIL(report, SARGE_BAD_ARGUMENT, "the weight of event %td is %g", event + 1,
                        weights[event]);
    }
  }
  if (n > SARGE_MAX_SELECTED || generator->learning.frozen) {
    return SARGE_OK;
  }
  sarge_learning_close_event(&generator->learning);
  for (ptrdiff_t event = 0; event < count; event++) {
    SARGE_TRY(teach(generator, job, p + event * 4 * n, weights[event], contributions[event]));
  }
  return SARGE_OK;
}
