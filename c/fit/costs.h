/* What events cost, in nanoseconds of a processor with AVX-512. The figures are fixed, and never
 * come from a clock, so that runs repeat. */
#ifndef SARGE_COSTS_H
#define SARGE_COSTS_H

#include "fit/fit_data.h"

typedef struct {
  double call; /* whatever the effort */
  double tree_group, antenna_group, antenna_survivors;
  double judging;   /* of a survivor by the model's network, with all but its candidates */
  double most;      /* for candidates and survivors */
  double integrand; /* as stated, or else a typical one */
  double cheapest;  /* as stated, or else the least that a caller can spend */
  double flat, flat_variance;
} sarge_costs;

/* For each weight of a network, in its value. Training takes three times that. */
#define SARGE_WEIGHT_COST 0.012

/* Beyond these seconds, an integrand pays for larger samples and longer fits. */
#define SARGE_COSTLY 2e-5

/* For the proposal's shape, blend and network. `trees` may be NULL if the blend has none, or if no
 * time of the proposal's is asked for. */
sarge_costs sarge_costs_of(const sarge_fit_data *data, const sarge_trees *trees);

/* Of a call without the integrand. `survivor_groups` is 0 without a network. */
double sarge_time_of(const sarge_costs *costs, const sarge_blend *blend, int32_t survivor_groups);

#endif
