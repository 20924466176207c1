/* Trains a network on what the target leaves of the integrand. With M survivors, it gives
 *
 *   1 + variance = (1 + v) (1 + spread / M)
 *
 * where v is the variance under T g, and the spread is that of the survivors' merits. */
#include "learning/fit/stages.h"

#include "base/stream.h"
#include "learning/fit/costs.h"
#include "learning/model/bins.h"

#include <math.h>

_Static_assert(SARGE_MAX_FOUND <= SARGE_NETWORK_PEAKS, "the network sees every peak");

/* The shares of the integrand's time that training and survivors may take. */
#define TRAINING_SHARE 0.05
#define SURVIVOR_SHARE 0.06
/* Survivors that pay may always take this long, and one group of them any time. With only their
 * share of a fraction of a millisecond, their own noise would eat up what the network gains. */
#define ALWAYS_FOR_SURVIVORS 30000
/* Beyond this many passes over the events, the network only learns them by heart. */
#define MOST_PASSES 60
#define LEAST_PASSES 8
#define LEAST_EVENTS 1500
/* A network is trained if it would pay by leaving this share of the variance. */
#define HOPED_FOR 0.5
/* It must lower the variance times the time by this factor, which covers the luck of its test. */
#define LEAST_GAIN 1.15
/* One event in this many is kept from training, for that test. */
#define UNSEEN 8
#define RATE 0.006
#define WARM_UP_STEPS 100.0
/* Of a unit's first sums, for inputs that scatter by 1. With less, the units start out nearly
 * linear, and a short training can end before they have bent. */
#define STARTING_SCATTER 2
/* The least g, over its mean of about 1. No weight can grow by more than the inverse of this. */
#define LEAST_VALUE 0.08
/* An event from an earlier, poorer target stands for no more than this many. */
#define LARGEST_EVENT_SHARE 16

typedef struct {
  sarge_fit_data *data;
  sarge_network *network;
  int32_t count; /* the newest events, in whole groups */
  float *rows;
  double *ratio, *share; /* as in sarge_lesson */
} schooling;

static void add_feature(sarge_network *network, sarge_feature feature) {
  bool known = network->features == SARGE_NETWORK_FEATURES;
  for (int32_t k = 0; k < network->features && !known; k++) {
    known = memcmp(&network->feature[k], &feature, sizeof feature) == 0;
  }
  if (!known) {
    network->feature[network->features++] = feature;
  }
}

/* Matrix elements are made of invariants. Those of the smallest sets come first. */
static int32_t rank_of(int32_t n, sarge_feature feature) {
  const int32_t size = __builtin_popcount(feature.set);
  if (feature.reduction != SARGE_WHOLE) {
    return -1;
  }
  if (feature.quantity == SARGE_MASS || feature.quantity == SARGE_T) {
    return size >= n - 1 || size == 1 ? 0 : size - (feature.quantity == SARGE_MASS);
  }
  const bool of_frame = feature.quantity == SARGE_PT || feature.quantity == SARGE_RAPIDITY ||
                        feature.quantity >= SARGE_PLUS;
  return of_frame && (size == 1 || size == n) ? 1 : -1;
}

static void choose_inputs(const sarge_fit_data *data, sarge_network *network) {
  const sarge_model *model = data->model;
  network->features = 0;
  for (int32_t k = 0; k < model->shape.terms; k++) {
    add_feature(network, model->shape.term[k].feature);
  }
  for (int32_t k = 0; k < model->shape.cuts; k++) {
    add_feature(network, model->shape.cut[k].feature);
  }
  for (int32_t rank = 0; rank < model->n; rank++) {
    for (int32_t k = 0; k < data->features; k++) {
      if (rank_of(model->n, data->feature[k]) == rank) {
        add_feature(network, data->feature[k]);
      }
    }
  }
  network->peaks = model->peaks;
  for (int32_t k = 0; k < model->peaks; k++) {
    network->peak[k].set = model->peak[k].set;
    network->peak[k].centre = model->peak[k].centre;
    network->peak[k].width = model->peak[k].width;
  }
}

