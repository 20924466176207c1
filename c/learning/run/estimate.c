#include "learning/run/estimate.h"

#include "base/float_state.h"
#include "learning/run/late_feedback.h"

#include <math.h>

/* A process that has given nothing in this many calls is taken to be closed. */
#define CLOSED_CALLS 500
/* A flag on a process is ignored if this many times its part of the sum is within the error. */
#define NEGLIGIBLE_FACTOR 10
/* Up to this many times the calls between two events that pass, those before the first feedback
 * have failed the cuts. More of them were test points. */
#define EARLY_GAPS 12

static sarge_doubt doubt_on_learner(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const bool searching =
      pattern->learner != NULL && !patterns->frozen && sarge_learner_is_searching(pattern->learner);
  return (sarge_doubt){searching ? SARGE_STILL_LEARNING : SARGE_TRUSTED, NULL};
}

/* The warm-ups of parts add up, since each learns through the noise of the others. */
static sarge_summary estimate_pattern(const sarge_patterns *patterns,
                                      const sarge_pattern *pattern) {
  const sarge_open_event *last = &patterns->last;
  sarge_tally tally = pattern->account.tally;
  sarge_milestones milestones = pattern->account.milestones;
  if (last->counts && last->part[0].pattern == pattern && (last->fed || !patterns->ledger.late)) {
    sarge_tally_add(&tally, last->contribution, last->fed);
  }
  sarge_doubt doubt = {SARGE_SHARED_FEEDBACK, sarge_doubt_on_feedback(patterns, pattern)};
  doubt = doubt.why != NULL ? doubt : doubt_on_learner(patterns, pattern);
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *part = patterns->pattern[i];
    if (part->key.part > 0 && part->whole == pattern) {
      milestones.warm_up += part->account.milestones.warm_up;
      doubt = doubt.trust != SARGE_TRUSTED ? doubt : doubt_on_learner(patterns, part);
    }
  }
  if (pattern->place == SARGE_MAX_PATTERNS && doubt.trust == SARGE_TRUSTED) {
    doubt = (sarge_doubt){
        SARGE_UNCHECKED,
        "processes beyond the 256th pattern count, but are neither learnt nor searched for peaks"};
  }
  const int64_t left_out =
      sarge_calls_left_out(&pattern->account.tally, &pattern->account.milestones);
  return sarge_summarise(&tally, &milestones, doubt,
                         sarge_largest_outlier(&pattern->outliers, left_out));
}

static double calls_of_process(const sarge_patterns *patterns, const sarge_pattern *pattern,
                               const sarge_summary *own) {
  const sarge_account *account = &pattern->account;
  const sarge_open_event *last = &patterns->last;
  const bool is_open =
      last->counts && last->part[0].pattern == pattern && (last->fed || !patterns->ledger.late);
  const double calls = (double)account->tally.calls + is_open;
  const bool failed_cuts = (double)account->early * (double)own->passing <= EARLY_GAPS * calls;
  return calls + (failed_cuts ? (double)account->early : 0);
}

/* A pattern without feedback may also be the production, whose decay has taken it. */
static bool has_lost_feedback(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  bool lost = false;
  for (int32_t i = 0; i < patterns->count && !pattern->ever_fed; i++) {
    const sarge_pattern *other = patterns->pattern[i];
    lost = lost || (sarge_shares_result(other, pattern) &&
                    other->key.process == pattern->key.process && other->usage.takes_feedback);
  }
  return lost;
}

typedef struct {
  int32_t count;
  double calls, unit; /* of all; and the size of the largest mean or error */
  struct {
    const sarge_pattern *pattern;
    double calls;
    sarge_summary own;
  } member[SARGE_MAX_PATTERNS + 1];
} process_list;

