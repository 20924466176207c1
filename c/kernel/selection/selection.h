/* Resampled importance sampling. Each of B candidates has a random ordering c and the merit
 * t_c(p) / density_c(p). One is kept, with probability proportional to its merit, and has
 *
 *   weight = (mean merit) / (mean of t_c(p) over all orderings).
 *
 * That is unbiased for any B and any positive target; docs/algorithm.md has the proof. The winners
 * of up to a group of events are finished together, one per lane. */
#ifndef SARGE_SELECTION_H
#define SARGE_SELECTION_H

#include "kernel/proposals/deliver.h"
#include "kernel/selection/rough_selection.h"

/* The flat candidates bound the merit where the walk does not reach. Given a cut they are rarely
 * useful. Returns their number of groups, or 0 if there are
 * too few candidates to set whole groups aside: then each group is flat by chance. */
INLINE int32_t flat_groups(const sarge_target *target) {
  const int32_t whole = target->candidates / SARGE_GROUP;
  const int32_t one_in = target->cut_given ? 8 : 4;
  return whole < 2 ? 0 : (whole + one_in - 1) / one_in;
}

INLINE double plain_volume(const sarge_job *job) {
  return job->volume.mantissa * scalar_exp2(job->volume.exponent);
}

INLINE selection_setup selection_for(const sarge_job *job, int32_t n, const sarge_target *target,
                                     bool exact) {
  const int32_t flat = flat_groups(target);
  selection_setup setup = {.target = target, .flat_groups = flat, .flat_share = 1, .exact = exact};
  if (target->walks) {
    setup.flat_share = flat > 0 ? (double)(flat * SARGE_GROUP) / target->candidates : 0.25;
    setup.walk_share = (1 - setup.flat_share) * plain_volume(job) * scalar_power(2 / PI, n - 1);
  }
  setup.tilts = !sarge_has_coloured_beam(&target->colours) && (exact || target->jets.pt2 > 0);
  setup.massive = job->mass_sum > 0 && (exact || target->cut_given);
  if (setup.massive) {
    setup.masses = masses_in_units(job->masses, job->mass_sum, v_splat(job->et[0]));
  }
  return setup;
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
  order->flat = is_flat_group(setup, index, random);
}

INLINE void draw_round(const selection_setup *setup, int32_t n, round_of_groups *round,
                       group_random *random, colour_order *order, vcandidates *c) {
  for (int32_t i = 0; i < round->count; i++) {
    group_random *own = &random[round->event[i]];
    round->u[i] = shared_uniform(own);
    draw_ordering(setup, n, round->group[i], own, &order[i]);
    for (int32_t part = 0; part < PARTS; part++) {
      draw_candidates(setup, n, &order[i], &own->part[part], &c[i * PARTS + part]);
    }
  }
}

/* Finds the merits of a round's groups. */
INLINE void judge_all(const selection_setup *setup, int32_t n, int32_t groups,
                      const colour_order *order, vcandidates *c, vreal *merit) {
  for (int32_t i = 0; i < groups * PARTS; i++) {
    measure_candidates(setup, n, &c[i]);
  }
  for (int32_t i = 0; i < groups * PARTS; i++) {
    merit[i] = judge_candidates(setup, n, &order[i / PARTS], &c[i]);
  }
}

INLINE void keep_candidate(const selection_setup *setup, int32_t n, vcandidates *to, vbits own,
                           const vcandidates *from, int32_t lane) {
  for (int32_t i = 0; i < n; i++) {
    copy_lane(&to->point[i].z, own, &from->point[i].z, lane);
    copy_lane(&to->point[i].x, own, &from->point[i].x, lane);
    copy_lane(&to->point[i].y, own, &from->point[i].y, lane);
  }
  if (setup->tilts) {
    copy_lane(&to->tilt.cos, own, &from->tilt.cos, lane);
    copy_lane(&to->tilt.sin, own, &from->tilt.sin, lane);
  }
}

/* Makes all the candidates. Keeps each event's winner, and its sum of capped merits times its own
 * merit over its capped one. */
