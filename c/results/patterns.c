#include "results/patterns.h"

#include "base/float_state.h"
#include "platform/platform.h"
#include "results/late_feedback.h"
#include "results/sizes.h"
#include "sampling/targeting.h"

#include <stdlib.h>

void sarge_patterns_clear(sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern_destroy(patterns->pattern[i]);
  }
  sarge_ledger_clear(&patterns->ledger);
  sarge_free_cells(&patterns->cells);
  sarge_drop_batch(patterns);
  *patterns = (sarge_patterns){.revision = patterns->revision + 1};
}

sarge_pattern *sarge_patterns_find(const sarge_patterns *patterns, sarge_pattern_key key) {
  for (int32_t i = 0; i < patterns->count; i++) {
    if (sarge_same_key(patterns->pattern[i]->key, key)) {
      return patterns->pattern[i];
    }
  }
  return NULL;
}

bool sarge_patterns_find_or_add(sarge_patterns *patterns, sarge_pattern_key key,
                                sarge_pattern **pattern) {
  *pattern = sarge_patterns_find(patterns, key);
  if (*pattern == NULL && patterns->count >= SARGE_MAX_PATTERNS) {
    if (!sarge_key_has_process(key) || key.part > 0) {
      return true;
    }
    key = SARGE_POOL_KEY;
    *pattern = patterns->pattern[SARGE_MAX_PATTERNS];
  }
  if (*pattern != NULL) {
    return true;
  }
  *pattern = patterns->pattern[patterns->count] = sarge_pattern_create(key);
  if (*pattern != NULL) {
    (*pattern)->place = patterns->count++;
    (*pattern)->account.milestones.warm_up = patterns->frozen ? 0 : sarge_warm_up_of(key, false);
  }
  return *pattern != NULL;
}

/* Events that wait for late feedback come from the old target too. While ET drifts, only whole
 * sweeps have the right mean, so no calls are left out for a peak. */
static void note_leap(sarge_patterns *patterns, sarge_pattern *pattern,
                      const sarge_fit_outcome *outcome) {
  sarge_milestones *milestones = &pattern->account.milestones;
  const int64_t calls = pattern->account.tally.calls + sarge_waiting_calls(patterns, pattern);
  milestones->last_gain = calls;
  if (outcome->new_peak) {
    milestones->peak_adopted = calls;
    milestones->restart = outcome->drifts ? milestones->restart : calls;
  }
  sarge_maximum_forget(&pattern->account.maximum);
  if (sarge_key_has_process(pattern->key)) {
    sarge_maximum_forget(&patterns->process_maximum);
  }
}

/* A peak that is negligible for the total may matter to a bin. So the search is made again once the
 * factors have come to rest, if that is within the warm-up. */
static void follow_factors(sarge_pattern *pattern, bool grow) {
  sarge_learner *learner = pattern->learner;
  if (grow) {
    sarge_learner_hear(learner, SARGE_NEW_AIM);
  } else if (pattern->factors_grow &&
             pattern->account.tally.calls < pattern->account.milestones.warm_up) {
    sarge_restart_search(&learner->questions, learner->model->n, false);
  }
  pattern->factors_grow = grow;
}

/* An outlier cannot be reviewed for a part, whose momenta it lacks. It goes when the part leaps. */
void sarge_patterns_fit(sarge_patterns *patterns, sarge_pattern *pattern, sarge_sampler *sampler,
                        const sarge_settings *settings) {
  SARGE_QUIET_FLOATS;
  const double start = sarge_cpu_seconds();
  sarge_learner *learner = pattern->learner;
  sarge_pattern *whole = pattern->whole != NULL ? pattern->whole : pattern;
  const bool factors_grow =
      learner->sample.fills != NULL && sarge_weigh_sample_again(patterns, whole, &learner->sample);
  const sarge_fit_outcome outcome = sarge_learner_fit(learner, sampler, settings);
  follow_factors(pattern, factors_grow);
  if (outcome.done && learner->schedule.last_leap == learner->schedule.calls) {
    note_leap(patterns, whole, &outcome);
    if (whole != pattern) {
      whole->outliers = (sarge_outliers){0};
    }
  }
  if (outcome.done && sarge_learner_make_trees(learner)) {
    sarge_pattern_review_outliers(pattern, sampler, settings);
  }
  patterns->revision++;
  pattern->usage.fitting += sarge_cpu_seconds() - start;
}

static void clear_pattern(sarge_pattern *pattern, bool all_count) {
  pattern->account = (sarge_account){
      .milestones.warm_up = all_count ? 0 : sarge_warm_up_of(pattern->key, pattern->fills),
      .maximum = pattern->account.maximum};
  pattern->outliers = (sarge_outliers){0};
  pattern->usage.result_taken = false;
}