static void flag_sum(const sarge_patterns *patterns, const process_list *list, sarge_summary *sum) {
  for (int32_t k = 0; k < list->count && sum->trust == SARGE_TRUSTED; k++) {
    const sarge_pattern *pattern = list->member[k].pattern;
    const sarge_summary *own = &list->member[k].own;
    const double part = list->member[k].calls / list->calls * (fabs(own->mean) / 4 + own->error);
    const bool is_settled =
        own->trust != SARGE_TOO_FEW_EVENTS || list->member[k].calls >= CLOSED_CALLS;
    const bool is_about_scatter = own->why == NULL && own->trust != SARGE_STILL_LEARNING;
    const bool is_negligible =
        is_settled && is_about_scatter && part <= sum->error / NEGLIGIBLE_FACTOR / 4;
    sarge_doubt doubt = {SARGE_SHARED_FEEDBACK, sarge_doubt_on_feedback(patterns, pattern)};
    if (doubt.why == NULL && !has_lost_feedback(patterns, pattern)) {
      doubt = (sarge_doubt){
          is_negligible || list->member[k].calls == 0 ? SARGE_TRUSTED : own->trust, own->why};
    }
    if (doubt.trust != SARGE_TRUSTED) {
      sum->trust = doubt.trust;
      sum->why = doubt.why;
      sum->culprit = pattern->place + 1;
    }
  }
}

/* Each process has its own result, with its own warm-up, and enters with its share of the calls. */
static sarge_summary sum_of_processes(const sarge_patterns *patterns, const process_list *list) {
  sarge_summary sum = {.trust = SARGE_TOO_FEW_EVENTS};
  double squares[2] = {0, 0};
  double scatter = 0;
  int32_t called = 0;
  for (int32_t k = 0; k < list->count && list->calls > 0; k++) {
    const sarge_summary *own = &list->member[k].own;
    const double share = list->member[k].calls / list->calls;
    sum.mean += share * own->mean;
    sum.plain_mean += share * own->plain_mean;
    squares[0] += (share * own->error / list->unit) * (share * own->error / list->unit);
    squares[1] += (share * own->plain_error / list->unit) * (share * own->plain_error / list->unit);
    sum.count += own->count;
    sum.passing += own->passing;
    sum.plain_disagrees = sum.plain_disagrees || own->plain_disagrees;
    sum.trust = own->trust != SARGE_TOO_FEW_EVENTS ? SARGE_TRUSTED : sum.trust;
    called += share > 0;
  }
  for (int32_t k = 0; k < list->count && list->calls > 0; k++) {
    const double apart = list->member[k].own.mean / list->unit - sum.mean / list->unit;
    scatter += list->member[k].calls * (apart / list->calls) * (apart / list->calls);
  }
  scatter *= (double)sarge_calls_per_pick(&patterns->order, called);
  const double mean = sum.mean / list->unit;
  sum.error = list->unit * fmin(sqrt(squares[0] + scatter), 1);
  sum.plain_error = list->unit * fmin(sqrt(squares[1] + scatter), 1);
  sum.variance = (squares[0] + scatter) * (double)sum.count / (mean * mean + 0x1p-200);
  sum.plain_disagrees =
      sum.plain_disagrees && fabs(sum.plain_mean / 2 - sum.mean / 2) > sum.plain_error / 2;
  flag_sum(patterns, list, &sum);
  return sum;
}

sarge_summary sarge_estimate(const sarge_patterns *patterns, const sarge_pattern *pattern,
                             bool all_processes) {
  SARGE_QUIET_FLOATS;
  if (!all_processes || !sarge_key_has_process(pattern->key)) {
    return estimate_pattern(patterns, pattern);
  }
  process_list list;
  list.count = 0;
  list.calls = 0;
  list.unit = 0x1p-1022;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *other = patterns->pattern[i];
    if (sarge_shares_result(other, pattern)) {
      const sarge_summary own = list.member[list.count].own = estimate_pattern(patterns, other);
      list.member[list.count].pattern = other;
      list.calls += list.member[list.count++].calls = calls_of_process(patterns, other, &own);
      list.unit = fmax(list.unit, fmax(fabs(own.mean), fmax(own.error, own.plain_error)));
    }
  }
  return sum_of_processes(patterns, &list);
}
