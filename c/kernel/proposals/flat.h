/* Flat phase space. RAMBO's independent momenta, with density exp(-2E) d^3p/2E, become uniform
 * after any Lorentz transformation and scaling to the total momentum (0, 0, 0, 1). Centring the
 * plane is one. */
#ifndef SARGE_FLAT_H
#define SARGE_FLAT_H

#include "kernel/proposals/plane.h"

#define FLAT_DIMENSION(n) (4 * (n))

/* Offsets by the golden ratio keep the points apart where all u are equal, as at the start of a
 * quasi-random sequence. */
#define FLAT_OFFSET 0.6180339887498949

INLINE void flat_points(int32_t n, const vreal *u, vpoint *point) {
  for (int32_t i = 0; i < n; i++, u += 4) {
    const vreal plus_share = u[0]; /* (E + pz) / 2E */
    const vreal distance = v_sqrt((1 - plus_share) / plus_share);
    const vangle direction = v_angle(u[1] + i * FLAT_OFFSET);
    point[i] = (vpoint){-plus_share * v_log2(u[2] * u[3]), distance * direction.cos,
                        distance * direction.sin};
  }
}

INLINE void flat_momenta(int32_t n, const vreal *u, vpoint *point, vmomentum *p) {
  ASSUME(n >= 2);
  flat_points(n, u, point);
  plane_finish(n, point, p);
}

#endif
