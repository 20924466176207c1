/* The layout of a learner: its model, its schedule, its watch and its sample. Whatever passes the
 * checks here is a model with a positive target, and so gives unbiased events. */
#include "state/codec.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define LARGEST_OCTAVES 1e12
#define MOST_GROUPS 4096

static void transfer_signed(sarge_codec *c, double *x, double most) {
  sarge_transfer_real(c, x, -most, most);
}

/* It stands in the file as a double. */
static void transfer_single(sarge_codec *c, float *x, double most) {
  double wide = (double)*x;
  transfer_signed(c, &wide, most);
  *x = (float)wide;
}

/* Format 2 has one byte for it. */
static uint32_t transfer_set(sarge_codec *c, int32_t n, uint32_t set, uint32_t least) {
  return (uint32_t)sarge_transfer(c, set, c->version < 3 ? 1 : 2, least, sarge_all_of(n));
}

static void transfer_feature(sarge_codec *c, int32_t n, sarge_feature *feature) {
  feature->quantity = (uint8_t)sarge_transfer(c, feature->quantity, 1, 0, SARGE_QUANTITIES - 1);
  feature->reduction = (uint8_t)sarge_transfer(c, feature->reduction, 1, 0, SARGE_REDUCTIONS - 1);
  feature->set = (uint16_t)transfer_set(c, n, feature->set, 1);
}

static void transfer_shape(sarge_codec *c, int32_t n, sarge_shape *shape) {
  sarge_transfer_count(c, &shape->cuts, SARGE_MAX_CUTS);
  sarge_transfer_count(c, &shape->terms, SARGE_MAX_TERMS);
  sarge_transfer_real(c, &shape->outside, 1e-6, 1);
  transfer_signed(c, &shape->offset, LARGEST_OCTAVES);
  for (sarge_learnt_cut *cut = shape->cut; cut < shape->cut + shape->cuts; cut++) {
    bool upper = cut->sign < 0;
    transfer_feature(c, n, &cut->feature);
    sarge_transfer_flag(c, &upper);
    cut->sign = upper ? -1 : 1;
    transfer_signed(c, &cut->threshold, LARGEST_OCTAVES);
    transfer_signed(c, &cut->extreme, LARGEST_OCTAVES);
  }
  for (sarge_term *term = shape->term; term < shape->term + shape->terms; term++) {
    transfer_feature(c, n, &term->feature);
    for (int32_t k = 0; k < SARGE_KNOTS; k++) {
      transfer_single(c, &term->knot[k], LARGEST_OCTAVES);
      transfer_single(c, &term->bend[k], LARGEST_OCTAVES);
    }
  }
}

static void transfer_part(sarge_codec *c, double *weight, int32_t *groups) {
  sarge_transfer_count(c, groups, MOST_GROUPS);
  sarge_transfer_real(c, weight, *groups > 0 ? 1 / SARGE_LARGEST_DENSITY : 0,
                      *groups > 0 ? SARGE_LARGEST_DENSITY : 0);
}

static void transfer_blend(sarge_codec *c, bool hadrons, sarge_blend *blend) {
  transfer_part(c, &blend->tree_weight, &blend->tree_groups);
  transfer_part(c, &blend->antenna_weight, &blend->antenna_groups);
  sarge_transfer_count(c, &blend->antenna_run, 64);
  sarge_codec_require(c, blend->antenna_groups == 0 ||
                             __builtin_popcount((uint32_t)blend->antenna_run) == 1);
  sarge_codec_require(c, blend->tree_groups + blend->antenna_groups > 0 &&
                             !(hadrons && blend->antenna_groups > 0));
  sarge_transfer_real(c, &blend->floor, 1e-6, 1);
  sarge_transfer_real(c, &blend->antenna_cut, 0, 0x1p10);
  if (c->version >= 4) {
    sarge_transfer_real(c, &blend->cylinder, 0, hadrons ? 0 : SARGE_WIDEST_CYLINDER);
    sarge_codec_require(c, blend->cylinder == 0 || blend->cylinder >= SARGE_NARROWEST_CYLINDER);
  }
}

static void transfer_resonance(sarge_codec *c, double *centre, double *width) {
  sarge_transfer_real(c, centre, 0x1p-70, 0x1p21);
  sarge_transfer_real(c, width, 0.5 * SARGE_LEAST_WIDTH * *centre, *centre);
}

