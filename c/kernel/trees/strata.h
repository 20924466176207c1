/* The random numbers of an event's candidates, as a lattice with one random shift. So each
 * candidate by itself is uniform, which is all that selection needs to be unbiased, while their sum
 * of merits scatters less. Any 2^k groups in a row form a lattice of their own. */
#ifndef SARGE_STRATA_H
#define SARGE_STRATA_H

#include "kernel/selection/groups.h"

#define STRATA_DIMENSION 26
/* The lattice has 2^11 points. An event with more groups takes it again, with another shift. */
#define STRATA_GROUPS 256

typedef struct {
  int32_t groups, next; /* of an event */
  double start;         /* of the evenly spaced numbers that choose the groups' trees */
  uint64_t shift[STRATA_DIMENSION];
} strata;

/* Moves on to the next group, of this event or the next. Returns the number that picks its tree. */
INLINE double next_stratum(strata *s, group_random *random, int32_t dimension) {
  s->next = s->next == s->groups ? 0 : s->next;
  s->start = s->next == 0 ? shared_uniform(random) : s->start;
  for (int32_t k = 0; k < dimension && s->next % STRATA_GROUPS == 0; k++) {
    s->shift[k] = shared_bits(random);
  }
  const double u = (s->next++ + s->start) / s->groups;
  return u < 1 ? u : BELOW_ONE;
}

/* For that group. u[part] gets the numbers of that part, which are odd multiples of 2^-53. */
static void fill_strata(const strata *s, int32_t dimension, vreal *const u[PARTS]) {
  /* Any odd steps would do. These were chosen one by one, for the least worst-case error of the
   * lattices of 2^3 to 2^11 points. The second and third dimensions are seldom used. */
  static const uint64_t step[STRATA_DIMENSION] = {9,   55,  123, 335, 13,  789, 359, 451, 289,
                                                  885, 745, 895, 813, 667, 751, 313, 159, 519,
                                                  739, 553, 365, 345, 131, 715, 465, 443};
  /* Lane times step, in eighths of a turn, for the four odd steps below 8. */
  static const uint64_t eighths[4][SARGE_GROUP] = {{0, 1, 2, 3, 4, 5, 6, 7},
                                                   {0, 3, 6, 1, 4, 7, 2, 5},
                                                   {0, 5, 2, 7, 4, 1, 6, 3},
                                                   {0, 7, 6, 5, 4, 3, 2, 1}};
  uint64_t mirrored = 0; /* the group's number with its bits reversed, below those of the lane */
#pragma GCC unroll 8
  for (int32_t bit = 0; bit < 8; bit++) {
    mirrored |= (uint64_t)((s->next - 1) >> bit & 1) << (60 - bit);
  }
  for (int32_t k = 0; k < dimension; k++) {
#pragma GCC unroll 4
    for (ptrdiff_t part = 0; part < PARTS; part++) {
      vbits lanes;
      memcpy(&lanes, eighths[step[k] / 2 % 4] + part * WIDTH, sizeof lanes);
      u[part][k] = uniform_from((lanes << 61) + (s->shift[k] + step[k] * mirrored));
    }
  }
}

#endif
