/* The beam axis: the one against which the integrand's particles and pairs are least isotropic.
 * Seen from any other, a distribution that is symmetric about it is smeared out. */
#include "fit/stages.h"

#include <math.h>

#define LEAST_EVENTS 1500
#define MOST_EVENTS 6000
#define BANDS 7 /* of |cos theta|, on each side */
/* Another axis must be this much less isotropic than the one in use. */
#define TO_SWITCH 1.5

static const double cosines[BANDS + 1] = {0, 0.3, 0.6, 0.8, 0.9, 0.95, 0.98, 1};

static int32_t band_of(double component, double size2) {
  int32_t band = (component < 0) * BANDS;
#pragma GCC unroll 8
  for (int32_t k = 1; k < BANDS; k++) {
    band += component * component > cosines[k] * cosines[k] * size2;
  }
  return band;
}

/* Adds a set's chi^2 against isotropy for each axis, with weights that add up to `total`. */
static void add_chi2(const sarge_fit_data *data, uint32_t set, const double *weight, int32_t count,
                     double total, double chi2[3]) {
  double sum[3][2 * BANDS] = {{0}};
  for (int32_t i = 0; i < count; i++) {
    if (weight[i] > 0) {
      double p[4];
      sarge_set_momentum(data, i, set, p);
      for (int32_t k = 0; k < 3; k++) {
        sum[k][band_of(p[k], p[0] * p[0] + p[1] * p[1] + p[2] * p[2])] += weight[i];
      }
    }
  }
  for (int32_t k = 0; k < 3; k++) {
    for (int32_t band = 0; band < 2 * BANDS; band++) {
      const double expected = 0.5 * total * (cosines[band % BANDS + 1] - cosines[band % BANDS]);
      chi2[k] += (sum[k][band] - expected) * (sum[k][band] - expected) / expected;
    }
  }
}

bool sarge_find_axis(sarge_fit_data *data) {
  sarge_model *model = data->model;
  const int32_t count =
      (int32_t)fmin(data->recent, fmin(LEAST_EVENTS + data->request->affordable, MOST_EVENTS));
  const double *weight = data->softened;
  double total = 0x1p-100;
  double squares = 0x1p-200;
  for (int32_t i = 0; i < count; i++) {
    total += weight[i];
    squares += weight[i] * weight[i];
  }
  double chi2[3] = {0, 0, 0};
  double freedom = 0;
  for (uint32_t set = 1; set < sarge_all_of(model->n); set++) {
    if (__builtin_popcount(set) <= (model->n > 3 ? 2 : 1)) {
      add_chi2(data, set, weight, count, total, chi2);
      freedom += 2 * BANDS - 1;
    }
  }
  int32_t best = 2;
  for (int32_t k = 2; k >= 0; k--) {
    chi2[k] = chi2[k] * total / squares - freedom;
    best = chi2[k] > chi2[best] ? k : best;
  }
  const double noise = sqrt(2 * freedom);
  if (chi2[best] < 8 * noise || (best != 2 && chi2[best] < TO_SWITCH * chi2[2] + 4 * noise)) {
    /* The few heavy events of an early fit can feign an axis, so a later one may take that back. */
    model->findings.axis = chi2[best] < 4 * noise ? 0 : model->findings.axis;
    return false;
  }
  model->findings.axis = 1 + sarge_callers_component(model->axis, best);
  if (best == 2 || data->request->settings->axis != 0) {
    return false;
  }
  model->axis = model->findings.axis;
  return true;
}
