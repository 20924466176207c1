/* The layout of a model. Whatever passes the checks here has a positive target, and so gives
 * unbiased events. */
#include "state/layout.h"

#include <float.h>

#define LARGEST_OCTAVES 1e12

static void transfer_feature(sarge_codec *c, int32_t n, sarge_feature *feature) {
  feature->quantity = (uint8_t)sarge_transfer(c, feature->quantity, 1, 0, SARGE_QUANTITIES - 1);
  feature->reduction = (uint8_t)sarge_transfer(c, feature->reduction, 1, 0, SARGE_REDUCTIONS - 1);
  feature->set = (uint16_t)sarge_transfer_set(c, n, feature->set, 1);
}

void sarge_transfer_shape(sarge_codec *c, int32_t n, sarge_shape *shape) {
  sarge_transfer_count(c, &shape->cuts, SARGE_MAX_CUTS);
  sarge_transfer_count(c, &shape->terms, SARGE_MAX_TERMS);
  sarge_transfer_real(c, &shape->outside, 1e-6, 1);
  sarge_transfer_signed(c, &shape->offset, LARGEST_OCTAVES);
  for (sarge_learnt_cut *cut = shape->cut; cut < shape->cut + shape->cuts; cut++) {
    bool upper = cut->sign < 0;
    transfer_feature(c, n, &cut->feature);
    sarge_transfer_flag(c, &upper);
    cut->sign = upper ? -1 : 1;
    sarge_transfer_signed(c, &cut->threshold, LARGEST_OCTAVES);
    sarge_transfer_signed(c, &cut->extreme, LARGEST_OCTAVES);
  }
  for (sarge_term *term = shape->term; term < shape->term + shape->terms; term++) {
    transfer_feature(c, n, &term->feature);
    for (int32_t k = 0; k < SARGE_KNOTS; k++) {
      sarge_transfer_single(c, &term->knot[k], LARGEST_OCTAVES);
      sarge_transfer_single(c, &term->bend[k], LARGEST_OCTAVES);
    }
  }
}

static void transfer_part(sarge_codec *c, double *weight, int32_t *groups) {
  sarge_transfer_count(c, groups, SARGE_MOST_STORED_GROUPS);
  sarge_transfer_real(c, weight, *groups > 0 ? 1 / SARGE_LARGEST_DENSITY : 0,
                      *groups > 0 ? SARGE_LARGEST_DENSITY : 0);
}

void sarge_transfer_sources(sarge_codec *c, bool hadrons, sarge_blend *blend) {
  transfer_part(c, &blend->tree_weight, &blend->tree_groups);
  transfer_part(c, &blend->antenna_weight, &blend->antenna_groups);
  sarge_transfer_count(c, &blend->antenna_run, 64);
  sarge_codec_require(c, blend->antenna_groups == 0 ||
                             __builtin_popcount((uint32_t)blend->antenna_run) == 1);
  sarge_codec_require(c, blend->tree_groups + blend->antenna_groups > 0 &&
                             !(hadrons && blend->antenna_groups > 0));
  sarge_transfer_real(c, &blend->floor, 1e-6, 1);
  sarge_transfer_real(c, &blend->antenna_cut, 0, 0x1p10);
}

static void transfer_resonance(sarge_codec *c, double *centre, double *width) {
  sarge_transfer_real(c, centre, 0x1p-70, 0x1p21);
  sarge_transfer_real(c, width, 0.5 * SARGE_LEAST_WIDTH * *centre, *centre);
}

void sarge_transfer_peak(sarge_codec *c, sarge_model *model, sarge_peak *peak) {
  int32_t in_set = 0;
  peak->set = (uint8_t)sarge_transfer_set(c, model->n, peak->set, 1);
  for (const sarge_peak *earlier = model->peak; earlier < peak; earlier++) {
    in_set += earlier->set == peak->set;
  }
  sarge_codec_require(c, in_set < SARGE_MAX_FOUND_IN_SET);
  sarge_transfer_count(c, &peak->age, 1000);
  transfer_resonance(c, &peak->centre, &peak->width);
  for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
    sarge_transfer_real(c, &peak->area[kind], 0, SARGE_LARGEST_DENSITY);
  }
  sarge_transfer_real(c, &peak->carried, 0, 1);
}

