/* The learnt target T of kernel_input/mixture.h, at given events. */
#ifndef SARGE_TARGET_VALUE_H
#define SARGE_TARGET_VALUE_H

#include "kernel/mixture/antenna_part.h"
#include "kernel/mixture/cylinder.h"
#include "kernel/mixture/shape_value.h"
#include "kernel/trees/tree_density.h"
#include "kernel_input/mixture.h"

/* T for up to a group of events, at which Phi has the values in `shape`. */
static void mixture_target(const sarge_job *job, const sarge_mixture *mixture, int32_t events,
                           const vevent *event, const vreal *shape, bool hadrons,
                           sarge_path_table *table, vreal *target) {
  const int32_t n = job->n;
  const int32_t parts = (events + WIDTH - 1) / WIDTH;
  const double volume = plain_volume(job);
  const bool by_trees = mixture->tree_groups > 0 && mixture->trees != NULL;
  vreal et[PARTS];
  vreal own[PARTS];
  FOR_PARTS(k, PARTS) { et[k] = v_splat(job->et[0] / mixture->unit); }
  if (by_trees) {
    tree_density(mixture->trees, parts, event, et, lane_space(table), NULL, own);
  }
  for (int32_t k = 0; k < parts; k++, events -= WIDTH) {
    const vreal flat = floor_density(n, &event[k], hadrons ? et : NULL);
    vreal sum = v_splat(0);
    if (mixture->tree_groups > 0) {
      sum = mixture->tree_weight * (by_trees ? own[k]
                                    : mixture->cylinder > 0
                                        ? cylinder_density(n, mixture->cylinder, &event[k])
                                        : flat / volume);
    }
    if (mixture->antenna_groups > 0) {
      const vreal over_et = 1 / et[k];
      sum += mixture->antenna_weight / volume * v_power(over_et, 2 * n - 4) *
             antenna_value(&mixture->antenna, n, &event[k], &over_et,
                           events < WIDTH ? events : WIDTH, table);
    }
    target[k] = shape[k] * sum + mixture->floor / volume * flat;
  }
}

/* The same, if Phi is not known yet. */
static void shape_and_target(const sarge_job *job, const sarge_mixture *mixture, int32_t events,
                             const vevent *event, bool hadrons, sarge_path_table *table,
                             vreal *target) {
  vreal shape[PARTS];
  shape_values(mixture->shape, job->n, (events + WIDTH - 1) / WIDTH, event, shape);
  mixture_target(job, mixture, events, event, shape, hadrons, table, target);
}

#endif
