/* The antenna term of the target, from the invariants s of all pairs of legs. */
#ifndef SARGE_ANTENNA_TERM_H
#define SARGE_ANTENNA_TERM_H

#include "kernel/proposals/ordering_sums.h"
#include "kernel_input/target.h"

/* The lanes in which an outgoing parton has too little pT, or two are too close. */
INLINE vbits fails_jet_cut(const sarge_target *target, int32_t n, const vreal *s) {
  const sarge_colours *colours = &target->colours;
  const double opening2 = target->jets.opening * target->jets.opening;
  vreal pt2[SARGE_MAX_LEGS];
  vbits fails = {0};
  for (int32_t j = 0; j < colours->partons; j++) {
    const int32_t leg = colours->leg[j];
    if (leg < n) {
      pt2[j] = s[sarge_pair(leg, n)] * s[sarge_pair(leg, n + 1)];
      fails |= v_less(pt2[j], v_splat(target->jets.pt2));
    }
    for (int32_t i = 0; i < j && leg < n; i++) {
      if (colours->leg[i] < n) {
        const vreal pair = s[sarge_pair_of(colours->leg[i], leg)];
        fails |= v_less(pair * pair, opening2 * (pt2[i] * pt2[j]));
      }
    }
  }
  return fails;
}

/* theta times the target's `antenna`: the part that all orderings share. */
INLINE vreal antenna_strength(const sarge_target *target, int32_t n, const vreal *s) {
  const sarge_colours *colours = &target->colours;
  vreal smallest = v_splat(1);
  if (target->jets.pt2 > 0) {
    smallest = v_where(~fails_jet_cut(target, n, s), smallest);
  } else if (colours->partons == n && colours->legs == n) {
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

/* The antenna and flat terms of the target, as a mean over all orderings, in the first lanes. */
INLINE vreal symmetrised_antenna(const sarge_target *target, int32_t n, const vreal *s,
                                 int32_t lanes, sarge_path_table *table) {
  const sarge_colours *colours = &target->colours;
  if (!target->walks) {
    return v_splat(target->flat);
  }
  vreal pole[SARGE_PAIR_COUNT(SARGE_MAX_PARTONS)];
  for (int32_t j = 1; j < colours->partons; j++) {
    for (int32_t i = 0; i < j; i++) {
      pole[sarge_pair(i, j)] =
          1 / v_at_least(s[sarge_pair_of(colours->leg[i], colours->leg[j])], target->cut);
    }
  }
  return target->flat + antenna_strength(target, n, s) *
                            mean_over_orderings(colours->partons, colours->quark_lines, pole,
                                                first_lanes(lanes), table);
}

#endif
