/* Random numbers for all of an event's candidates, as a Latin hypercube: in each dimension they are
 * evenly spaced, with one random shift. So each candidate by itself is uniform, which is all that
 * selection needs to be unbiased, while their sum of merits scatters far less. */
#ifndef SARGE_STRATA_H
#define SARGE_STRATA_H

#include "kernel/selection/groups.h"

#define MOST_STRATIFIED 40
#define STRATA_ORDERS 16
/* Each group takes the orders from another place or in other steps, or its candidates would sit
 * beside the last's. */
#define ORDERS_PER_GROUP 5

typedef struct {
  vreal shift[MOST_STRATIFIED / WIDTH];
} strata;

INLINE void shift_strata(strata *s, int32_t dimension, group_random *random) {
  for (int32_t first = 0; first < dimension; first += SARGE_GROUP) {
    for (int32_t part = 0; part < PARTS; part++) {
      s->shift[first / WIDTH + part] = random_uniform(&random->part[part]);
    }
  }
}

/* For one part of one of the 1 / spacing groups. */
INLINE void fill_from_strata(const strata *s, int32_t dimension, int32_t group, double spacing,
                             int32_t part, vreal *u) {
  /* Any orders of the eighths would do. In these, few low harmonics coincide, of two orders or of
   * two lanes. */
  static const double order[STRATA_ORDERS][SARGE_GROUP] = {
      {0.5, 0.625, 0.75, 0.875, 0.0, 0.125, 0.25, 0.375},
      {0.125, 0.75, 0.375, 0.0, 0.625, 0.25, 0.875, 0.5},
      {0.625, 0.125, 0.25, 0.875, 0.5, 0.0, 0.375, 0.75},
      {0.125, 0.625, 0.25, 0.5, 0.375, 0.0, 0.875, 0.75},
      {0.25, 0.375, 0.75, 0.625, 0.125, 0.0, 0.5, 0.875},
      {0.625, 0.0, 0.5, 0.75, 0.125, 0.875, 0.375, 0.25},
      {0.25, 0.75, 0.625, 0.0, 0.125, 0.5, 0.375, 0.875},
      {0.75, 0.625, 0.125, 0.375, 0.25, 0.875, 0.5, 0.0},
      {0.375, 0.0, 0.125, 0.25, 0.75, 0.875, 0.625, 0.5},
      {0.5, 0.75, 0.375, 0.0, 0.625, 0.125, 0.25, 0.875},
      {0.0, 0.125, 0.75, 0.375, 0.5, 0.625, 0.25, 0.875},
      {0.0, 0.625, 0.75, 0.875, 0.5, 0.125, 0.25, 0.375},
      {0.625, 0.0, 0.375, 0.75, 0.25, 0.125, 0.5, 0.875},
      {0.25, 0.625, 0.0, 0.875, 0.375, 0.75, 0.5, 0.125},
      {0.125, 0.0, 0.875, 0.25, 0.75, 0.5, 0.375, 0.625},
      {0.0, 0.375, 0.875, 0.5, 0.625, 0.125, 0.75, 0.25}};
  const double *shift = (const double *)s->shift;
  const uint32_t step = 1 + 2 * ((uint32_t)group / STRATA_ORDERS);
  const double within = group * spacing / SARGE_GROUP;
  for (uint32_t k = 0; k < (uint32_t)dimension; k++) {
    const double *own = order[(k * step + ORDERS_PER_GROUP * (uint32_t)group) % STRATA_ORDERS];
    const vreal x = (v_load(own + (ptrdiff_t)part * WIDTH, WIDTH) + (within - 1)) + shift[k];
    u[k] = open_interval(x + v_where(v_less(x, v_splat(0)), v_splat(1)));
  }
}

#endif
