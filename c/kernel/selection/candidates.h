/* Cheap candidates for selection, one per lane: a plane and its invariants, but no momenta. */
#ifndef SARGE_CANDIDATES_H
#define SARGE_CANDIDATES_H

#include "kernel/proposals/beam_walk.h"
#include "kernel/proposals/colour_walk.h"
#include "kernel/proposals/flat.h"
#include "kernel/proposals/masses.h"
#include "kernel/selection/antenna_term.h"
#include "kernel/selection/groups.h"

#define MAX_PAIRS SARGE_PAIR_COUNT(SARGE_MAX_LEGS)

/* What all candidates of an event share. */
typedef struct {
  vmasses masses;
  const sarge_target *target;
  /* The candidates' density over the flat one is flat_share + walk_share * the walk's density. */
  double flat_share, walk_share;
  int32_t flat_groups;
  bool tilts;   /* whether candidates are tilted against the beams; if not, only the winner is */
  bool massive; /* whether candidates get masses; if not, only the winner does */
  bool exact; /* the target is one of the finished event, so candidates need its very invariants */
} selection_setup;

INLINE bool is_flat_group(const selection_setup *setup, int32_t index, group_random *random) {
  return setup->flat_groups > 0 ? index < setup->flat_groups
                                : shared_uniform(random) < setup->flat_share;
}

/* An ordering, and the walk along it. */
typedef struct {
  bool flat; /* the candidates are flat, and are only judged by the walk */
  uint8_t ring[SARGE_MAX_LEGS];
  colour_chain chain;
  beam_line line;
} colour_order;

typedef struct {
  vreal mass_factor;
  vangle tilt;
  vpoint point[SARGE_MAX_SELECTED + 1];
  vreal massless[MAX_PAIRS];
  vreal massive[MAX_PAIRS];
} vcandidates;

/* The invariants that the antenna term sees. A guessed cut says nothing about massive particles:
 * before the masses, the flat term has the same share whatever they are. */
INLINE const vreal *antenna_invariants(const selection_setup *setup, const vcandidates *c) {
  return setup->massive && (setup->target->cut_given || setup->exact) ? c->massive : c->massless;
}

/* Fills in s against the beams: E - pz for the one along +z, and E + pz for the other. */
INLINE void beam_invariants(int32_t n, const vpoint *point, vscale scale, vreal *s) {
  for (int32_t i = 0; i < n; i++) {
    s[sarge_pair(i, n)] = plane_minus(point[i], scale);
    s[sarge_pair(i, n + 1)] = plane_plus(point[i], scale);
  }
  s[sarge_pair(n, n + 1)] = v_splat(1);
}

/* Updates those for the tilt that `orient` will apply. */
INLINE void tilt_beam_invariants(int32_t n, const vpoint *point, vscale scale, vangle tilt,
                                 vreal *s) {
  const vreal sideways = v_sqrt(scale.over_z * scale.over_w) * tilt.sin;
  for (int32_t i = 0; i < n; i++) {
    vreal *minus = &s[sarge_pair(i, n)];
    vreal *plus = &s[sarge_pair(i, n + 1)];
    const vreal e = 0.5 * (*plus + *minus);
    const vreal pz = 0.5 * (*plus - *minus) * tilt.cos - point[i].z * point[i].x * sideways;
    *minus = v_abs(e - pz);
    *plus = v_abs(e + pz);
  }
}

/* The invariants after the rescaling by x, from 2 p.p' = x^2 s + 2 (E E' - |p| |p'|). Returns the
 * mass factor. Both may be rough: they belong to the target, and the winner's weight has its own.
 */
INLINE vreal massive_invariants(const selection_setup *setup, int32_t n, const vreal *s,
                                vreal *massive) {
  vreal k[SARGE_MAX_SELECTED];
  vreal e[SARGE_MAX_SELECTED];
  for (int32_t i = 0; i < n; i++) {
    k[i] = masses_safe_energy(0.5 * (s[sarge_pair(i, n)] + s[sarge_pair(i, n + 1)]));
  }
  vreal factor;
  const vreal x = masses_estimate(n, &setup->masses, setup->exact, k, e, &factor);
  for (int32_t j = 0; j < n; j++) {
    k[j] *= x;
    for (int32_t i = 0; i < j; i++) {
      massive[sarge_pair(i, j)] = x * x * s[sarge_pair(i, j)] + 2 * (e[i] * e[j] - k[i] * k[j]);
    }
    massive[sarge_pair(j, n)] = x * s[sarge_pair(j, n)] + (e[j] - k[j]);
    massive[sarge_pair(j, n + 1)] = x * s[sarge_pair(j, n + 1)] + (e[j] - k[j]);
  }
  massive[sarge_pair(n, n + 1)] = v_splat(1);
  return factor;
}

/* A candidate is made in three steps. The first draws it. */
INLINE void draw_candidates(const selection_setup *setup, int32_t n, const colour_order *order,
                            vrandom *random, vcandidates *c) {
  const sarge_target *target = setup->target;
  const bool beams = sarge_has_coloured_beam(&target->colours);
  vreal u[FLAT_DIMENSION(SARGE_MAX_SELECTED)]; /* the most that any of them takes */
  if (order->flat) {
    random_fill(random, FLAT_DIMENSION(n), u);
    flat_points(n, u, c->point);
  } else if (beams) {
    random_fill(random, BEAM_WALK_DIMENSION(n), u);
    beam_walk(target, n, &order->line, u, c->point);
  } else {
    random_fill(random, COLOUR_WALK_DIMENSION(n), u);
    colour_walk(target, n, &order->chain, u, c->point);
  }
  if (setup->tilts) {
    c->tilt = polar_angle(random_uniform(random));
  }
}

/* The second finds its invariants. */
INLINE vscale measure_candidates(const selection_setup *setup, int32_t n, vcandidates *c) {
  const vscale scale = plane_centre(n, c->point);
  for (int32_t j = 1; j < n; j++) {
    for (int32_t i = 0; i < j; i++) {
      c->massless[sarge_pair(i, j)] = plane_invariant(c->point[i], c->point[j], scale);
    }
  }
  if (sarge_has_coloured_beam(&setup->target->colours) || setup->massive || setup->tilts) {
    beam_invariants(n, c->point, scale, c->massless);
  }
  if (setup->tilts) {
    tilt_beam_invariants(n, c->point, scale, c->tilt, c->massless);
  }
  c->mass_factor =
      setup->massive ? massive_invariants(setup, n, c->massless, c->massive) : v_splat(1);
  return scale;
}

/* The third finds its merit: the target over the candidates' density. */
INLINE vreal judge_candidates(const selection_setup *setup, int32_t n, const colour_order *order,
                              const vcandidates *c) {
  const vreal *s = antenna_invariants(setup, c);
  const sarge_target *target = setup->target;
  const bool beams = sarge_has_coloured_beam(&target->colours);
  /* The target is numerator / denominator, which saves a division. */
  vreal numerator = v_splat(target->flat);
  vreal denominator = v_splat(1);
  vreal density = v_splat(setup->flat_share);
  if (target->walks) {
    denominator = antenna_denominator(target, order->ring, s);
    numerator = antenna_strength(target, n, s) + target->flat * denominator;
    density +=
        setup->walk_share * (beams ? beam_walk_density(target, n, &order->line, c->massless)
                                   : colour_walk_density(target, n, &order->chain, c->massless));
  }
  return c->mass_factor * numerator / (denominator * density);
}

#endif
