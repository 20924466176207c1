/* Random numbers for a group of candidates, as a Latin hypercube: in each dimension they are evenly
 * spaced, with one random shift. So each candidate by itself is uniform, which is all that
 * selection needs to be unbiased, while their sum of merits scatters less. */
#ifndef SARGE_STRATA_H
#define SARGE_STRATA_H

#include "kernel/selection/groups.h"

#define STRATA_ORDERS 16

/* For an event's group of this number. u[part] gets the numbers of that part. */
static void fill_strata(group_random *random, int32_t dimension, int32_t group,
                        vreal *const u[PARTS]) {
  /* Any orders of the eighths would do. In these, few low harmonics of two of them coincide. */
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
  for (int32_t first = 0; first < dimension; first += SARGE_GROUP) {
    double shift[SARGE_GROUP];
    for (ptrdiff_t part = 0; part < PARTS; part++) {
      const vreal own = random_uniform(&random->part[part]);
      memcpy(shift + part * WIDTH, &own, sizeof own);
    }
    for (int32_t k = first; k < dimension && k < first + SARGE_GROUP; k++) {
      const double *own = order[(uint32_t)(k + group) % STRATA_ORDERS];
#pragma GCC unroll 4
      for (ptrdiff_t part = 0; part < PARTS; part++) {
        /* Exact, so that this too is an odd multiple of 2^-53. */
        const vreal x = shift[k - first] - v_load(own + part * WIDTH, WIDTH);
        u[part][k] = x + v_where(v_less(x, v_splat(0)), v_splat(1));
      }
    }
  }
}

#endif
