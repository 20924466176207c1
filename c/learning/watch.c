#include "learning/watch.h"

#include <math.h>

/* A step counts once it has lasted this many calls. */
#define LASTING 30
#define BLOCK 512
#define BLOCK_PASSING 64
#define STRIKES 2

static bool is_near(double a, double b, double tolerance) {
  return a == b || fabs(a - b) <= tolerance * b;
}

static bool are_alike(const sarge_conditions *a, const sarge_conditions *b) {
  return is_near(a->et, b->et, 0.02) && is_near(a->mass_sum, b->mass_sum, 0.02) &&
         is_near(a->cut, b->cut, 0.1) && a->axis == b->axis && a->peaks == b->peaks;
}

/* Conditions that change all the time are part of the integrand. */
static bool has_stepped(sarge_watch *watch, const sarge_conditions *conditions) {
  if (are_alike(conditions, &watch->usual)) {
    watch->steady += watch->steady < SARGE_STEADY_CALLS;
    watch->differing = 0;
  } else if (watch->steady < SARGE_STEADY_CALLS) {
    watch->usual = *conditions;
    watch->steady = 0;
  } else {
    watch->differing += watch->differing < LASTING;
  }
  return watch->differing >= LASTING;
}

static void add_to_block(sarge_watch *watch, double size) {
  watch->block.count += watch->block.count < SARGE_LONGEST_BLOCK;
  if (size > 0x1p-900 && size < 0x1p900 && watch->block.passing < SARGE_LONGEST_BLOCK) {
    const double unit = watch->block.unit = watch->block.passing++ == 0 ? size : watch->block.unit;
    const double x = size > 0x1p60 * unit ? 0x1p60 : size < 0x1p-60 * unit ? 0x1p-60 : size / unit;
    double *largest = watch->block.largest;
    double kept = x; /* the largest two are set aside, so that outliers alone decide nothing */
    if (x > largest[1]) {
      kept = largest[1];
      largest[1] = fmin(x, largest[0]);
      largest[0] = fmax(x, largest[0]);
    }
    watch->block.sum += kept;
    watch->block.squares += kept * kept;
  }
}

static sarge_verdict judge_block(sarge_watch *watch) {
  const double sum = watch->block.sum + 0x1p-100;
  const double mean = sum / watch->block.count * fmax(watch->block.unit, 0x1p-900);
  const double variance = watch->block.passing > 2
                              ? fmax(watch->block.squares * watch->block.count / (sum * sum) - 1, 0)
                              : SARGE_LONGEST_BLOCK;
  const bool judged = watch->blocks == SARGE_SETTLING_BLOCKS;
  const bool noisy = judged && variance > 3 * watch->variance + 0.03;
  const bool shifted = judged && watch->mean > 0 && watch->variance < 4 &&
                       (mean > 2 * watch->mean || watch->mean > 2 * mean);
  watch->noisy = noisy ? watch->noisy + 1 : 0;
  watch->shifted = shifted ? watch->shifted + 1 : 0;
  if (!noisy) { /* the geometric mean follows a steep fall */
    watch->variance =
        watch->blocks == 0 ? variance : sqrt((watch->variance + 1e-6) * (variance + 1e-6));
  }
  watch->blocks += !judged;
  const bool rescaled = watch->shifted >= STRIKES;
  if (!shifted || rescaled) {
    watch->mean = mean;
    watch->shifted = 0;
  }
  return watch->noisy >= STRIKES ? SARGE_CHANGED : rescaled ? SARGE_RESCALED : SARGE_UNCHANGED;
}

sarge_verdict sarge_watch_event(sarge_watch *watch, const sarge_conditions *conditions, double size,
                                bool fed) {
  sarge_verdict verdict = has_stepped(watch, conditions) && fed ? SARGE_CHANGED : SARGE_UNCHANGED;
  add_to_block(watch, size);
  if (watch->block.count >= BLOCK && fed && verdict == SARGE_UNCHANGED &&
      (watch->block.passing >= BLOCK_PASSING || watch->block.count == SARGE_LONGEST_BLOCK)) {
    verdict = judge_block(watch);
    watch->block = (sarge_watch){0}.block;
  }
  if (verdict == SARGE_CHANGED) {
    *watch = (sarge_watch){.usual = *conditions};
  }
  return verdict;
}

void sarge_watch_expect(sarge_watch *watch, double variance) {
  watch->variance = fmin(fmax(watch->variance, variance + 1e-6), SARGE_LONGEST_BLOCK);
  watch->mean = 0;
  watch->noisy = 0;
  watch->block = (sarge_watch){0}.block;
}
