#include "results/control.h"

/* If the target is right, the slope is the mean of W. That guess counts as this many probes, so
 * that a handful of calls gives no wild slope. */
#define SLOPE_PRIOR 1

/* The sums that a regression needs. */
typedef struct {
  double count, w, c, wc, cc;
} regression_sums;

static void add_block(regression_sums *to, const sarge_tally *tally, int32_t block, int32_t unit) {
  const sarge_sums sums = sarge_sums_in(tally->block[block], unit);
  if (sums.count > 0) {
    *to = (regression_sums){to->count + (double)sums.count, to->w + sums.power[0],
                            to->c + tally->control[block][0], to->wc + sums.mixed[0],
                            to->cc + tally->control[block][1]};
  }
}

static double slope_of(regression_sums a, regression_sums b) {
  const double count = a.count + b.count;
  const double mean_c = count > 0 ? (a.c + b.c) / count : 0;
  const double scatter = a.cc + b.cc - mean_c * (a.c + b.c);
  const double mean_w = count > 0 ? (a.w + b.w) / count : 0;
  return (a.wc + b.wc - mean_c * (a.w + b.w) + SLOPE_PRIOR * mean_w) /
         ((scatter > 0 ? scatter : 0) + SLOPE_PRIOR);
}

/* By the binomial theorem. `slope` is in the given unit. */
static void subtract_control(sarge_sums *sums, const double c[4], double slope, int32_t unit) {
  const int32_t larger = sums->unit > unit ? sums->unit : unit;
  const double b = -sarge_sums_in((sarge_sums){.unit = unit, .power = {slope}}, larger).power[0];
  *sums = sarge_sums_in(*sums, larger);
  const double *m = sums->mixed;
  sums->power[0] += b * c[0];
  sums->power[1] += b * (2 * m[0] + b * c[1]);
  sums->power[2] += b * (3 * m[3] + b * (3 * m[1] + b * c[2]));
  sums->power[3] += b * (4 * m[5] + b * (6 * m[4] + b * (4 * m[2] + b * c[3])));
}

/* Sums without one block are made from both ends, since taking a wild block away from the whole
 * would leave only rounding. */
void sarge_apply_control(sarge_tally *tally, int32_t first) {
  int32_t unit = 0;
  for (int32_t i = first; i <= tally->current; i++) {
    unit = tally->block[i].unit > unit ? tally->block[i].unit : unit;
  }
  regression_sums after[SARGE_TALLY_BLOCKS] = {{0, 0, 0, 0, 0}};
  for (int32_t i = tally->current; i > 0; i--) {
    after[i - 1] = after[i];
    if (i >= first) {
      add_block(&after[i - 1], tally, i, unit);
    }
  }
  regression_sums before = {0, 0, 0, 0, 0};
  for (int32_t i = 0; i <= tally->current; i++) {
    const double slope = slope_of(before, after[i]);
    if (i >= first) {
      add_block(&before, tally, i, unit);
    }
    if (tally->block[i].count > 0 && tally->control[i][1] > 0) {
      subtract_control(&tally->block[i], tally->control[i], slope, unit);
    }
  }
}
