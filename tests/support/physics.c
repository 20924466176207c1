#include "physics.h"

#include <math.h>

double smallest_invariant(int32_t n, const double *p, bool with_beams) {
  double et = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    et += p[4 * i + 3];
  }
  double smallest = et * et;
  for (ptrdiff_t j = 0; j < n; j++) {
    for (ptrdiff_t i = 0; i < j; i++) {
      const double s = invariant(p + 4 * i, p + 4 * j);
      smallest = s < smallest ? s : smallest;
    }
    const double s = et * (p[4 * j + 3] - fabs(p[4 * j + 2]));
    smallest = with_beams && s < smallest ? s : smallest;
  }
  return smallest;
}

double kinematic_error(int32_t n, double et, const double *masses, const double *p) {
  long double total[4] = {0, 0, 0, -1};
  double worst = 0;
  for (int32_t i = 0; i < n; i++, p += 4) {
    long double shell = -(long double)(masses[i] / et) * (masses[i] / et);
    for (int32_t axis = 0; axis < 4; axis++) {
      const long double component = (long double)p[axis] / et;
      total[axis] += component;
      shell += (axis == 3 ? 1 : -1) * component * component;
    }
    if (!isfinite(shell) || p[3] < 0) {
      return HUGE_VAL;
    }
    worst = fmax(worst, fabs((double)shell));
  }
  for (int32_t axis = 0; axis < 4; axis++) {
    worst = fmax(worst, fabs((double)total[axis]));
  }
  return worst;
}

double log_massless_volume(int32_t n, double et) {
  double logarithm = (n - 1) * log(TWO_PI / 4) + (2 * n - 4) * log(et);
  for (int32_t k = 2; k < n; k++) {
    logarithm -= log(k * (k - 1.0));
  }
  return logarithm;
}

static double two_body_volume(double et, double a, double b) {
  const double kallen = (et - a - b) * (et + a + b) * (et - a + b) * (et + a - b);
  return TWO_PI / 4 * sqrt(fmax(kallen, 0)) / (et * et);
}

double phase_space_volume(int32_t n, double et, const double *masses) {
  double low = 0;
  for (int32_t i = 0; i < n - 1; i++) {
    low += fabs(masses[i]);
  }
  const double last = fabs(masses[n - 1]);
  if (low + last == 0) {
    return exp(log_massless_volume(n, et));
  }
  if (n == 2) {
    return two_body_volume(et, low, last);
  }
  /* The tanh-sinh rule in the mass of the first n - 1 particles, whose ends are square roots. */
  const double step = 0.1;
  const double half = (et - last - low) / 2;
  double sum = 0;
  for (int32_t k = -28; k <= 28; k++) {
    const double u = TWO_PI / 4 * sinh(k * step);
    const double mass = low + half * (1 + tanh(u));
    const double width = half * step * TWO_PI / 4 * cosh(k * step) / (cosh(u) * cosh(u));
    sum += width * 2 * mass * two_body_volume(et, mass, last) *
           phase_space_volume(n - 1, mass, masses);
  }
  return sum;
}

double three_jet_integrand(const double *p, double s0) {
  if (smallest_invariant(3, p, false) < s0) {
    return 0;
  }
  const double et = p[3] + p[7] + p[11];
  double numerator = 0; /* the squares of 2 p.k for each quark and each beam, over s */
  for (ptrdiff_t i = 0; i < 2; i++) {
    numerator += 2 * (p[4 * i + 3] * p[4 * i + 3] + p[4 * i + 2] * p[4 * i + 2]);
  }
  const double squared = 16 * numerator / (invariant(p, p + 8) * invariant(p + 4, p + 8));
  return squared / (2 * et * et * pow(TWO_PI, 5));
}

double park_miller(void *state) {
  int64_t *x = state;
  *x = *x * 48271 % 2147483647;
  return (double)*x / 2147483647.0;
}
