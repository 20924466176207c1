#include "learning/run/patterns.h"

#include "base/float_state.h"
#include "platform/platform.h"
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
    if (sarge_same_key(patterns->pattern[i]->key, key)) {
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
  if (*pattern != NULL) {
    patterns->count++;
    (*pattern)->account.milestones.warm_up = patterns->frozen ? 0 : sarge_warm_up_of(key);
  }
  return *pattern != NULL;
}

/* The other parts of an event with a probe have learnt nothing. */
bool sarge_patterns_teach(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  bool done = true;
  for (int32_t i = 0; i < last->parts; i++) {
    sarge_open_part *part = &last->part[i];
    if (part->teaches && (last->probe == 0 || last->probe == i + 1)) {
      part->event.contribution = last->contribution;
      done = sarge_pattern_teach(part->pattern, &part->event, &part->conditions, last->fed,
                                 &patterns->revision) &&
             done;
    }
    part->teaches = false;
  }
  return done;
}

static void drop_open_event(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  last->parts = last->probe = 0;
  last->counts = last->fed = false;
  last->contribution = 0;
}

static void add_to_account(const sarge_patterns *patterns, sarge_account *account) {
  sarge_tally_add(&account->tally, patterns->last.contribution, patterns->last.fed);
  if (!patterns->frozen) {
    sarge_maximum_add(&account->maximum, sarge_normal_size(patterns->last.contribution));
  }
}

bool sarge_patterns_close_event(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  sarge_open_part *first = &last->part[0];
  bool done = true;
  if (last->counts) {
    if (first->teaches) {
      first->event.contribution = last->contribution;
      sarge_offer_outlier(&first->pattern->outliers, first->pattern->account.tally.calls,
                          sarge_normal_size(last->contribution), &first->event);
    }
    add_to_account(patterns, &first->pattern->account);
    if (sarge_key_has_process(first->pattern->key)) {
      add_to_account(patterns, &patterns->processes);
    }
    done = sarge_patterns_teach(patterns);
  }
  drop_open_event(patterns);
  return done;
}

/* While ET drifts, only whole sweeps have the right mean, so no calls are left out for a peak. */
static void note_leap(sarge_account *account, const sarge_fit_outcome *outcome) {
  sarge_milestones *milestones = &account->milestones;
  milestones->last_gain = account->tally.calls;
  if (outcome->new_peak) {
    milestones->peak_adopted = account->tally.calls;
    milestones->restart = outcome->drifts ? milestones->restart : account->tally.calls;
  }
  sarge_maximum_forget(&account->maximum);
}

/* An outlier cannot be reviewed for a part, whose momenta it lacks. It goes when the part leaps. */
void sarge_patterns_fit(sarge_patterns *patterns, sarge_pattern *pattern, sarge_sampler *sampler,
                        const sarge_settings *settings) {
  SARGE_QUIET_FLOATS;
  const double start = sarge_cpu_seconds();
  sarge_learner *learner = pattern->learner;
  sarge_pattern *whole = pattern->whole != NULL ? pattern->whole : pattern;
  const sarge_fit_outcome outcome = sarge_learner_fit(learner, sampler, settings);
  if (outcome.done && learner->schedule.last_leap == learner->schedule.calls) {
    note_leap(&whole->account, &outcome);
    if (sarge_key_has_process(whole->key)) {
      note_leap(&patterns->processes, &outcome);
    }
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

void sarge_patterns_open_part(sarge_patterns *patterns, sarge_pattern *pattern,
                              const sarge_job *job, const sarge_settings *settings, bool is_probe) {
  sarge_open_event *last = &patterns->last;
  sarge_open_part *part = &last->part[last->parts++];
  if (last->parts == 1) {
    patterns->latest = pattern;
    patterns->overflowed = pattern == NULL;
    last->counts = patterns->started && pattern != NULL;
  }
  last->probe = is_probe ? last->parts : last->probe;
  part->pattern = pattern;
  part->teaches = last->counts && pattern != NULL && !patterns->frozen &&
                  sarge_can_learn(pattern->key) && job->weights->mantissa > 0 &&
                  sarge_leaves_motion(job->et[0], job->mass_sum);
  if (pattern != NULL) {
    pattern->usage.calls++;
    pattern->whole = last->parts > 1 ? patterns->latest : NULL;
  }
  if (part->teaches) {
    const double cut = settings->cut.size < 0x1p1000 ? settings->cut.size : 0x1p1000;
    part->conditions =
        (sarge_conditions){job->et[0], job->mass_sum, cut, settings->axis, settings->named.serial};
    sarge_describe_event(job, 0, &part->event);
  }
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
  for (int32_t i = 0; i < last->parts; i++) {
    if (last->part[i].pattern != NULL) {
      last->part[i].pattern->ever_fed = true;
    }
  }
  if (last->parts > 0) {
    const bool is_plain = !last->fed && sarge_normal_size(contribution) < SARGE_LARGEST_SUM;
    last->contribution =
        is_plain ? contribution : bounded(last->contribution + bounded(contribution));
    last->fed = true;
  }
}

static void clear_account(sarge_account *account, int64_t warm_up) {
  account->tally = (sarge_tally){0};
  account->milestones = (sarge_milestones){.warm_up = warm_up};
}

static void clear_pattern(sarge_pattern *pattern, bool all_count) {
  clear_account(&pattern->account, all_count ? 0 : sarge_warm_up_of(pattern->key));
  pattern->outliers = (sarge_outliers){0};
}

void sarge_patterns_clear_results(sarge_patterns *patterns, bool next_point) {
  SARGE_QUIET_FLOATS;
  /* A probe that is dropped here would never be answered. */
  (void)(patterns->last.probe > 0 && sarge_patterns_teach(patterns));
  drop_open_event(patterns);
  clear_account(&patterns->processes, 0);
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern *pattern = patterns->pattern[i];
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

void sarge_patterns_new_job(sarge_patterns *patterns) {
  sarge_patterns_clear_results(patterns, false);
  for (int32_t i = 0; i < patterns->count; i++) {
    clear_pattern(patterns->pattern[i], patterns->frozen || has_finished(patterns->pattern[i]));
  }
}

void sarge_patterns_new_stream(sarge_patterns *patterns) {
  if (patterns->restored) {
    patterns->started = patterns->restored = false;
    sarge_patterns_new_job(patterns);
  }
}

bool sarge_patterns_adopt(sarge_patterns *patterns, const sarge_patterns *other) {
  stop_teaching(patterns);
  patterns->revision++;
  patterns->processes.maximum.value = other->processes.maximum.value;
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
  return true;
}
