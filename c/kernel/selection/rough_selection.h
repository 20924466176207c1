/* Selection by rough merits. Only the winner gets an ordering and the rest of its digits. */
#ifndef SARGE_ROUGH_SELECTION_H
#define SARGE_ROUGH_SELECTION_H

#include "kernel/selection/groups.h"
#include "kernel/selection/rough_merit.h"

/* Vectors of floats in a group. */
#define SINGLE_PARTS (SARGE_GROUP / SINGLES)
/* This many groups are judged together: a part of one event, or several whole ones. */
#define ROUGH_ROUND 8
#define ROUGH_DIMENSION FLAT_DIMENSION(MOST_ROUGH)

typedef struct {
  bool flat;
  int32_t wanted; /* the candidates that count, if they are fewer than a group */
  vwhole bits[ROUGH_DIMENSION][SINGLE_PARTS];
  vreal merit[PARTS];
} rough_group;

/* One lane for each event. */
typedef struct {
  vbits flat;
  vreal merit;
  vbits leading[ROUGH_DIMENSION]; /* of each number, in the lowest bits */
} rough_winners;

/* A step of the strands gives each candidate two numbers. */
INLINE void draw_rough_bits(group_random *random, int32_t count, rough_group *group) {
  for (int32_t part = 0; part < PARTS; part++) {
    vrandom local = random->part[part];
    for (int32_t k = 0; k < count; k += 2) {
      const vbits bits = random_bits(&local);
      memcpy((char *)&group->bits[k] + (size_t)part * sizeof bits, &bits, sizeof bits);
    }
    random->part[part] = local;
  }
}

INLINE int32_t rough_dimension(int32_t n, bool flat) {
  return flat ? FLAT_DIMENSION(n) : COLOUR_WALK_DIMENSION(n);
}

/* Each step takes all groups in turn, so that their long chains of operations overlap. */
INLINE void judge_rough_groups(const rough_setup *rough, int32_t n, const colour_chain *chain,
                               int32_t count, rough_group *group) {
  vsingle s[ROUGH_ROUND * SINGLE_PARTS][SARGE_PAIR_COUNT(MOST_ROUGH)];
  for (int32_t i = 0; i < count * SINGLE_PARTS; i++) {
    const vwhole *bits = &group[i / SINGLE_PARTS].bits[0][i % SINGLE_PARTS];
    if (group[i / SINGLE_PARTS].flat) {
      rough_flat(n, chain, bits, SINGLE_PARTS, s[i]);
    } else {
      rough_walk(rough, n, bits, SINGLE_PARTS, s[i]);
    }
  }
  for (int32_t i = 0; i < count * SINGLE_PARTS; i++) {
    rough_group *own = &group[i / SINGLE_PARTS];
    const vsingle merit = rough_merit(rough, n, s[i]);
    for (int32_t half = 0; half < DOUBLES_IN_SINGLE; half++) {
      const int32_t at = i % SINGLE_PARTS * DOUBLES_IN_SINGLE + half;
      own->merit[at] = v_where(first_lanes(own->wanted - at * WIDTH), single_part(merit, half));
    }
  }
}

/* Draws a lane by its sum over the groups, and then a group by its merit in that lane. */
INLINE void keep_rough_winner(int32_t n, const rough_group *group, int32_t groups,
                              group_random *random, double *total, rough_winners *to, int32_t own) {
  vreal sum[PARTS] = {{0}};
  for (int32_t g = 0; g < groups; g++) {
    for (int32_t part = 0; part < PARTS; part++) {
      sum[part] += group[g].merit[part];
    }
  }
  const int32_t lane = draw_winner(sum, shared_uniform(random), total);
  if (lane < 0) {
    return;
  }
  const double threshold = shared_uniform(random) * sum[lane / WIDTH][lane % WIDTH];
  const rough_group *winner = group;
  double passed = 0;
  for (int32_t g = 0; g < groups - 1; g++) {
    passed += group[g].merit[lane / WIDTH][lane % WIDTH];
    winner += passed <= threshold;
  }
  to->flat[own] = winner->flat ? UINT64_MAX : 0;
  to->merit[own] = winner->merit[lane / WIDTH][lane % WIDTH];
  for (int32_t k = 0, count = rough_dimension(n, winner->flat); k < count; k++) {
    to->leading[k][own] = (uint32_t)winner->bits[k][lane / SINGLES][lane % SINGLES];
  }
}

