/* Selection once more, among events that have each survived the mixture's. A group of survivors
 * comes from any number of groups of candidates, lane by lane. With the sum of merits S in its
 * lane, a survivor has the merit S g, and the one that is kept has
 *
 *   weight = (sum of S g, as a mean over the groups) / (T g).
 */
#ifndef SARGE_LAST_STAGE_H
#define SARGE_LAST_STAGE_H

#include "kernel/mixture/mixture.h"
#include "kernel/network/inputs.h"
#include "kernel/network/layers.h"

/* The groups of survivors of one round. */
typedef struct {
  vevent event[ROUND * PARTS];
  double total[ROUND * SARGE_GROUP], g[ROUND * SARGE_GROUP];
  vreal shape[ROUND * PARTS], target[ROUND * PARTS];
} survivor_round;

INLINE double aim_at(const survivor_round *s, ptrdiff_t survivor) {
  return s->target[survivor / WIDTH][survivor % WIDTH] * s->g[survivor];
}

/* As in try_floors, with an equal part of the floor for each lane. */
static void try_floors_by_lanes(mixture_pass *pass) {
  const double u = shared_uniform(pass->random);
  vbits wins[PARTS];
  bool any = false;
  for (ptrdiff_t part = 0; part < PARTS; part++) {
    wins[part] = add_to_lanes(pass, part, v_splat(pass->mixture->floor / SARGE_GROUP), u);
    any = any || v_any(wins[part]);
  }
  for (ptrdiff_t part = 0; part < PARTS && any; part++) {
    vevent flat = {.mass = pass->mass};
    vreal shape;
    floor_event(pass->job, pass->mixture->unit, &pass->random->part[part], &flat);
    shape_values(pass->mixture->shape, pass->job->n, 1, &flat, &shape);
    keep_lanes(pass, part, wins[part], &flat, shape);
  }
}

/* Makes a group for each entry of the round. `pass` is that of the survivors. */
static void find_survivors(mixture_pass *pass, tree_start *start, group_random *random,
                           round_of_groups *round, survivor_round *s) {
  for (ptrdiff_t i = 0; i < round->count; i++) {
    pass->random = &random[round->event[i]];
    memset(pass->total, 0, sizeof pass->total);
    try_candidates(pass, start);
    try_floors_by_lanes(pass);
    round->u[i] = shared_uniform(pass->random);
    memcpy(s->total + i * SARGE_GROUP, pass->total, sizeof pass->total);
    for (ptrdiff_t part = 0; part < PARTS; part++) {
      vevent *own = &s->event[i * PARTS + part];
      own->mass = pass->mass;
      s->shape[i * PARTS + part] = pass->shape[part];
      memcpy(own->p, pass->winners[part].p, sizeof *own->p * (size_t)pass->job->n);
    }
  }
}

/* Not inlined, so that its stack is free while candidates are made. */
static NOT_INLINED void judge_survivors(const sarge_job *job, const sarge_mixture *mixture,
                                        int32_t groups, sarge_path_table *table,
                                        survivor_round *s) {
  const sarge_network *network = mixture->network;
  const int32_t events = groups * SARGE_GROUP;
  float inputs[ROUND * SARGE_GROUP * SARGE_MAX_INPUTS];
  for (int32_t i = 0; i < groups * PARTS; i += PARTS) {
    mixture_target(job, mixture, SARGE_GROUP, &s->event[i], &s->shape[i], job->fractions != NULL,
                   table, &s->target[i]);
  }
  find_inputs(network, job->n, groups * PARTS, s->event, s->target, (input_table){inputs, events});
  network_values(network, events, inputs, s->g);
}

/* Gives a pass that has just started its winners, with the numerators of their weights as totals.
 * `aim` gets T g at each winner. */
static void refine_winners(mixture_pass *last, tree_start *start, sarge_path_table *table,
                           double *aim) {
  const sarge_job *job = last->job;
  const int32_t groups = last->mixture->network_groups;
  sarge_job for_survivors = *job;
  for_survivors.count = 1;
  mixture_pass pass = *last;
  pass.job = &for_survivors;
  pass.by_lanes = true;
  pass.strata.groups *= groups;
  for (round_of_groups round = {0}; next_round(&round, ROUND, job->count, groups);) {
    survivor_round s;
    find_survivors(&pass, start, last->random, &round, &s);
    judge_survivors(job, last->mixture, round.count, table, &s);
    for (ptrdiff_t i = 0; i < round.count; i++) {
      const int32_t event = round.event[i];
      vreal merit[PARTS];
      for (ptrdiff_t part = 0, at = i * SARGE_GROUP; part < PARTS; part++, at += WIDTH) {
        merit[part] = v_load(s.total + at, WIDTH) * v_load(s.g + at, WIDTH);
      }
      const int32_t winner = draw_winner(merit, round.u[i], &last->total[event]);
      if (winner >= 0) {
        keep_event(last, event, &s.event[i * PARTS + winner / WIDTH], winner % WIDTH);
        aim[event] = aim_at(&s, i * SARGE_GROUP + winner);
      }
    }
  }
  for (int32_t event = 0; event < job->count; event++) {
    last->total[event] /= groups;
  }
}

#endif
