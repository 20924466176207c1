/* The sums of all calls, in blocks. A tally only adds: nothing that learns can write to it, and
 * results/summary.h decides, when it is read, which blocks count. */
#ifndef SARGE_TALLY_H
#define SARGE_TALLY_H

#include "base/float_state.h"

/* When all are full, neighbours are joined. So a block is at most 1/32 of a long run. */
#define SARGE_TALLY_BLOCKS 64
#define SARGE_FIRST_BLOCK 128
/* In the unit of their sums, contributions are below 2^this, so no power overflows. */
#define SARGE_MOST_OCTAVES 62

/* Sums of feedback stop here, short of overflow. */
#define SARGE_LARGEST_SUM 0x1p1020

static inline double sarge_bounded_sum(double x) {
  return x > SARGE_LARGEST_SUM    ? SARGE_LARGEST_SUM
         : x < -SARGE_LARGEST_SUM ? -SARGE_LARGEST_SUM
                                  : x;
}

/* The feedback so far, if there has been any, and some more. */
static inline double sarge_add_feedback(bool has_some, double sum, double more) {
  return !has_some && sarge_normal_size(more) < SARGE_LARGEST_SUM
             ? more
             : sarge_bounded_sum((has_some ? sum : 0) + sarge_bounded_sum(more));
}

/* With the control c: W c, W c^2, W c^3, W^2 c, W^2 c^2 and W^3 c. */
#define SARGE_MIXED_SUMS 6

/* Each has a unit of its own, so that a wild contribution drowns no other block. */
typedef struct {
  int64_t count, passing;
  int32_t unit;    /* the biased exponent of a power of two; 0 until there is a contribution */
  double power[4]; /* the sums of the first to the fourth */
  double mixed[SARGE_MIXED_SUMS];
} sarge_sums;

/* Which calls got feedback. Cuts leave out calls at random; two calls for one event do not. */
typedef struct {
  int64_t fed, adjacent; /* calls with feedback, and those that follow another at once */
  int64_t since;         /* calls since the last of them */
  int64_t period;        /* the greatest common divisor of their distances */
} sarge_rhythm;

/* All zeros is an empty tally. */
typedef struct {
  int64_t calls;
  int64_t failed;    /* calls whose feedback was not finite, and counts as zero */
  int32_t doublings; /* of the blocks' length */
  int32_t current;
  sarge_rhythm rhythm;
  sarge_sums block[SARGE_TALLY_BLOCKS];
  double control[SARGE_TALLY_BLOCKS][4]; /* the sums of its powers, which the bins share */
} sarge_tally;

void sarge_tally_add(sarge_tally *tally, double contribution, double control, bool fed);

/* Gives a call that was counted as zero its contribution. */
void sarge_tally_amend(sarge_tally *tally, int64_t call, double contribution, double control);

int32_t sarge_block_of_call(const sarge_tally *tally, int64_t call);

/* For a call that is counted elsewhere. */
void sarge_add_contribution(sarge_sums *sums, double contribution, double control);

/* The greatest. That of 0 and a number is the number. */
int64_t sarge_common_divisor(int64_t a, int64_t b);

/* Whether the calls with feedback are too regular for cuts: several calls seem to make one event.
 */
bool sarge_shares_feedback(const sarge_tally *tally);

void sarge_add_sums(sarge_sums *to, sarge_sums from);

/* The same sums in a unit that is no smaller. */
sarge_sums sarge_sums_in(sarge_sums sums, int32_t unit);

#endif
