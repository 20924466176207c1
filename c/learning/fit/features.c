/* The features among which cuts and terms are sought. */
#include "learning/fit/evidence.h"

static void add(sarge_evidence *evidence, int32_t quantity, int32_t reduction, uint32_t set) {
  evidence->feature[evidence->features++] =
      (sarge_feature){(uint8_t)quantity, (uint8_t)reduction, (uint8_t)set};
}

static void add_for_set(sarge_evidence *evidence, uint32_t set) {
  const int32_t n = evidence->model->n;
  const int32_t size = __builtin_popcount(set);
  if (size > 1 && (size <= 3 || size >= n - 2)) {
    add(evidence, SARGE_MASS, SARGE_WHOLE, set);
  }
  if (size <= 2 || size >= n - 2 || n <= 6) {
    add(evidence, SARGE_T, SARGE_WHOLE, set);
  }
  if (size == 1 || (size == 2 && n > 3)) {
    add(evidence, SARGE_PT, SARGE_WHOLE, set);
  }
  if (size <= 2) {
    add(evidence, SARGE_RAPIDITY, SARGE_WHOLE, set);
    add(evidence, size == 1 ? SARGE_ENERGY : SARGE_ANGLE, SARGE_WHOLE, set);
    add(evidence, size == 1 ? SARGE_POLAR : SARGE_SEPARATION, SARGE_WHOLE, set);
  }
}

/* Where the scale varies, much of an integrand depends on ratios. */
static void add_relative(sarge_evidence *evidence, uint32_t set) {
  const int32_t n = evidence->model->n;
  const int32_t size = __builtin_popcount(set);
  if (size == 2 && n > 2) {
    add(evidence, SARGE_MASS, SARGE_RELATIVE, set);
  }
  if (size == 1 || size == n - 1) {
    add(evidence, SARGE_T, SARGE_RELATIVE, set);
  }
  if (size == 1 && evidence->model->hadrons) {
    add(evidence, SARGE_RAPIDITY, SARGE_RELATIVE, set);
  }
}

void sarge_measure_features(sarge_evidence *evidence) {
  static const uint8_t least[] = {SARGE_MASS,  SARGE_PT,    SARGE_ENERGY,
                                  SARGE_POLAR, SARGE_ANGLE, SARGE_SEPARATION};
  const int32_t n = evidence->model->n;
  const uint32_t all = sarge_all_of(n);
  evidence->feature = SARGE_TAKE(evidence, sarge_feature, SARGE_MOST_FEATURES(n));
  add(evidence, SARGE_MASS, SARGE_WHOLE, all); /* first, as sarge_fit_shape expects */
  for (uint32_t set = 1; set < all; set++) {
    add_for_set(evidence, set);
  }
  if (evidence->model->hadrons) {
    add(evidence, SARGE_RAPIDITY, SARGE_WHOLE, all);
    add(evidence, SARGE_PLUS, SARGE_WHOLE, all);
    add(evidence, SARGE_MINUS, SARGE_WHOLE, all);
  }
  for (uint32_t set = 1; set < all && (evidence->model->hadrons || evidence->energy_varies);
       set++) {
    add_relative(evidence, set);
  }
  for (size_t i = 0; i < sizeof least && n > 2; i++) {
    add(evidence, least[i], SARGE_LEAST, all);
  }
  add(evidence, SARGE_PT, SARGE_MOST, all);
  add(evidence, SARGE_ENERGY, SARGE_MOST, all);
  add(evidence, SARGE_SUM_PT, SARGE_WHOLE, all);
  evidence->column =
      SARGE_TAKE(evidence, float, evidence->features * evidence->groups * SARGE_GROUP);
  evidence->kernel->features(n, evidence->group, evidence->groups, evidence->feature,
                             evidence->features, evidence->column);
}
