/* What model integrands are made of. Particles count from 0, and a set of them is a mask. */
#ifndef TEST_OBSERVABLES_H
#define TEST_OBSERVABLES_H

#include "physics.h"

#include <math.h>

static inline double square(double x) { return x * x; }

static inline void add_momenta(momentum *p, uint32_t set, double sum[4]) {
  for (int32_t k = 0; k < 4; k++) {
    sum[k] = 0;
    for (int32_t i = 0; set >> i; i++) {
      sum[k] += set >> i & 1 ? p[i][k] : 0;
    }
  }
}

static inline double mass2(momentum *p, uint32_t set) {
  double sum[4];
  add_momenta(p, set, sum);
  return invariant(sum, sum) / 2;
}

/* -(beam - the set)^2 */
static inline double transfer(const double *beam, momentum *p, uint32_t set) {
  double sum[4];
  add_momenta(p, set, sum);
  return invariant(beam, sum) - invariant(sum, sum) / 2;
}

/* A Breit-Wigner of unit area in s. */
static inline double breit_wigner(double s, double mass, double width) {
  return mass * width / (TWO_PI / 2) / (square(s - mass * mass) + square(mass * width));
}

/* The massless beams along z that make these n momenta. */
static inline void beams(momentum *p, int32_t n, double a[4], double b[4]) {
  double sum[4];
  add_momenta(p, (1U << n) - 1, sum);
  a[0] = a[1] = b[0] = b[1] = 0;
  a[2] = a[3] = (sum[3] + sum[2]) / 2;
  b[3] = (sum[3] - sum[2]) / 2;
  b[2] = -b[3];
}

static inline double pt(const double *p) { return sqrt(square(p[0]) + square(p[1])); }

/* Cuts on pT, pseudorapidity and Delta R, for the particles of a set. */
static inline bool seen(momentum *p, uint32_t set, double least_pt, double most_eta,
                        double least_r) {
  double eta[8];
  double phi[8];
  for (int32_t i = 0; set >> i; i++) {
    if (!(set >> i & 1)) {
      continue;
    }
    if (pt(p[i]) < least_pt) {
      return false;
    }
    eta[i] = asinh(p[i][2] / pt(p[i]));
    phi[i] = atan2(p[i][1], p[i][0]);
    if (fabs(eta[i]) > most_eta) {
      return false;
    }
    for (int32_t j = 0; j < i; j++) {
      if (set >> j & 1 && hypot(eta[i] - eta[j], remainder(phi[i] - phi[j], TWO_PI)) < least_r) {
        return false;
      }
    }
  }
  return true;
}

/* Two toy parton densities over the flux. */
static inline double luminosity(const double *a, const double *b, double roots) {
  const double x1 = 2 * a[3] / roots;
  const double x2 = 2 * b[3] / roots;
  return x1 < 1 && x2 < 1 ? pow(x1 * x2, -1.3) * pow((1 - x1) * (1 - x2), 5) / invariant(a, b) : 0;
}

/* g g -> g g g, up to a constant. */
static inline double five_gluons(const double *a, const double *b, momentum *p) {
  const double *k[5] = {a, b, p[0], p[1], p[2]};
  double s[5][5];
  double top = 0;
  double rings = 0;
  for (int32_t i = 0; i < 5; i++) {
    for (int32_t j = 0; j < i; j++) {
      top += square(square(s[i][j] = s[j][i] = invariant(k[i], k[j])));
    }
  }
  for (int32_t i = 1; i < 5; i++) {
    for (int32_t j = 1; j < 5; j++) {
      for (int32_t l = 1; l < 5; l++) {
        const int32_t m = 10 - i - j - l;
        if (i != j && i != l && j != l && m > i) {
          rings += 1 / (s[0][i] * s[i][j] * s[j][l] * s[l][m] * s[m][0]);
        }
      }
    }
  }
  return top * rings;
}

/* e- e+ -> e- e+ gamma in massless QED, up to a constant. */
static inline double radiative_bhabha(const double *a, const double *b, momentum *p) {
  const double s = invariant(a, b);
  const double s1 = invariant(p[0], p[1]);
  const double t = -invariant(a, p[0]);
  const double t1 = -invariant(b, p[1]);
  const double u = -invariant(a, p[1]);
  const double u1 = -invariant(b, p[0]);
  const double ka = invariant(p[2], a);
  const double kb = invariant(p[2], b);
  const double k0 = invariant(p[2], p[0]);
  const double k1 = invariant(p[2], p[1]);
  const double born =
      s * s1 * (s * s + s1 * s1) + t * t1 * (t * t + t1 * t1) + u * u1 * (u * u + u1 * u1);
  const double soft = s / (ka * kb) + s1 / (k0 * k1) - t / (ka * k0) - t1 / (kb * k1) +
                      u / (ka * k1) + u1 / (kb * k0);
  return born / (s * s1 * t * t1) * soft;
}

#endif
