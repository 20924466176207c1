/* The layout of a learner: its model, its schedule and its sample. Whatever passes the checks here
 * is a model with a positive target, and so gives unbiased events. */
#include "learning/state/codec.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define LARGEST_OCTAVES 1e12
#define MOST_GROUPS 4096

static void transfer_signed(sarge_codec *c, double *x, double most) {
  sarge_transfer_real(c, x, -most, most);
}

static void transfer_set(sarge_codec *c, int32_t n, uint8_t *set) {
  *set = (uint8_t)sarge_transfer(c, *set, 1, 1, sarge_all_of(n));
}

static void transfer_feature(sarge_codec *c, int32_t n, sarge_feature *feature) {
  feature->quantity = (uint8_t)sarge_transfer(c, feature->quantity, 1, 0, SARGE_QUANTITIES - 1);
  feature->reduction = (uint8_t)sarge_transfer(c, feature->reduction, 1, 0, SARGE_REDUCTIONS - 1);
  transfer_set(c, n, &feature->set);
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
      transfer_signed(c, &term->knot[k], LARGEST_OCTAVES);
      transfer_signed(c, &term->bend[k], LARGEST_OCTAVES);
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
}

static void transfer_peaks(sarge_codec *c, sarge_model *model) {
  int32_t in_set[SARGE_SETS] = {0};
  sarge_transfer_count(c, &model->peaks, SARGE_MAX_FOUND);
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    transfer_set(c, model->n, &peak->set);
    sarge_codec_require(c, ++in_set[peak->set] <= SARGE_MAX_FOUND_IN_SET);
    sarge_transfer_count(c, &peak->age, 1000);
    sarge_transfer_real(c, &peak->centre, 0x1p-70, 0x1p20);
    sarge_transfer_real(c, &peak->width, 0.5 * SARGE_LEAST_WIDTH * peak->centre, peak->centre);
    for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
      sarge_transfer_real(c, &peak->area[kind], 0, SARGE_LARGEST_DENSITY);
    }
    sarge_transfer_real(c, &peak->carried, 0, 1);
  }
  sarge_transfer_flag(c, &model->scouting);
  sarge_transfer_count(c, &model->named.count, SARGE_MAX_PEAKS);
  for (sarge_resonance *r = model->named.peak; r < model->named.peak + model->named.count; r++) {
    sarge_transfer_real(c, &r->mass, DBL_MIN, DBL_MAX);
    sarge_transfer_real(c, &r->width, 0, r->mass);
  }
  for (uint32_t set = 0; set <= sarge_all_of(model->n); set++) {
    sarge_transfer_real(c, &model->suspect[set], 0, 0x1p20);
    sarge_codec_require(c, model->suspect[set] == 0 || model->suspect[set] > 0x1p-70);
  }
}

static void transfer_trees(sarge_codec *c, sarge_model *model) {
  for (int32_t i = 0; i < SARGE_TABLES_PER_SET << model->n; i++) {
    for (int32_t b = 0; b < SARGE_GRID_BINS; b++) {
      sarge_transfer_float(c, &model->histogram[i].density[b]);
      sarge_transfer_float(c, &model->histogram[i].exposure[b]);
    }
  }
  for (int32_t r = 0; r < model->rules; r++) {
    sarge_transfer_float(c, &sarge_probabilities(model)[r]);
  }
}

static void transfer_model(sarge_codec *c, sarge_model *model) {
  sarge_transfer_count(c, &model->form, SARGE_FORMS - 1);
  sarge_transfer_real(c, &model->unit, DBL_MIN, DBL_MAX);
  model->axis = (int32_t)sarge_transfer(c, (uint64_t)model->axis, 1, 1, 3);
  model->varying = (uint32_t)sarge_transfer(c, model->varying, 1, 0, sarge_all_of(model->n));
  for (int32_t i = 0; i < model->n; i++) {
    sarge_transfer_real(c, &model->mass[i], 0, 1);
  }
  transfer_peaks(c, model);
  transfer_shape(c, model->n, &model->shape);
  transfer_blend(c, model->hadrons, &model->blend);
  sarge_transfer_count(c, &model->tree_losses, 100);
  sarge_transfer_count(c, &model->antenna_losses, 100);
  sarge_transfer_flag(c, &model->flat_is_final);
  sarge_transfer_real(c, &model->findings.flat_variance, 0, DBL_MAX);
  sarge_transfer_real(c, &model->findings.noise, 0, 1);
  sarge_transfer_real(c, &model->findings.below_hint, 0, 1);
  sarge_transfer_count(c, &model->findings.axis, 3);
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
  sarge_transfer_count(c, &sample->size, sarge_sample_capacity(sample->n));
  if (c->in != NULL && sample->size > 0) {
    sample->next = sample->size;
    (void)sarge_codec_has_memory(c, (sample->data = calloc(1, SARGE_SAMPLE_BYTES)) != NULL);
  }
  for (int32_t age = sample->size - 1; age >= 0 && !c->invalid; age--) {
    sarge_transfer_event(c, sample->n, sarge_past(sample, age));
  }
}

void sarge_transfer_learner(sarge_codec *c, sarge_pattern_key key, sarge_learner **place) {
  if (*place == NULL) {
    *place = sarge_learner_create(sarge_key_n(key), sarge_key_hadrons(key));
  }
  if (!sarge_codec_has_memory(c, *place != NULL)) {
    return;
  }
  sarge_schedule *schedule = &(*place)->schedule;
  transfer_model(c, (*place)->model);
  sarge_transfer_calls(c, &schedule->calls);
  sarge_transfer_calls(c, &schedule->last_fit);
  sarge_transfer_calls(c, &schedule->next_fit);
  sarge_transfer_calls(c, &schedule->settled);
  sarge_codec_require(c, schedule->last_fit <= schedule->calls);
  sarge_transfer_count(c, &schedule->hurries, 100);
  sarge_transfer_count(c, &schedule->effort, INT32_MAX);
  sarge_transfer_flag(c, &schedule->anew);
  sarge_transfer_real(c, &schedule->outlier, 0, DBL_MAX);
  transfer_sample(c, &(*place)->sample);
}