/* The first look is at a scale so small that nothing is clipped. */
static void fill_rows(schooling *s, const double *target) {
  const float small = 0x1p-10F;
  const sarge_fit_data *data = s->data;
  sarge_network *network = s->network;
  const ptrdiff_t inputs = sarge_network_inputs(network);
  const int32_t looked_at = LEAST_EVENTS / SARGE_GROUP * SARGE_GROUP;
  s->rows = SARGE_TAKE(s->data, float, s->count *inputs);
  for (int32_t k = 0; k < inputs; k++) {
    network->mean[k] = 0;
    network->scale[k] = k == 0 ? 1 : small;
  }
  data->kernel->inputs(data->model->n, data->group, looked_at / SARGE_GROUP, network, target,
                       s->rows);
  for (int32_t k = 1; k < inputs; k++) {
    double sum = 0;
    double squares = 0;
    for (int32_t i = 0; i < looked_at; i++) {
      const double x = (double)(s->rows[i * inputs + k] / small);
      sum += x / looked_at;
      squares += x * x / looked_at;
    }
    network->mean[k] = (float)sum;
    network->scale[k] =
        (float)fmin(1 / sqrt(fmax(squares - sum * sum, 0) + 1e-8 * squares + 0x1p-200),
                    SARGE_LARGEST_INPUT_SCALE);
  }
  data->kernel->inputs(data->model->n, data->group, s->count / SARGE_GROUP, network, target,
                       s->rows);
}

