#include "learning/pattern.h"

#include "learning/steps/fit.h"
#include "platform/platform.h"

#include <stdlib.h>

/* The events so far are dropped if their variance is this many times that to come: in a run of
 * twice the length, they would then raise the error. Later than LAST_GAIN calls that would more
 * likely hide an outlier than end a warm-up. */
#define GAIN_TO_DROP 3
#define LAST_GAIN 30000
/* Steps from a file are good enough to wait for a sound first fit of the trees. */
#define FIRST_FIT_AFTER_STEPS 6000

sarge_pattern *sarge_pattern_create(sarge_pattern_key key) {
  sarge_pattern *pattern = calloc(1, sizeof *pattern);
  if (pattern != NULL) {
    pattern->key = key;
  }
  return pattern;
}

void sarge_pattern_destroy(sarge_pattern *pattern) {
  if (pattern != NULL) {
    sarge_learner_destroy(pattern->learner);
    sarge_step_model_destroy(pattern->steps);
    free(pattern);
  }
}

static bool make_steps(sarge_pattern *pattern) {
  return pattern->steps != NULL ||
         (pattern->steps = sarge_step_model_create(sarge_key_steps(pattern->key))) != NULL;
}

bool sarge_pattern_equip(sarge_pattern *pattern) {
  if (!sarge_learns_trees(pattern->key)) {
    return make_steps(pattern);
  }
  pattern->learner =
      sarge_learner_create(sarge_key_n(pattern->key), sarge_key_hadrons(pattern->key));
  if (pattern->learner != NULL && pattern->steps != NULL && pattern->steps->fitted) {
    pattern->learner->schedule.next_fit = FIRST_FIT_AFTER_STEPS;
  }
  return pattern->learner != NULL;
}

static void end_warm_up(sarge_pattern *pattern) {
  sarge_tally_end_warm_up(&pattern->tally);
  sarge_maximum_forget(&pattern->maximum);
}

static void fit_steps(sarge_pattern *pattern, double variance) {
  sarge_step_model *steps = pattern->steps;
  if (sarge_fit_steps(steps)) {
    if (steps->interval / 2 <= SARGE_FIRST_INTERVAL) {
      end_warm_up(pattern);
    }
    sarge_watch_expect(&pattern->watch, variance);
    steps->fitted = true;
    steps->interval *= steps->interval < INT64_MAX / 4 ? 2 : 1;
  }
  steps->countdown = steps->interval;
}

void sarge_pattern_fit(sarge_pattern *pattern, sarge_sampler *sampler,
                       const sarge_settings *settings) {
  const double start = sarge_seconds();
  const sarge_summary so_far = sarge_tally_estimate(&pattern->tally, false);
  if (pattern->learner == NULL) {
    fit_steps(pattern, so_far.variance);
  } else {
    const sarge_fit_outcome outcome = sarge_learner_fit(pattern->learner, sampler, settings);
    if (outcome.done) {
      sarge_watch_expect(&pattern->watch, outcome.expected_variance);
    }
    if (outcome.done && (outcome.new_structure ||
                         (so_far.count < LAST_GAIN &&
                          so_far.variance > GAIN_TO_DROP * outcome.expected_variance + 1e-3))) {
      end_warm_up(pattern);
    }
  }
  pattern->usage.fitting += sarge_seconds() - start;
}

void sarge_pattern_follow(sarge_pattern *pattern, sarge_verdict verdict) {
  if (verdict == SARGE_RESCALED && pattern->learner != NULL) {
    sarge_learner_refresh(pattern->learner);
  }
  sarge_maximum_forget(&pattern->maximum);
  if (verdict == SARGE_CHANGED) {
    sarge_tally_note_change(&pattern->tally);
    sarge_step_model_destroy(pattern->steps);
    pattern->steps = NULL;
    if (pattern->learner != NULL) {
      sarge_learner_restart(pattern->learner);
    }
  }
}

void sarge_pattern_freeze(sarge_pattern *pattern) {
  if (pattern->learner != NULL) {
    sarge_learner_drop_sample(pattern->learner);
  }
  if (pattern->steps != NULL) {
    sarge_step_model_drop_sample(pattern->steps);
  }
  pattern->last_fed = false;
}

bool sarge_pattern_adopt(sarge_pattern *pattern, const sarge_pattern *other) {
  pattern->maximum.value = other->maximum.value;
  if (other->steps != NULL && other->steps->fitted) {
    if (!make_steps(pattern)) {
      return false;
    }
    pattern->steps->fitted = true;
    pattern->steps->shape = other->steps->shape;
    pattern->steps->interval = pattern->steps->countdown = other->steps->interval;
  }
  if (other->learner != NULL && other->learner->model->form != SARGE_UNTAUGHT) {
    if (pattern->learner == NULL && !sarge_pattern_equip(pattern)) {
      return false;
    }
    sarge_learner_adopt(pattern->learner, other->learner);
  }
  return true;
}
