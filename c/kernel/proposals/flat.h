/* Flat phase space. RAMBO's independent momenta, with density exp(-2E) d^3p/2E, become uniform
 * after any Lorentz transformation and scaling to the total momentum (0, 0, 0, 1). Centring the
 * plane is one. */
#ifndef SARGE_FLAT_H
#define SARGE_FLAT_H

#include "arithmetic/random.h"
#include "kernel/proposals/plane.h"

#define FLAT_DIMENSION(n) (4 * (n))

/* Offsets by the golden ratio keep the points apart where all u are equal, as at the start of a
 * quasi-random sequence. */
#define FLAT_OFFSET 0.6180339887498949

INLINE vpoint flat_point(vreal plus_share, vreal turns, vreal product) {
  const vreal distance = v_sqrt((1 - plus_share) / plus_share); /* that share is (E + pz) / 2E */
  const vangle direction = v_angle(turns);
  return (vpoint){-plus_share * v_log2(product), distance * direction.cos,
                  distance * direction.sin};
}

INLINE void flat_points(int32_t n, const vreal *u, vpoint *point) {
  for (int32_t i = 0; i < n; i++, u += 4) {
    point[i] = flat_point(u[0], u[1] + i * FLAT_OFFSET, u[2] * u[3]);
  }
}

/* Random bits take a third of the time, so each word gives two numbers. The leading 32 bits of one
 * are the last of the other. */
INLINE void random_flat_points(int32_t n, vrandom random, vpoint *point) {
  for (int32_t i = 0; i < n; i++) {
    const vbits angles = random_bits(&random);
    const vbits energy = random_bits(&random);
    point[i] = flat_point(uniform_from(angles), uniform_from(rotate_left(angles, 32)),
                          uniform_from(energy) * uniform_from(rotate_left(energy, 32)));
  }
}

INLINE void flat_momenta(int32_t n, const vreal *u, vpoint *point, vmomentum *p) {
  ASSUME(n >= 2);
  flat_points(n, u, point);
  plane_finish(n, point, p);
}

#endif
