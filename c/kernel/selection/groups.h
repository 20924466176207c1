/* Candidates come in groups of eight, whatever the width of the vectors. This is how groups get
 * their random numbers, take turns, and yield a winner. */
#ifndef SARGE_GROUPS_H
#define SARGE_GROUPS_H

#include "arithmetic/random.h"
#include "kernel/parts.h"
#include "kernel_input/job.h"
#include "kernel_input/target.h"

#include <stddef.h>

/* Groups pass through each step this many at a time. One alone is a long chain of dependent
 * operations, which leaves the processor idle. */
#define ROUND (WIDTH == 2 ? 2 : 4)
/* The trees' candidates take less stack, and with AVX2 gain from longer rounds. */
#define TREE_ROUND (WIDTH == 4 ? 8 : ROUND)

/* The random numbers of one event: a strand for each lane of a group. */
typedef struct {
  vrandom part[PARTS];
  vbits shared[PARTS];
  int32_t used; /* of the numbers in `shared` */
} group_random;

INLINE void group_random_start(group_random *random, const uint64_t *key, uint64_t place) {
  for (int32_t part = 0; part < PARTS; part++) {
    random->part[part] =
        random_start(key, place + (vbits){0}, v_lane_numbers() + (uint64_t)part * WIDTH);
    random->shared[part] = random_bits(&random->part[part]);
  }
  random->used = 0;
}

/* One number for a choice that concerns a whole group. The strands take turns to supply them. */
INLINE uint64_t shared_bits(group_random *random) {
  if (random->used == SARGE_GROUP) {
    for (int32_t part = 0; part < PARTS; part++) {
      random->shared[part] = random_bits(&random->part[part]);
    }
    random->used = 0;
  }
  const uint32_t lane = (uint32_t)random->used++;
  return random->shared[lane / WIDTH][lane % WIDTH];
}

INLINE double shared_uniform(group_random *random) {
  return (double)(int64_t)(shared_bits(random) >> 11) * 0x1p-53;
}

/* The groups of all the events of a pass stand in one line, and a round takes the next few. Each
 * draws all its numbers before the next, so no event depends on which others share its round. */
typedef struct {
  int32_t count;
  int32_t event[TREE_ROUND], group[TREE_ROUND];
  double u[TREE_ROUND]; /* for draw_winner */
  int32_t next_event, next_group;
} round_of_groups;

INLINE bool next_round(round_of_groups *round, int32_t most, int32_t events, int32_t groups) {
  for (round->count = 0; round->count < most && round->next_event < events; round->count++) {
    round->event[round->count] = round->next_event;
    round->group[round->count] = round->next_group++;
    if (round->next_group == groups) {
      round->next_group = 0;
      round->next_event++;
    }
  }
  return round->count > 0;
}

/* Adds a group's merits to the event's total. Returns the lane that takes the place of the
 * candidate kept so far, with the probability merit / total, or else -1. */
INLINE int32_t draw_winner(const vreal merit[PARTS], double u, double *total) {
  double m[SARGE_GROUP];
  memcpy(m, merit, sizeof m);
  const double pairs[4] = {m[0] + m[1], m[2] + m[3], m[4] + m[5], m[6] + m[7]};
  const double halves[2] = {pairs[0] + pairs[1], pairs[2] + pairs[3]};
  *total += halves[0] + halves[1];
  double threshold = u * *total;
  if (threshold >= halves[0] + halves[1]) {
    return -1;
  }
  int32_t lane = threshold >= halves[0];
  threshold -= lane * halves[0];
  const int32_t second = threshold >= pairs[(ptrdiff_t)2 * lane];
  threshold -= second * pairs[(ptrdiff_t)2 * lane];
  lane = 4 * lane + 2 * second;
  return lane + (threshold >= m[lane]);
}

/* An event's own lane. The last has those after it too, so that none stays empty. */
INLINE vbits lanes_of(int32_t event, int32_t events) {
  return ~first_lanes(event % WIDTH) & first_lanes(event + 1 < events ? event % WIDTH + 1 : WIDTH);
}

INLINE void copy_lane(vreal *to, vbits lanes, const vreal *from, int32_t lane) {
  *to = v_select(lanes, v_splat((*from)[lane]), *to);
}

/* Calls function(job, n, ...) with n as a constant where it is small. The loops over particles then
 * unroll, and their long chains of dependent operations overlap. Vectors narrower than `width`
 * would gain too little for the larger code. */
#define WITH_CONSTANT_N(width, function, job, ...)                                                 \
  (WIDTH >= (width) && (job)->n == 3   ? function(job, 3, __VA_ARGS__)                             \
   : WIDTH >= (width) && (job)->n == 4 ? function(job, 4, __VA_ARGS__)                             \
   : WIDTH >= (width) && (job)->n == 5 ? function(job, 5, __VA_ARGS__)                             \
                                       : function(job, (job)->n, __VA_ARGS__))

#endif
