#include "fit/economy.h"

#include "kernel_input/scouts.h"

#include <float.h>
#include <math.h>

#define MOST_GROUPS 256
/* Without a stated cost, no effort goes into a variance far below this. */
#define SMALL_ENOUGH 5e-3
/* Wherever this gain over flat events is to be had for the cheapest integrand, it is kept. */
#define GOOD_GAIN 2.5

double sarge_against_flat(const sarge_costs *costs, double variance, double time) {
  return variance * (time + costs->cheapest) /
         ((costs->flat_variance + 1e-9) * (costs->flat + costs->cheapest));
}

/* If the cost is not stated, the time is a geometric mean: three parts for a typical integrand, and
 * one for the cheapest. Effort beyond the most is charged for once more. */
double sarge_price(const sarge_costs *costs, double variance, double time) {
  const double typical = time + costs->integrand;
  const double scaled = typical * fmax(1, (time - costs->call) / costs->most);
  if (costs->cheapest == costs->integrand) {
    return variance * scaled;
  }
  return (variance + SMALL_ENOUGH) * scaled * sqrt(sqrt((time + costs->cheapest) / typical)) *
         fmax(1, GOOD_GAIN * sarge_against_flat(costs, variance + SMALL_ENOUGH, time));
}

static int32_t next_effort(int32_t groups) { return groups + 1 + groups / 4; }

/* Tries the blend with each number of survivors. `noise` is that of its candidates. */
static void try_effort(const sarge_costs *costs, sarge_blend blend, double noise,
                       sarge_plan *plan) {
  const int32_t most = plan->spreads.network < 0 ? 0 : SARGE_MOST_SURVIVOR_GROUPS;
  for (int32_t groups = most > 0; groups <= most; groups = next_effort(groups)) {
    const double time = sarge_time_of(costs, &blend, groups);
    /* A network's value scatters among 8 survivors, whose sums of merits differ too. */
    const double own =
        groups > 0 ? (noise + plan->spreads.network * (noise + 1.0 / SARGE_GROUP)) / groups : noise;
    const double variance = (1 + plan->least_variance) * (1 + own / (1 - SARGE_SCOUT_SHARE)) - 1;
    const double price = sarge_price(costs, variance, time);
    if (price < plan->price) {
      *plan = (sarge_plan){
          plan->target, plan->least_variance, plan->spreads, blend, groups, own, variance, time,
          price};
    }
  }
}

/* Within a run, an antenna's candidates are cheap, but only its survivors see the shape. */
void sarge_choose_effort(const sarge_costs *costs, sarge_plan *plan) {
  const sarge_spreads s = plan->spreads;
  const double by_shape =
      fmax(s.antenna_in_long_run - s.antenna, 0.1 * s.antenna) / (SARGE_LONG_RUN - 1);
  int32_t run = 1;
  while (run < SARGE_LONG_RUN && 2 * run * run * by_shape * costs->antenna_group <
                                     (s.antenna - by_shape) * costs->antenna_survivors) {
    run *= 2;
  }
  sarge_blend blend = plan->blend;
  blend.antenna_run = run;
  plan->price = DBL_MAX;
  const int32_t most[2] = {blend.tree_weight > 0 ? MOST_GROUPS : 0,
                           blend.antenna_weight > 0 ? MOST_GROUPS / run : 0};
  for (int32_t t = most[0] > 0; t <= most[0]; t = next_effort(t)) {
    for (int32_t a = most[1] > 0 ? 1 + (run == 1) : 0; a <= most[1]; a = next_effort(a)) {
      blend.tree_groups = t;
      blend.antenna_groups = a;
      try_effort(costs, blend,
                 (t > 0 ? s.trees / t : 0) +
                     (a > 0 ? (s.antenna + (run - 1) * by_shape) / (a * run) : 0),
                 plan);
    }
  }
}