INLINE void find_winners(const selection_setup *setup, int32_t n, int32_t events,
                         group_random *random, vcandidates *winners, double *total) {
  const int32_t wanted = setup->target->candidates;
  const int32_t groups = (wanted + SARGE_GROUP - 1) / SARGE_GROUP;
  const double most = setup->target->most_merit;
  double kept[SARGE_GROUP] = {0};
  for (round_of_groups round = {0}; next_round(&round, ROUND, events, groups);) {
    colour_order order[ROUND];
    vcandidates c[ROUND * PARTS];
    vreal merit[ROUND * PARTS];
    vreal capped[ROUND * PARTS];
    draw_round(setup, n, &round, random, order, c);
    judge_all(setup, n, round.count, order, c, merit);
    for (int32_t i = 0; i < round.count * PARTS; i++) {
      const int32_t left = wanted - round.group[i / PARTS] * SARGE_GROUP - i % PARTS * WIDTH;
      capped[i] = v_where(first_lanes(left), v_at_most(merit[i], most));
    }
    for (int32_t i = 0; i < round.count; i++) {
      const int32_t e = round.event[i];
      const int32_t winner = draw_winner(&capped[(ptrdiff_t)i * PARTS], round.u[i], &total[e]);
      if (winner >= 0) {
        keep_candidate(setup, n, &winners[e / WIDTH], lanes_of(e, events),
                       &c[i * PARTS + winner / WIDTH], winner % WIDTH);
        kept[e] = merit[i * PARTS + winner / WIDTH][winner % WIDTH];
      }
    }
  }
  for (int32_t e = 0; e < events; e++) {
    total[e] *= kept[e] > most ? kept[e] / most : 1;
  }
}

/* Gives the winners of the events from `first` on their momenta and weights. */
INLINE void finish_winners(const sarge_job *job, int32_t n, const selection_setup *setup,
                           int32_t first, group_random *random, vcandidates *c, const double *total,
                           sarge_path_table *table) {
  const sarge_target *target = setup->target;
  const int32_t lanes = job->count - first < WIDTH ? job->count - first : WIDTH;
  vmomentum p[SARGE_MAX_SELECTED];
  plane_anchor(n, c->point);
  plane_momenta(n, c->point, measure_candidates(setup, n, c), p);
  const vreal value = symmetrised_antenna(target, n, antenna_invariants(setup, c), lanes, table);
  if (!sarge_has_coloured_beam(&target->colours)) {
    vreal u[2] = {v_splat(0.5), v_splat(0.5)};
    for (int32_t lane = 0; lane < lanes; lane++) {
      u[0][lane] = shared_uniform(&random[first + lane]);
      u[1][lane] = shared_uniform(&random[first + lane]);
    }
    orient(n, p, setup->tilts ? c->tilt : polar_angle(u[0]), v_angle(u[1]));
  }
  const vreal et = v_splat(job->et[0]);
  const vreal ratio =
      v_load(total + first, lanes) / ((double)target->candidates * c->mass_factor * value);
  const vwide weight = wide_times(add_masses(job, n, et, p, job_volume(job)), ratio);
  store_events(job, n, first, p, NULL, add_energy(n, et, p, weight));
}

/* Makes up to a group of events at one energy, if the job has a place for them. Returns the mean
 * merit of the first. */
INLINE double select_events(const sarge_job *job, int32_t n, const sarge_target *target,
                            sarge_path_table *table) {
  ASSUME(n >= 2 && n <= SARGE_MAX_SELECTED);
  const selection_setup setup = selection_for(job, n, target, false);
  group_random random[SARGE_GROUP];
  vcandidates winners[PARTS];
  double total[SARGE_GROUP] = {0};
  for (int32_t part = 0; part < PARTS; part++) {
    winners[part].tilt = (vangle){v_splat(1), v_splat(0)};
    for (int32_t i = 0; i < n; i++) {
      winners[part].point[i] = (vpoint){v_splat(1), v_splat(i), v_splat(0)};
    }
  }
  for (int32_t event = 0; event < job->count; event++) {
    group_random_start(&random[event], job->key, job->first + (uint64_t)event);
  }
  if (job->p != NULL && can_be_rough(&setup, n)) {
    find_rough_winners(job, n, &setup, random, winners, total);
  } else {
    find_winners(&setup, n, job->count, random, winners, total);
  }
  for (int32_t first = 0; first < job->count && job->p != NULL; first += WIDTH) {
    finish_winners(job, n, &setup, first, random, &winners[first / WIDTH], total, table);
  }
  return total[0] / target->candidates;
}

#endif
