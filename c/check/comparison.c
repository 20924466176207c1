#include "check/comparison.h"

#include "base/kinematics.h"

#include <math.h>

const char *const sarge_observable_names[SARGE_OBSERVABLES] = {
    "volume",      "|p| of 1",         "|p|^2 of N",     "cos theta of 1", "cos^2 theta of N",
    "px/|p| of 1", "px py/|p|^2 of N", "cos angle(1,2)", "integral"};

typedef struct {
  double sum, squares;
} tally;

/* All observables but the integral. */
static void observe(const sarge_subject *subject, const double *p, double *value) {
  const int32_t n = subject->n;
  double k[4 * SARGE_MAX_PARTICLES];
  sarge_remove_masses(n, subject->et, p, k);
  const double *first = k;
  const double *last = k + (ptrdiff_t)4 * (n - 1);
  const double size1 = fmax(first[3], 1e-100);
  const double size2 = fmax(k[7], 1e-100);
  const double size_n = fmax(last[3], 1e-100);
  value[SARGE_VOLUME] = 1;
  value[1] = first[3];
  value[2] = last[3] * last[3];
  value[3] = first[2] / size1;
  value[4] = last[2] * last[2] / (size_n * size_n);
  value[5] = first[0] / size1;
  value[6] = last[0] * last[1] / (size_n * size_n);
  value[7] = (k[0] * k[4] + k[1] * k[5] + k[2] * k[6]) / (size1 * size2);
}

static sarge_status evaluate(const sarge_subject *subject, const sarge_dialect *dialect,
                             const double *p, double *value, sarge_failure *failure) {
  double their_layout[4 * SARGE_MAX_PARTICLES];
  const int32_t n = subject->n;
  sarge_translate_momenta(dialect, n, true, p, their_layout);
  *value = subject->integrand(&n, their_layout);
  if (!sarge_is_within(fabs(*value), 1e120)) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "the integrand returned %g", *value);
  }
  return SARGE_OK;
}

static void add(tally *tallies, const double *value, int32_t count, double weight) {
  for (int32_t i = 0; i < count; i++) {
    tallies[i].sum += weight * value[i];
    tallies[i].squares += (weight * value[i]) * (weight * value[i]);
  }
}

static double in_units(const sarge_comparison *result, double log_weight) {
  return exp(fmin(log_weight - result->log_unit, 60));
}

static sarge_measurement estimate(double sum, double squares, int32_t events) {
  const double mean = sum / events;
  return (sarge_measurement){mean, fmax(squares / events - mean * mean, 0)};
}

/* One event of the caller's routine, with its weight. False if it is broken. */
static bool their_event(sarge_generator *generator, const sarge_subject *subject,
                        const sarge_dialect *dialect, double *p, double *log_weight) {
  sarge_raw_event raw;
  sarge_call_subject(subject, &raw);
  sarge_translate_momenta(dialect, subject->n, false, raw.p, p);
  return sarge_check_momenta(subject->n, subject->et, p, &generator->failure) == SARGE_OK &&
         sarge_translate_weight(dialect, raw.wt, log_weight);
}

/* Adds one of SARGE's events to the integral, and to the squares that flat events would have. */
static sarge_status add_to_integral(sarge_generator *hinted, const sarge_subject *subject,
                                    const sarge_dialect *dialect, const sarge_comparison *units,
                                    tally *integral, double *flat_squares) {
  double p[4 * SARGE_MAX_PARTICLES];
  double log_weight = 0;
  double log_density = 0;
  double value = 0;
  SARGE_TRY(sarge_event_log(hinted, subject->n, subject->et, subject->masses, p, &log_weight));
  SARGE_TRY(sarge_flat_density(hinted, subject->n, subject->et, subject->masses, p, &log_density));
  SARGE_TRY(evaluate(subject, dialect, p, &value, &hinted->failure));
  const double weight = in_units(units, log_weight);
  add(integral, &value, 1, weight);
  *flat_squares += (weight * value) * (in_units(units, -log_density) * value);
  return SARGE_OK;
}

sarge_status sarge_compare(sarge_generator *hinted, sarge_generator *plain,
                           const sarge_subject *subject, const sarge_dialect *dialect,
                           int32_t events, sarge_comparison *result) {
  const int32_t n = subject->n;
  tally theirs[SARGE_OBSERVABLES] = {{0, 0}};
  tally ours[SARGE_OBSERVABLES] = {{0, 0}};
  double flat_squares = 0;
  result->sound = true;
  for (int32_t event = 0; event < events && result->sound; event++) {
    double p[4 * SARGE_MAX_PARTICLES];
    double value[SARGE_OBSERVABLES];
    double log_weight = 0;
    SARGE_TRY(sarge_event_log(plain, n, subject->et, subject->masses, p, &log_weight));
    if (event == 0) {
      double log_density = 0;
      SARGE_TRY(sarge_flat_density(hinted, n, subject->et, subject->masses, p, &log_density));
      result->log_unit = -log_density;
    }
    observe(subject, p, value);
    add(ours, value, SARGE_INTEGRAL, in_units(result, log_weight));
    if (sarge_has_integrand(subject)) {
      SARGE_TRY(
          add_to_integral(hinted, subject, dialect, result, &ours[SARGE_INTEGRAL], &flat_squares));
    }

    result->sound = their_event(hinted, subject, dialect, p, &log_weight);
    if (result->sound) {
      observe(subject, p, value);
      SARGE_TRY(evaluate(subject, dialect, p, &value[SARGE_INTEGRAL], &hinted->failure));
      add(theirs, value, SARGE_OBSERVABLES,
          dialect->form == SARGE_UNIT ? 1 : in_units(result, log_weight));
    }
  }
  /* Unit weights say nothing about the volume, so they borrow SARGE's, and its error. */
  const sarge_measurement volume =
      estimate(ours[SARGE_VOLUME].sum, ours[SARGE_VOLUME].squares, events);
  for (int32_t i = 0; i < SARGE_OBSERVABLES; i++) {
    const sarge_measurement e = estimate(theirs[i].sum, theirs[i].squares, events);
    const sarge_measurement scaled = {e.mean * volume.mean, e.variance * volume.mean * volume.mean +
                                                                e.mean * e.mean * volume.variance};
    result->ours[i] = estimate(ours[i].sum, ours[i].squares, events);
    result->theirs[i] = dialect->form == SARGE_UNIT ? scaled : e;
  }
  /* A flat run that has not met the peaks underrates its own variance. SARGE's events know it. */
  double *variance = &result->theirs[SARGE_INTEGRAL].variance;
  *variance = fmax(*variance, estimate(ours[SARGE_INTEGRAL].sum, flat_squares, events).variance);
  return SARGE_OK;
}
