#include "results/summary.h"

#include "results/control.h"

#include <float.h>
#include <math.h>

#define LEAST_PASSING 100
/* The effective number of events in the variance. Below it, the error is off by a third or more. */
#define LEAST_CARRIERS 3
/* The calls are compared in about this many stretches. */
#define STRETCHES_COMPARED 16
/* Pulls that chance gives once in 10,000 runs, and once in 2000. */
#define PULL_TO_DOUBT 4
#define PULL_TO_WARN 3.5

static int64_t larger_count(int64_t a, int64_t b) { return a > b ? a : b; }

/* The first block that starts no earlier than this call. */
static int32_t block_from(const sarge_tally *tally, int64_t call) {
  int32_t block = 0;
  for (int64_t passed = 0; passed < call && block <= tally->current; block++) {
    passed += tally->block[block].count;
  }
  return block;
}

static sarge_sums sum_of_blocks(const sarge_tally *tally, int32_t first, int32_t end) {
  sarge_sums sums = {0};
  for (int32_t i = first; i < end && i <= tally->current; i++) {
    sarge_add_sums(&sums, tally->block[i]);
  }
  return sums;
}

static int32_t first_counted(const sarge_tally *tally, const sarge_milestones *milestones) {
  const int64_t wanted = larger_count(milestones->warm_up, tally->calls / 16);
  const int64_t most = tally->calls / 2;
  const int32_t by_number =
      milestones->warm_up > 0 ? block_from(tally, (wanted < most ? wanted : most) + 1) - 1 : 0;
  const int32_t by_peak = block_from(tally, milestones->restart);
  const bool measured =
      sum_of_blocks(tally, by_peak, SARGE_TALLY_BLOCKS).count >= SARGE_LEAST_EVENTS;
  return measured && by_peak > by_number ? by_peak : by_number;
}

/* Empties the blocks of the pause. Other blocks keep their places, so calls must be turned into
 * blocks before this. */
static void leave_out_pause(sarge_tally *tally, const sarge_milestones *milestones) {
  const int64_t halfway = (milestones->pause_from + tally->calls) / 2;
  const int32_t end =
      block_from(tally, (milestones->pause_to < halfway ? milestones->pause_to : halfway) + 1) - 1;
  for (int32_t block = block_from(tally, milestones->pause_from); block < end; block++) {
    tally->block[block] = (sarge_sums){0};
  }
}

static double mean_of_sums(const sarge_sums *sums) { return sums->power[0] / (double)sums->count; }

static double variance_of_sums(const sarge_sums *sums) {
  const double squares = sums->power[1] - sums->power[0] * mean_of_sums(sums);
  return squares > 0 && sums->count > 1 ? squares / (double)(sums->count - 1) : 0;
}

/* Below this variance, rounding decides. */
static double noise_of(const sarge_sums *sums) {
  return 1e-9 * sums->power[1] / (double)sums->count + 0x1p-900;
}

/* From the unit of the sums to the caller's. */
static double in_callers_unit(const sarge_sums *sums, double x) {
  int exponent = 0;
  (void)frexp(x, &exponent);
  return exponent + sums->unit - 1023 > DBL_MAX_EXP ? copysign(DBL_MAX, x)
                                                    : ldexp(x, sums->unit - 1023);
}

static double error_of_sums(const sarge_sums *sums) {
  return in_callers_unit(sums, sqrt(variance_of_sums(sums) / (double)sums->count));
}

static bool few_carry_variance(const sarge_sums *sums) {
  const double m = mean_of_sums(sums);
  const double *p = sums->power;
  const double squares = variance_of_sums(sums) * (double)sums->count;
  const double fourths = p[3] - 4 * m * p[2] + 6 * m * m * p[1] - 3 * m * m * m * p[0];
  return variance_of_sums(sums) > 1e4 * noise_of(sums) &&
         squares * squares < LEAST_CARRIERS * fourths;
}

/* Whether one such contribution would outweigh the whole variance. */
static bool would_carry_variance(const sarge_sums *sums, double size) {
  const double scatter =
      sqrt((variance_of_sums(sums) + 1e4 * noise_of(sums)) * (double)sums->count);
  return size > in_callers_unit(sums, 2 * fabs(mean_of_sums(sums)) + scatter);
}

/* Each call that has failed is taken to be worth the root mean square of those that have passed. */
static bool failures_matter(const sarge_tally *tally, const sarge_sums *plain,
                            const sarge_sums *counted) {
  const double share = (double)tally->failed / (double)tally->calls;
  return share * share * sarge_sums_in(*plain, counted->unit).power[1] / (double)counted->passing >
         variance_of_sums(counted) / (double)counted->count;
}

