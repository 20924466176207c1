/* The learnt factor Phi, from the features. */
#ifndef SARGE_SHAPE_VALUE_H
#define SARGE_SHAPE_VALUE_H

#include "kernel/mixture/features.h"

INLINE vsingle term_octaves(const sarge_term *term, vsingle logarithm) {
  vsingle part[2] = {single_splat(0), single_splat(0)};
#pragma GCC unroll 8
  for (int32_t k = 0; k < SARGE_KNOTS; k++) {
    part[k % 2] += term->bend[k] * single_at_least(logarithm, term->knot[k]);
  }
  return part[0] + part[1];
}

static void shape_values(const sarge_shape *shape, int32_t n, int32_t count, const vevent *event,
                         vreal *value) {
  sarge_feature features[SARGE_MAX_TERMS + SARGE_MAX_CUTS];
  vsingle found[SARGE_MAX_TERMS + SARGE_MAX_CUTS][MEASURED];
  vsingle phi[MEASURED];
  vwhole fails[MEASURED];
  measured_events m;
  for (int32_t k = 0; k < shape->terms + shape->cuts; k++) {
    features[k] = k < shape->terms ? shape->term[k].feature : shape->cut[k - shape->terms].feature;
  }
  start_measuring(&m, n, count, event);
  find_features(&m, features, shape->terms + shape->cuts, found);
  for (int32_t i = 0; i < MEASURED; i++) {
    phi[i] = single_splat((float)shape->offset);
    fails[i] = (vwhole){0};
  }
  for (int32_t k = 0; k < shape->terms; k++) {
    for (int32_t i = 0; i < m.count; i++) {
      phi[i] += term_octaves(&shape->term[k], rough_log2(found[k][i]));
    }
  }
  for (int32_t k = 0; k < shape->cuts; k++) {
    const sarge_learnt_cut *cut = &shape->cut[k];
    for (int32_t i = 0; i < m.count; i++) {
      fails[i] |= (float)cut->sign * rough_log2(found[shape->terms + k][i]) < (float)cut->threshold;
    }
  }
  for (int32_t i = 0; i < m.count; i++) {
    phi[i] = rough_exp2(single_within(phi[i], SARGE_SHAPE_OCTAVES)) *
             single_select(fails[i], single_splat((float)shape->outside), single_splat(1));
  }
  for (int32_t i = 0; i < count; i++) {
    value[i] = single_part(phi[i / DOUBLES_IN_SINGLE], i % DOUBLES_IN_SINGLE);
  }
}

#endif
