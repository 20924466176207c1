/* RAMBO's recipe for one massless event: independent momenta, each with a uniform direction and an
 * energy of density E exp(-E), are boosted to their rest frame and scaled. Here a lane holds a
 * particle, not an event. */
#ifndef SARGE_RAMBO_RECIPE_H
#define SARGE_RAMBO_RECIPE_H

#include "kernel/proposals/deliver.h"

/* A boost with less than this 1 / gamma^2 loses digits, which a second one restores. Below the
 * second number, the momenta are too nearly parallel to have a rest frame. */
#define FAST_BOOST 0.125
#define HOPELESS_BOOST 1e-12

/* For the first `count` particles, from four numbers in [0, 1] each, used as the original uses
 * them. */
INLINE vmomentum isotropic_momenta(int32_t count, const double *u) {
  vreal r[4] = {v_splat(u[0]), v_splat(u[1]), v_splat(u[2]), v_splat(u[3])};
#pragma GCC unroll 8
  for (int32_t lane = 1; lane < WIDTH; lane++) {
    const double *own = u + (lane < count ? 4 * lane : 0);
#pragma GCC unroll 4
    for (int32_t k = 0; k < 4; k++) {
      r[k][lane] = own[k];
    }
  }
  const vreal e = -v_log2(v_at_most(v_at_least(r[2] * r[3], 0x1p-106), 1 - 0x1p-53));
  const vangle polar = polar_angle(r[0]);
  const vangle azimuth = v_angle(r[1]);
  return (vmomentum){e * (polar.sin * azimuth.sin), e * (polar.sin * azimuth.cos), e * polar.cos,
                     e};
}

/* Boosts to the rest frame and scales to energy 1, unless that is hopeless. Returns 1 / gamma^2. */
INLINE double boost_to_rest(int32_t n, vmomentum *q) {
  double px = 0;
  double py = 0;
  double pz = 0;
  double e = 0;
  for (uint32_t i = 0; i < (uint32_t)n; i++) {
    px += q[i / WIDTH].px[i % WIDTH];
    py += q[i / WIDTH].py[i % WIDTH];
    pz += q[i / WIDTH].pz[i % WIDTH];
    e += q[i / WIDTH].e[i % WIDTH];
  }
  const double mass2 = (e * e - pz * pz) - (px * px + py * py);
  if (mass2 < HOPELESS_BOOST * (e * e)) {
    return 0;
  }
  const double mass = __builtin_sqrt(mass2);
  const double over_mass = mass * (1 / mass2);
  const double over_sum = 1 / (mass2 * (e + mass));
  for (int32_t first = 0; first < n; first += WIDTH, q++) {
    const vreal along = q->px * px + q->py * py + q->pz * pz;
    const vreal shift = along * over_sum - q->e * (1 / mass2);
    q->px = q->px * over_mass + shift * px;
    q->py = q->py * over_mass + shift * py;
    q->pz = q->pz * over_mass + shift * pz;
    q->e = v_sqrt(q->px * q->px + q->py * q->py + q->pz * q->pz);
  }
  return mass2 / (e * e);
}

/* Returns 0 if the numbers give no event. */
static double rambo_momenta(int32_t n, const double *u, double *p) {
  vmomentum q[(SARGE_MAX_PARTICLES + WIDTH - 1) / WIDTH];
  ASSUME(n >= 2);
  for (ptrdiff_t first = 0; first < n; first += WIDTH) {
    q[first / WIDTH] = isotropic_momenta(n - (int32_t)first, u + 4 * first);
  }
  const double slowness = boost_to_rest(n, q);
  if (slowness > 0 && slowness < FAST_BOOST) {
    (void)boost_to_rest(n, q);
  }
  for (uint32_t i = 0; i < (uint32_t)n; i++, p += 4) {
    store_momentum(&q[i / WIDTH], (int32_t)(i % WIDTH), p);
  }
  return slowness;
}

#endif
