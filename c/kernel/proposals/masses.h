/* RAMBO's way to give a massless event masses (Kleiss, Stirling and Ellis, Comput. Phys. Commun.
 * 40 (1986) 359): all three-momenta shrink by the factor x that restores the total energy of 1. */
#ifndef SARGE_MASSES_H
#define SARGE_MASSES_H

#include "kernel/proposals/plane.h"

typedef struct {
  const double *given; /* in the caller's units, of either sign */
  vreal over_et;
  vreal kinetic; /* 1 - sum m / ET, positive */
} vmasses;

INLINE vmasses masses_in_units(const double *given, double sum, vreal et) {
  const vreal over_et = 1 / et;
  return (vmasses){given, over_et, (et - sum) * over_et};
}

INLINE vreal mass_of(const vmasses *masses, int32_t i) {
  return __builtin_fabs(masses->given[i]) * masses->over_et;
}

/* Solves K(x) = sum (E - m) = kinetic, for massless energies k > 0. Each step solves the
 * second-order expansion of K, which is exact both at threshold and for light particles. A lane
 * that has converged stays put, so that its result does not depend on its neighbours. The relative
 * error is below last_change^3 / 8. */
INLINE vreal masses_solve(int32_t n, const vmasses *masses, const vreal *k, double last_change) {
  vreal x = v_sqrt(masses->kinetic * (2 - masses->kinetic)); /* an upper bound */
  vbits moving = ~(vbits){0};
  for (int32_t step = 0; step < 50 && v_any(moving); step++) {
    vreal missing = masses->kinetic;
    vreal slope = v_splat(0);     /* x K' */
    vreal curvature = v_splat(0); /* x^2 K'' */
    for (int32_t i = 0; i < n; i++) {
      const vreal p = x * k[i];
      if (masses->given[i] == 0) {
        missing -= p;
        slope += p;
        continue;
      }
      const vreal m = mass_of(masses, i);
      const vreal e = v_sqrt(m * m + p * p);
      const vreal shared = 1 / (e * (e + m));
      const vreal over_e = shared * (e + m);
      const vreal p2_over_e = p * p * over_e;
      missing -= p * p * e * shared;
      slope += p2_over_e;
      curvature += p2_over_e * ((m * over_e) * (m * over_e));
    }
    const vreal root = v_sqrt(v_at_least(slope * slope + 2 * curvature * missing, 0));
    const vreal change = v_where(moving, 2 * missing / (slope + root));
    x = v_max(x + x * change, 0.5 * masses->kinetic);
    moving = v_less(v_splat(last_change), v_abs(change));
  }
  return x;
}

#define CONVERGED 2e-5

/* Returns x, sets the new energies e, and multiplies the weight by
 * x^(2n-3) prod(|p|/E) / sum(|p|^2/E). */
INLINE vreal masses_rescale(int32_t n, const vmasses *masses, const vreal *k, vreal *e,
                            vwide *weight) {
  const vreal x = masses_solve(n, masses, k, CONVERGED);
  vreal slope = v_splat(0);
  for (int32_t i = 0; i < n; i++) {
    const vreal p = x * k[i];
    if (masses->given[i] == 0) {
      e[i] = p;
      slope += p;
      continue;
    }
    const vreal m = mass_of(masses, i);
    e[i] = v_sqrt(m * m + p * p);
    const vreal velocity = p / e[i];
    slope += p * velocity;
    *weight = wide_times(*weight, velocity);
  }
  *weight = wide_times(wide_times_power(*weight, x, 2 * n - 3), 1 / slope);
  return x;
}

/* How far below a cut an invariant from masses_estimate may fall, if the true one is at the cut. */
#define ESTIMATE_MARGIN 0.99

/* The same for up to 12 particles not at threshold. Unless exact, it is good to about 0.2%, and
 * takes half the time. */
INLINE vreal masses_estimate(int32_t n, const vmasses *masses, bool exact, const vreal *k, vreal *e,
                             vreal *factor) {
  const vreal x = masses_solve(n, masses, k, exact ? CONVERGED : 0.25);
  vreal slope = v_splat(0);
  *factor = v_power(x, 2 * n - 3);
  for (int32_t i = 0; i < n; i++) {
    const vreal p = e[i] = x * k[i];
    vreal velocity = v_splat(1);
    if (masses->given[i] != 0) {
      e[i] = v_sqrt(mass_of(masses, i) * mass_of(masses, i) + p * p);
      velocity = v_at_least(p / e[i], 0x1p-30);
    }
    slope += p * velocity;
    *factor *= velocity;
  }
  *factor /= slope;
  return x;
}

/* Keeps the products above from underflow, should a particle have no energy at all. */
INLINE vreal masses_safe_energy(vreal k) { return v_at_least(k, 0x1p-200); }

#endif
