/* The public calls for single events, which are open to feedback. */
#include "api/production.h"
#include "base/kinematics.h"

#include <math.h>

/* The arguments of a call for one event. */
typedef struct {
  int32_t n;
  bool flat; /* whatever the method */
  double et;
  const double *masses;
  double *p;
  sarge_weight weight;
  double (*fractions)[2]; /* NULL except for hadrons */
} single_call;

/* Whether this call follows one without feedback that it may be a decay of. */
static bool follows_production(const sarge_generator *generator, const sarge_pattern *pattern,
                               double et) {
  const sarge_open_event *last = &generator->patterns.last;
  if (last->pattern == NULL || !last->counts || last->fed || last->by_flat_call) {
    return false;
  }
  bool follows =
      generator->after_production || (last->pattern != pattern && !last->pattern->ever_fed);
  for (int32_t i = 0; i < sarge_key_n(last->pattern->key) && i < SARGE_MAX_SELECTED; i++) {
    follows = follows || (et > 0 && fabs(generator->lookahead.masses[i]) == et);
  }
  return follows;
}

static sarge_status open_event(sarge_generator *generator, sarge_pattern_key key, sarge_job *job) {
  sarge_patterns *patterns = &generator->patterns;
  sarge_pattern *pattern = patterns->latest;
  if ((pattern == NULL || pattern->key != key) &&
      !sarge_patterns_find_or_add(patterns, key, &pattern)) {
    return sarge_no_memory_to_learn(generator);
  }
  generator->after_production = follows_production(generator, pattern, job->et[0]);
  if (!sarge_patterns_close_event(patterns)) {
    return sarge_no_memory_to_learn(generator);
  }
  sarge_patterns_catch_up(patterns, pattern, &generator->sampler, &generator->settings);
  SARGE_TRY(sarge_next_event(generator, key, pattern, job));
  return sarge_patterns_open_event(patterns, pattern, job, &generator->sampler,
                                   &generator->settings)
             ? SARGE_OK
             : sarge_no_memory_to_learn(generator);
}

static sarge_status checked_event(sarge_generator *generator, single_call *call) {
  sarge_open_event *last = &generator->patterns.last;
  const int32_t method = call->flat ? SARGE_METHOD_FLAT : generator->settings.method;
  sarge_job job;
  double cut = 0;
  SARGE_TRY(sarge_start_job(generator, call->n, call->masses, &job));
  SARGE_TRY(sarge_check_array(call->p, "momenta", &generator->failure));
  job.et = &call->et;
  job.cut = &cut;
  job.p = call->p;
  job.weights = &call->weight;
  job.fractions = call->fractions;
  SARGE_TRY(sarge_check_energy_for(generator, method, &job, call->et, &cut));
  const sarge_pattern_key key =
      sarge_key_of(&generator->settings, method, job.n, job.fractions != NULL);
  if (call->flat && last->pattern != NULL && !last->by_flat_call) {
    return sarge_next_event(generator, key, NULL, &job);
  }
  SARGE_TRY(open_event(generator, key, &job));
  last->by_flat_call = call->flat;
  return SARGE_OK;
}

static sarge_status generate(sarge_generator *generator, single_call *call) {
  if (!sarge_stopwatch_is_due(&generator->stopwatch)) {
    return checked_event(generator, call);
  }
  sarge_stopwatch_enter(&generator->stopwatch, &generator->patterns);
  const sarge_status status = checked_event(generator, call);
  sarge_stopwatch_leave(&generator->stopwatch, &generator->patterns);
  return status;
}

static sarge_status weighted_event(sarge_generator *generator, single_call *call, double *weight) {
  SARGE_TRY(sarge_check_array(weight, "weight", &generator->failure));
  SARGE_TRY(generate(generator, call));
  return sarge_weight_value(call->weight, weight, &generator->failure);
}

// NOLINTBEGIN(readability-non-const-parameter): the check does not see through an initialiser

sarge_status sarge_event(sarge_generator *generator, int32_t n, double et, const double *masses,
                         double *p, double *weight) {
  return weighted_event(generator, &(single_call){.n = n, .et = et, .masses = masses, .p = p},
                        weight);
}

sarge_status sarge_event_flat(sarge_generator *generator, int32_t n, double et,
                              const double *masses, double *p, double *weight) {
  return weighted_event(
      generator, &(single_call){.n = n, .flat = true, .et = et, .masses = masses, .p = p}, weight);
}

sarge_status sarge_event_log(sarge_generator *generator, int32_t n, double et, const double *masses,
                             double *p, double *log_weight) {
  single_call call = {.n = n, .et = et, .masses = masses, .p = p};
  SARGE_TRY(sarge_check_array(log_weight, "weight", &generator->failure));
  SARGE_TRY(generate(generator, &call));
  *log_weight = sarge_weight_log(call.weight);
  return SARGE_OK;
}

sarge_status sarge_hadron_event(sarge_generator *generator, int32_t n, double roots,
                                const double *masses, double x[2], double *p, double *weight) {
  SARGE_TRY(sarge_check_array(x, "momentum fractions", &generator->failure));
  return weighted_event(
      generator,
      &(single_call){.n = n, .et = roots, .masses = masses, .p = p, .fractions = (double(*)[2])x},
      weight);
}

// NOLINTEND(readability-non-const-parameter)
