/* What selection aims at. For a colour ordering c, in units of ET, the target is
 *
 *   t_c(p) = theta(p) antenna / prod max(s, cut) + flat
 *
 * with the product over neighbours in the colour order. theta is 1 where all pairs of partons
 * pass the cut, and `outside` elsewhere. Any positive
 * target gives unbiased events; the closer to the integrand, the smaller the error. */
#ifndef SARGE_TARGET_H
#define SARGE_TARGET_H

#include "base/colour.h"

/* Candidates come in groups that share an ordering, whatever the width of the vectors. */
#define SARGE_GROUP 8

/* A cut on outgoing partons, in place of that on invariants: pT^2 >= pt2 for each, and
 * 2 p.p' >= opening pT pT' for each pair. With opening = 2 (1 - cos theta), a pair passes if its
 * angle is above theta, and also if its Delta R is, as programs for hadron colliders mean it. */
typedef struct {
  double pt2; /* 0 for none */
  double opening;
} sarge_jets;

typedef struct {
  sarge_colours colours;
  bool walks;     /* if not, there is no antenna term and every candidate is flat */
  bool cut_given; /* if not, the cut is a guess, and is applied before the masses */
  int32_t candidates;
  double range;      /* the walk's invariants span this many octaves */
  double lowest;     /* 2^-range */
  double beam_scale; /* 2^(range/2) - 1 */
  double cut;
  sarge_jets jets;
  double antenna, outside, flat;
  /* A larger merit counts as this much, and the rest goes into the weight if it wins. Or it would
   * raise the weight of any other winner without bound. */
  double most_merit;
} sarge_target;

#endif