static void transfer_peaks(sarge_codec *c, sarge_model *model) {
  int32_t in_set[SARGE_SETS] = {0};
  sarge_transfer_count(c, &model->peaks, sarge_model_has_trees(model) ? SARGE_MAX_FOUND : 0);
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    peak->set = (uint8_t)transfer_set(c, model->n, peak->set, 1);
    sarge_codec_require(c, ++in_set[peak->set] <= SARGE_MAX_FOUND_IN_SET);
    sarge_transfer_count(c, &peak->age, 1000);
    transfer_resonance(c, &peak->centre, &peak->width);
    for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
      sarge_transfer_real(c, &peak->area[kind], 0, SARGE_LARGEST_DENSITY);
    }
    sarge_transfer_real(c, &peak->carried, 0, 1);
    if (c->version >= 4) {
      sarge_transfer_flag(c, &peak->confirmed);
    }
  }
  if (c->version < 3) { /* where peaks were being sought */
    int32_t named = 0;
    sarge_skip(c, 1);
    sarge_transfer_count(c, &named, SARGE_MAX_PEAKS);
    sarge_skip(c, 16 * (size_t)named + ((size_t)8 << model->n));
  }
}

static void transfer_trees(sarge_codec *c, sarge_model *model) {
  for (int32_t i = 0; model->rules > 0 && i < SARGE_TABLES_PER_SET << model->n; i++) {
    for (int32_t b = 0; b < SARGE_GRID_BINS; b++) {
      sarge_transfer_float(c, &model->histogram[i].density[b]);
      sarge_transfer_float(c, &model->histogram[i].exposure[b]);
    }
  }
  for (int32_t r = 0; r < model->rules; r++) {
    sarge_transfer_float(c, &sarge_probabilities(model)[r]);
  }
}

static void transfer_network(sarge_codec *c, int32_t n, sarge_network *network) {
  sarge_transfer_count(c, &network->groups, SARGE_MOST_SURVIVOR_GROUPS);
  if (network->groups == 0) {
    return;
  }
  sarge_transfer_real(c, &network->least, 1e-3, 1);
  sarge_transfer_count(c, &network->features, SARGE_NETWORK_FEATURES);
  sarge_transfer_count(c, &network->peaks, SARGE_NETWORK_PEAKS);
  for (int32_t k = 0; k < network->features; k++) {
    transfer_feature(c, n, &network->feature[k]);
  }
  for (int32_t k = 0; k < network->peaks; k++) {
    network->peak[k].set = (uint8_t)sarge_transfer(c, network->peak[k].set, 1, 1, sarge_all_of(n));
    transfer_resonance(c, &network->peak[k].centre, &network->peak[k].width);
  }
  const int32_t inputs = sarge_network_inputs(network);
  for (int32_t k = 0; k < inputs; k++) {
    transfer_single(c, &network->mean[k], LARGEST_OCTAVES);
    transfer_single(c, &network->scale[k], SARGE_LARGEST_INPUT_SCALE);
  }
  if (c->version >= 4) {
    sarge_transfer_count(c, &network->units, SARGE_MOST_UNITS);
    sarge_codec_require(c, network->units > 0 && network->units % SARGE_FEWEST_UNITS == 0);
    sarge_transfer_real(c, &network->most_output, 0, SARGE_MOST_OUTPUT);
  } else {
    network->most_output = SARGE_MOST_OUTPUT;
    network->units = SARGE_MOST_UNITS;
  }
  for (int32_t i = 0; i < SARGE_NETWORK_WEIGHTS(inputs, network->units); i++) {
    transfer_single(c, &network->weight[i], SARGE_LARGEST_NETWORK_WEIGHT);
  }
}

static void transfer_model(sarge_codec *c, sarge_model *model) {
  sarge_transfer_count(c, &model->form, SARGE_FORMS - 1);
  sarge_transfer_real(c, &model->unit, DBL_MIN, DBL_MAX);
  model->axis = (int32_t)sarge_transfer(c, (uint64_t)model->axis, 1, 1, 3);
  model->varying = transfer_set(c, model->n, model->varying, 0);
  for (int32_t i = 0; i < model->n; i++) {
    sarge_transfer_real(c, &model->mass[i], 0, 1);
  }
  transfer_peaks(c, model);
  transfer_shape(c, model->n, &model->shape);
  transfer_blend(c, model->hadrons, &model->blend);
  sarge_skip(c, c->version < 3 ? 9 : 0); /* how earlier fits had ended */
  sarge_transfer_real(c, &model->findings.flat_variance, 0, DBL_MAX);
  sarge_skip(c, c->version < 3 ? 8 : 0); /* what more effort would have gained */
  sarge_transfer_real(c, &model->findings.below_hint, 0, 1);
  sarge_transfer_count(c, &model->findings.axis, 3);
  if (c->version < 3) { /* it had no mirrors, so their tables are untrained */
    model->mirrored[0] = model->mirrored[1] = 0;
  }
  for (int32_t k = 0; k < 2 && c->version >= 3; k++) {
    sarge_transfer_real(c, &model->mirrored[k], 0, 1);
    model->scattered[k] = transfer_set(c, model->n, model->scattered[k], 0);
    sarge_codec_require(c, sarge_is_single(model->scattered[k]));
    if (c->version >= 4) {
      sarge_transfer_real(c, &model->depth[k], 0, SARGE_GRID_OCTAVES);
    }
  }
  transfer_trees(c, model);
}

