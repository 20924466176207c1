#include "results/fitting.h"

#include "platform/platform.h"
#include "results/late_feedback.h"
#include "results/sizes.h"

/* Events that wait for late feedback come from the old target too. While ET drifts, only whole
 * sweeps have the right mean, so no calls are left out for a peak. */
static void note_leap(sarge_patterns *patterns, sarge_pattern *pattern,
                      const sarge_fit_outcome *outcome) {
  sarge_milestones *milestones = &pattern->account.milestones;
  const int64_t calls = pattern->account.tally.calls + sarge_waiting_calls(patterns, pattern);
  milestones->last_gain = calls;
  pattern->account.gaps = (sarge_gaps){0}; /* since far more events may now pass the cuts */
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
    sarge_restart_search(&learner->search, learner->model->n, false);
  }
  pattern->factors_grow = grow;
}

void sarge_fit_pattern(sarge_patterns *patterns, sarge_pattern *pattern, sarge_sampler *sampler,
                       const sarge_settings *settings) {
  SARGE_QUIET_FLOATS;
  const double start = sarge_cpu_seconds();
  sarge_learner *learner = pattern->learner;
  sarge_pattern *whole = sarge_whole_of(pattern);
  const bool factors_grow =
      learner->sample.fills != NULL && sarge_weigh_sample_again(patterns, whole, &learner->sample);
  const sarge_fit_outcome outcome = sarge_learner_fit(learner, sampler, settings);
  follow_factors(pattern, factors_grow);
  if (outcome.done && learner->schedule.last_leap == learner->schedule.calls) {
    note_leap(patterns, whole, &outcome);
  }
  patterns->revision++;
  pattern->usage.fitting += sarge_cpu_seconds() - start;
}

void sarge_catch_up_variables(sarge_patterns *patterns, sarge_pattern *pattern) {
  sarge_variables *variables =
      pattern != NULL && !patterns->frozen && pattern->last_fed ? pattern->variables : NULL;
  if (variables == NULL || variables->size == 0 ||
      variables->schedule.calls < variables->schedule.next_fit) {
    return;
  }
  SARGE_QUIET_FLOATS;
  const double start = sarge_cpu_seconds();
  const sarge_own_outcome outcome = sarge_fit_variables(variables);
  if (outcome.new_peak || outcome.changed_much) {
    note_leap(patterns, pattern, &(sarge_fit_outcome){.new_peak = outcome.new_peak});
  }
  for (int32_t i = 0; i < patterns->count && outcome.changed_much; i++) {
    if (patterns->pattern[i]->whole == pattern && patterns->pattern[i]->learner != NULL) {
      sarge_learner_hear(patterns->pattern[i]->learner, SARGE_FIT_SOON);
    }
  }
  pattern->usage.fitting += sarge_cpu_seconds() - start;
}
