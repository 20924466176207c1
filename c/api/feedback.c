/* The public calls for learning. */
#include "api/production.h"
#include "base/kinematics.h"

#include <math.h>

sarge_status sarge_check_contribution(sarge_generator *generator, double contribution) {
  if (!sarge_is_finite(contribution)) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the contribution W is %g, not a finite number", contribution);
  }
  return SARGE_OK;
}

sarge_status sarge_learn(sarge_generator *generator, double contribution) {
  SARGE_TRY(sarge_check_contribution(generator, contribution));
  const sarge_open_event *last = &generator->patterns.last;
  if (!generator->after_production) {
    generator->feedback_taken = 0;
  } else if (last->counts && !last->fed && generator->feedback_taken < SARGE_FEEDBACK_ASTRAY) {
    last->part[0].pattern->usage.takes_feedback |=
        ++generator->feedback_taken == SARGE_FEEDBACK_ASTRAY;
  }
  sarge_patterns_feed(&generator->patterns, contribution);
  return SARGE_OK;
}

bool sarge_feedback_is_astray(const sarge_generator *generator) {
  const sarge_pattern *latest = generator->patterns.latest;
  return generator->feedback_taken == SARGE_FEEDBACK_ASTRAY ||
         (latest != NULL && sarge_shares_feedback(&latest->account.tally));
}

void sarge_freeze(sarge_generator *generator) {
  sarge_patterns_freeze(&generator->patterns);
  sarge_release_scratch(&generator->sampler);
}

static double total_energy(int32_t n, const double *p) {
  double et = 0;
  for (int32_t i = 0; i < n; i++) {
    et += p[4 * i + 3];
  }
  return et;
}

static sarge_status check_event(int32_t n, const double *p, sarge_failure *failure) {
  SARGE_TRY(sarge_check_momenta(n, DBL_MAX / (4 * SARGE_MAX_PARTICLES), p, failure));
  return sarge_check_momenta(n, total_energy(n, p), p, failure);
}

/* Teaches one event of a batch, as if it had just been made. The job's energy is the collider's, or
 * else that of the event before, which is kept if only rounding tells them apart. */
static sarge_status teach(sarge_generator *generator, sarge_pattern *pattern, sarge_job job,
                          double *et, const double *p, double weight, double contribution) {
  sarge_patterns *patterns = &generator->patterns;
  const double own = total_energy(job.n, p);
  if (job.fractions == NULL && fabs(own - *et) > 1e-12 * own) {
    *et = own;
  }
  double momenta[4 * SARGE_MAX_PARTICLES];
  sarge_weight wide = {weight >= DBL_MIN && *et >= DBL_MIN ? weight : 0, 0};
  job.et = et;
  job.p = memcpy(momenta, p, sizeof(double[4]) * (size_t)job.n);
  job.weights = &wide;
  sarge_patterns_open_part(patterns, pattern, &job, &generator->settings, false);
  sarge_patterns_feed(patterns, contribution);
  return sarge_patterns_close_event(patterns) ? SARGE_OK : sarge_no_memory_to_learn(generator);
}

/* `roots` is NULL except for hadrons. */
static sarge_status learn_batch(sarge_generator *generator, int32_t count, int32_t n,
                                const double *roots, const double *masses, const double *p,
                                const double *weights, const double *contributions) {
  sarge_failure *failure = &generator->failure;
  sarge_patterns *patterns = &generator->patterns;
  sarge_job job;
  SARGE_TRY(sarge_start_job(generator, n, masses, &job));
  SARGE_TRY(sarge_check_batch(count, p, weights, failure));
  SARGE_TRY(count > 0 ? sarge_check_array(contributions, "contributions", failure) : SARGE_OK);
  SARGE_TRY(roots ? sarge_check_energy(n, "ROOTS", *roots, job.mass_sum, failure) : SARGE_OK);
  for (ptrdiff_t event = 0; event < count; event++) {
    SARGE_TRY(sarge_check_contribution(generator, contributions[event]));
    SARGE_TRY(check_event(n, p + event * 4 * n, failure));
    SARGE_TRY(roots ? sarge_check_momenta(n, *roots, p + event * 4 * n, failure) : SARGE_OK);
    if (!sarge_is_within(weights[event], DBL_MAX)) {
      return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "the weight of event %td is %g", event + 1,
                        weights[event]);
    }
  }
  if (count == 0) {
    return SARGE_OK;
  }
  const sarge_pattern_key key =
      sarge_key_of(&generator->settings, generator->settings.method, n, roots != NULL);
  sarge_pattern *pattern = NULL;
  if (!sarge_patterns_close_event(patterns) ||
      !sarge_patterns_find_or_add(patterns, key, &pattern)) {
    return sarge_no_memory_to_learn(generator);
  }
  double x[2] = {0, 0};
  const bool has_past =
      pattern != NULL && pattern->learner != NULL && pattern->learner->sample.size > 0;
  double et = roots ? *roots : has_past ? sarge_past(&pattern->learner->sample, 0)->et : 0;
  job.fractions = roots ? &x : NULL;
  patterns->started = true;
  if (pattern != NULL) {
    pattern->fed_in_batch = true;
  }
  for (ptrdiff_t event = 0; event < count; event++) {
    SARGE_TRY(teach(generator, pattern, job, &et, p + event * 4 * n, weights[event],
                    contributions[event]));
  }
  job.et = &et;
  job.cut = x;
  return sarge_prepare_pattern(generator, pattern, &job);
}

sarge_status sarge_learn_batch(sarge_generator *generator, int32_t count, int32_t n,
                               const double *masses, const double *p, const double *weights,
                               const double *contributions) {
  return learn_batch(generator, count, n, NULL, masses, p, weights, contributions);
}

sarge_status sarge_learn_hadron_batch(sarge_generator *generator, int32_t count, int32_t n,
                                      double roots, const double *masses, const double *p,
                                      const double *weights, const double *contributions) {
  return learn_batch(generator, count, n, &roots, masses, p, weights, contributions);
}
