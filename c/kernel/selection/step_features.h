/* The features of an event that learning sees, and their bins, which are read off the bits of a
 * double. Bin numbers wrap around: 64 of them cover all that matters. */
#ifndef SARGE_STEP_FEATURES_H
#define SARGE_STEP_FEATURES_H

#include "arithmetic/elementary.h"
#include "kernel_input/steps.h"

INLINE vbits half_octave(vreal x) { return (vbits)x >> 51; }
INLINE vbits quarter_octave(vreal x) { return (vbits)x >> 50; }

/* Cuts are sharp and the same for many particles, so each gets a feature: the smallest invariant
 * among the outgoing particles and against the beams, the smallest pT^2, the largest rapidity, and
 * the smallest Delta R. Those with a dimension are multiplied by `unit`, which makes them
 * independent of ET if the cuts are. */
INLINE void cut_bins(int32_t n, const vreal *s, double unit, vbits *bin) {
  vreal over_pt[SARGE_MAX_SELECTED];
  vreal pair = v_splat(1);
  vreal beam = v_splat(1);
  vreal pt2 = v_splat(1);
  vreal forward = v_splat(1);    /* exp(-|y|) */
  vreal distance = v_splat(100); /* 2 (cosh Delta y - cos Delta phi) */
  for (int32_t j = 0; j < n; j++) {
    const vreal minus = s[sarge_pair(j, n)];
    const vreal plus = s[sarge_pair(j, n + 1)];
    over_pt[j] = 1 / v_sqrt(v_at_least(plus * minus, 0x1p-200));
    beam = v_min(beam, v_min(plus, minus));
    pt2 = v_min(pt2, plus * minus);
    forward = v_min(forward, v_min(plus, minus) * over_pt[j]);
    for (int32_t i = 0; i < j; i++) {
      pair = v_min(pair, s[sarge_pair(i, j)]);
      distance = v_min(distance, s[sarge_pair(i, j)] * over_pt[i] * over_pt[j]);
    }
  }
  bin[0] = quarter_octave(pair * unit);
  bin[1] = quarter_octave(beam * unit);
  bin[2] = quarter_octave(pt2 * unit);
  bin[3] = quarter_octave(forward);
  bin[4] = quarter_octave(distance);
}

/* s holds 2 p_i.p_j / ET^2 for all pairs of legs. After the cuts, each of them is a feature but
 * that of the two beams, and so is each energy. The bins are still to be taken modulo SARGE_BINS.
 */
INLINE void feature_bins(int32_t n, const vreal *s, double unit, vbits *bin) {
  cut_bins(n, s, unit, bin);
  bin += SARGE_CUT_STEP_FEATURES;
  for (int32_t k = 0; k < sarge_pair(n, n + 1); k++) {
    *bin++ = half_octave(s[k]);
  }
  for (int32_t i = 0; i < n; i++) {
    *bin++ = quarter_octave(s[sarge_pair(i, n)] + s[sarge_pair(i, n + 1)]);
  }
}

/* The shape, from the sum of the levels of all the features. */
INLINE vreal steps_from_levels(const sarge_steps *shape, int32_t features, vreal levels) {
  const vreal octaves =
      (levels - (double)features * SARGE_LEVEL_ONE) * (1.0 / SARGE_LEVELS_PER_OCTAVE);
  return shape->norm *
         v_exp2(v_at_most(v_at_least(octaves, -SARGE_STEP_OCTAVES), SARGE_STEP_OCTAVES));
}

INLINE vreal steps_value(const sarge_steps *shape, int32_t n, const vreal *s, double unit) {
  vbits bin[SARGE_MAX_STEP_FEATURES];
  feature_bins(n, s, unit, bin);
  vbits levels = {0};
  for (int32_t k = 0; k < SARGE_STEP_FEATURES(n); k++) {
    levels += v_lookup(shape->level[k], bin[k]);
  }
  return steps_from_levels(shape, SARGE_STEP_FEATURES(n), v_from_integer(levels));
}

#endif
