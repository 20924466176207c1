/* The first step of RAMBO's recipe: independent momenta, each with a uniform direction and an
 * energy of density E exp(-E), up to a common factor. Here a lane holds a particle, not an event.
 */
#ifndef SARGE_ISOTROPIC_H
#define SARGE_ISOTROPIC_H

#include "kernel/proposals/deliver.h"

/* From four numbers in [0, 1] per particle, used as the original uses them. */
INLINE void isotropic_momenta(int32_t n, const double *u, double *q) {
  for (int32_t first = 0; first < n; first += WIDTH) {
    vreal r[4] = {{0}};
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      for (int32_t k = 0; k < 4; k++) {
        r[k][lane] = u[4 * (first + lane < n ? first + lane : first) + k];
      }
    }
    const vreal e = -v_log2(v_at_most(v_at_least(r[2] * r[3], 0x1p-106), 1 - 0x1p-53));
    const vangle polar = polar_angle(r[0]);
    const vangle azimuth = v_angle(r[1]);
    const vmomentum made = {e * polar.sin * azimuth.sin, e * polar.sin * azimuth.cos, e * polar.cos,
                            e};
    for (int32_t lane = 0; lane < WIDTH && first + lane < n; lane++, q += 4) {
      store_momentum(&made, lane, q);
    }
  }
}

#endif