/* A stretch that has missed the large events has a small variance of its own, so it gets at least
 * that of the counted calls. `within` says whether it is one of the calls that it is compared with.
 */
static double pull_of_stretch(sarge_sums stretch, sarge_sums all, bool within) {
  const int32_t unit = stretch.unit > all.unit ? stretch.unit : all.unit;
  stretch = sarge_sums_in(stretch, unit);
  all = sarge_sums_in(all, unit);
  const double variance = variance_of_sums(&all) + noise_of(&all);
  const double spread = fmax(variance_of_sums(&stretch), variance) / (double)stretch.count +
                        (within ? 0 : variance / (double)all.count);
  return (mean_of_sums(&stretch) - mean_of_sums(&all)) / sqrt(spread) *
         (mean_of_sums(&all) < 0 ? -1 : 1);
}

/* Calls that were left out are compared too. Those before the last gain may be low, but not high.
 */
static bool stretches_disagree(const sarge_tally *tally, int32_t first, int32_t learnt,
                               const sarge_sums *counted) {
  const int32_t start = learnt < first ? learnt : first;
  const int32_t length = (tally->current - start) / STRETCHES_COMPARED + 1;
  double chi2 = 0;
  double stretches = 0;
  for (int32_t i = start; i <= tally->current; i += length) {
    const sarge_sums stretch = sum_of_blocks(tally, i, i + length);
    if (stretch.count >= SARGE_FIRST_BLOCK) {
      const double pull = fmin(fabs(pull_of_stretch(stretch, *counted, i >= first)), 1e3);
      chi2 += pull * pull;
      stretches++;
    }
  }
  return chi2 > 14 + 2.2 * stretches || /* by chance, once in 10,000 runs */
         (sum_of_blocks(tally, 0, start).count > 0 &&
          pull_of_stretch(sum_of_blocks(tally, 0, start), *counted, false) > PULL_TO_DOUBT);
}

sarge_summary sarge_summarise(const sarge_tally *tally, const sarge_milestones *milestones,
                              sarge_doubt doubt, double largest_call) {
  if (tally->calls == 0) {
    return (sarge_summary){.trust = SARGE_TOO_FEW_EVENTS};
  }
  const int32_t first = first_counted(tally, milestones);
  sarge_tally unpaused = *tally;
  if (milestones->pause_from >= sum_of_blocks(tally, 0, first).count) {
    leave_out_pause(&unpaused, milestones);
  }
  const sarge_sums plain = sum_of_blocks(&unpaused, first, SARGE_TALLY_BLOCKS);
  sarge_apply_control(&unpaused, first);
  const sarge_sums counted = sum_of_blocks(&unpaused, first, SARGE_TALLY_BLOCKS);
  const sarge_sums all = sum_of_blocks(tally, 0, SARGE_TALLY_BLOCKS);
  const double mean = mean_of_sums(&counted);
  const double variance = variance_of_sums(&counted);
  sarge_summary s = {.mean = in_callers_unit(&counted, mean),
                     .error = error_of_sums(&counted),
                     .variance = variance / (mean * mean + 0x1p-100 * variance + 0x1p-900),
                     .count = counted.count,
                     .failed = tally->failed,
                     .plain_mean = in_callers_unit(&all, mean_of_sums(&all)),
                     .plain_error = error_of_sums(&all)};
  s.plain_disagrees =
      first > 0 && fabs(s.plain_mean / 2 - s.mean / 2) > s.plain_error / 2 &&
      fabs(pull_of_stretch(sum_of_blocks(tally, 0, first), plain, false)) > PULL_TO_WARN;
  if (counted.count < SARGE_LEAST_EVENTS || counted.passing < LEAST_PASSING) {
    s.trust = SARGE_TOO_FEW_EVENTS;
  } else if (sarge_shares_feedback(tally)) {
    s.trust = SARGE_SHARED_FEEDBACK;
  } else if (doubt.trust != SARGE_TRUSTED) {
    s.trust = doubt.trust;
    s.why = doubt.why;
  } else if (failures_matter(tally, &plain, &counted)) {
    s.trust = SARGE_UNCHECKED;
    s.why = "calls whose W was not finite could hold more than the error";
  } else if (sum_of_blocks(tally, 0, first).count < milestones->peak_adopted) {
    s.trust = SARGE_STILL_LEARNING;
  } else if (few_carry_variance(&counted) || would_carry_variance(&counted, largest_call)) {
    s.trust = SARGE_HEAVY_TAIL;
  } else if (stretches_disagree(&unpaused, first, block_from(tally, milestones->last_gain),
                                &counted)) {
    s.trust = SARGE_PARTS_DISAGREE;
  }
  return s;
}
