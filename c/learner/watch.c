#include "learner/watch.h"

#include "kernel_input/scouts.h"

#include <float.h>
#include <math.h>

/* A block has this many calls and passing events. This many noisy ones in a row are news. */
#define BLOCK 512
#define BLOCK_PASSING 64
#define STRIKES 2
/* A block is noisy at three times the usual variance, plus this. That starts learning anew. But a
 * new target that does not keep its promise only gets another fit, so twice will do, plus less. */
#define LEAST_JUMP 0.03
#define LEAST_SHORTFALL 0.003
/* A tail is heavy if thousands of events have this many times the variance of a block. */
#define HEAVY_TAIL 3

static void add_to_block(sarge_watch *watch, double size) {
  watch->block.count += watch->block.count < SARGE_LONGEST_BLOCK;
  if (size > 0x1p-900 && size < 0x1p900 && watch->block.passing < SARGE_LONGEST_BLOCK) {
    if (watch->block.passing == 0 || size > 0x1p60 * watch->block.unit) { /* the rest was nothing */
      watch->block = (sarge_watch_block){
          .count = watch->block.count, .passing = watch->block.passing, .unit = size};
    }
    watch->block.passing++;
    const double over_unit = 1 / watch->block.unit; /* which need not wait for the size */
    const double x = size < 0x1p-60 * watch->block.unit ? 0x1p-60 : size * over_unit;
    sarge_add_to_scatter(&watch->block.scatter, x, 1);
  }
}

/* Returns whether the variance has jumped. */
static bool judge_block(sarge_watch *watch) {
  sarge_moments moments = sarge_moments_without(&watch->block.scatter, 2);
  moments.supply = watch->block.count;
  const double variance =
      watch->block.passing > 2 ? sarge_variance_of(moments) : SARGE_LONGEST_BLOCK;
  const bool judged = watch->blocks == SARGE_SETTLING_BLOCKS;
  const bool noisy = judged && variance > (watch->calm ? 3 * watch->variance + LEAST_JUMP
                                                       : 2 * watch->variance + LEAST_SHORTFALL);
  watch->noisy = noisy ? watch->noisy + (watch->noisy < SARGE_LONGEST_BLOCK) : 0;
  if (!noisy) { /* the geometric mean follows a steep fall */
    watch->variance =
        watch->blocks == 0 ? variance : sqrt((watch->variance + 1e-6) * (variance + 1e-6));
  }
  watch->calm = watch->calm || !noisy;
  watch->blocks += !judged;
  watch->block = (sarge_watch_block){0};
  return watch->noisy >= STRIKES + watch->jumps;
}

sarge_news sarge_watch_event(sarge_watch *watch, double size, double control, bool fed,
                             bool is_steady) {
  if (1 + control > SARGE_SCOUTS_RULE) { /* as the target alone would have weighed it */
    add_to_block(watch, size / (1 + control));
  }
  const bool jumped =
      fed && watch->block.count >= BLOCK &&
      (watch->block.passing >= BLOCK_PASSING || watch->block.count == SARGE_LONGEST_BLOCK) &&
      judge_block(watch);
  if (jumped && watch->calm && is_steady) {
    watch->jumps += watch->jumps < SARGE_MOST_JUMPS;
    return SARGE_CHANGED;
  }
  if (jumped || (watch->outlier > 0 && size > watch->outlier)) {
    watch->outlier = 0;
    watch->noisy = 0;
    return SARGE_SURPRISE;
  }
  return SARGE_NO_NEWS;
}

bool sarge_has_heavy_tail(const sarge_watch *watch, const sarge_sample *sample, int32_t count) {
  double unit = DBL_MIN;
  for (int32_t age = 0; age < count; age++) {
    const double size = fabs(sarge_past(sample, age)->contribution);
    unit = size > unit ? size : unit;
  }
  double sums[2] = {0, 0x1p-100};
  for (int32_t age = 0; age < count; age++) {
    sums[0] += fabs(sarge_past(sample, age)->contribution) / unit;
    sums[1] += 1 + sarge_past(sample, age)->control;
  }
  sarge_scatter scatter = {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}}};
  for (int32_t age = 0; age < count; age++) {
    const sarge_past_event *event = sarge_past(sample, age);
    if (!event->whole.is_blurred) {
      sarge_add_to_scatter(
          &scatter, fabs(event->contribution) / unit - sums[0] / sums[1] * event->control, 1);
    }
  }
  return sarge_variance_of(sarge_moments_without(&scatter, 2)) >
         HEAVY_TAIL * watch->variance + LEAST_SHORTFALL;
}

void sarge_watch_expect(sarge_watch *watch, double variance, double outlier) {
  watch->variance = fmin(fmax(watch->variance, variance + 1e-6), SARGE_LONGEST_BLOCK);
  watch->outlier = outlier;
  watch->calm = false;
  watch->noisy = 0;
  watch->block = (sarge_watch_block){0};
}
