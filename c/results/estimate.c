#include "results/estimate.h"

#include "base/float_state.h"
#include "results/booking.h"
#include "results/late_feedback.h"

#include <math.h>

/* A process that has given nothing in this many calls is taken to be closed. */
#define CLOSED_CALLS 500
/* A doubt on the error of a process is ignored if this many times that is within the sum's. */
#define NEGLIGIBLE_FACTOR 5
/* Up to this many times the calls between two events that pass, those before the first feedback
 * have failed the cuts. More of them were test points. */
#define EARLY_GAPS 12
/* Feedback comes in turn for two results if it has changed between them this often. Fewer turns are
 * runs of their own. */
#define LEAST_TURNS 16

static bool is_part_of(const sarge_pattern *part, const sarge_pattern *pattern) {
  return part == pattern || (part->key.part > 0 && part->whole == pattern);
}

/* `size` is what the call of that number would contribute under today's target of its first part.
 */
static double size_under_parts(const sarge_patterns *patterns, const sarge_pattern *pattern,
                               int64_t number, double size) {
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *part = patterns->pattern[i];
    if (part != pattern && is_part_of(part, pattern) && part->learner != NULL) {
      size *= sarge_share_left_of_call(&part->learner->search.suspects, number);
    }
  }
  return size;
}

double sarge_size_of_call_today(const sarge_patterns *patterns, const sarge_pattern *pattern,
                                const sarge_large_call *call) {
  return size_under_parts(patterns, pattern, call->number, call->size);
}

static double largest_call_today(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  double largest = 0;
  if (pattern->learner != NULL) {
    for (const sarge_suspect *SARGE_EACH_SUSPECT(row, &pattern->learner->search.suspects)) {
      largest = fmax(largest, row->kind == SARGE_LARGE_CALL
                                  ? sarge_size_of_call_today(patterns, pattern, &row->of.call)
                                  : 0);
    }
  }
  for (int32_t i = 0; pattern->variables != NULL && i < SARGE_MAX_LARGE_CALLS; i++) {
    const sarge_own_large_call *call = &pattern->variables->large[i];
    largest = fmax(
        largest, size_under_parts(patterns, pattern, call->number,
                                  sarge_size_of_numbers_today(pattern->variables, &call->numbers)));
  }
  return largest;
}

/* As for a Born term and a real emission in one loop. The caller knows of the other result once it
 * has asked for it. */
static bool covers_only_a_part(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  int64_t own = 0;
  int64_t others = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *other = patterns->pattern[i];
    const bool shares = sarge_shares_result(other, pattern);
    own += shares ? other->account.turns : 0;
    others += shares || other->usage.result_taken ? 0 : other->account.turns;
  }
  return own >= LEAST_TURNS && others >= LEAST_TURNS;
}

static bool has_open_call(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const sarge_open_event *last = &patterns->last;
  return last->counts && last->part[0].pattern == pattern && (last->fed || !patterns->ledger.late);
}

/* The warm-ups of parts add up, since each learns through the noise of the others. */
static sarge_summary estimate_pattern(const sarge_patterns *patterns, const sarge_pattern *pattern,
                                      const sarge_cell_name *bin) {
  const sarge_open_event *last = &patterns->last;
  sarge_tally tally = pattern->account.tally;
  sarge_milestones milestones = pattern->account.milestones;
  const double control = sarge_control_of(last);
  if (has_open_call(patterns, pattern)) {
    sarge_tally_add(&tally, last->contribution, control, last->fed);
    tally.failed += last->failed && last->probe == 0;
  }
  if (bin != NULL) {
    const int32_t cell = sarge_find_cell(
        &patterns->cells, (sarge_cell_name){pattern->place, bin->histogram, bin->bin});
    sarge_tally_of_cell(cell >= 0 ? &patterns->cells.cell[cell] : NULL,
                        has_open_call(patterns, pattern) ? &control : NULL, &tally);
  }
  sarge_doubt doubt = {SARGE_SHARED_FEEDBACK, sarge_doubt_on_feedback(patterns, pattern)};
  doubt.trust = doubt.why != NULL ? doubt.trust : SARGE_TRUSTED;
  milestones.warm_up = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *part = patterns->pattern[i];
    if (is_part_of(part, pattern)) {
      milestones.warm_up += part->account.milestones.warm_up;
      doubt =
          doubt.trust != SARGE_TRUSTED ? doubt : sarge_doubt_on_search(patterns, part, tally.calls);
    }
  }
  if (pattern->place == SARGE_MAX_PATTERNS && doubt.trust == SARGE_TRUSTED) {
    doubt = (sarge_doubt){
        SARGE_UNCHECKED,
        "processes beyond the 256th pattern count, but are neither learnt nor searched for peaks"};
  }
  if (bin != NULL && patterns->cells.overflowed) {
    doubt = (sarge_doubt){SARGE_UNCHECKED, "some fills were turned away for lack of room"};
  }
  sarge_summary s = sarge_summarise(&tally, &milestones, doubt,
                                    bin == NULL ? largest_call_today(patterns, pattern) : 0);
  for (int32_t i = 0; i < patterns->count; i++) {
    if (is_part_of(patterns->pattern[i], pattern)) {
      sarge_weigh_findings(patterns->pattern[i], &s);
    }
  }
  return s;
}

static double calls_of_process(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const sarge_account *account = &pattern->account;
  const double calls = (double)account->tally.calls + has_open_call(patterns, pattern);
  double passing = 0;
  for (int32_t i = 0; i <= account->tally.current; i++) {
    passing += (double)account->tally.block[i].passing;
  }
  const bool failed_cuts = (double)account->early * passing <= EARLY_GAPS * calls;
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
    const double part = list->member[k].calls / list->calls * own->error;
    const bool is_settled =
        own->trust != SARGE_TOO_FEW_EVENTS || list->member[k].calls >= CLOSED_CALLS;
    const bool is_about_scatter = own->why == NULL && own->trust != SARGE_STILL_LEARNING &&
                                  own->trust != SARGE_PARTS_DISAGREE;
    const bool is_negligible =
        is_settled && is_about_scatter && part <= sum->error / NEGLIGIBLE_FACTOR;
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
    sum.failed += own->failed;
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

static sarge_summary estimate_processes(const sarge_patterns *patterns,
                                        const sarge_pattern *pattern, const sarge_cell_name *bin) {
  process_list list;
  list.count = 0;
  list.calls = 0;
  list.unit = 0x1p-1022;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_pattern *other = patterns->pattern[i];
    if (sarge_shares_result(other, pattern)) {
      const sarge_summary own = list.member[list.count].own =
          estimate_pattern(patterns, other, bin);
      list.member[list.count].pattern = other;
      list.calls += list.member[list.count++].calls = calls_of_process(patterns, other);
      list.unit = fmax(list.unit, fmax(fabs(own.mean), fmax(own.error, own.plain_error)));
    }
  }
  return sum_of_processes(patterns, &list);
}

sarge_summary sarge_estimate(const sarge_patterns *patterns, const sarge_pattern *pattern,
                             bool all_processes, const sarge_cell_name *bin) {
  SARGE_QUIET_FLOATS;
  sarge_summary s = (all_processes && sarge_key_has_process(pattern->key)
                         ? estimate_processes
                         : estimate_pattern)(patterns, pattern, bin);
  if (s.trust != SARGE_TOO_FEW_EVENTS && covers_only_a_part(patterns, pattern)) {
    s.trust = SARGE_SHARED_FEEDBACK;
    s.why = "other kinds of call have had feedback in turn, and are not in this result: label all "
            "with SARGEPROCESS";
    s.culprit = 0;
  }
  return s;
}
