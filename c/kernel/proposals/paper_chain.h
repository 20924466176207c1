/* The two distributions of the invariants in van Hameren, Kleiss and Draggiotis, hep-ph/0004047,
 * and the chain that they give in the fixed order 1, 2, ..., n. `range` is log2(xi_m). */
#ifndef SARGE_PAPER_CHAIN_H
#define SARGE_PAPER_CHAIN_H

#include "arithmetic/random.h"
#include "kernel/proposals/antenna_walk.h"
#include "sarge.h"

/* The basic chain leaves the last number unused. */
#define CHAIN_DIMENSION(n) (3 * (n)-3)

/* No invariant is further than this many octaves from s_1n, so that the plane stays finite.
 * Only the basic chain can get there, and only far outside the cut. */
#define CHAIN_OCTAVES 120

/* xi_m = s/s0 - (n+1)(n-2)/2 is the largest ratio of invariants inside the cut. It is kept above
 * 1 where no event passes the cut. */
INLINE vreal chain_largest_ratio(int32_t n, vreal cut) {
  return v_at_least(1 / cut - 0.5 * (n + 1) * (n - 2), 1 + 0x1p-40);
}

/* Each xi of the paper, s_(i-1,i)/s_(i-1,n) and s_in/s_(i-1,n), is uniform in its logarithm. */
INLINE void basic_logarithms(int32_t n, vreal range, const vreal *u, vreal *logarithm) {
  logarithm[0] = v_splat(0);
  for (int32_t i = 0; i < 2 * n - 4; i++) {
    logarithm[i + 1] = logarithm[i & ~1] + range * (2 * u[i] - 1);
  }
}

/* No two logarithms differ by more than the range. One of them is the smallest, and the others
 * are uniform above it: that is the uniform distribution in the paper's polytope. */
INLINE void polytope_logarithms(int32_t n, vreal range, const vreal *u, vreal pick,
                                vreal *logarithm) {
  const int32_t last = WALK_INVARIANTS(n) - 1;
  const vreal smallest = random_choice(pick, last + 1);
  logarithm[last] = v_splat(0);
  for (int32_t i = 0; i < last; i++) {
    const vbits chosen = (vbits)(smallest == (double)i);
    logarithm[i] = v_where(~chosen, range * u[i]);
    logarithm[last] += v_where(chosen, range * u[i]);
  }
}

/* (pi/2)^(n-1) / rho: times s_12 s_23 ... s_n1, it is the weight of the chain. */
INLINE vwide chain_normalisation(int32_t n, bool polytope, vreal range) {
  const vwide start = wide_from(v_splat(polytope ? WALK_INVARIANTS(n) * (PI / 2) : PI / 2));
  const vreal length = range * (polytope ? LN2 : 2 * LN2);
  return wide_times_power(start, PI / 2 * length * length, n - 2);
}

/* Maps CHAIN_DIMENSION(n) numbers to a centred plane. Clears `exact` in lanes that ran into
 * CHAIN_OCTAVES. The two numbers for the orientation are left to chain_momenta. */
INLINE vscale chain_points(int32_t n, bool polytope, vreal range, const vreal *u, vpoint *point,
                           vbits *exact) {
  vreal invariant[WALK_INVARIANTS(SARGE_MAX_PARTICLES)];
  uint8_t order[SARGE_MAX_PARTICLES];
  ASSUME(n >= 2);
  if (polytope) {
    polytope_logarithms(n, range, u, u[3 * n - 4], invariant);
  } else {
    basic_logarithms(n, range, u, invariant);
  }
  *exact = ~(vbits){0};
  for (int32_t i = 0; i < WALK_INVARIANTS(n); i++) {
    if (!polytope) {
      *exact &= v_less(v_abs(invariant[i]), v_splat(CHAIN_OCTAVES));
      invariant[i] = v_at_most(v_at_least(invariant[i], -CHAIN_OCTAVES), CHAIN_OCTAVES);
    }
    invariant[i] = v_exp2(invariant[i]);
  }
  for (int32_t i = 0; i < n; i++) {
    order[i] = (uint8_t)i;
  }
  antenna_walk(n, invariant, &u[2 * n - 4], order, point);
  plane_anchor(n, point);
  return plane_centre(n, point);
}

INLINE void chain_momenta(int32_t n, const vreal *u, const vpoint *point, vscale scale,
                          vmomentum *p) {
  plane_momenta(n, point, scale, p);
  orient(n, p, polar_angle(u[3 * n - 6]), v_angle(u[3 * n - 5]));
}

/* The weight of the chain in its own order, at ET = 1. */
INLINE vwide chain_weight(int32_t n, bool polytope, vreal range, const vpoint *point,
                          vscale scale) {
  vwide weight = chain_normalisation(n, polytope, range);
  for (int32_t i = 0; i < n - 1; i++) {
    weight = wide_times(weight, plane_invariant(point[i], point[i + 1], scale));
  }
  return wide_times(weight, plane_invariant(point[0], point[n - 1], scale));
}

#endif
