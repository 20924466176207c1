/* The antenna term of the target, from the invariants s of all pairs of legs. */
#ifndef SARGE_ANTENNA_TERM_H
#define SARGE_ANTENNA_TERM_H

#include "arithmetic/lanes.h"
#include "requests/target.h"

/* theta times the target's `antenna`: the part that all orderings share. */
INLINE vreal antenna_strength(const sarge_target *target, int32_t n, const vreal *s) {
  const sarge_colours *colours = &target->colours;
  vreal smallest = v_splat(1);
  if (colours->partons == n && colours->legs == n) {
    for (int32_t k = 0; k < SARGE_PAIR_COUNT(n); k++) {
      smallest = v_min(smallest, s[k]);
    }
  } else {
    for (int32_t j = 1; j < colours->partons; j++) {
      for (int32_t i = 0; i < j; i++) {
        smallest = v_min(smallest, s[sarge_pair_of(colours->leg[i], colours->leg[j])]);
      }
    }
  }
  return v_select(v_less(smallest, v_splat(target->cut)),
                  v_splat(target->outside * target->antenna), v_splat(target->antenna));
}

/* The product of max(s, cut) over the neighbours in one ordering. */
INLINE vreal antenna_denominator(const sarge_target *target, const uint8_t *ring, const vreal *s) {
  const int32_t last = target->colours.partons - 1;
  vreal product = target->colours.quark_lines > 0
                      ? v_splat(1)
                      : v_at_least(s[sarge_pair_of(ring[last], ring[0])], target->cut);
  for (int32_t i = 0; i < last; i++) {
    product *= v_at_least(s[sarge_pair_of(ring[i], ring[i + 1])], target->cut);
  }
  return product;
}

/* The mean of 1 / antenna_denominator over all orderings, in one lane. */
INLINE double antenna_mean(const sarge_target *target, const vreal *s, int32_t lane,
                           sarge_path_table *table) {
  const sarge_colours *colours = &target->colours;
  sarge_links link;
  for (int32_t j = 1; j < colours->partons; j++) {
    for (int32_t i = 0; i < j; i++) {
      const double invariant = s[sarge_pair_of(colours->leg[i], colours->leg[j])][lane];
      link[i][j] = link[j][i] = 1 / (invariant > target->cut ? invariant : target->cut);
    }
  }
  return sarge_mean_over_orderings(colours->partons, colours->quark_lines, link, table);
}

#endif
