/* The usual Monte Carlo estimates. */
#ifndef TEST_TALLY_H
#define TEST_TALLY_H

#include "check.h"

#include <math.h>

/* Statistical tests allow this many standard errors. */
#define MOST_SIGMAS 4.5

typedef struct {
  double count, sum, squares;
  double control, control_squares, products; /* sums of the calls' controls, if they are known */
} tally;

static inline void tally_add(tally *t, double value) {
  t->count += 1;
  t->sum += value;
  t->squares += value * value;
}

static inline void tally_add_controlled(tally *t, double value, double control) {
  tally_add(t, value);
  t->control += control;
  t->control_squares += control * control;
  t->products += control * value;
}

static inline double mean_of(tally t) { return t.sum / t.count; }

static inline double variance_of(tally t) {
  return fmax(t.squares / t.count - mean_of(t) * mean_of(t), 0);
}

/* Per call, and without what the controls explain: the variance behind the error of SARGERESULT. */
static inline double result_variance(tally t) {
  const double scatter = t.control_squares - t.control * t.control / t.count;
  const double shared = t.products - t.control * mean_of(t);
  return fmax(variance_of(t) - shared * shared / (scatter + 1) / t.count, 0);
}

static inline double relative_variance(tally t) {
  return result_variance(t) / mean_of(t) / mean_of(t);
}

static inline double error_of(tally t) { return sqrt(variance_of(t) / t.count); }

/* `uncertainty` is that of the expected value. Rounding is allowed for. */
static inline double pull(tally t, double expected, double uncertainty) {
  return (mean_of(t) - expected) / (hypot(error_of(t), uncertainty) + 1e-9 * fabs(expected));
}

#define CHECK_MEAN(t, expected) CHECK_NEAR(pull(t, expected, 0), 0, MOST_SIGMAS)
#define CHECK_SAME_MEAN(a, b) CHECK_NEAR(pull(a, mean_of(b), error_of(b)), 0, MOST_SIGMAS)

#endif
