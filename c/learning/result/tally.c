#include "learning/result/tally.h"

#include <float.h>
#include <math.h>

#define LEAST_EVENTS 500
/* Fewer events before a change are taken for those of a scan that has started anew. */
#define LEAST_FORMER 2000
#define LEAST_PASSING 100
/* The effective number of events in the variance. Below it, the error is off by a third or more. */
#define LEAST_CARRIERS 3

static void add_sums(sarge_sums *to, const sarge_sums *from) {
  to->count += from->count;
  to->passing += from->passing;
  for (int32_t k = 0; k < 4; k++) {
    to->power[k] += from->power[k];
  }
}

static int32_t exponent_of(double x) { return (int32_t)(sarge_bits(x) >> 52 & 0x7FF); }

/* x 2^octaves, but neither too small nor too large for a normal number. */
static double shifted(double x, int32_t octaves) {
  const int32_t exponent = exponent_of(x) + octaves;
  if (exponent_of(x) == 0 || exponent < 1) {
    return 0;
  }
  return exponent > 2046 ? copysign(DBL_MAX, x)
                         : sarge_from_bits(sarge_bits(x) + ((uint64_t)(int64_t)octaves << 52));
}

static void shift_sums(sarge_sums *sums, int32_t octaves) {
  for (int32_t k = 0; k < 4; k++) {
    sums->power[k] = shifted(sums->power[k], (k + 1) * octaves);
  }
}

static void raise_unit(sarge_tally *tally, int32_t unit) {
  for (int32_t i = 0; i <= tally->current; i++) {
    shift_sums(&tally->part[i], tally->unit - unit);
  }
  shift_sums(&tally->warm_up, tally->unit - unit);
  shift_sums(&tally->former, tally->unit - unit);
  tally->unit = unit;
}

static void start_part(sarge_tally *tally) {
  if (++tally->current == SARGE_TALLY_PARTS) {
    for (int32_t i = 1; i < SARGE_TALLY_PARTS; i++) {
      add_sums(&tally->part[i / 2], &tally->part[i]);
      tally->part[i] = (sarge_sums){0};
    }
    tally->current = SARGE_TALLY_PARTS / 2;
    tally->doublings++;
  }
}

void sarge_tally_add(sarge_tally *tally, double contribution) {
  if (tally->part[tally->current].count >> tally->doublings >= SARGE_FIRST_PART) {
    start_part(tally);
  }
  const int32_t exponent = exponent_of(contribution);
  if (tally->unit == 0 || exponent > tally->unit + SARGE_MOST_OCTAVES) {
    raise_unit(tally, exponent);
  }
  const double x =
      exponent < tally->unit + SARGE_LEAST_OCTAVES ? 0 : shifted(contribution, 1023 - tally->unit);
  sarge_sums *sums = &tally->part[tally->current];
  sums->count++;
  sums->passing += exponent > 0;
  sums->power[0] += x;
  sums->power[1] += x * x;
  sums->power[2] += x * x * x;
  sums->power[3] += (x * x) * (x * x);
}

static sarge_sums counted(const sarge_tally *tally) {
  sarge_sums all = {0};
  for (int32_t i = 0; i <= tally->current; i++) {
    add_sums(&all, &tally->part[i]);
  }
  return all;
}

void sarge_tally_end_warm_up(sarge_tally *tally) {
  *tally = (sarge_tally){.unit = tally->unit, .warm_up = counted(tally), .former = tally->former};
}

static double mean_of(const sarge_sums *sums) { return sums->power[0] / (double)sums->count; }

static double variance_of(const sarge_sums *sums) {
  const double squares = sums->power[1] - sums->power[0] * mean_of(sums);
  return squares > 0 && sums->count > 1 ? squares / (double)(sums->count - 1) : 0;
}

void sarge_tally_note_change(sarge_tally *tally) {
  sarge_tally_end_warm_up(tally);
  if (tally->warm_up.count > LEAST_FORMER && tally->warm_up.count > tally->former.count) {
    tally->former = tally->warm_up;
  }
}

/* Below this variance, rounding decides. */
static double noise_of(const sarge_sums *sums) {
  return 1e-9 * sums->power[1] / (double)sums->count + 0x1p-900;
}

static bool few_carry_variance(const sarge_sums *sums) {
  const double m = mean_of(sums);
  const double *p = sums->power;
  const double squares = variance_of(sums) * (double)sums->count;
  const double fourths = p[3] - 4 * m * p[2] + 6 * m * m * p[1] - 3 * m * m * m * p[0];
  return variance_of(sums) > 1e4 * noise_of(sums) && squares * squares < LEAST_CARRIERS * fourths;
}

/* The squared pull of a part against the whole. One that has missed the large events has a small
 * variance of its own, so it gets at least that of the whole. */
static double squared_pull(const sarge_sums *part, const sarge_sums *all, bool within) {
  const double variance = fmax(variance_of(part), variance_of(all)) + noise_of(all);
  const double difference = mean_of(part) - mean_of(all);
  const double shares = 1 / (double)part->count + (within ? 0 : 1 / (double)all->count);
  return fmin(difference * difference, 0x1p100 * variance) / (variance * shares);
}

static bool parts_disagree(const sarge_tally *tally, const sarge_sums *all) {
  double chi2 = 0;
  for (int32_t i = 0; i <= tally->current; i++) {
    chi2 += tally->part[i].count >= SARGE_FIRST_PART ? squared_pull(&tally->part[i], all, true) : 0;
  }
  return chi2 > 14 + 2.2 * tally->current || /* by chance, once in 10,000 runs */
         (tally->former.count > 0 && squared_pull(&tally->former, all, false) > 16);
}

sarge_summary sarge_tally_estimate(const sarge_tally *tally, bool still_learning) {
  sarge_sums all = counted(tally);
  if (all.count < LEAST_EVENTS && tally->warm_up.count > 0) {
    add_sums(&all, &tally->warm_up);
    still_learning = true;
  }
  if (all.count == 0) {
    return (sarge_summary){.trust = SARGE_TOO_FEW_EVENTS};
  }
  const double mean = mean_of(&all);
  const double variance = variance_of(&all);
  return (sarge_summary){.mean = shifted(mean, tally->unit - 1023),
                         .error = shifted(sqrt(variance / (double)all.count), tally->unit - 1023),
                         .variance = variance / (mean * mean + 0x1p-100 * variance + 0x1p-900),
                         .count = all.count,
                         .trust = all.count < LEAST_EVENTS || all.passing < LEAST_PASSING
                                      ? SARGE_TOO_FEW_EVENTS
                                  : still_learning              ? SARGE_STILL_LEARNING
                                  : few_carry_variance(&all)    ? SARGE_HEAVY_TAIL
                                  : parts_disagree(tally, &all) ? SARGE_PARTS_DISAGREE
                                                                : SARGE_TRUSTED};
}
