#include "results/restarts.h"

#include "results/estimate.h"
#include "results/late_feedback.h"

#include <math.h>

static void clear_pattern(sarge_pattern *pattern, bool all_count) {
  pattern->account = (sarge_account){
      .milestones.warm_up = all_count ? 0 : sarge_warm_up_of(pattern->key, pattern->fills),
      .maximum = pattern->account.maximum};
  pattern->usage.result_taken = false;
  if (pattern->variables != NULL) {
    memset(pattern->variables->large, 0, sizeof pattern->variables->large);
  }
}

/* The first part of an event stands for all of them. */
static void keep_large_calls(sarge_patterns *patterns, sarge_pattern *pattern) {
  sarge_search *search = &pattern->learner->search;
  const sarge_account *account = &pattern->account;
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, &search->suspects)) {
    if (row->kind == SARGE_LARGE_CALL) {
      row->of.call.size =
          pattern->key.part == 0 ? sarge_size_of_call_today(patterns, pattern, &row->of.call) : 0;
    }
  }
  const double mean =
      fabs(sarge_summarise(&account->tally, &account->milestones, (sarge_doubt){0, NULL}, 0).mean);
  sarge_outlive_result(&search->suspects, pattern->learner->model, fmax(mean, search->mean),
                       account->tally.calls);
}

void sarge_patterns_clear_results(sarge_patterns *patterns, bool next_point) {
  SARGE_QUIET_FLOATS;
  /* A probe that is dropped here would never be answered. */
  patterns->last.replay.asker = NULL;
  (void)(patterns->last.probe > 0 && sarge_teach_event(patterns, &patterns->last));
  sarge_drop_open_event(patterns);
  sarge_reopen_ledger(patterns);
  sarge_empty_cells(&patterns->cells);
  patterns->order = (sarge_call_order){0};
  patterns->last_answered = NULL;
  for (int32_t i = 0; i < 2 * patterns->count;
       i++) { /* first parts first, as they need the others */
    sarge_pattern *pattern = patterns->pattern[i % patterns->count];
    if (pattern->learner != NULL && (pattern->key.part == 0) == (i < patterns->count)) {
      keep_large_calls(patterns, pattern);
    }
  }
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern *pattern = patterns->pattern[i];
    pattern->account.maximum.is_held &= !next_point || pattern->account.tally.calls == 0;
    clear_pattern(pattern, true);
    if (next_point && pattern->learner != NULL && !patterns->frozen) {
      sarge_learner_hear(pattern->learner, SARGE_NEXT_POINT);
      patterns->revision++;
    }
    if (next_point && pattern->variables != NULL && !patterns->frozen) {
      sarge_schedule_hear(&pattern->variables->schedule, pattern->variables->count,
                          SARGE_NEXT_POINT);
      sarge_forget_own_search(pattern->variables);
    }
  }
}

static void stop_teaching(sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->last.parts; i++) {
    patterns->last.part[i].teaches = false;
  }
  patterns->last.replay.asker = NULL;
}

void sarge_patterns_freeze(sarge_patterns *patterns) {
  stop_teaching(patterns);
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern *pattern = patterns->pattern[i];
    if (pattern->learner != NULL) {
      sarge_learner_drop_sample(pattern->learner);
    }
    if (pattern->variables != NULL) {
      sarge_drop_numbers(pattern->variables);
    }
    if (pattern->account.tally.calls == 0 && pattern->whole == NULL) {
      clear_pattern(pattern, true);
    }
    pattern->last_fed = false;
  }
  patterns->frozen = true;
}

void sarge_patterns_thaw(sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->count && patterns->frozen; i++) {
    sarge_learner *learner = patterns->pattern[i]->learner;
    if (learner != NULL) { /* it has yet to collect a sample */
      learner->schedule.next_fit = learner->schedule.calls + SARGE_LEAST_RECENT;
    }
    sarge_variables *variables = patterns->pattern[i]->variables;
    if (variables != NULL) {
      variables->schedule.next_fit = variables->schedule.calls + SARGE_LEAST_RECENT;
    }
  }
  patterns->frozen = false;
}

static bool has_finished(const sarge_pattern *pattern) {
  return (pattern->learner != NULL || pattern->variables != NULL) &&
         !sarge_pattern_is_searching(pattern);
}

bool sarge_patterns_have_finished(const sarge_patterns *patterns) {
  bool finished = true;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *pattern = patterns->pattern[i];
    finished = finished && pattern->unconverted == NULL &&
               (pattern->variables == NULL || !sarge_own_search_is_pending(pattern->variables)) &&
               (pattern->learner == NULL ||
                (patterns->frozen ? !sarge_search_is_pending(&pattern->learner->search)
                                  : has_finished(pattern)));
  }
  return finished;
}

void sarge_patterns_new_job(sarge_patterns *patterns) {
  sarge_patterns_clear_results(patterns, false);
  sarge_ledger_clear(&patterns->ledger);
  sarge_free_batch(patterns->batch);
  patterns->batch = NULL;
  patterns->process_maximum.is_held = patterns->process_maximum.value > 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_maximum *maximum = &patterns->pattern[i]->account.maximum;
    maximum->is_held = maximum->value > 0;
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
  patterns->labels_follow_draws = patterns->labels_follow_draws || other->labels_follow_draws;
  for (int32_t i = 0; i < other->count && i < SARGE_MAX_PATTERNS; i++) {
    const sarge_pattern *source = other->pattern[i];
    sarge_pattern *pattern = NULL;
    const bool has_learnt = source->account.maximum.value > 0 || source->learner != NULL ||
                            source->variables != NULL || source->unconverted != NULL;
    if (has_learnt && !sarge_patterns_find_or_add(patterns, source->key, &pattern)) {
      return false;
    }
    if (pattern == NULL || pattern->place == SARGE_MAX_PATTERNS) { /* the pool learns nothing */
      continue;
    }
    if (!sarge_pattern_adopt(pattern, source)) {
      return false;
    }
    if (pattern->account.tally.calls == 0) {
      clear_pattern(pattern, has_finished(source));
    }
  }
  return adopt_factors(patterns, other);
}
