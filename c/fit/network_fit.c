/* Trains a network on what the target leaves of the integrand. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"
#include "fit/network_inputs.h"
#include "fit/variance.h"
#include "model/bins.h"

#include <math.h>

/* Training may take this share of the time that the integrand has taken so far. */
#define TRAINING_SHARE 0.05
/* Beyond this many passes over the events, the network only learns them by heart. */
#define MOST_PASSES 24
/* The last of those gain little, so a coarse model stops here. */
#define COARSE_PASSES 16
#define LEAST_PASSES 6
#define MOST_SHOWN 1e6 /* in all passes; more gain less than the time that they take */
/* Of recent events with a contribution. */
#define LEAST_EVENTS 1200
/* A network has twice the fewest units if this many events get all their passes. */
#define EVENTS_FOR_MORE_UNITS 20000
/* A network is trained if it would pay by leaving this share of the variance, with this spread. */
#define HOPED_FOR 0.1
#define TYPICAL_SPREAD 0.3
/* It must lower the target's variance by this factor, which covers the luck of its test. */
#define LEAST_GAIN 1.15
/* It is not believed to leave less than this share of that variance. */
#define LEAST_LEFT 0.03
/* A first course takes this share of the steps. The rest follow only if it has gained anything. */
#define FIRST_LOOK 0.25
/* Of a course of up to this many steps. It falls with the fourth root of any more. */
#define RATE 0.02
#define SHORT_COURSE 1500.0
/* Against learning by heart, the weights decay: by this, or less in a long course. */
#define MOST_DECAY 0.2
#define DECAY_TIMES_STEPS 300.0
#define WARM_UP_STEPS 60.0
/* Of a unit's first sums, for inputs that scatter by 1. With less, the units start out nearly
 * linear, and a short training can end before they have bent. */
#define STARTING_SCATTER 2
/* The least g, over its mean of about 1. No weight can grow by more than the inverse of this. */
#define LEAST_VALUE 0.1
/* The largest g, over the largest that an event has borne out. */
#define HEADROOM 1.5
/* An event from an earlier, poorer target stands for no more than this many. */
#define LARGEST_EVENT_SHARE 16
enum { CYCLE = SARGE_RUN * SARGE_RUNS_PER_UNSEEN };

typedef struct {
  sarge_fit_data *data;
  sarge_network *network;
  int32_t count; /* the newest events, in whole cycles of seen and unseen ones */
  const double *target;
  sarge_white_inputs white;
  double *ratio, *share; /* as in sarge_lesson */
  sarge_lesson *lesson;
  uint64_t random;
} schooling;

static void find_ratios(schooling *s) {
  const sarge_fit_data *data = s->data;
  double sums[2] = {0x1p-100, 0x1p-100};
  s->ratio = SARGE_TAKE(s->data, double, s->count);
  s->share = SARGE_TAKE(s->data, double, s->count);
  for (int32_t i = 0; i < s->count; i++) {
    const double supply = sarge_within_density(data->weight[i] * s->target[i]) * data->trend[i];
    s->ratio[i] = data->contribution[i] / supply;
    s->share[i] = fmin(supply, LARGEST_EVENT_SHARE);
    sums[0] += s->share[i];
    sums[1] += fmin(s->share[i] * s->ratio[i], LARGEST_EVENT_SHARE);
  }
  for (int32_t i = 0; i < s->count; i++) {
    s->ratio[i] = fmin(s->ratio[i] * sums[0] / sums[1], 0x1p60);
  }
}

/* The weights are uniform, but those of the output start at 0. */
static void start_weights(schooling *s) {
  sarge_network *network = s->network;
  const int32_t inputs = sarge_network_inputs(network);
  for (int32_t i = 0; i < SARGE_NETWORK_WEIGHTS(inputs, network->units); i++) {
    const int32_t row = i / network->units;
    const int32_t summed = row < inputs ? inputs : network->units;
    const double size = row == inputs + network->units ? 0 : STARTING_SCATTER * sqrt(3.0 / summed);
    network->weight[i] = (float)(size * (2 * sarge_scrambled_uniform(++s->random) - 1));
  }
  network->least = LEAST_VALUE;
  network->most_output = SARGE_MOST_OUTPUT;
}

/* Puts the run of events that starts at `first` in this place of the lesson. */
static void add_run(const schooling *s, ptrdiff_t first, ptrdiff_t place) {
  const float *values =
      s->white.values + (first - first % SARGE_LESSON) * s->white.padded + first % SARGE_LESSON;
  for (ptrdiff_t k = 0; k < s->white.inputs; k++) {
    memcpy(s->lesson->input + k * SARGE_LESSON + place, values + k * SARGE_LESSON,
           sizeof(float[SARGE_RUN]));
  }
  memcpy(s->lesson->ratio + place, s->ratio + first, sizeof(double[SARGE_RUN]));
  memcpy(s->lesson->share + place, s->share + first, sizeof(double[SARGE_RUN]));
}

static void train(schooling *s, int32_t steps) {
  const int32_t seen_runs = s->count / CYCLE * (SARGE_RUNS_PER_UNSEEN - 1);
  s->lesson->decay = (float)fmin(MOST_DECAY, DECAY_TIMES_STEPS / steps);
  const double rate = RATE * sqrt(sqrt(fmin(SHORT_COURSE / steps, 1)));
  for (int32_t step = 0; step < steps; step++) {
    for (ptrdiff_t place = 0; place < SARGE_LESSON; place += SARGE_RUN) {
      const ptrdiff_t seen = (ptrdiff_t)(sarge_scrambled_uniform(++s->random) * seen_runs);
      add_run(s, (seen + seen / (SARGE_RUNS_PER_UNSEEN - 1)) * SARGE_RUN, place);
    }
    s->lesson->rate = (float)(rate * fmin((step + 1) / WARM_UP_STEPS, 1) * (steps - step) / steps);
    s->data->kernel->train(s->network, s->lesson);
  }
}

