#include "search/line_values.h"

#include "arithmetic/elementary.h"

#include <math.h>

#define LEAST_VALUE_OCTAVES 150
#define LARGEST_POWER 40
/* The rounding of a mass that is about the whole energy. That of a smaller one is larger. */
#define MASS_ROUNDING 2e-16
#define LEAST_ROUNDED_WAY 0.01

/* The powers of way and of 1 - way that follow the even probes best. They are whole, so that a
 * rational function stays one. */
static void fit_powers(const sarge_line_values *v, double power[2]) {
  double sum[3] = {0};
  double product[2][3] = {{0}};
  double count = 0x1p-20;
  for (int32_t i = 0; i < v->count; i++) {
    const double x[3] = {scalar_log2(v->way[i]), scalar_log2(1 - v->way[i]),
                         v->probe[i]->octaves - v->probe[0]->octaves};
    for (int32_t k = 0; k < 3 && !v->probe[i]->closes_in; k++) {
      sum[k] += x[k];
      product[0][k] += x[0] * x[k];
      product[1][k] += x[1] * x[k];
    }
    count += !v->probe[i]->closes_in;
  }
  for (int32_t i = 0; i < 6;
       i++) { /* a pull toward 0 serves where the cuts leave a short stretch */
    product[i / 3][i % 3] += (i / 3 == i % 3) - sum[i / 3] * sum[i % 3] / count;
  }
  const double determinant = fmax(product[0][0] * product[1][1] - product[0][1] * product[1][0], 1);
  for (int32_t k = 0; k < 2; k++) {
    const double best =
        (product[k][2] * product[1 - k][1 - k] - product[1 - k][2] * product[k][1 - k]) /
        determinant;
    power[k] = floor(fmin(fmax(best, -LARGEST_POWER), LARGEST_POWER) + 0.5);
  }
}

static double over_power(double x, double power) {
  return power < 0 ? scalar_power(x, (int32_t)-power) : 1 / scalar_power(x, (int32_t)power);
}

/* Close to a pole, the rounding of the mass shows in the value. Close to a zero, its neighbour
 * tells the size. */
static void find_sizes(sarge_line_values *v) {
  for (int32_t i = 0; i < v->count; i++) {
    double nearest = 1;
    double size = fabs(v->value[i]);
    for (int32_t k = i > 0 ? i - 1 : i + 1; k <= i + 1 && k < v->count; k += 2) {
      nearest = fmin(nearest, fabs(v->way[k] - v->way[i]));
      size = (v->value[k] < 0) != (v->value[i] < 0) ? fmax(size, fabs(v->value[k])) : size;
    }
    v->size[i] = size * (1 + MASS_ROUNDING / SARGE_EXACT_ERROR /
                                 (nearest * fmax(v->way[i], LEAST_ROUNDED_WAY)));
  }
}

void sarge_gather_values(const sarge_probe *probe, int32_t count, sarge_line_values *v) {
  double power[2];
  double octaves[SARGE_MOST_VALUES];
  double top = -1e9;
  v->count = 0;
  for (const sarge_probe *p = probe; p < probe + count; p++) {
    if (p->state == SARGE_ANSWERED && p->ratio != 0 &&
        (v->count == 0 || p->place - v->way[v->count - 1] > SARGE_LEAST_GAP / 4)) {
      v->way[v->count] = p->place;
      v->probe[v->count++] = p;
    }
  }
  fit_powers(v, power);
  for (int32_t i = 0; i < v->count; i++) {
    int exponent[2] = {0, 0};
    const double mantissa = frexp(v->probe[i]->ratio, &exponent[0]);
    const double factor = over_power(v->way[i], power[0]) * over_power(1 - v->way[i], power[1]);
    v->value[i] = frexp(mantissa * factor, &exponent[1]);
    octaves[i] = exponent[0] + exponent[1] - v->probe[i]->exponent;
    top = fmax(top, octaves[i]);
  }
  for (int32_t i = 0; i < v->count; i++) {
    v->value[i] = ldexp(v->value[i], (int)fmax(octaves[i] - top, -LEAST_VALUE_OCTAVES));
  }
  find_sizes(v);
}
