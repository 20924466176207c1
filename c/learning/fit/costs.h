/* What events cost, in nanoseconds of a processor with AVX-512. The figures are fixed, and never
 * come from a clock, so that runs repeat. Only their ratios matter. */
#ifndef SARGE_COSTS_H
#define SARGE_COSTS_H

#include "learning/model/model.h"

typedef struct {
  double call; /* whatever the effort */
  double tree_group, antenna_group, survivors;
  double judging;             /* of a survivor by a network, with all but its candidates */
  double most_for_candidates; /* so that a stated cost stays most of the time */
  double rambo;
  double integrand, cheapest; /* a typical one, and the least that the caller can spend */
} sarge_costs;

/* A network's value, for each row of its weights. Training takes three times that. */
#define SARGE_NETWORK_ROW_COST 0.8

/* Below these seconds, the fits of a short run weigh more than the integrand, and the effort that
 * is chosen without a stated cost does as well as any. */
#define SARGE_COSTLY 2e-5

/* The integrand's own, or 0 if it is not said to be costly. */
static inline double sarge_stated_cost(const sarge_settings *settings) {
  return settings->cost > SARGE_COSTLY ? SARGE_COST_PER_SECOND * settings->cost : 0;
}

/* For the model's shape and blend. `trees` may be NULL if the blend has none. */
sarge_costs sarge_costs_of(const sarge_model *model, const sarge_trees *trees,
                           const sarge_settings *settings, bool energy_varies);

#endif
