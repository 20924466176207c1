/* Scores targets on the sample, and decides between a proposal and its two rivals. */
#ifndef SARGE_JUDGE_H
#define SARGE_JUDGE_H

#include "fit/economy.h"
#include "fit/fit_data.h"

/* Of every eight runs of this many events, the last is unseen: no network is trained on it. Nor
 * are the trees and the terms fitted to it, if there are enough to spare. */
#define SARGE_RUN 16
#define SARGE_RUNS_PER_UNSEEN 8

static inline bool sarge_is_unseen(int32_t event) {
  return event / SARGE_RUN % SARGE_RUNS_PER_UNSEEN == SARGE_RUNS_PER_UNSEEN - 1;
}

static inline bool sarge_is_held_back(const sarge_fit_data *data, int32_t event) {
  return data->spares && sarge_is_unseen(event);
}

/* Which of the recent events are looked at. The last two can be combined. */
enum {
  SARGE_ON_RECENT = 0, /* all, to choose within a fit */
  SARGE_ON_UNSEEN = 1,
  SARGE_ON_FRESH = 2 /* those that the present model drew */
};

/* The relative variance that events of this density would leave in the result, with their scouts.
 * NULL stands for the targets that drew them. */
double sarge_variance_under(const sarge_fit_data *data, const double *density, uint32_t on);

typedef enum { SARGE_PROPOSAL_WINS, SARGE_PRESENT_WINS, SARGE_FLAT_WINS } sarge_verdict;

/* For the proposal in data->model, with the plan for its effort. `present_time` is that of a call
 * with the present model, or 0 if that is no rival. */
sarge_verdict sarge_judge(const sarge_fit_data *data, const sarge_plan *plan, double present_time);

#endif
