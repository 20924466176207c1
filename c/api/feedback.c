/* The public calls for learning. */
#include "api/production.h"
#include "base/float_state.h"
#include "base/kinematics.h"

#include <stdlib.h>

sarge_status sarge_learn(sarge_generator *generator, double contribution) {
  if (!sarge_is_finite(contribution)) {
    sarge_note_not_finite(generator, contribution);
  }
  const sarge_open_event *last = &generator->patterns.last;
  if (!generator->after_production) {
    generator->feedback_taken = 0;
  } else if (last->counts && !last->fed && generator->feedback_taken < SARGE_FEEDBACK_ASTRAY) {
    last->part[0].pattern->usage.takes_feedback |=
        ++generator->feedback_taken == SARGE_FEEDBACK_ASTRAY;
  }
  sarge_feed_event(&generator->patterns, &generator->patterns.last, contribution);
  return SARGE_OK;
}

bool sarge_feedback_is_astray(const sarge_generator *generator) {
  const sarge_pattern *latest = generator->patterns.latest;
  return generator->feedback_taken == SARGE_FEEDBACK_ASTRAY ||
         (latest != NULL && sarge_shares_feedback(&latest->account.tally));
}

void sarge_freeze(sarge_generator *generator) {
  (void)sarge_settle_batch(generator);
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

/* It is booked at the next call that is no fill. NULL if memory is short. */
static sarge_fed_batch *copy_batch(const sarge_job *job, int32_t count, const double *p,
                                   const double *weights, const double *contributions) {
  const size_t size = sizeof(double) * (size_t)count;
  const size_t components = 4 * (size_t)job->n;
  sarge_fed_batch *batch = malloc(sizeof *batch + size * (components + 3));
  if (batch != NULL) {
    *batch = (sarge_fed_batch){.count = count, .n = job->n, .mass_sum = job->mass_sum};
    memcpy(batch->masses, job->masses, sizeof(double) * (size_t)job->n);
    batch->end_of_columns = &batch->columns;
    batch->entry = (int64_t *)(batch + 1);
    batch->weights = memcpy(batch->entry + count, weights, size);
    batch->contributions = memcpy(batch->weights + count, contributions, size);
    batch->p = memcpy(batch->contributions + count, p, size * components);
  }
  return batch;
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
  SARGE_TRY(sarge_settle_batch(generator));
  if (!sarge_close_event(patterns) ||
      (patterns->batch = copy_batch(&job, count, p, weights, contributions)) == NULL) {
    return sarge_no_memory_to_learn(generator);
  }
  patterns->batch->roots = roots ? *roots : 0;
  patterns->batch->settings = generator->settings;
  patterns->restored = false;
  sarge_note_not_finite_in_batch(generator, contributions);
  return SARGE_OK;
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
