/* The paper's chain of antennas, as a random walk in the plane.
 *
 * Every antenna of the chain 1, 2, ..., n has particle n, the hub, at one end. With the hub at
 * infinity, z_i is proportional to s_in, and the step from particle i-1 to i has the squared
 * length s_(i-1,i) / (z_(i-1) z_i) and a uniform direction. The density of the event is
 *
 *   (2/pi)^(n-1) rho / (s_12 s_23 ... s_n1)
 *
 * where rho is the density of the logarithms of the 2n-3 invariants, up to a common shift. */
#ifndef SARGE_ANTENNA_WALK_H
#define SARGE_ANTENNA_WALK_H

#include "kernel/proposals/plane.h"

#define WALK_INVARIANTS(n) (2 * (n)-3)

/* The invariants come at any common scale, in the order s_1n, s_12, s_2n, s_23, s_3n, ...; the
 * n-2 directions in turns. The i-th particle of the chain goes to point[order[i]]. */
INLINE void antenna_walk(int32_t n, const vreal *invariant, const vreal *turns,
                         const uint8_t *order, vpoint *point) {
  vpoint here = {invariant[0], v_splat(0), v_splat(0)};
  point[order[0]] = here;
  for (int32_t i = 1; i < n - 1; i++, invariant += 2) {
    const vreal z = invariant[2];
    here = plane_step(here, z, invariant[1] / (here.z * z), turns[i - 1]);
    point[order[i]] = here;
  }
  point[order[n - 1]] = plane_infinity();
}

#endif
