/* The layout of a learner. */
#include "state/layout.h"

#include <float.h>

void sarge_transfer_watch_block(sarge_codec *c, sarge_watch *watch) {
  sarge_transfer_count(c, &watch->block.count, SARGE_LONGEST_BLOCK);
  sarge_transfer_count(c, &watch->block.passing, SARGE_LONGEST_BLOCK);
  sarge_transfer_real(c, &watch->block.unit, watch->block.passing > 0 ? 0x1p-900 : 0, 0x1p900);
  sarge_scatter *scatter = &watch->block.scatter; /* whose supply follows from the count */
  sarge_transfer_real(c, &scatter->rest.sum, 0, 0x1p80);
  sarge_transfer_real(c, &scatter->rest.squares, 0, 0x1p140);
  for (sarge_moments *worst = scatter->worst; worst < scatter->worst + 2; worst++) {
    sarge_transfer_real(c, &worst->sum, 0, 0x1p60);
    worst->squares = worst->sum * worst->sum;
  }
  sarge_transfer_real(c, &watch->outlier, 0, DBL_MAX);
  sarge_transfer_real(c, &watch->variance, 0, 0x1p100);
  sarge_transfer_count(c, &watch->blocks, SARGE_SETTLING_BLOCKS);
  sarge_transfer_count(c, &watch->noisy, SARGE_LONGEST_BLOCK);
  sarge_transfer_count(c, &watch->jumps, SARGE_MOST_JUMPS);
}

void sarge_transfer_schedule(sarge_codec *c, sarge_schedule *schedule) {
  int64_t *const calls[] = {&schedule->calls,     &schedule->last_fit,   &schedule->next_fit,
                            &schedule->last_leap, &schedule->last_point, &schedule->origin};
  for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
    sarge_transfer_calls(c, calls[i]);
  }
  sarge_codec_require(c,
                      schedule->last_fit <= schedule->calls && schedule->origin <= schedule->calls);
  sarge_transfer_count(c, &schedule->hurries, SARGE_MOST_HURRIES);
  sarge_transfer_count(c, &schedule->phase, SARGE_PHASES - 1);
}

static void transfer_steadiness(sarge_codec *c, int32_t n, sarge_steadiness *steadiness) {
  sarge_transfer_conditions(c, n, &steadiness->usual);
  sarge_transfer_count(c, &steadiness->steady,
                       steadiness->usual.et >= DBL_MIN ? SARGE_STEADY_CALLS : 0);
  sarge_transfer_count(c, &steadiness->differing, steadiness->steady);
}

void sarge_transfer_edges(sarge_codec *c, uint32_t most_set, sarge_edges *edges) {
  sarge_transfer_real(c, &edges->reach, 0, SARGE_GRID_OCTAVES);
  sarge_transfer_real(c, &edges->asks, 0, 1);
  sarge_transfer_real(c, &edges->beyond, 0, 1);
  sarge_transfer_real(c, &edges->calls, 1, SARGE_LARGEST_SAMPLE);
  sarge_transfer_real(c, &edges->fall, 0x1p-20, 1);
  edges->set = (uint32_t)sarge_transfer(c, edges->set, 2, 0, most_set);
}

void sarge_transfer_learner(sarge_codec *c, sarge_learner *learner) {
  const int32_t n = learner->model->n;
  sarge_transfer_model(c, learner->model);
  sarge_transfer_network(c, n, &learner->model->network);
  sarge_transfer_real(c, &learner->model->findings.displaced, 0, 1);
  sarge_transfer_flag(c, &learner->model->scaleless);
  sarge_transfer_flag(c, &learner->model->coarse);
  sarge_transfer_edges(c, sarge_all_of(n), &learner->model->edges);
  sarge_transfer_schedule(c, &learner->schedule);
  sarge_transfer_count(c, &learner->effort, INT32_MAX);
  sarge_transfer_real(c, &learner->cost, 0, SARGE_LARGEST_COST);
  sarge_transfer_range(c, n, &learner->conditions);
  transfer_steadiness(c, n, &learner->steadiness);
  sarge_transfer_watch_block(c, &learner->watch);
  sarge_transfer_flag(c, &learner->watch.calm);
  sarge_transfer_search(c, n, &learner->search);
  sarge_transfer_count(c, &learner->sample.stride, INT32_MAX);
  sarge_transfer_sample(c, &learner->sample);
  for (int32_t age = 0; age < learner->sample.size && !c->invalid; age++) {
    sarge_transfer_signed(c, &sarge_past(&learner->sample, age)->control, SARGE_LARGEST_CONTROL);
    sarge_transfer_membership(c, &sarge_past(&learner->sample, age)->whole);
  }
}
