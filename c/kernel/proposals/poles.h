/* How a candidate draws the invariants of its walk. One with a pole is soft: its logarithm is
 * uniform over the target's range. One without is hard: it is uniform in (0, 1] itself. */
#ifndef SARGE_POLES_H
#define SARGE_POLES_H

#include "arithmetic/elementary.h"
#include "kernel_input/target.h"

/* Keeps ratios finite where rounding has made an invariant zero. */
#define TINY_INVARIANT 0x1p-70

/* Bit i of `hard` is set if invariant i is hard. */
INLINE void poles_draw(const sarge_target *target, int32_t count, uint32_t hard, const vreal *u,
                       vreal *invariant) {
  for (int32_t i = 0; i < count; i++) {
    invariant[i] = (hard >> i & 1) ? u[i] : v_exp2(-target->range * u[i]);
  }
}

/* What the density needs to know of a set of invariants. */
typedef struct {
  vreal largest, smallest_soft, hard_product;
  int32_t hard, soft;
} vpoles;

INLINE vpoles poles_none(void) {
  return (vpoles){v_splat(TINY_INVARIANT), v_splat(0x1p100), v_splat(1), 0, 0};
}

INLINE void poles_add(vpoles *poles, vreal invariant, bool hard) {
  poles->largest = v_max(poles->largest, invariant);
  if (hard) {
    poles->hard_product *= invariant;
    poles->hard++;
  } else {
    poles->smallest_soft = v_min(poles->smallest_soft, invariant);
    poles->soft++;
  }
}

/* The density rho of the logarithms, integrated over a common shift. With L the range, k hard
 * invariants, and room = L - log(largest / smallest soft), it is
 *
 *   room / L^soft                                                    for k = 0,
 *   prod(hard / largest) (1 - exp(-k room)) / (k L^soft)             otherwise. */
INLINE vreal poles_density(const sarge_target *target, const vpoles *poles) {
  const double per_soft = 1 / scalar_power(LN2 * target->range, poles->soft);
  const vreal smallest = v_at_least(poles->smallest_soft, TINY_INVARIANT);
  const vreal used = v_at_most(poles->largest * target->lowest / smallest, 1); /* exp(-room) */
  if (poles->hard == 0) {
    return -LN2 * per_soft * v_log2(used);
  }
  return poles->hard_product * v_power(1 / v_at_least(poles->largest, 0x1p-40), poles->hard) *
         (1 - v_power(used, poles->hard)) * (per_soft / poles->hard);
}

#endif
