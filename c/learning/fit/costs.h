/* What events cost, in nanoseconds of a processor with AVX-512. The figures are fixed, and never
 * come from a clock, so that runs repeat. Only their ratios matter. */
#ifndef SARGE_COSTS_H
#define SARGE_COSTS_H

#include "learning/model/model.h"

typedef struct {
  double call; /* whatever the effort */
  double tree_group, antenna_group, survivors;
  double rambo;
  double integrand, cheapest; /* a typical one, and the least that the caller can spend */
} sarge_costs;

/* For the model's shape and blend. `trees` may be NULL if the blend has none. */
sarge_costs sarge_costs_of(const sarge_model *model, const sarge_trees *trees, bool coloured_beam,
                           bool energy_varies);

#endif
