/* Selection for a learnt target. Each part of the mixture has candidates of its own, whose merits
 * add up to an estimate of its integral. One from the trees has the merit Phi, since their density
 * is a factor of that part. One candidate of all is kept, in proportion to its merit, and has
 *
 *   weight = (sum of all merits) / T(p).
 *
 * So only the winners need the trees' density, and those of several events share the lanes. */
#ifndef SARGE_KERNEL_MIXTURE_H
#define SARGE_KERNEL_MIXTURE_H

#include "kernel/mixture/target_value.h"
#include "kernel/trees/strata.h"
#include "kernel/trees/tree_draw.h"

_Static_assert(TREE_ROUND *PARTS <= SHAPES_AT_ONCE, "a round's shapes are found together");
_Static_assert(3 * (SARGE_MAX_TREE - 1) + 1 + MIRROR_DIMENSION <= STRATA_DIMENSION, "all have one");

/* Up to a group of events in the making, each of which keeps one of all its candidates. Or else the
 * survivors of a single event, where each lane keeps one of the candidates in that lane. */
typedef struct {
  vreal et, mass[SARGE_MAX_SELECTED]; /* in the mixture's unit */
  vevent winners[PARTS];
  vreal shape[PARTS]; /* Phi at survivors */
  const sarge_job *job;
  const sarge_mixture *mixture;
  group_random *random; /* for each event */
  double total[SARGE_GROUP];
  strata strata;
  bool by_lanes; /* for survivors */
} mixture_pass;

INLINE void keep_event(mixture_pass *pass, int32_t event, const vevent *from, int32_t lane) {
  const vbits own = lanes_of(event, pass->job->count);
  vlight *to = pass->winners[event / WIDTH].p;
  for (int32_t i = 0; i < pass->job->n; i++) {
    copy_lane(&to[i].plus, own, &from->p[i].plus, lane);
    copy_lane(&to[i].minus, own, &from->p[i].minus, lane);
    copy_lane(&to[i].px, own, &from->p[i].px, lane);
    copy_lane(&to[i].py, own, &from->p[i].py, lane);
  }
}

/* Adds a vector of merits to the totals of their lanes. Returns the lanes in which they win. All
 * lanes share the random number u, so survivors often come from one group, which is a lattice. */
INLINE vbits add_to_lanes(mixture_pass *pass, ptrdiff_t part, vreal merit, double u) {
  const vreal total = v_load(pass->total + part * WIDTH, WIDTH) + merit;
  memcpy(pass->total + part * WIDTH, &total, sizeof total);
  return v_less(u * total, merit);
}

INLINE void keep_lanes(mixture_pass *pass, ptrdiff_t part, vbits wins, const vevent *from,
                       vreal shape) {
  vlight *to = pass->winners[part].p;
  for (int32_t i = 0; i < pass->job->n; i++) {
    const vlight p = from->p[i];
    to[i] = (vlight){v_select(wins, p.plus, to[i].plus), v_select(wins, p.minus, to[i].minus),
                     v_select(wins, p.px, to[i].px), v_select(wins, p.py, to[i].py)};
  }
  pass->shape[part] = v_select(wins, shape, pass->shape[part]);
}

/* Multiplies the merits of a round's candidates by their shapes, and keeps those that win. */
static void judge_round(mixture_pass *pass, const round_of_groups *round, const vevent *event,
                        vreal *merit) {
  vreal shape[TREE_ROUND * PARTS];
  shape_values(pass->mixture->shape, pass->job->n, round->count * PARTS, event, shape);
  for (int32_t i = 0; i < round->count * PARTS; i++) {
    merit[i] *= shape[i];
  }
  for (int32_t i = 0; i < round->count * PARTS && pass->by_lanes; i++) {
    const vbits wins = add_to_lanes(pass, i % PARTS, merit[i], round->u[i / PARTS]);
    keep_lanes(pass, i % PARTS, wins, &event[i], shape[i]);
  }
  for (int32_t i = 0; i < round->count && !pass->by_lanes; i++) {
    const int32_t e = round->event[i];
    const int32_t winner = draw_winner(&merit[(ptrdiff_t)i * PARTS], round->u[i], &pass->total[e]);
    if (winner >= 0) {
      keep_event(pass, e, &event[i * PARTS + winner / WIDTH], winner % WIDTH);
    }
  }
}

/* What all candidates from the trees share, at one energy. */
typedef struct {
  vroot root;
  first_ranges known;
} tree_start;

static void start_trees(const mixture_pass *pass, tree_start *start) {
  const sarge_trees *trees = pass->mixture->trees;
  if (trees != NULL) {
    start->root = trees->hadrons
                      ? root_at(trees, sum_of_masses(pass->mass, sarge_all_of(trees->n)), pass->et)
                      : (vroot){.collider = pass->et};
    memset(start->known.below, 0, sizeof *start->known.below << trees->n);
  }
}

