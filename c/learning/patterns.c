#include "learning/patterns.h"

#include "learning/steps/record.h"
#include "sampling/targeting.h"

#include <math.h>

void sarge_patterns_clear(sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern_destroy(patterns->pattern[i]);
  }
  *patterns = (sarge_patterns){.revision = patterns->revision + 1};
}

sarge_pattern *sarge_patterns_find(const sarge_patterns *patterns, sarge_pattern_key key) {
  for (int32_t i = 0; i < patterns->count; i++) {
    if (patterns->pattern[i]->key == key) {
      return patterns->pattern[i];
    }
  }
  return NULL;
}

bool sarge_patterns_find_or_add(sarge_patterns *patterns, sarge_pattern_key key,
                                sarge_pattern **pattern) {
  *pattern = sarge_patterns_find(patterns, key);
  if (*pattern != NULL || patterns->count == SARGE_MAX_PATTERNS) {
    return true;
  }
  *pattern = patterns->pattern[patterns->count] = sarge_pattern_create(key);
  patterns->count += *pattern != NULL;
  return *pattern != NULL;
}

static bool has_place_to_learn(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  int32_t taken = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *other = patterns->pattern[i];
    taken += other != pattern && (other->learner != NULL || other->steps != NULL);
  }
  return taken < SARGE_MAX_MODELS;
}

bool sarge_patterns_teach(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  sarge_pattern *pattern = last->pattern;
  if (!last->teaches) {
    return true;
  }
  const bool recorded = last->recorded;
  last->teaches = last->recorded = false;
  if (!sarge_pattern_is_equipped(pattern)) {
    if (!last->fed || !has_place_to_learn(patterns, pattern)) {
      return true;
    }
    if (!sarge_pattern_equip(pattern)) {
      return false;
    }
  }
  const double size = fabs(last->event.contribution);
  pattern->last_fed = last->fed;
  if (recorded) {
    sarge_step_record_contribution(pattern->steps, size);
  }
  if (pattern->learner != NULL && !sarge_learner_record(pattern->learner, &last->event)) {
    return false;
  }
  const sarge_verdict verdict =
      sarge_watch_event(&pattern->watch, &last->conditions, size, last->fed);
  if (verdict != SARGE_UNCHANGED) {
    sarge_pattern_follow(pattern, verdict);
    patterns->revision++;
  }
  return true;
}

static void drop_open_event(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  last->pattern = NULL;
  last->counts = last->teaches = last->recorded = last->fed = false;
}

bool sarge_patterns_close_event(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  bool done = true;
  if (last->counts) {
    sarge_tally_add(&last->pattern->tally, last->event.contribution);
    if (!patterns->frozen) {
      sarge_maximum_add(&last->pattern->maximum, fabs(last->event.contribution));
    }
    done = sarge_patterns_teach(patterns);
  }
  drop_open_event(patterns);
  return done;
}

static void describe_event(sarge_open_event *last, const sarge_job *job,
                           const sarge_settings *settings) {
  last->conditions =
      (sarge_conditions){job->et[0], job->mass_sum, fmin(settings->cut.size, 0x1p1000),
                         settings->axis, settings->named.count};
  last->event.et = job->et[0];
  last->event.weight = *job->weights;
  for (int32_t i = 0; i < job->n && i < SARGE_MAX_TREE; i++) {
    memcpy(last->event.particle[i], job->p + (ptrdiff_t)4 * i, sizeof(double[3]));
    last->event.particle[i][3] = fabs(job->masses[i]);
  }
}

bool sarge_patterns_open_event(sarge_patterns *patterns, sarge_pattern *pattern,
                               const sarge_job *job, sarge_sampler *sampler,
                               const sarge_settings *settings) {
  sarge_open_event *last = &patterns->last;
  last->pattern = patterns->latest = pattern;
  patterns->overflowed = pattern == NULL;
  last->event.contribution = 0;
  if (pattern != NULL) {
    pattern->usage.calls++;
  }
  last->counts = patterns->started && pattern != NULL;
  last->teaches = last->counts && !patterns->frozen && job->weights->mantissa > 0 &&
                  sarge_leaves_motion(job->et[0], job->mass_sum) &&
                  (sarge_learns_trees(pattern->key) || sarge_learns_steps(pattern->key));
  if (!last->teaches) {
    return true;
  }
  describe_event(last, job, settings);
  if (sarge_learns_steps(pattern->key) && pattern->steps != NULL) {
    if (!sarge_step_model_allocate_sample(pattern->steps)) {
      return false;
    }
    last->recorded = sarge_step_record_event(pattern->steps, job, sampler, settings);
  }
  return true;
}

static double bounded(double x) {
  return x > SARGE_LARGEST_SUM    ? SARGE_LARGEST_SUM
         : x < -SARGE_LARGEST_SUM ? -SARGE_LARGEST_SUM
                                  : x;
}

void sarge_patterns_feed(sarge_patterns *patterns, double contribution) {
  sarge_open_event *last = &patterns->last;
  patterns->started = true;
  patterns->restored = false;
  if (last->pattern != NULL) {
    last->fed = last->pattern->ever_fed = true;
    last->event.contribution = bounded(last->event.contribution + bounded(contribution));
  }
}

sarge_summary sarge_patterns_estimate(const sarge_patterns *patterns,
                                      const sarge_pattern *pattern) {
  sarge_tally tally = pattern->tally;
  if (patterns->last.counts && patterns->last.pattern == pattern) {
    sarge_tally_add(&tally, patterns->last.event.contribution);
  }
  return sarge_tally_estimate(&tally, !patterns->frozen && pattern->learner != NULL &&
                                          sarge_learner_is_searching(pattern->learner));
}

void sarge_patterns_clear_results(sarge_patterns *patterns) {
  drop_open_event(patterns);
  for (int32_t i = 0; i < patterns->count; i++) {
    patterns->pattern[i]->tally = (sarge_tally){0};
  }
}

void sarge_patterns_freeze(sarge_patterns *patterns) {
  patterns->last.teaches = patterns->last.recorded = false;
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern_freeze(patterns->pattern[i]);
  }
  patterns->frozen = true;
}

void sarge_patterns_new_stream(sarge_patterns *patterns) {
  if (patterns->restored) {
    patterns->started = patterns->restored = false;
    sarge_patterns_clear_results(patterns);
  }
}

bool sarge_patterns_adopt(sarge_patterns *patterns, const sarge_patterns *other) {
  patterns->last.teaches = patterns->last.recorded = false;
  patterns->revision++;
  for (int32_t i = 0; i < other->count; i++) {
    const sarge_pattern *source = other->pattern[i];
    sarge_pattern *pattern = NULL;
    const bool has_learnt =
        source->maximum.value > 0 || source->learner != NULL || source->steps != NULL;
    if (has_learnt && !sarge_patterns_find_or_add(patterns, source->key, &pattern)) {
      return false;
    }
    if (pattern != NULL && has_place_to_learn(patterns, pattern) &&
        !sarge_pattern_adopt(pattern, source)) {
      return false;
    }
  }
  return true;
}