static void find_ratios(schooling *s, const double *target) {
  const sarge_fit_data *data = s->data;
  double sums[2] = {0x1p-100, 0x1p-100};
  s->ratio = SARGE_TAKE(s->data, double, s->count);
  s->share = SARGE_TAKE(s->data, double, s->count);
  for (int32_t i = 0; i < s->count; i++) {
    const double supply = sarge_within_density(data->weight[i] * target[i]) * data->trend[i];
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
static void start_weights(sarge_network *network, uint64_t *random) {
  const int32_t inputs = sarge_network_inputs(network);
  for (int32_t row = 0; row < SARGE_NETWORK_ROWS(inputs); row++) {
    const int32_t summed = row < inputs ? inputs : SARGE_HIDDEN;
    const double size = row == inputs + SARGE_HIDDEN ? 0 : STARTING_SCATTER * sqrt(3.0 / summed);
    for (int32_t unit = 0; unit < SARGE_HIDDEN; unit++) {
      network->weight[row][unit] = (float)(size * (2 * sarge_scrambled_uniform(++*random) - 1));
    }
  }
  network->least = LEAST_VALUE;
}

static void train(const schooling *s, int32_t steps) {
  const size_t inputs = (size_t)sarge_network_inputs(s->network);
  sarge_lesson *lesson = memset(SARGE_TAKE(s->data, sarge_lesson, 1), 0, sizeof *lesson);
  uint64_t random = sarge_scramble((uint64_t)s->data->request->calls);
  const int32_t pool = s->count - s->count / UNSEEN - 1;
  start_weights(s->network, &random);
  for (int32_t step = 0; step < steps; step++) {
    for (size_t i = 0; i < SARGE_LESSON; i++) {
      const size_t seen = (size_t)(sarge_scrambled_uniform(++random) * pool);
      const size_t event = seen + seen / (UNSEEN - 1) + 1;
      memcpy(lesson->input + i * inputs, s->rows + event * inputs, sizeof(float) * inputs);
      lesson->ratio[i] = s->ratio[event];
      lesson->share[i] = s->share[event];
    }
    lesson->rate = (float)(RATE * fmin((step + 1) / WARM_UP_STEPS, 1) * (steps - step) / steps);
    s->data->kernel->train(s->network, lesson);
  }
}

typedef struct {
  double factor; /* by which it multiplies 1 + variance */
  double spread; /* the variance of g */
} examination;

/* On the unseen events. The one that adds the most is left out on either side: alone it tells too
 * little. */
static examination examine(const schooling *s) {
  const ptrdiff_t inputs = sarge_network_inputs(s->network);
  double moment[3] = {0x1p-100, 0x1p-100, 0x1p-100};
  double squares[2] = {0x1p-100, 0x1p-100};
  double worst[2] = {0, 0};
  for (int32_t i = 0; i < s->count; i += UNSEEN) {
    double g[SARGE_GROUP];
    s->data->kernel->judge(s->network, SARGE_GROUP, s->rows + i * inputs, g);
    moment[0] += s->share[i];
    moment[1] += s->share[i] * g[0];
    moment[2] += s->share[i] * g[0] * g[0];
    for (int32_t with = 0; with < 2; with++) {
      const double own = s->share[i] * s->ratio[i] * s->ratio[i] / (with ? g[0] : 1);
      squares[with] += fmin(own, worst[with]);
      worst[with] = fmax(own, worst[with]);
    }
  }
  return (examination){squares[1] * moment[1] / (squares[0] * moment[0]),
                       fmax(moment[2] * moment[0] / (moment[1] * moment[1]) - 1, 0)};
}

typedef struct {
  int32_t groups; /* 0 if no number of survivors would pay */
  double variance;
} plan;

static plan plan_survivors(const sarge_choice *choice, double stated, double least_variance,
                           double spread) {
  const double each = SARGE_GROUP * choice->survivor.time;
  const double noise = ((1 + spread) * (1 + choice->survivor.noise) - 1) / SARGE_GROUP;
  double least = choice->variance * choice->time / LEAST_GAIN;
  plan best = {0, choice->variance};
  const double most =
      fmin(fmax(SURVIVOR_SHARE * stated, ALWAYS_FOR_SURVIVORS) / each, SARGE_MOST_SURVIVOR_GROUPS);
  for (int32_t groups = 1; groups == 1 || groups <= most; groups += 1 + groups / 4) {
    const double variance = (1 + least_variance) * (1 + noise / groups) - 1;
    const double cost = variance * (stated + groups * each);
    if (cost < least) {
      least = cost;
      best = (plan){groups, variance};
    }
  }
  return best;
}

double sarge_try_network(sarge_fit_data *data, const sarge_trees *trees,
                         const sarge_choice *choice) {
  sarge_model *model = data->model;
  const double stated = sarge_stated_cost(data->request->settings);
  const double v = choice->least_variance;
  if (stated == 0 ||
      plan_survivors(choice, stated, HOPED_FOR * v, fmin(v, SARGE_TYPICAL_SPREAD)).groups == 0) {
    return choice->variance;
  }
  schooling s = {.data = data, .network = &model->network};
  choose_inputs(data, s.network);
  const double each =
      3 * SARGE_NETWORK_ROW_COST * SARGE_NETWORK_ROWS(sarge_network_inputs(s.network));
  const double affordable = TRAINING_SHARE * stated * data->request->since_fit / each;
  s.count = (int32_t)fmin(data->count, affordable / LEAST_PASSES) / SARGE_GROUP * SARGE_GROUP;
  if (s.count < LEAST_EVENTS) {
    return choice->variance;
  }
  const double *target = sarge_target_densities(data, trees, &model->shape);
  fill_rows(&s, target);
  find_ratios(&s, target);
  train(&s, (int32_t)(fmin(affordable, (double)MOST_PASSES * s.count) / SARGE_LESSON));
  const examination e = examine(&s);
  /* Luck in the test must not promise more than training ever gives. */
  const plan best = plan_survivors(choice, stated, fmax((1 + v) * e.factor - 1, v / 20), e.spread);
  model->network.groups = best.groups;
  if (best.groups > 0) {
    model->blend.tree_groups = choice->survivor.tree_groups;
    model->blend.antenna_groups = choice->survivor.antenna_groups;
  }
  return best.variance;
}