static void try_trees(mixture_pass *pass, tree_start *start) {
  const sarge_trees *trees = pass->mixture->trees;
  const int32_t groups = pass->mixture->tree_groups;
  const double spacing = 1.0 / groups;
  for (round_of_groups round = {0}; next_round(&round, TREE_ROUND, pass->job->count, groups);) {
    tree drawn[TREE_ROUND];
    vgrowth growth[TREE_ROUND * PARTS];
    vevent event[TREE_ROUND * PARTS];
    vreal merit[TREE_ROUND * PARTS];
    for (int32_t i = 0; i < round.count; i++) {
      group_random *random = &pass->random[round.event[i]];
      round.u[i] = shared_uniform(random);
      draw_tree(trees, next_stratum(&pass->strata, random, TREE_DIMENSION(trees)), random,
                &drawn[i]);
      vreal *numbers[PARTS];
      for (int32_t part = 0; part < PARTS; part++) {
        growth[i * PARTS + part].tree = &drawn[i];
        numbers[part] = growth[i * PARTS + part].u;
      }
      fill_strata(&pass->strata, TREE_DIMENSION(trees), numbers);
    }
    for (int32_t i = 0; i < round.count * PARTS; i++) {
      plant_root(trees, &start->root, pass->et, &growth[i]);
    }
    grow_events(trees, pass->mass, round.count * PARTS, &start->known, growth);
    for (int32_t i = 0; i < round.count * PARTS; i++) {
      event[i].mass = pass->mass;
      harvest(trees->n, &growth[i], &event[i]);
      merit[i] = v_splat(pass->mixture->tree_weight * spacing / SARGE_GROUP);
    }
    judge_round(pass, &round, event, merit);
  }
}

/* Candidates from the cylinder or flat ones, where there are no trees. */
static void try_stand_ins(mixture_pass *pass) {
  const int32_t groups = pass->mixture->tree_groups;
  for (round_of_groups round = {0}; next_round(&round, ROUND, pass->job->count, groups);) {
    vevent event[ROUND * PARTS];
    vreal merit[ROUND * PARTS];
    for (int32_t i = 0; i < round.count; i++) {
      group_random *random = &pass->random[round.event[i]];
      round.u[i] = shared_uniform(random);
      for (int32_t part = 0, k = i * PARTS; part < PARTS; part++, k++) {
        event[k].mass = pass->mass;
        merit[k] = v_splat(pass->mixture->tree_weight / groups / SARGE_GROUP);
        if (pass->mixture->cylinder > 0) {
          merit[k] = v_where(cylinder_event(pass->job->n, pass->mixture->cylinder, pass->et,
                                            &random->part[part], &event[k]),
                             merit[k]);
        } else {
          floor_event(pass->job, pass->mixture->unit, &random->part[part], &event[k]);
        }
      }
    }
    judge_round(pass, &round, event, merit);
  }
}

static void try_antenna(mixture_pass *pass) {
  const sarge_job *job = pass->job;
  const int32_t n = job->n;
  ASSUME(n >= 2 && n <= SARGE_MAX_SELECTED);
  const sarge_mixture *mixture = pass->mixture;
  const selection_setup setup = selection_for(job, n, &mixture->antenna, true);
  const double each = mixture->antenna_weight / mixture->antenna.candidates;
  const int32_t run = mixture->antenna_run;
  round_of_groups ready = {0};
  vsurvivors kept[PARTS];
  vevent event[ROUND * PARTS];
  vreal merit[ROUND * PARTS];
  memset(kept, 0, sizeof kept);
  for (round_of_groups round = {0};
       next_round(&round, ROUND, job->count, run * mixture->antenna_groups);) {
    colour_order order[ROUND];
    vcandidates c[ROUND * PARTS];
    vreal own[ROUND * PARTS];
    draw_round(&setup, n, &round, pass->random, order, c);
    judge_all(&setup, n, round.count, order, c, own);
    for (int32_t i = 0; i < round.count; i++) {
      const int32_t place = round.group[i] & (run - 1);
      ready.u[ready.count] = place == 0 ? round.u[i] : ready.u[ready.count];
      for (int32_t part = 0, k = ready.count * PARTS; part < PARTS; part++, k++) {
        challenge(&setup, n, &c[i * PARTS + part], own[i * PARTS + part],
                  place == 0 ? 0 : 1 - round.u[i], &kept[part]);
        if (place == run - 1) {
          event[k].mass = pass->mass;
          merit[k] = each * kept[part].merit;
          finish_survivors(job, n, &setup, mixture->unit, &kept[part], &event[k]);
        }
      }
      ready.event[ready.count] = round.event[i];
      ready.count += place == run - 1;
      if (ready.count == ROUND) {
        judge_round(pass, &ready, event, merit);
        ready.count = 0;
      }
    }
  }
  judge_round(pass, &ready, event, merit);
}