void sarge_patterns_clear_results(sarge_patterns *patterns, bool next_point) {
  SARGE_QUIET_FLOATS;
  /* A probe that is dropped here would never be answered. */
  (void)(patterns->last.probe > 0 && sarge_teach_event(patterns, &patterns->last));
  sarge_drop_open_event(patterns);
  sarge_reopen_ledger(patterns);
  sarge_empty_cells(&patterns->cells);
  patterns->order = (sarge_call_order){0};
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern *pattern = patterns->pattern[i];
    sarge_pattern_keep_outliers(pattern);
    pattern->account.maximum.is_held &= !next_point || pattern->account.tally.calls == 0;
    clear_pattern(pattern, true);
    if (next_point && pattern->learner != NULL && !patterns->frozen) {
      sarge_learner_hear(pattern->learner, SARGE_NEXT_POINT);
      patterns->revision++;
    }
  }
}

static void stop_teaching(sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->last.parts; i++) {
    patterns->last.part[i].teaches = false;
  }
}

void sarge_patterns_freeze(sarge_patterns *patterns) {
  stop_teaching(patterns);
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern *pattern = patterns->pattern[i];
    if (pattern->learner != NULL) {
      sarge_learner_drop_sample(pattern->learner);
    }
    if (pattern->account.tally.calls == 0 && pattern->whole == NULL) {
      clear_pattern(pattern, true);
    }
    pattern->last_fed = false;
  }
  patterns->frozen = true;
}

static bool has_finished(const sarge_pattern *pattern) {
  return pattern->old_steps != NULL ||
         (pattern->learner != NULL && !sarge_learner_is_searching(pattern->learner));
}

bool sarge_patterns_have_finished(const sarge_patterns *patterns) {
  bool finished = true;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_learner *learner = patterns->pattern[i]->learner;
    finished = finished && (learner == NULL || learner->questions.search.inherited ||
                            (patterns->frozen ? !sarge_search_is_pending(&learner->questions)
                                              : has_finished(patterns->pattern[i])));
  }
  return finished;
}

void sarge_patterns_new_job(sarge_patterns *patterns) {
  sarge_patterns_clear_results(patterns, false);
  sarge_ledger_clear(&patterns->ledger);
  sarge_drop_batch(patterns);
  patterns->process_maximum.is_held = patterns->process_maximum.value > 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_maximum *maximum = &patterns->pattern[i]->account.maximum;
    maximum->is_held = maximum->value > 0;
    patterns->pattern[i]->taught_to = 0;
    clear_pattern(patterns->pattern[i], patterns->frozen || has_finished(patterns->pattern[i]));
  }
}

void sarge_patterns_new_stream(sarge_patterns *patterns) {
  if (patterns->restored) {
    patterns->started = patterns->restored = false;
    sarge_patterns_new_job(patterns);
  }
}

/* Without them, the next fit would give up the tails. */
static bool adopt_factors(sarge_patterns *patterns, const sarge_patterns *other) {
  for (int32_t i = 0; i < other->cells.count; i++) {
    const sarge_cell *source = &other->cells.cell[i];
    const sarge_pattern *pattern =
        source->name.pattern >= 0
            ? sarge_patterns_find(patterns, other->pattern[source->name.pattern]->key)
            : NULL;
    if (pattern != NULL && source->factor > 0) {
      const sarge_cell_name name = {pattern->place, source->name.histogram, source->name.bin};
      const int32_t number =
          sarge_find_or_add_cell(&patterns->cells, name, sarge_key_has_process(pattern->key));
      if (number < 0) {
        return false;
      }
      patterns->cells.cell[number].factor = source->factor;
    }
  }
  return true;
}

bool sarge_patterns_adopt(sarge_patterns *patterns, const sarge_patterns *other) {
  stop_teaching(patterns);
  patterns->revision++;
  sarge_adopt_maximum(&patterns->process_maximum, &other->process_maximum);
  for (int32_t i = 0; i < other->count; i++) {
    const sarge_pattern *source = other->pattern[i];
    sarge_pattern *pattern = NULL;
    const bool has_learnt =
        source->account.maximum.value > 0 || source->learner != NULL || source->old_steps != NULL;
    if ((has_learnt && !sarge_patterns_find_or_add(patterns, source->key, &pattern)) ||
        (pattern != NULL && !sarge_pattern_adopt(pattern, source))) {
      return false;
    }
    if (pattern != NULL && pattern->account.tally.calls == 0) {
      clear_pattern(pattern, has_finished(source));
    }
  }
  return adopt_factors(patterns, other);
}
