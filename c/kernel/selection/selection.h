/* Resampled importance sampling. Each of B candidates has a random ordering c and the merit
 * t_c(p) / density_c(p). One is kept, with probability proportional to its merit, and has
 *
 *   weight = (mean merit) / (mean of t_c(p) over all orderings).
 *
 * That is unbiased for any B and any positive target; docs/algorithm.md has the proof. */
#ifndef SARGE_SELECTION_H
#define SARGE_SELECTION_H

#include "kernel/proposals/deliver.h"
#include "kernel/selection/candidates.h"

/* Narrow vectors make a group in several parts. */
#define PARTS (SARGE_GROUP / WIDTH)
/* Groups pass through each step this many at a time. One alone is a long chain of dependent
 * operations, which leaves the processor idle. */
#define ROUND 4

typedef struct {
  colour_order order;
  candidates part[PARTS];
} group;

/* The flat candidates bound the merit where the walk does not reach. Given a cut they are rarely
 * useful, and a learnt shape may want them again. Returns their number of groups, or 0 if there
 * are too few candidates to set whole groups aside: then each group is flat by chance. */
INLINE int32_t flat_groups(const sarge_target *target) {
  const int32_t whole = target->candidates / SARGE_GROUP;
  const int32_t one_in = target->cut_given && !target->shape ? 8 : 4;
  return whole < 2 ? 0 : (whole + one_in - 1) / one_in;
}

INLINE selection_setup selection_for(const sarge_job *job, int32_t n, const sarge_target *target) {
  const int32_t flat = flat_groups(target);
  selection_setup setup = {.target = target, .flat_groups = flat, .flat_share = 1};
  if (target->walks) {
    setup.flat_share = flat > 0 ? (double)(flat * SARGE_GROUP) / target->candidates : 0.25;
    const double volume = job->volume.mantissa * scalar_exp2(job->volume.exponent);
    setup.walk_share = (1 - setup.flat_share) * volume * scalar_power(2 / PI, n - 1);
  }
  setup.massive = job->mass_sum > 0 && (target->cut_given || target->shape);
  if (setup.massive) {
    setup.masses = masses_in_units(job->masses, job->mass_sum, v_splat(job->et[0]));
  }
  return setup;
}

INLINE double merit_of(const group *g, int32_t lane) {
  return g->part[lane / WIDTH].merit[lane % WIDTH];
}

/* In the same order at every width. */
INLINE double group_merit(const group *g) {
  return ((merit_of(g, 0) + merit_of(g, 1)) + (merit_of(g, 2) + merit_of(g, 3))) +
         ((merit_of(g, 4) + merit_of(g, 5)) + (merit_of(g, 6) + merit_of(g, 7)));
}

/* The random numbers of one event: a strand for each lane of a group. */
typedef struct {
  vrandom part[PARTS];
  vbits shared[PARTS];
  int32_t used; /* of the numbers in `shared` */
} group_random;

INLINE void group_random_start(group_random *random, const sarge_job *job) {
  for (int32_t part = 0; part < PARTS; part++) {
    random->part[part] =
        random_start(job->key, job->first + (vbits){0}, v_lane_numbers() + (uint64_t)part * WIDTH);
  }
  random->used = SARGE_GROUP;
}

/* One number for a choice that concerns a whole group. The strands take turns to supply them. */
INLINE uint64_t shared_bits(group_random *random) {
  if (random->used == SARGE_GROUP) {
    for (int32_t part = 0; part < PARTS; part++) {
      random->shared[part] = random_bits(&random->part[part]);
    }
    random->used = 0;
  }
  const int32_t lane = random->used++;
  return random->shared[lane / WIDTH][lane % WIDTH];
}

INLINE double shared_uniform(group_random *random) {
  return (double)(int64_t)(shared_bits(random) >> 11) * 0x1p-53;
}

INLINE void draw_ordering(const selection_setup *setup, int32_t n, int32_t index,
                          group_random *random, colour_order *order) {
  const sarge_colours *colours = &setup->target->colours;
  order->flat = true;
  if (!setup->target->walks) {
    return;
  }
  sarge_draw_ordering(colours, shared_bits(random), order->ring);
  if (sarge_has_coloured_beam(colours)) {
    beam_line_of(colours, n, order->ring, &order->line);
  } else {
    colour_chain_of(colours, n, order->ring, &order->chain);
  }
  order->flat = setup->flat_groups > 0 ? index < setup->flat_groups
                                       : shared_uniform(random) < setup->flat_share;
}