/* Only the first lane is wanted, and only its strand moves on, whatever the width of the vectors.
 */
static void draw_floor(const mixture_pass *pass, vrandom *random, vevent *flat) {
  vrandom moved = *random;
  flat->mass = pass->mass;
  floor_event(pass->job, pass->mixture->unit, &moved, flat);
  for (int32_t k = 0; k < 4; k++) {
    random->state[k][0] = moved.state[k][0];
  }
}

/* The floor is the last candidate, and the only one if the others' merits have all underflowed. */
static void try_floors(mixture_pass *pass) {
  for (int32_t event = 0; event < pass->job->count; event++) {
    group_random *random = &pass->random[event];
    pass->total[event] += pass->mixture->floor;
    if (shared_uniform(random) * pass->total[event] < pass->mixture->floor) {
      vevent flat;
      draw_floor(pass, &random->part[0], &flat);
      keep_event(pass, event, &flat, 0);
    }
  }
}

/* `ratio` is the weight in the mixture's unit. */
static void deliver_part(mixture_pass *pass, int32_t first, vreal ratio) {
  const sarge_job *job = pass->job;
  const sarge_mixture *mixture = pass->mixture;
  const vevent *event = &pass->winners[first / WIDTH];
  const int32_t lanes = job->count - first < WIDTH ? job->count - first : WIDTH;
  vmomentum p[SARGE_MAX_SELECTED];
  for (int32_t i = 0; i < job->n; i++) {
    p[i] = light_to_momentum(event->p[i]);
  }
  double turns[WIDTH] = {0}; /* about the beams, which no candidate has */
  for (int32_t lane = 0; lane < lanes; lane++) {
    turns[lane] = shared_uniform(&pass->random[first + lane]);
  }
  const vangle spin = v_angle(v_load(turns, lanes));
  for (int32_t i = 0; i < job->n; i++) {
    rotate(&p[i].px, &p[i].py, spin);
  }
  const vwide weight = wide_times(wide_from(v_splat(1)), ratio);
  store_events(job, job->n, first, p, NULL, add_energy(job->n, v_splat(mixture->unit), p, weight));
  if (job->fractions != NULL) {
    const vlight total = light_sum(event, sarge_all_of(job->n));
    const vreal x1 = v_at_most(total.plus / pass->et, BELOW_ONE);
    const vreal x2 = v_at_most(total.minus / pass->et, BELOW_ONE);
    for (int32_t lane = 0; lane < lanes; lane++) {
      job->fractions[first + lane][0] = x1[lane];
      job->fractions[first + lane][1] = x2[lane];
    }
  }
}

static void start_numbers(const sarge_job *job, group_random *random) {
  for (int32_t event = 0; event < job->count; event++) {
    group_random_start(&random[event], job->key, job->first + (uint64_t)event);
  }
}

/* `random` has the numbers of the job's events. */
static void start_pass(mixture_pass *pass, const sarge_job *job, const sarge_mixture *mixture,
                       group_random *random) {
  pass->job = job;
  pass->mixture = mixture;
  pass->random = random;
  pass->by_lanes = false;
  pass->strata = (strata){.groups = mixture->tree_groups};
  pass->et = v_splat(job->et[0] / mixture->unit);
  for (int32_t i = 0; i < job->n; i++) {
    pass->mass[i] = v_splat(__builtin_fabs(job->masses[i]) / mixture->unit);
  }
  for (int32_t part = 0; part < PARTS; part++) {
    pass->winners[part].mass = pass->mass;
    pass->shape[part] = v_splat(1);
    for (int32_t i = 0; i < job->n; i++) {
      pass->winners[part].p[i] = (vlight){pass->et, pass->et, v_splat(0), v_splat(0)};
    }
  }
  memset(pass->total, 0, sizeof pass->total);
}

static void try_candidates(mixture_pass *pass, tree_start *start) {
  if (pass->mixture->tree_groups > 0 && pass->mixture->trees != NULL) {
    try_trees(pass, start);
  } else if (pass->mixture->tree_groups > 0) {
    try_stand_ins(pass);
  }
  if (pass->mixture->antenna_groups > 0) {
    try_antenna(pass);
  }
}

/* For up to a group of events at one energy: the sum of each one's merits, without the floor. */
static void trial_merits(const sarge_job *job, const sarge_mixture *mixture, double *merits) {
  mixture_pass pass;
  group_random random[SARGE_GROUP];
  start_numbers(job, random);
  start_pass(&pass, job, mixture, random);
  tree_start start;
  start_trees(&pass, &start);
  try_candidates(&pass, &start);
  memcpy(merits, pass.total, sizeof *merits * (size_t)job->count);
}

#endif
