#include "model/model.h"

#include "model/rules.h"

#include <math.h>
#include <stdlib.h>

/* Two peaks are the same within this share of their full widths together, and this ratio of them.
 */
#define SAME_PLACE 0.35
#define SAME_WIDTH 3

double sarge_model_threshold(const sarge_model *model, uint32_t set) {
  double sum = 0;
  for (int32_t i = 0; i < model->n; i++) {
    sum += (set >> i & 1) ? model->mass[i] : 0;
  }
  return sum;
}

sarge_resonance sarge_resonance_of(const sarge_model *model, const sarge_peak *peak) {
  const double mass = sqrt(peak->centre);
  return (sarge_resonance){mass * model->unit, peak->width / mass * model->unit};
}

bool sarge_is_in_reach(const sarge_model *model, uint32_t set, double mass) {
  const uint32_t rest = sarge_all_of(model->n) ^ set;
  const double least = model->varying ? 0 : sarge_model_threshold(model, set);
  const double most = 1 - (model->varying ? 0 : sarge_model_threshold(model, rest));
  return !sarge_is_single(set) && (rest != 0 || model->hadrons) &&
         mass > fmax(least, 0x1p-20) * model->unit && mass < most * model->unit;
}

size_t sarge_model_size(int32_t n) {
  if (n > SARGE_MAX_TREE) {
    return sizeof(sarge_model);
  }
  return sizeof(sarge_model) + (sizeof(sarge_histogram) * SARGE_TABLES_PER_SET << n) +
         sizeof(float) * (size_t)sarge_list_rules(n, NULL, NULL);
}

sarge_model *sarge_model_create(int32_t n, bool hadrons) {
  sarge_model *model = calloc(1, sarge_model_size(n));
  if (model != NULL) {
    model->n = n;
    model->hadrons = hadrons;
    model->unit = 1;
    model->axis = 3;
    model->rules = sarge_model_has_trees(model) ? sarge_list_rules(n, NULL, NULL) : 0;
    model->shape.outside = 1;
    model->edges = SARGE_UNTRIED_EDGES;
    model->blend = (sarge_blend){.tree_weight = 1, .floor = 1, .tree_groups = 1};
  }
  return model;
}

bool sarge_same_resonance(sarge_resonance a, sarge_resonance b) {
  return fabs(a.mass - b.mass) < SAME_PLACE * (a.width + b.width) &&
         a.width < SAME_WIDTH * b.width && b.width < SAME_WIDTH * a.width;
}

bool sarge_same_peak(const sarge_peak *a, const sarge_peak *b) {
  return a->set == b->set && sarge_same_resonance((sarge_resonance){a->centre, 2 * a->width},
                                                  (sarge_resonance){b->centre, 2 * b->width});
}

bool sarge_is_guess_at(const sarge_peak *guess, const sarge_peak *peak) {
  sarge_peak widened = *peak;
  widened.width = fmax(peak->width, guess->width);
  return sarge_same_peak(guess, &widened);
}