void sarge_transfer_trees(sarge_codec *c, sarge_model *model) {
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

bool sarge_transfer_network_inputs(sarge_codec *c, int32_t n, sarge_network *network) {
  sarge_transfer_count(c, &network->groups, SARGE_MOST_SURVIVOR_GROUPS);
  if (network->groups == 0) {
    return false;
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
    sarge_transfer_single(c, &network->mean[k], LARGEST_OCTAVES);
    sarge_transfer_single(c, &network->scale[k], SARGE_LARGEST_INPUT_SCALE);
  }
  return true;
}

void sarge_transfer_network_weights(sarge_codec *c, sarge_network *network) {
  for (int32_t i = 0; i < SARGE_NETWORK_WEIGHTS(sarge_network_inputs(network), network->units);
       i++) {
    sarge_transfer_single(c, &network->weight[i], SARGE_LARGEST_NETWORK_WEIGHT);
  }
}

void sarge_transfer_network(sarge_codec *c, int32_t n, sarge_network *network) {
  if (sarge_transfer_network_inputs(c, n, network)) {
    sarge_transfer_count(c, &network->units, SARGE_MOST_UNITS);
    sarge_codec_require(c, network->units > 0 && network->units % SARGE_FEWEST_UNITS == 0);
    sarge_transfer_real(c, &network->most_output, 0, SARGE_MOST_OUTPUT);
    sarge_transfer_network_weights(c, network);
  }
}

void sarge_transfer_frame(sarge_codec *c, sarge_model *model) {
  sarge_transfer_count(c, &model->form, SARGE_FORMS - 1);
  sarge_transfer_real(c, &model->unit, DBL_MIN, DBL_MAX);
  model->axis = (int32_t)sarge_transfer(c, (uint64_t)model->axis, 1, 1, 3);
  model->varying = sarge_transfer_set(c, model->n, model->varying, 0);
  for (int32_t i = 0; i < model->n; i++) {
    sarge_transfer_real(c, &model->mass[i], 0, 1);
  }
  sarge_transfer_count(c, &model->peaks, sarge_model_has_trees(model) ? SARGE_MAX_FOUND : 0);
}

void sarge_transfer_beam(sarge_codec *c, sarge_model *model, int32_t beam) {
  sarge_transfer_real(c, &model->mirrored[beam], 0, 1);
  model->scattered[beam] = sarge_transfer_set(c, model->n, model->scattered[beam], 0);
  sarge_codec_require(c, sarge_is_single(model->scattered[beam]));
}

void sarge_transfer_model(sarge_codec *c, sarge_model *model) {
  sarge_blend *blend = &model->blend;
  sarge_transfer_frame(c, model);
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    sarge_transfer_peak(c, model, peak);
    sarge_transfer_flag(c, &peak->confirmed);
  }
  sarge_transfer_shape(c, model->n, &model->shape);
  sarge_transfer_sources(c, model->hadrons, blend);
  sarge_transfer_real(c, &blend->cylinder, 0, model->hadrons ? 0 : SARGE_WIDEST_CYLINDER);
  sarge_codec_require(c, blend->cylinder == 0 || blend->cylinder >= SARGE_NARROWEST_CYLINDER);
  sarge_transfer_real(c, &model->findings.flat_variance, 0, DBL_MAX);
  sarge_transfer_real(c, &model->findings.below_hint, 0, 1);
  sarge_transfer_count(c, &model->findings.axis, 3);
  for (int32_t beam = 0; beam < 2; beam++) {
    sarge_transfer_beam(c, model, beam);
    sarge_transfer_real(c, &model->depth[beam], 0, SARGE_GRID_OCTAVES);
  }
  sarge_transfer_trees(c, model);
}