/* Where the sample has no events, a network takes any value. A survivor with a large g then raises
 * the weight of the event that beats it. */
static void limit_output(const schooling *s) {
  double borne_out = 1;
  for (ptrdiff_t first = 0; first < s->count; first += SARGE_LESSON) {
    double g[SARGE_LESSON];
    s->data->kernel->judge(s->network, SARGE_LESSON, s->white.values + first * s->white.padded, g);
    for (int32_t i = 0; i < SARGE_LESSON; i++) {
      borne_out = fmax(borne_out, fmin(g[i], s->ratio[first + i]));
    }
  }
  s->network->most_output = fmin(scalar_log2(HEADROOM * borne_out), SARGE_MOST_OUTPUT);
}

/* What the unseen events make of the plan with the network. Its target is known at those alone. */
static sarge_plan examine(const schooling *s, const sarge_plan *plain) {
  sarge_fit_data *data = s->data;
  double *target = memcpy(SARGE_TAKE(data, double, data->count), s->target,
                          sizeof(double) * (size_t)data->count);
  sarge_scatter values = {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}}};
  for (int32_t first = CYCLE - SARGE_RUN; first < s->count; first += CYCLE) {
    double g[SARGE_LESSON];
    add_run(s, first, 0);
    data->kernel->judge(s->network, SARGE_LESSON, s->lesson->input, g);
    for (int32_t i = 0; i < SARGE_RUN; i++) {
      sarge_add_to_scatter(&values, s->share[first + i] * g[i], s->share[first + i]);
      target[first + i] *= g[i];
    }
  }
  const double left = sarge_variance_under(data, target, SARGE_ON_UNSEEN) /
                      (sarge_variance_under(data, s->target, SARGE_ON_UNSEEN) + 0x1p-100);
  sarge_plan plan = *plain;
  plan.target = target;
  plan.least_variance *= fmin(fmax(left, LEAST_LEFT), 1);
  plan.spreads.network = sarge_variance_of(sarge_moments_without(&values, 0));
  return plan;
}

static bool pays(const sarge_costs *costs, sarge_plan *plan, const sarge_plan *plain) {
  sarge_choose_effort(costs, plan);
  return LEAST_GAIN * plan->least_variance < plain->least_variance && plan->price < plain->price;
}

/* Sets the units. Returns the steps of training that can be afforded. */
static int32_t size_network(const schooling *s, double integrand) {
  const double budget = TRAINING_SHARE * integrand * (double)s->data->request->calls;
  const int32_t inputs = sarge_network_inputs(s->network);
  const double passes = s->data->model->coarse ? COARSE_PASSES : MOST_PASSES;
  const double most = fmin(passes * s->count, MOST_SHOWN);
  const bool is_rich =
      s->count >= EVENTS_FOR_MORE_UNITS &&
      budget > most * 3 * SARGE_WEIGHT_COST * SARGE_NETWORK_WEIGHTS(inputs, 2 * SARGE_FEWEST_UNITS);
  s->network->units = SARGE_FEWEST_UNITS * (is_rich ? 2 : 1);
  const double each = 3 * SARGE_WEIGHT_COST * SARGE_NETWORK_WEIGHTS(inputs, s->network->units);
  return (int32_t)(fmin(budget / each, most) / SARGE_LESSON);
}

void sarge_try_network(sarge_fit_data *data, const sarge_trees *trees, sarge_plan *plan) {
  if (data->passing < LEAST_EVENTS) {
    return;
  }
  sarge_model *model = data->model;
  schooling s = {.data = data,
                 .network = &model->network,
                 .count = data->count / CYCLE * CYCLE,
                 .random = sarge_scramble((uint64_t)data->request->calls)};
  sarge_choose_inputs(data, s.count);
  const int32_t steps = size_network(&s, sarge_costs_of(data, NULL).integrand);
  const sarge_costs costs = sarge_costs_of(data, trees);
  sarge_plan hope = *plan;
  hope.least_variance *= HOPED_FOR;
  hope.spreads.network = fmin(plan->least_variance, TYPICAL_SPREAD);
  if (steps * SARGE_LESSON < LEAST_PASSES * data->recent || !pays(&costs, &hope, plan)) {
    return;
  }
  s.target = sarge_target_densities(data, trees, &model->shape);
  s.white = sarge_whiten_inputs(data, s.count, s.target);
  s.lesson = memset(SARGE_TAKE(data, sarge_lesson, 1), 0, sizeof *s.lesson);
  find_ratios(&s);
  start_weights(&s);
  train(&s, (int32_t)(FIRST_LOOK * steps));
  if (LEAST_GAIN * examine(&s, plan).least_variance > plan->least_variance) {
    return;
  }
  train(&s, (int32_t)((1 - FIRST_LOOK) * steps));
  limit_output(&s);
  sarge_plan refined = examine(&s, plan);
  if (pays(&costs, &refined, plan)) {
    sarge_absorb_whitening(data, &s.white);
    *plan = refined;
    model->blend = refined.blend;
    model->network.groups = refined.survivor_groups;
  }
}
