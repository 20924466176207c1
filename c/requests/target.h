/* What selection aims at. For a colour ordering c, in units of ET, the target is
 *
 *   t_c(p) = shape(p) (theta(p) antenna / prod max(s, cut) + flat) + floor
 *
 * with the product over neighbours in the colour order. theta is 1 where all pairs of partons
 * pass the cut, and `outside` elsewhere. The shape is learnt, and 1 until then. Any positive
 * target gives unbiased events; the closer to the integrand, the smaller the error. */
#ifndef SARGE_TARGET_H
#define SARGE_TARGET_H

#include "base/colour.h"
#include "requests/shape.h"

/* Candidates come in groups that share an ordering, whatever the width of the vectors. */
#define SARGE_GROUP 8

typedef struct {
  sarge_colours colours;
  bool walks;     /* if not, there is no antenna term and every candidate is flat */
  bool cut_given; /* if not, the cut is a guess, and is applied before the masses */
  int32_t candidates;
  double range;      /* the walk's invariants span this many octaves */
  double lowest;     /* 2^-range */
  double beam_scale; /* 2^(range/2) - 1 */
  double cut;
  double antenna, outside, flat, floor;
  const sarge_shape *shape; /* or NULL */
  double shape_unit;        /* see feature_bins */
} sarge_target;

#endif