void sarge_transfer_event(sarge_codec *c, int32_t n, sarge_past_event *event) {
  sarge_transfer_real(c, &event->et, DBL_MIN, DBL_MAX);
  sarge_transfer_real(c, &event->weight.mantissa, DBL_MIN, DBL_MAX);
  transfer_signed(c, &event->weight.exponent, 1e6);
  transfer_signed(c, &event->contribution, SARGE_LARGEST_SUM);
  for (int32_t i = 0; i < n; i++) {
    for (int32_t k = 0; k < 3; k++) {
      transfer_signed(c, &event->particle[i][k], 2 * fmin(event->et, DBL_MAX / 2));
    }
    sarge_transfer_real(c, &event->particle[i][3], 0, event->et);
  }
}

/* The oldest event first. */
static void transfer_sample(sarge_codec *c, sarge_sample *sample) {
  int32_t capacity = c->version < 3 ? sarge_sample_capacity(sample->n, 1) : sample->capacity;
  int32_t size = sample->size;
  if (c->version >= 3) {
    sarge_transfer_count(c, &capacity, sarge_sample_capacity(sample->n, SARGE_SAMPLE_GROWTH));
  }
  sarge_transfer_count(c, &size, capacity);
  if (c->in != NULL && sarge_codec_has_memory(c, sarge_sample_reserve(sample, capacity))) {
    sample->next = sample->size = size;
  }
  for (int32_t age = sample->size - 1; age >= 0 && !c->invalid; age--) {
    sarge_transfer_event(c, sample->n, sarge_past(sample, age));
  }
}

void sarge_transfer_conditions(sarge_codec *c, sarge_conditions *conditions) {
  sarge_transfer_real(c, &conditions->et, 0, DBL_MAX);
  sarge_transfer_real(c, &conditions->mass_sum, 0, DBL_MAX);
  sarge_transfer_real(c, &conditions->cut, 0, DBL_MAX);
  sarge_transfer_count(c, &conditions->axis, 3);
  sarge_transfer_count(c, &conditions->peaks, INT32_MAX);
  if (c->version >= 4) {
    conditions->names = (uint32_t)sarge_transfer(c, conditions->names, 4, 0, UINT32_MAX);
  }
}

static void transfer_watch(sarge_codec *c, sarge_watch *watch) {
  sarge_transfer_conditions(c, &watch->usual);
  sarge_transfer_count(c, &watch->steady, SARGE_STEADY_CALLS);
  sarge_transfer_count(c, &watch->differing, SARGE_STEADY_CALLS);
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
  if (c->version >= 4) {
    sarge_transfer_flag(c, &watch->calm);
  }
}

static void transfer_schedule(sarge_codec *c, sarge_learner *learner) {
  sarge_schedule *schedule = &learner->schedule;
  sarge_transfer_calls(c, &schedule->calls);
  sarge_transfer_calls(c, &schedule->last_fit);
  sarge_transfer_calls(c, &schedule->next_fit);
  sarge_transfer_calls(c, &schedule->last_leap);
  sarge_codec_require(c, schedule->last_fit <= schedule->calls);
  if (c->version >= 4) {
    sarge_transfer_calls(c, &schedule->last_point);
    sarge_transfer_calls(c, &schedule->origin);
    sarge_codec_require(c, schedule->origin <= schedule->calls);
  }
  sarge_transfer_count(c, &schedule->hurries, SARGE_MOST_HURRIES);
  sarge_transfer_count(c, &learner->effort, INT32_MAX);
  if (c->version < 3) {
    bool anew = false;
    sarge_transfer_flag(c, &anew);
    sarge_transfer_real(c, &learner->watch.outlier, 0, DBL_MAX);
    schedule->phase = anew ? SARGE_NEW : SARGE_STEADY;
  } else {
    sarge_transfer_count(c, &schedule->phase, SARGE_PHASES - 1);
    sarge_transfer_count(c, &learner->sample.stride, INT32_MAX);
  }
}

void sarge_transfer_learner(sarge_codec *c, sarge_pattern *pattern) {
  if (!sarge_codec_has_memory(c, sarge_pattern_equip(pattern))) {
    return;
  }
  sarge_learner *learner = pattern->learner;
  transfer_model(c, learner->model);
  transfer_schedule(c, learner);
  if (c->version >= 3) {
    transfer_network(c, learner->model->n, &learner->model->network);
    sarge_transfer_real(c, &learner->cost, 0, SARGE_LARGEST_COST);
    transfer_watch(c, &learner->watch);
    sarge_transfer_questions(c, learner->model->n, &learner->questions);
  }
  if (c->version >= 4) {
    sarge_transfer_real(c, &learner->model->findings.displaced, 0, 1);
    sarge_transfer_search(c, learner->model->n, &learner->questions);
  } else {
    learner->questions.search = sarge_inherited_search(learner->model->unit);
  }
  transfer_sample(c, &learner->sample);
}
