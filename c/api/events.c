/* The public calls for single events, which are open to feedback. */
#include "api/probe_calls.h"
#include "api/production.h"
#include "base/float_state.h"
#include "base/kinematics.h"
#include "base/parent_frame.h"

#include <math.h>

/* The arguments of a call for one event. */
typedef struct {
  int32_t n;
  bool flat;    /* whatever the method */
  int32_t part; /* 0 starts an event */
  bool decays;  /* `et` is the mass of a parent */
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
  if (last->parts != 1 || !last->counts || last->fed || last->by_flat_call ||
      generator->patterns.ledger.late) {
    return false;
  }
  const sarge_pattern *before = last->part[0].pattern;
  bool follows = generator->after_production || (before != pattern && !before->ever_fed);
  for (int32_t i = 0; i < sarge_key_n(before->key) && i < SARGE_MAX_SELECTED; i++) {
    follows = follows || (et > 0 && fabs(generator->lookahead.masses[i]) == et);
  }
  return follows;
}

static sarge_status open_part(sarge_generator *generator, sarge_pattern_key key, sarge_job *job) {
  sarge_patterns *patterns = &generator->patterns;
  SARGE_TRY(sarge_settle_batch(generator));
  sarge_pattern *pattern = patterns->latest;
  if ((pattern == NULL || !sarge_same_key(pattern->key, key)) &&
      !sarge_patterns_find_or_add(patterns, key, &pattern)) {
    return sarge_no_memory_to_learn(generator);
  }
  if (key.part == 0) {
    generator->after_production = follows_production(generator, pattern, job->et[0]);
    if (!sarge_close_event(patterns)) {
      return sarge_no_memory_to_learn(generator);
    }
  }
  SARGE_TRY(sarge_prepare_pattern(generator, pattern, job));
  sarge_origin origin = SARGE_PLAIN_ORIGIN;
  job->controls = &origin.control;
  const sarge_status status = sarge_next_event(generator, key, pattern, job);
  job->controls = NULL;
  SARGE_TRY(status);
  if (patterns->started && !patterns->frozen) {
    SARGE_TRY(sarge_offer_part(generator, pattern, job, &origin));
  }
  sarge_open_part_of(patterns, pattern, job, &generator->settings, origin);
  return SARGE_OK;
}

static sarge_status check_decay(sarge_generator *generator, const single_call *call,
                                const sarge_job *job) {
  sarge_failure *failure = &generator->failure;
  const int32_t parts = generator->patterns.last.parts;
  if (call->part < 0) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the part %d is negative: 0 starts an event, and 1 or more joins it",
                      call->part);
  }
  if (call->part > 0 && parts == 0) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "part %d has no event to join: start one first, or give the part 0",
                      call->part);
  }
  if (call->part > 0 && parts == SARGE_MAX_PARTS) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "part %d cannot join an event that has %d parts already: start each event "
                      "with another call, or with the part 0",
                      call->part, parts);
  }
  if (sarge_below_threshold(job->n, call->et, job->mass_sum)) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the parent is too light: its mass is %.15g, and the masses add up to %.15g",
                      call->et, job->mass_sum);
  }
  return SARGE_OK;
}

/* For a warning, and for late feedback. */
static void note_momenta(sarge_generator *generator, const single_call *call) {
  const sarge_open_event *event = &generator->patterns.last;
  sarge_last_momenta *last = &generator->last_momenta;
  const bool are_first = event->parts == 1 + (event->drawn_parts > 0);
  last->count = are_first ? 0 : last->count;
  if (last->count + call->n <= SARGE_MAX_PARTICLES) {
    memcpy(last->p + (ptrdiff_t)4 * last->count, call->p, sizeof(double[4]) * (size_t)call->n);
    last->count += call->n;
  }
  if (are_first && (call->decays || event->drawn_parts > 0)) {
    sarge_know_open_event_by(&generator->patterns, call->n, call->p);
  }
}

/* After SARGEDRAW, a call that names no part is the next one. */
static sarge_status join_drawn_event(sarge_generator *generator, sarge_pattern_key *key) {
  sarge_patterns *patterns = &generator->patterns;
  sarge_open_event *last = &patterns->last;
  if (last->parts == SARGE_MAX_PARTS) {
    return SARGE_FAIL(
        &generator->failure, SARGE_BAD_ARGUMENT,
        "the event has had %d calls since its numbers were drawn: start each event with that call",
        last->parts);
  }
  patterns->labels_follow_draws =
      patterns->labels_follow_draws ||
      memcmp(&generator->process_at_draw, &generator->settings.process, sizeof(sarge_process)) != 0;
  key->bits |= UINT64_C(1) << SARGE_DRAW_BIT;
  key->part = last->drawn_parts++;
  return SARGE_OK;
}

static sarge_status checked_event(sarge_generator *generator, single_call *call) {
  sarge_open_event *last = &generator->patterns.last;
  const int32_t method = call->flat ? SARGE_METHOD_FLAT : generator->settings.method;
  sarge_job job;
  double cut = 0;
  SARGE_TRY(sarge_start_job(generator, call->n, call->masses, &job));
  SARGE_TRY(sarge_check_array(call->p, "momenta", &generator->failure));
  if (generator->loaded.is_pending) {
    sarge_settle_load(generator);
  }
  job.et = &call->et;
  job.cut = &cut;
  job.p = call->p;
  job.weights = &call->weight;
  job.fractions = call->fractions;
  SARGE_TRY(call->decays ? check_decay(generator, call, &job) : SARGE_OK);
  SARGE_TRY(sarge_check_energy_for(generator, method, &job, call->et, &cut));
  sarge_pattern_key key = sarge_key_of(&generator->settings, method, job.n, job.fractions != NULL);
  key.part = call->part;
  if (call->flat && last->parts > 0 && !last->by_flat_call) {
    return sarge_next_event(generator, key, NULL, &job);
  }
  if (call->part == 0 && last->drawn_parts > 0 && !(last->is_sealed && last->fed)) {
    SARGE_TRY(join_drawn_event(generator, &key));
  }
  SARGE_TRY(open_part(generator, key, &job));
  last->by_flat_call = key.part > 0 ? last->by_flat_call : call->flat;
  if (!call->decays) { /* whose momenta are yet to be boosted */
    note_momenta(generator, call);
  }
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

sarge_status sarge_decay(sarge_generator *generator, int32_t part, int32_t n,
                         const double parent[4], const double *masses, double *p, double *weight) {
  SARGE_QUIET_FLOATS;
  sarge_parent_frame frame;
  SARGE_TRY(sarge_find_parent_frame(parent, &frame, &generator->failure));
  single_call call = {
      .n = n, .part = part, .decays = true, .et = frame.mass, .masses = masses, .p = p};
  SARGE_TRY(weighted_event(generator, &call, weight));
  sarge_leave_parent_frame(&frame, n, masses, p);
  note_momenta(generator, &call);
  return SARGE_OK;
}

// NOLINTEND(readability-non-const-parameter)
