/* The usual Monte Carlo estimates. */
#ifndef TEST_TALLY_H
#define TEST_TALLY_H

#include "check.h"

#include <math.h>

/* Statistical tests allow this many standard errors. */
#define MOST_SIGMAS 4.5

typedef struct {
  double count, sum, squares;
} tally;

static inline void tally_add(tally *t, double value) {
  t->count += 1;
  t->sum += value;
  t->squares += value * value;
}

static inline double mean_of(tally t) { return t.sum / t.count; }

static inline double variance_of(tally t) {
  return fmax(t.squares / t.count - mean_of(t) * mean_of(t), 0);
}

static inline double relative_variance(tally t) { return variance_of(t) / mean_of(t) / mean_of(t); }

static inline double error_of(tally t) { return sqrt(variance_of(t) / t.count); }

/* `uncertainty` is that of the expected value. Rounding is allowed for. */
static inline double pull(tally t, double expected, double uncertainty) {
  return (mean_of(t) - expected) / (hypot(error_of(t), uncertainty) + 1e-9 * fabs(expected));
}

#define CHECK_MEAN(t, expected) CHECK_NEAR(pull(t, expected, 0), 0, MOST_SIGMAS)
#define CHECK_SAME_MEAN(a, b) CHECK_NEAR(pull(a, mean_of(b), error_of(b)), 0, MOST_SIGMAS)

#endif
