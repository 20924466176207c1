/* The antenna's part of the mixture. Its candidates are those of plain selection. The shape costs
 * more than they do, so each lane first keeps one of a run of groups, in proportion to its merit
 * without the shape. Only those survivors get momenta, and each stands for the merits of its whole
 * run. */
#ifndef SARGE_ANTENNA_PART_H
#define SARGE_ANTENNA_PART_H

#include "kernel/mixture/floor.h"
#include "kernel/selection/selection.h"

/* 2 p.q / ET^2 for all pairs of legs, from an event at rest. */
INLINE void event_invariants(int32_t n, const vevent *event, vreal over_et, vreal *s) {
  for (int32_t j = 0; j < n; j++) {
    for (int32_t i = 0; i < j; i++) {
      s[sarge_pair(i, j)] =
          (pair_excess(event, i, j) + 2 * event->mass[i] * event->mass[j]) * (over_et * over_et);
    }
    s[sarge_pair(j, n)] = event->p[j].minus * over_et;
    s[sarge_pair(j, n + 1)] = event->p[j].plus * over_et;
  }
  s[sarge_pair(n, n + 1)] = v_splat(1);
}

/* The antenna's target, as a mean over orderings. */
static vreal antenna_value(const sarge_target *target, int32_t n, const vevent *event,
                           const vreal *over_et, int32_t lanes, sarge_path_table *table) {
  vreal s[MAX_PAIRS];
  event_invariants(n, event, *over_et, s);
  return symmetrised_antenna(target, n, s, lanes, table);
}

typedef struct {
  vreal merit;
  vangle tilt;
  vpoint point[SARGE_MAX_SELECTED];
} vsurvivors;

/* With u = 0, the candidates start a run. */
INLINE void challenge(const selection_setup *setup, int32_t n, const vcandidates *c, vreal merit,
                      double u, vsurvivors *s) {
  s->merit = u > 0 ? s->merit + merit : merit;
  const vbits wins = u > 0 ? v_less(u * s->merit, merit) : ~(vbits){0};
  for (int32_t i = 0; i < n; i++) {
    s->point[i] = (vpoint){v_select(wins, c->point[i].z, s->point[i].z),
                           v_select(wins, c->point[i].x, s->point[i].x),
                           v_select(wins, c->point[i].y, s->point[i].y)};
  }
  if (setup->tilts) {
    s->tilt = (vangle){v_select(wins, c->tilt.cos, s->tilt.cos),
                       v_select(wins, c->tilt.sin, s->tilt.sin)};
  }
}

INLINE void finish_survivors(const sarge_job *job, int32_t n, const selection_setup *setup,
                             double unit, vsurvivors *s, vevent *event) {
  vmomentum p[SARGE_MAX_SELECTED];
  plane_finish(n, s->point, p);
  for (int32_t i = 0; i < n && setup->tilts; i++) {
    rotate(&p[i].pz, &p[i].px, s->tilt);
  }
  to_event(job, n, v_splat(job->et[0]), unit, p, event);
}

#endif
