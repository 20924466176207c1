/* Scores targets on the sample, and decides between a proposal and its two rivals. */
#ifndef SARGE_JUDGE_H
#define SARGE_JUDGE_H

#include "learning/fit/economy.h"
#include "learning/fit/fit_data.h"

/* Of every eight runs of this many events, the last is unseen: no network is trained on it. Nor
 * are the trees and the terms fitted to it, if the present model is a rival. */
#define SARGE_RUN 16
#define SARGE_RUNS_PER_UNSEEN 8

static inline bool sarge_is_unseen(int32_t event) {
  return event / SARGE_RUN % SARGE_RUNS_PER_UNSEEN == SARGE_RUNS_PER_UNSEEN - 1;
}

static inline bool sarge_is_held_back(const sarge_fit_data *data, int32_t event) {
  return data->contested && sarge_is_unseen(event);
}

typedef enum {
  SARGE_ON_RECENT, /* to choose within a fit */
  SARGE_ON_UNSEEN, /* those of the recent events that are */
  SARGE_ON_FRESH   /* those that the present model drew */
} sarge_evidence;

/* The relative variance that events of this density would have. NULL stands for the targets that
 * drew them. */
double sarge_variance_under(const sarge_fit_data *data, const double *density, sarge_evidence on);

typedef enum { SARGE_PROPOSAL_WINS, SARGE_PRESENT_WINS, SARGE_FLAT_WINS } sarge_verdict;

/* For the proposal in data->model, with the plan for its effort. `present_time` is that of a call
 * with the present model. */
sarge_verdict sarge_judge(const sarge_fit_data *data, const sarge_plan *plan, double present_time);

#endif
