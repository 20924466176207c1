/* Chooses the effort. A target with the variance v at unlimited effort has
 *
 *   1 + variance = (1 + v) (1 + noise / (1 - share of scouts)),
 *
 * where the noise is the relative variance of an event's sum of merits. It falls with the number of
 * candidates and survivors, while the time rises. */
#ifndef SARGE_ECONOMY_H
#define SARGE_ECONOMY_H

#include "fit/costs.h"

/* An antenna's group survives from a run of up to this many. */
#define SARGE_LONG_RUN 8

/* The relative variance that one group of candidates brings, and that of a network's value. */
typedef struct {
  double trees, antenna, antenna_in_long_run;
  double network; /* negative without one */
} sarge_spreads;

typedef struct {
  const double *target; /* at the events, with any network */
  double least_variance;
  sarge_spreads spreads;
  /* What the economy makes of those: */
  sarge_blend blend;
  int32_t survivor_groups;
  double noise, variance, time, price;
} sarge_plan;

/* In proportion to the CPU time that a given error takes. */
double sarge_price(const sarge_costs *costs, double variance, double time);

/* That time over the one with flat events, for the cheapest integrand. */
double sarge_against_flat(const sarge_costs *costs, double variance, double time);

/* Sets the effort with the least price, for the sources of the plan's blend that have a weight. */
void sarge_choose_effort(const sarge_costs *costs, sarge_plan *plan);

#endif
