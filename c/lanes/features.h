/* The features of an event that learning sees, and their bins, which are read off the bits of a
 * double. Bin numbers wrap around: 64 bins of half an octave cover all that matters. */
#ifndef SARGE_FEATURES_H
#define SARGE_FEATURES_H

#include "lanes/elementary.h"
#include "shape.h"

/* The bins are still to be taken modulo SARGE_BINS.
 *
 * s holds 2 p_i.p_j / ET^2 for all pairs of legs, beams included. Each is a feature, and so is
 * each energy. The last two features find the caller's cuts, which are sharp and the same for many
 * pairs: the smallest invariant among outgoing particles, and against the beams, times `unit`. */
INLINE void feature_bins(int32_t n, const vreal *s, double unit, vbits *bin) {
  const int32_t outgoing = SARGE_PAIR_COUNT(n);
  const int32_t pairs = SARGE_PAIR_COUNT(n + 2) - 1; /* without the two beams' own */
  vreal smallest[2] = {v_splat(1), v_splat(1)};
  for (int32_t k = 0; k < outgoing; k++) {
    bin[k] = (vbits)s[k] >> 51;
    smallest[0] = v_min(smallest[0], s[k]);
  }
  for (int32_t k = outgoing; k < pairs; k++) {
    bin[k] = (vbits)s[k] >> 51;
    smallest[1] = v_min(smallest[1], s[k]);
  }
  for (int32_t i = 0; i < n; i++) {
    bin[pairs + i] = (vbits)(s[sarge_pair(i, n)] + s[sarge_pair(i, n + 1)]) >> 50;
  }
  bin[pairs + n] = (vbits)(smallest[0] * unit) >> 50;
  bin[pairs + n + 1] = (vbits)(smallest[1] * unit) >> 50;
}

/* The shape, from the sum of the levels of all the features. */
INLINE vreal shape_from_levels(const sarge_shape *shape, int32_t features, vreal levels) {
  const vreal octaves =
      (levels - (double)features * SARGE_LEVEL_ONE) * (1.0 / SARGE_LEVELS_PER_OCTAVE);
  return shape->norm *
         v_exp2(v_at_most(v_at_least(octaves, -SARGE_SHAPE_OCTAVES), SARGE_SHAPE_OCTAVES));
}

INLINE vreal shape_value(const sarge_shape *shape, int32_t n, const vreal *s, double unit) {
  vbits bin[SARGE_MAX_FEATURES];
  feature_bins(n, s, unit, bin);
  vbits levels = {0};
  for (int32_t k = 0; k < SARGE_FEATURES(n); k++) {
    levels += v_lookup(shape->level[k], bin[k]);
  }
  return shape_from_levels(shape, SARGE_FEATURES(n), v_from_integer(levels));
}

#endif
