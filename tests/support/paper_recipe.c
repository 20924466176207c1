#include "paper_recipe.h"

#include <math.h>
#include <string.h>

/* From the rest frame of q to the frame in which it is given, or with sign = -1 the other way. */
static void boost(const double *q, double sign, double *p) {
  const double mass = sqrt(invariant(q, q) / 2);
  const double energy = (q[3] * p[3] + sign * (q[0] * p[0] + q[1] * p[1] + q[2] * p[2])) / mass;
  for (int32_t axis = 0; axis < 3; axis++) {
    p[axis] += sign * q[axis] * (p[3] + energy) / (q[3] + mass);
  }
  p[3] = energy;
}

void recipe_antenna(const double *p1, const double *p2, double xi1, double xi2, double phi,
                    double *k) {
  const momentum total = {p1[0] + p2[0], p1[1] + p2[1], p1[2] + p2[2], p1[3] + p2[3]};
  momentum axis;
  memcpy(axis, p1, sizeof axis);
  boost(total, -1, axis);
  const double polar = atan2(hypot(axis[0], axis[1]), axis[2]);
  const double azimuth = atan2(axis[1], axis[0]);

  const double energy = axis[3] * (xi1 + xi2);
  const double theta = acos((xi2 - xi1) / (xi1 + xi2));
  const double x = energy * (cos(polar) * sin(theta) * cos(phi) + sin(polar) * cos(theta));
  const double y = energy * sin(theta) * sin(phi);
  k[0] = cos(azimuth) * x - sin(azimuth) * y;
  k[1] = sin(azimuth) * x + cos(azimuth) * y;
  k[2] = energy * (cos(polar) * cos(theta) - sin(polar) * sin(theta) * cos(phi));
  k[3] = energy;
  boost(total, 1, k);
}

bool in_polytope(int32_t size, const double *x) {
  double low = 0;
  double high = 0;
  for (int32_t i = 0; i < size; i++) {
    low = fmin(low, x[i]);
    high = fmax(high, x[i]);
  }
  return high - low <= 1;
}

void recipe_chain(int64_t *state, int32_t n, bool polytope, double xi_max, momentum *p) {
  double x[32] = {0}; /* x[0] stays 0 */
  do {
    for (int32_t i = 1; i <= 2 * n - 4; i++) {
      x[i] = 2 * park_miller(state) - 1;
    }
  } while (polytope && !in_polytope(2 * n - 4, x + 1));

  const double theta = acos(2 * park_miller(state) - 1);
  const double phi = TWO_PI * park_miller(state);
  const momentum first = {sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta), 1};
  momentum total = {0, 0, 0, 2};
  for (int32_t axis = 0; axis < 4; axis++) {
    p[0][axis] = first[axis];
    p[n - 1][axis] = axis < 3 ? -first[axis] : 1;
  }
  for (ptrdiff_t i = 1; i < n - 1; i++) {
    const double base = polytope ? x[2 * i - 2] : 0;
    recipe_antenna(p[i - 1], p[n - 1], pow(xi_max, x[2 * i - 1] - base),
                   pow(xi_max, x[2 * i] - base), TWO_PI * park_miller(state), p[i]);
    for (int32_t axis = 0; axis < 4; axis++) {
      total[axis] += p[i][axis];
    }
  }
  for (int32_t i = 0; i < n; i++) {
    boost(total, -1, p[i]);
    for (int32_t axis = 0; axis < 4; axis++) {
      p[i][axis] /= sqrt(invariant(total, total) / 2);
    }
  }
}

void recipe_coordinates(int32_t n, bool polytope, double xi_max, momentum *p, double *x) {
  for (ptrdiff_t i = 1; i < n - 1; i++) {
    const double base = invariant(p[polytope ? 0 : i - 1], p[n - 1]);
    x[2 * i - 2] = log(invariant(p[i - 1], p[i]) / base) / log(xi_max);
    x[2 * i - 1] = log(invariant(p[i], p[n - 1]) / base) / log(xi_max);
  }
}

double recipe_density(int32_t n, bool polytope, double xi_max, momentum *p) {
  const int32_t size = 2 * n - 4;
  double x[32] = {0};
  recipe_coordinates(n, polytope, xi_max, p, x);
  double density = 1 / (2 * pow(TWO_PI / 2, n - 1) * pow(log(xi_max), size));
  density *= polytope ? in_polytope(size, x) / (size + 1.0) : pow(0.5, size);
  for (int32_t i = 0; i < size && !polytope; i++) {
    density *= fabs(x[i]) <= 1;
  }
  for (int32_t i = 0; i < n; i++) {
    density /= invariant(p[i], p[(i + 1) % n]) / 2;
  }
  return density;
}
