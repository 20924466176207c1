#include "f77/comparison.h"

#include "kinematics.h"

#include <math.h>

const char *const sarge_observable_names[SARGE_OBSERVABLES] = {
    "volume", "|p| of 1", "|p|^2 of N", "cos theta of 1", "cos^2 theta of N",
    "px/|p| of 1", "px py/|p|^2 of N", "cos angle(1,2)", "integral"};

typedef struct {
  double sum, squares;
  double flat_squares; /* what a flat generator's squares would be */
} tally;

static sarge_status observe(const sarge_subject *subject, const sarge_dialect *dialect,
                            sarge_integrand *integrand, const double *p, double *value,
                            sarge_report *report) {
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
  sarge_translate_momenta(dialect, n, true, p, k);
  value[SARGE_INTEGRAL] = integrand(&n, k);
  if (!sarge_is_within(fabs(value[SARGE_INTEGRAL]), 1e120)) {
    return SARGE_FAIL(report, SARGE_BAD_ARGUMENT, "the integrand returned %g",
                      value[SARGE_INTEGRAL]);
  }
  return SARGE_OK;
}

static void add(tally *tallies, const double *value, double weight, double flat_weight) {
  for (int32_t i = 0; i < SARGE_OBSERVABLES; i++) {
    tallies[i].sum += weight * value[i];
    tallies[i].squares += (weight * value[i]) * (weight * value[i]);
    tallies[i].flat_squares += (weight * value[i]) * (flat_weight * value[i]);
  }
}

static double in_units(const sarge_comparison *result, double log_weight) {
  return exp(fmin(log_weight - result->log_unit, 60));
}

static sarge_estimate estimate(double sum, double squares, int32_t events) {
  const double mean = sum / events;
  return (sarge_estimate){mean, fmax(squares / events - mean * mean, 0)};
}

/* One event of the caller's routine, with its weight. False if it is broken. */
static bool their_event(sarge_generator *generator, const sarge_subject *subject,
                        const sarge_dialect *dialect, double *p, double *log_weight) {
  sarge_raw_event raw;
  sarge_call_subject(subject, &raw);
  sarge_translate_momenta(dialect, subject->n, false, raw.p, p);
  return sarge_check_momenta(subject->n, subject->et, p, &generator->report) == SARGE_OK &&
         sarge_translate_weight(dialect, raw.wt, log_weight);
}

sarge_status sarge_compare(sarge_generator *generator, const sarge_subject *subject,
                           const sarge_dialect *dialect, sarge_integrand *integrand, int32_t events,
                           sarge_comparison *result) {
  const int32_t n = subject->n;
  tally theirs[SARGE_OBSERVABLES] = {{0}};
  tally ours[SARGE_OBSERVABLES] = {{0}};
  result->sound = true;
  for (int32_t event = 0; event < events && result->sound; event++) {
    double p[4 * SARGE_MAX_PARTICLES];
    double value[SARGE_OBSERVABLES];
    double log_weight = 0;
    double log_density = 0;
    SARGE_TRY(sarge_event_log(generator, n, subject->et, subject->masses, p, &log_weight));
    SARGE_TRY(sarge_flat_density(generator, n, subject->et, subject->masses, p, &log_density));
    SARGE_TRY(observe(subject, dialect, integrand, p, value, &generator->report));
    result->log_unit = event == 0 ? -log_density : result->log_unit;
    add(ours, value, in_units(result, log_weight), in_units(result, -log_density));

    result->sound = their_event(generator, subject, dialect, p, &log_weight);
    if (result->sound) {
      SARGE_TRY(observe(subject, dialect, integrand, p, value, &generator->report));
      add(theirs, value, dialect->form == SARGE_UNIT ? 1 : in_units(result, log_weight), 0);
    }
  }
  /* Unit weights say nothing about the volume, so they borrow SARGE's. */
  const double scale = dialect->form == SARGE_UNIT ? ours[SARGE_VOLUME].sum / events : 1;
  for (int32_t i = 0; i < SARGE_OBSERVABLES; i++) {
    result->ours[i] = estimate(ours[i].sum, ours[i].squares, events);
    result->theirs[i] = estimate(scale * theirs[i].sum, scale * scale * theirs[i].squares, events);
  }
  /* A flat run that has not met the peaks underrates its own variance. SARGE's events know it. */
  const tally *integral = &ours[SARGE_INTEGRAL];
  if (integrand != sargeone_ && integrand != sargeone) {
    double *variance = &result->theirs[SARGE_INTEGRAL].variance;
    *variance = fmax(*variance, estimate(integral->sum, integral->flat_squares, events).variance);
  }
  return SARGE_OK;
}
