#include "results/tally.h"

/* A contribution this far below the unit adds nothing, and its fourth power would underflow. */
#define LEAST_OCTAVES (-200)
/* By chance, this many distances share a divisor, or this many expected neighbours stay away, less
 * than once in 10^10 runs. */
#define TELLING_RHYTHM 40

static int32_t exponent_of(double x) { return (int32_t)(sarge_bits(x) >> 52 & 0x7FF); }

/* x 2^octaves, or 0 below the normal numbers. It raises no floating-point flag. */
static double shifted(double x, int32_t octaves) {
  return exponent_of(x) == 0 || exponent_of(x) + octaves < 1
             ? 0
             : sarge_from_bits(sarge_bits(x) + ((uint64_t)(int64_t)octaves << 52));
}

sarge_sums sarge_sums_in(sarge_sums sums, int32_t unit) {
  for (int32_t k = 0; k < 4; k++) {
    sums.power[k] = shifted(sums.power[k], (k + 1) * (sums.unit - unit));
  }
  for (int32_t k = 0; k < SARGE_MIXED_SUMS; k++) {
    static const int32_t power_of_w[SARGE_MIXED_SUMS] = {1, 1, 1, 2, 2, 3};
    sums.mixed[k] = shifted(sums.mixed[k], power_of_w[k] * (sums.unit - unit));
  }
  sums.unit = unit;
  return sums;
}

void sarge_add_sums(sarge_sums *to, sarge_sums from) {
  const int32_t unit = to->unit > from.unit ? to->unit : from.unit;
  *to = sarge_sums_in(*to, unit);
  from = sarge_sums_in(from, unit);
  to->count += from.count;
  to->passing += from.passing;
  for (int32_t k = 0; k < 4; k++) {
    to->power[k] += from.power[k];
  }
  for (int32_t k = 0; k < SARGE_MIXED_SUMS; k++) {
    to->mixed[k] += from.mixed[k];
  }
}

static void start_block(sarge_tally *tally) {
  if (++tally->current == SARGE_TALLY_BLOCKS) {
    for (int32_t i = 1; i < SARGE_TALLY_BLOCKS; i++) {
      sarge_add_sums(&tally->block[i / 2], tally->block[i]);
      tally->block[i] = (sarge_sums){0};
      for (int32_t k = 0; k < 4; k++) {
        tally->control[i / 2][k] += tally->control[i][k];
        tally->control[i][k] = 0;
      }
    }
    tally->current = SARGE_TALLY_BLOCKS / 2;
    tally->doublings++;
  }
}

int64_t sarge_common_divisor(int64_t a, int64_t b) {
  while (b != 0 && a != 1) {
    const int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

static void note_feedback(sarge_rhythm *rhythm) {
  rhythm->period = sarge_common_divisor(rhythm->period, rhythm->fed > 0 ? rhythm->since : 0);
  rhythm->adjacent += rhythm->fed > 0 && rhythm->since == 1;
  rhythm->fed++;
  rhythm->since = 0;
}

/* The contribution in the unit of the sums, which is first raised if it must be. */
static double in_unit(sarge_sums *sums, double contribution) {
  const uint64_t size = sarge_bits(contribution) & INT64_MAX;
  const int32_t exponent = exponent_of(contribution) + (size != 0 && size < UINT64_C(1) << 52);
  if (sums->unit == 0 || exponent > sums->unit + SARGE_MOST_OCTAVES - 2) {
    *sums = sarge_sums_in(*sums, exponent);
  }
  if (size == 0 || exponent < sums->unit + LEAST_OCTAVES) {
    return 0;
  }
  if (exponent_of(contribution) == 0) { /* subnormal: its bits count units of 2^-1074 */
    const double whole = (double)(int64_t)size;
    return shifted(sarge_bits(contribution) >> 63 ? -whole : whole, -51 - sums->unit);
  }
  return shifted(contribution, 1023 - sums->unit);
}

void sarge_add_contribution(sarge_sums *sums, double contribution, double control) {
  const double x = in_unit(sums, contribution);
  sums->passing += sarge_bits(contribution) << 1 != 0;
  sums->power[0] += x;
  sums->power[1] += x * x;
  sums->power[2] += x * x * x;
  sums->power[3] += (x * x) * (x * x);
  if (control != 0) {
    const double both = x * control;
    const double mixed[SARGE_MIXED_SUMS] = {both,     both * control, both * control * control,
                                            both * x, both * both,    both * x * x};
    for (int32_t k = 0; k < SARGE_MIXED_SUMS; k++) {
      sums->mixed[k] += mixed[k];
    }
  }
}

int32_t sarge_block_of_call(const sarge_tally *tally, int64_t call) {
  int32_t block = tally->current;
  for (int64_t start = tally->calls; block > 0 && (start -= tally->block[block].count) > call;) {
    block--;
  }
  return block;
}

void sarge_tally_amend(sarge_tally *tally, int64_t call, double contribution, double control) {
  sarge_add_contribution(&tally->block[sarge_block_of_call(tally, call)], contribution, control);
  tally->rhythm.adjacent++; /* its calls are events of their own, whatever the rhythm had been */
}

void sarge_tally_add(sarge_tally *tally, double contribution, double control, bool fed) {
  if (tally->block[tally->current].count >> tally->doublings >= SARGE_FIRST_BLOCK) {
    start_block(tally);
  }
  tally->block[tally->current].count++;
  sarge_add_contribution(&tally->block[tally->current], contribution, control);
  if (control != 0) {
    double *sum = tally->control[tally->current];
    sum[0] += control;
    sum[1] += control * control;
    sum[2] += control * control * control;
    sum[3] += (control * control) * (control * control);
  }
  tally->calls++;
  tally->rhythm.since++;
  if (fed) {
    note_feedback(&tally->rhythm);
  }
}

bool sarge_shares_feedback(const sarge_tally *tally) {
  const sarge_rhythm *rhythm = &tally->rhythm;
  const double fed = (double)rhythm->fed;
  return rhythm->adjacent == 0 && rhythm->fed > TELLING_RHYTHM &&
         (rhythm->period > 1 || fed * fed > TELLING_RHYTHM * (double)tally->calls);
}
