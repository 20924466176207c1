#include "learning/learning.h"

#include "learning/steps/record.h"
#include "sampling/targeting.h"

#include <math.h>

void sarge_learning_clear(sarge_learning *learning) {
  for (int32_t i = 0; i < learning->count; i++) {
    sarge_pattern_destroy(learning->pattern[i]);
  }
  *learning = (sarge_learning){.revision = learning->revision + 1};
}

sarge_pattern *sarge_learning_find(const sarge_learning *learning, sarge_pattern_key key) {
  for (int32_t i = 0; i < learning->count; i++) {
    if (learning->pattern[i]->key == key) {
      return learning->pattern[i];
    }
  }
  return NULL;
}

bool sarge_learning_find_or_add(sarge_learning *learning, sarge_pattern_key key,
                                sarge_pattern **pattern) {
  *pattern = sarge_learning_find(learning, key);
  if (*pattern != NULL || learning->count == SARGE_MAX_PATTERNS) {
    return true;
  }
  *pattern = learning->pattern[learning->count] = sarge_pattern_create(key);
  learning->count += *pattern != NULL;
  return *pattern != NULL;
}

static bool has_place_to_learn(const sarge_learning *learning, const sarge_pattern *pattern) {
  int32_t taken = 0;
  for (int32_t i = 0; i < learning->count; i++) {
    const sarge_pattern *other = learning->pattern[i];
    taken += other != pattern && (other->learner != NULL || other->steps != NULL);
  }
  return taken < SARGE_MAX_MODELS;
}

bool sarge_learning_teach(sarge_learning *learning) {
  sarge_open_event *last = &learning->last;
  sarge_pattern *pattern = last->pattern;
  if (!last->teaches) {
    return true;
  }
  const bool recorded = last->recorded;
  last->teaches = last->recorded = false;
  if (!sarge_pattern_is_equipped(pattern)) {
    if (!last->fed || !has_place_to_learn(learning, pattern)) {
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
    learning->revision++;
  }
  return true;
}

static void drop_open_event(sarge_learning *learning) {
  sarge_open_event *last = &learning->last;
  last->pattern = NULL;
  last->counts = last->teaches = last->recorded = last->fed = false;
}

bool sarge_learning_close_event(sarge_learning *learning) {
  sarge_open_event *last = &learning->last;
  bool done = true;
  if (last->counts) {
    sarge_tally_add(&last->pattern->tally, last->event.contribution);
    if (!learning->frozen) {
      sarge_maximum_add(&last->pattern->maximum, fabs(last->event.contribution));
    }
    done = sarge_learning_teach(learning);
  }
  drop_open_event(learning);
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

bool sarge_learning_open_event(sarge_learning *learning, sarge_pattern *pattern,
                               const sarge_job *job, sarge_sampler *sampler,
                               const sarge_settings *settings) {
  sarge_open_event *last = &learning->last;
  last->pattern = learning->latest = pattern;
  learning->overflowed = pattern == NULL;
  last->event.contribution = 0;
  if (pattern != NULL) {
    pattern->usage.calls++;
  }
  last->counts = learning->started && pattern != NULL;
  last->teaches = last->counts && !learning->frozen && job->weights->mantissa > 0 &&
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

void sarge_learning_feed(sarge_learning *learning, double contribution) {
  sarge_open_event *last = &learning->last;
  learning->started = true;
  learning->restored = false;
  if (last->pattern != NULL) {
    last->fed = last->pattern->ever_fed = true;
    last->event.contribution = bounded(last->event.contribution + bounded(contribution));
  }
}

sarge_summary sarge_learning_estimate(const sarge_learning *learning,
                                      const sarge_pattern *pattern) {
  sarge_tally tally = pattern->tally;
  if (learning->last.counts && learning->last.pattern == pattern) {
    sarge_tally_add(&tally, learning->last.event.contribution);
  }
  return sarge_tally_estimate(&tally, !learning->frozen && pattern->learner != NULL &&
                                          sarge_learner_is_searching(pattern->learner));
}

void sarge_learning_clear_results(sarge_learning *learning) {
  drop_open_event(learning);
  for (int32_t i = 0; i < learning->count; i++) {
    learning->pattern[i]->tally = (sarge_tally){0};
  }
}

void sarge_learning_freeze(sarge_learning *learning) {
  learning->last.teaches = learning->last.recorded = false;
  for (int32_t i = 0; i < learning->count; i++) {
    sarge_pattern_freeze(learning->pattern[i]);
  }
  learning->frozen = true;
}

void sarge_learning_new_stream(sarge_learning *learning) {
  if (learning->restored) {
    learning->started = learning->restored = false;
    sarge_learning_clear_results(learning);
  }
}

bool sarge_learning_adopt(sarge_learning *learning, const sarge_learning *other) {
  learning->last.teaches = learning->last.recorded = false;
  learning->revision++;
  for (int32_t i = 0; i < other->count; i++) {
    const sarge_pattern *source = other->pattern[i];
    sarge_pattern *pattern = NULL;
    const bool has_learnt =
        source->maximum.value > 0 || source->learner != NULL || source->steps != NULL;
    if (has_learnt && !sarge_learning_find_or_add(learning, source->key, &pattern)) {
      return false;
    }
    if (pattern != NULL && has_place_to_learn(learning, pattern) &&
        !sarge_pattern_adopt(pattern, source)) {
      return false;
    }
  }
  return true;
}