/* For `events` events, each with its own generator, total, and lane of `kept`. */
INLINE void choose_roughly(const selection_setup *setup, int32_t n, const rough_setup *rough,
                           const colour_chain *chain, int32_t events, group_random *random,
                           double *total, rough_winners *kept) {
  const int32_t candidates = setup->target->candidates;
  const int32_t groups = (candidates + SARGE_GROUP - 1) / SARGE_GROUP;
  const int32_t together = groups < ROUGH_ROUND ? ROUGH_ROUND / groups : 1;
  for (int32_t first = 0; first < events; first += together) {
    const int32_t end = first + together < events ? first + together : events;
    for (int32_t done = 0; done < groups; done += ROUGH_ROUND) {
      const int32_t each = groups - done < ROUGH_ROUND ? groups - done : ROUGH_ROUND;
      rough_group group[ROUGH_ROUND];
      rough_group *next = group;
      for (int32_t e = first; e < end; e++) {
        for (int32_t g = done; g < done + each; g++, next++) {
          next->flat = is_flat_group(setup, g, &random[e]);
          next->wanted = candidates - g * SARGE_GROUP;
          draw_rough_bits(&random[e], rough_dimension(n, next->flat), next);
        }
      }
      judge_rough_groups(rough, n, chain, (end - first) * each, group);
      next = group;
      for (int32_t e = first; e < end; e++, next += each) {
        keep_rough_winner(n, next, each, &random[e], &total[e], kept, e);
      }
    }
  }
}

/* Makes the winners in double precision, and returns their exact merits. */
INLINE vreal remake_winners(const selection_setup *setup, int32_t n, const colour_order *order,
                            const rough_winners *rough, vrandom *random, vcandidates *c) {
  const bool any_flat = v_any(rough->flat);
  vreal u[ROUGH_DIMENSION];
  random_fill(random, rough_dimension(n, any_flat), u);
  for (int32_t k = 0; k < rough_dimension(n, any_flat); k++) {
    const vreal leading = v_from_integer(rough->leading[k] & ((1U << ROUGH_BITS) - 1));
    u[k] = open_interval((leading + u[k]) * (1.0 / (1 << ROUGH_BITS)));
  }
  colour_walk(setup->target, n, &order->chain, u, c->point);
  if (any_flat) {
    vpoint flat[MOST_ROUGH];
    flat_points(n, u, flat);
    for (int32_t i = 0; i < n; i++) {
      c->point[i] = (vpoint){v_select(rough->flat, flat[i].z, c->point[i].z),
                             v_select(rough->flat, flat[i].x, c->point[i].x),
                             v_select(rough->flat, flat[i].y, c->point[i].y)};
    }
  }
  measure_candidates(setup, n, c);
  return judge_candidates(setup, n, order, c);
}

/* Moves the particles of a lane from their places in one ordering to those in a random one. */
INLINE void reorder_winner(const sarge_colours *colours, int32_t n, const uint8_t *old_ring,
                           uint64_t bits, const vpoint *from, vpoint *to, vbits own) {
  uint8_t ring[SARGE_MAX_LEGS];
  sarge_draw_ordering(colours, bits, ring);
  for (int32_t i = 0; i < n; i++) {
    const vpoint a = from[old_ring[i]];
    vpoint *b = &to[ring[i]];
    *b = (vpoint){v_select(own, a.z, b->z), v_select(own, a.x, b->x), v_select(own, a.y, b->y)};
  }
}

/* Keeps each event's winner, and its sum of rough merits times its exact merit over its rough one.
 */
INLINE void find_rough_winners(const sarge_job *job, int32_t n, const selection_setup *setup,
                               group_random *random, vcandidates *winners, double *total) {
  ASSUME(n >= 3 && n <= MOST_ROUGH);
  const sarge_target *target = setup->target;
  colour_order order;
  sarge_draw_ordering(&target->colours, 0, order.ring);
  colour_chain_of(&target->colours, n, order.ring, &order.chain);
  const rough_setup rough = rough_setup_for(setup, n, &order.chain);
  for (int32_t first = 0; first < job->count; first += WIDTH) {
    const int32_t end = job->count < first + WIDTH ? job->count : first + WIDTH;
    rough_winners kept = {.merit = v_splat(1)};
    choose_roughly(setup, n, &rough, &order.chain, end - first, random + first, total + first,
                   &kept);
    vrandom digits = random_start(job->key, job->first + (uint64_t)first + v_lane_numbers(),
                                  SARGE_GROUP + (vbits){0});
    vcandidates made;
    const vreal ratio = remake_winners(setup, n, &order, &kept, &digits, &made) / kept.merit;
    for (int32_t e = first; e < end; e++) {
      total[e] *= ratio[e - first];
      reorder_winner(&target->colours, n, order.ring, shared_bits(&random[e]), made.point,
                     winners[first / WIDTH].point, lanes_of(e, job->count));
    }
  }
}

#endif
