#include "learning/run/estimate.h"

#include "base/float_state.h"

#include <math.h>

static bool belongs(const sarge_pattern *other, const sarge_pattern *pattern, bool all_processes) {
  const sarge_pattern *whole = other != NULL && other->key.part > 0 ? other->whole : other;
  return whole != NULL && (all_processes ? sarge_key_has_process(whole->key) : whole == pattern);
}

/* The warm-ups of processes add up, since those share the calls. So do those of parts, which each
 * learn through the noise of the others. */
sarge_summary sarge_estimate(const sarge_patterns *patterns, const sarge_pattern *pattern,
                             bool all_processes) {
  SARGE_QUIET_FLOATS;
  const bool all = all_processes && sarge_key_has_process(pattern->key);
  const sarge_account *account = all ? &patterns->processes : &pattern->account;
  const sarge_open_event *last = &patterns->last;
  sarge_tally tally = account->tally;
  sarge_milestones milestones = account->milestones;
  if (last->counts && belongs(last->part[0].pattern, pattern, all)) {
    sarge_tally_add(&tally, last->contribution, last->fed);
  }
  bool searching = false;
  double outlier = 0;
  milestones.warm_up = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *other = patterns->pattern[i];
    const sarge_account *own = &other->account;
    if (belongs(other, pattern, all)) {
      milestones.warm_up += own->milestones.warm_up;
      searching = searching || (other->learner != NULL && !patterns->frozen &&
                                sarge_learner_is_searching(other->learner));
      const int64_t left_out = sarge_calls_left_out(&own->tally, &own->milestones);
      outlier = fmax(outlier, sarge_largest_outlier(&other->outliers, left_out));
    }
  }
  return sarge_summarise(&tally, &milestones, searching, outlier);
}
