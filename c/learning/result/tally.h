/* The sums behind a pattern's result. Events count from the end of the warm-up, which a fit
 * declares from past events alone. */
#ifndef SARGE_TALLY_H
#define SARGE_TALLY_H

#include "base/failure.h"

#define SARGE_TALLY_PARTS 16
#define SARGE_FIRST_PART 256
/* In the tally's unit, contributions are 0 or within these octaves, so no power overflows. */
#define SARGE_MOST_OCTAVES 60
#define SARGE_LEAST_OCTAVES (-200)

typedef struct {
  int64_t count, passing;
  double power[4]; /* the sums of the first to the fourth */
} sarge_sums;

/* All zeros is an empty tally. */
typedef struct {
  int32_t unit;      /* the biased exponent of a power of two; 0 until there is a contribution */
  int32_t doublings; /* of the parts' length, as neighbours were joined */
  int32_t current;
  sarge_sums part[SARGE_TALLY_PARTS];
  sarge_sums warm_up; /* its last stretch, which stands in until enough events have followed */
  sarge_sums former;  /* what counted before the integrand was seen to change */
} sarge_tally;

typedef struct {
  double mean, error;
  double variance; /* of one event, over the squared mean */
  int64_t count;
  int32_t trust;
} sarge_summary;

void sarge_tally_add(sarge_tally *tally, double contribution);

void sarge_tally_end_warm_up(sarge_tally *tally);

/* The integrand has changed. The result is not to be trusted unless its mean has stayed. */
void sarge_tally_note_change(sarge_tally *tally);

sarge_summary sarge_tally_estimate(const sarge_tally *tally, bool still_learning);

#endif