/* Makes `count` groups, which are the event's from number `first` on. */
INLINE void make_round(const selection_setup *setup, int32_t n, int32_t first, int32_t count,
                       group_random *random, group *const *g) {
  for (int32_t i = 0; i < count; i++) {
    draw_ordering(setup, n, first + i, random, &g[i]->order);
  }
  for (int32_t i = 0; i < count * PARTS; i++) {
    draw_candidates(setup->target, n, &g[i / PARTS]->order, &random->part[i % PARTS],
                    &g[i / PARTS]->part[i % PARTS]);
  }
  for (int32_t i = 0; i < count * PARTS; i++) {
    measure_candidates(setup, n, &g[i / PARTS]->part[i % PARTS]);
  }
  for (int32_t i = 0; i < count * PARTS; i++) {
    candidates *c = &g[i / PARTS]->part[i % PARTS];
    const double wanted = setup->target->candidates - first * SARGE_GROUP - i * WIDTH;
    judge_candidates(setup, n, &g[i / PARTS]->order, c);
    c->merit = v_where(v_less(v_from_integer(v_lane_numbers()), v_splat(wanted)), c->merit);
  }
}

/* Makes all the candidates, keeps one group with probability proportional to its merit, and
 * returns the mean merit. New groups are made in the places that do not hold the kept one. */
INLINE double keep_one_group(const selection_setup *setup, int32_t n, group_random *random,
                             group place[ROUND + 1], const group **winners) {
  const int32_t groups = (setup->target->candidates + SARGE_GROUP - 1) / SARGE_GROUP;
  double total = 0;
  int32_t kept = ROUND;
  for (int32_t first = 0; first < groups; first += ROUND) {
    const int32_t count = groups - first < ROUND ? groups - first : ROUND;
    group *g[ROUND];
    for (int32_t i = 0; i < ROUND; i++) {
      g[i] = &place[i == kept ? ROUND : i];
    }
    make_round(setup, n, first, count, random, g);
    for (int32_t i = 0; i < count; i++) {
      const double merit = group_merit(g[i]);
      total += merit;
      kept = shared_uniform(random) * total <= merit ? (int32_t)(g[i] - place) : kept;
    }
  }
  *winners = &place[kept];
  return total / setup->target->candidates;
}

INLINE int32_t draw_winner(const group *g, double u) {
  const double threshold = u * group_merit(g);
  double passed = 0;
  int32_t winner = 0;
  for (int32_t lane = 0; lane < SARGE_GROUP; lane++) {
    winner = passed <= threshold && merit_of(g, lane) > 0 ? lane : winner;
    passed += merit_of(g, lane);
  }
  return winner;
}

/* The target of the winner, averaged over orderings. It uses the winner's own invariants:
 * recomputed from momenta, they could fall on the other side of a cut or of a bin's edge. */
INLINE double symmetrised_target(const selection_setup *setup, const candidates *c, int32_t lane,
                                 sarge_path_table *table) {
  const sarge_target *target = setup->target;
  double value = target->flat;
  if (target->walks) {
    value += c->strength[lane] * antenna_mean(target, antenna_invariants(setup, c), lane, table);
  }
  return target->shape ? c->shape[lane] * value + target->floor : value;
}

/* Returns the mean merit, and makes the job's event if it has a place for one. */
INLINE double select_event(const sarge_job *job, int32_t n, const sarge_target *target,
                           sarge_path_table *table) {
  ASSUME(n >= 2 && n <= SARGE_MAX_SELECTED);
  const selection_setup setup = selection_for(job, n, target);
  group_random random;
  group place[ROUND + 1];
  const group *kept = NULL;
  group_random_start(&random, job);
  const double mean_merit = keep_one_group(&setup, n, &random, place, &kept);
  if (job->p == NULL) {
    return mean_merit;
  }
  const int32_t winner = draw_winner(kept, shared_uniform(&random));
  const candidates *c = &kept->part[winner / WIDTH];
  const int32_t lane = winner % WIDTH;

  vpoint point[SARGE_MAX_SELECTED];
  vmomentum p[SARGE_MAX_SELECTED];
  for (int32_t i = 0; i < n; i++) {
    point[i] = c->point[i];
  }
  plane_finish(n, point, p);
  if (!sarge_has_coloured_beam(&target->colours)) {
    const vangle tilt = target->shape ? c->tilt : polar_angle(v_splat(shared_uniform(&random)));
    orient(n, p, tilt, v_angle(v_splat(shared_uniform(&random))));
  }

  const vreal et = v_splat(job->et[0]);
  const vwide with_masses = add_masses(job, n, et, p, job_volume(job));
  const vwide volume = setup.massive ? job_volume(job) : with_masses; /* the merit has the factor */
  const double ratio = mean_merit / symmetrised_target(&setup, c, lane, table);
  const vwide weight = add_energy(n, et, p, wide_times(volume, v_splat(ratio)));
  for (int32_t i = 0; i < n; i++) {
    store_momentum(&p[i], lane, job->p + (ptrdiff_t)4 * i);
  }
  store_weight(job, 0, &weight, lane);
  return mean_merit;
}

#endif
