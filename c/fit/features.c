/* The features among which cuts and terms are sought. */
#include "fit/stages.h"

static void list_feature(sarge_fit_data *data, int32_t quantity, int32_t reduction, uint32_t set) {
  data->feature[data->features++] =
      (sarge_feature){(uint8_t)quantity, (uint8_t)reduction, (uint16_t)set};
}

static void add_for_set(sarge_fit_data *data, uint32_t set) {
  const int32_t n = data->model->n;
  const int32_t size = __builtin_popcount(set);
  if (size > 1 && (size <= 3 || size >= n - 2)) {
    list_feature(data, SARGE_MASS, SARGE_WHOLE, set);
  }
  if (size <= 2 || size >= n - 2 || n <= 6) {
    list_feature(data, SARGE_T, SARGE_WHOLE, set);
  }
  if (size == 1 || (size == 2 && n > 3)) {
    list_feature(data, SARGE_PT, SARGE_WHOLE, set);
  }
  if (data->model->hadrons && size > 1 &&
      (n <= 6 || size >= n - 2)) { /* the HT of the jets alone */
    list_feature(data, SARGE_SUM_PT, SARGE_WHOLE, set);
  }
  if (size <= 2) {
    list_feature(data, SARGE_RAPIDITY, SARGE_WHOLE, set);
    list_feature(data, size == 1 ? SARGE_ENERGY : SARGE_ANGLE, SARGE_WHOLE, set);
    list_feature(data, size == 1 ? SARGE_POLAR : SARGE_SEPARATION, SARGE_WHOLE, set);
  }
}

/* Where the scale varies, much of an integrand depends on ratios. */
static void add_relative(sarge_fit_data *data, uint32_t set) {
  const int32_t n = data->model->n;
  const int32_t size = __builtin_popcount(set);
  if (size == 2 && n > 2) {
    list_feature(data, SARGE_MASS, SARGE_RELATIVE, set);
  }
  if (size == 1 || size == n - 1) {
    list_feature(data, SARGE_T, SARGE_RELATIVE, set);
  }
  if (size == 1 && data->model->hadrons) {
    list_feature(data, SARGE_RAPIDITY, SARGE_RELATIVE, set);
  }
}

void sarge_measure_features(sarge_fit_data *data) {
  static const uint8_t least[] = {SARGE_MASS,  SARGE_PT,    SARGE_ENERGY,
                                  SARGE_POLAR, SARGE_ANGLE, SARGE_SEPARATION};
  const int32_t n = data->model->n;
  const uint32_t all = sarge_all_of(n);
  data->feature = SARGE_TAKE(data, sarge_feature, SARGE_MOST_FEATURES(n));
  list_feature(data, SARGE_MASS, SARGE_WHOLE, all); /* first, as sarge_fit_shape expects */
  for (uint32_t set = 1; set < all; set++) {
    add_for_set(data, set);
  }
  if (data->model->hadrons) {
    list_feature(data, SARGE_RAPIDITY, SARGE_WHOLE, all);
    list_feature(data, SARGE_PLUS, SARGE_WHOLE, all);
    list_feature(data, SARGE_MINUS, SARGE_WHOLE, all);
    list_feature(data, SARGE_PLUS_LEFT, SARGE_WHOLE, all);
    list_feature(data, SARGE_MINUS_LEFT, SARGE_WHOLE, all);
    list_feature(data, SARGE_MASS_LEFT, SARGE_WHOLE, all);
    list_feature(data, SARGE_LEFT_RATIO, SARGE_WHOLE, all);
  }
  for (uint32_t set = 1; set < all && (data->model->hadrons || data->energy_varies); set++) {
    add_relative(data, set);
  }
  for (size_t i = 0; i < sizeof least && n > 2; i++) {
    list_feature(data, least[i], SARGE_LEAST, all);
  }
  list_feature(data, SARGE_PT, SARGE_MOST, all);
  list_feature(data, SARGE_ENERGY, SARGE_MOST, all);
  list_feature(data, SARGE_SUM_PT, SARGE_WHOLE, all);
  data->column = SARGE_TAKE(data, float, data->features * data->groups * SARGE_GROUP);
  data->kernel->features(n, data->group, data->groups, data->feature, data->features, data->column);
}
