#include "check/dialect.h"

#include "arithmetic/elementary.h"
#include "sampling/rambo.h"

#include <math.h>

/* Some routines have pi, or their random numbers, in single precision. */
#define TOLERANCE 1e-4

void sarge_call_subject(const sarge_subject *subject, sarge_raw_event *event) {
  /* Copies, since a routine may write to any of its arguments. */
  int32_t n = subject->n;
  double et = subject->et;
  double masses[SARGE_MAX_PARTICLES] = {0};
  memcpy(masses, subject->masses, sizeof *masses * (size_t)n);
  memset(event->p, 0, sizeof *event->p * 4 * (size_t)n);
  event->wt = 0;
  int32_t weighted = 0;
  subject->rambo(&n, &et, masses, event->p, &event->wt, &weighted);
}

double sarge_subject_log_weight(sarge_generator *generator, const sarge_subject *subject,
                                const double *p) {
  sarge_job job;
  (void)sarge_start_job(generator, subject->n, subject->masses, &job); /* checked before */
  job.et = &subject->et;
  return sarge_rambo_log_weight(&job, p);
}

void sarge_translate_momenta(const sarge_dialect *dialect, int32_t n, bool back, const double *from,
                             double *to) {
  const int32_t shift = !dialect->energy_first ? 0 : back ? 3 : 1;
  for (int32_t i = 0; i < 4 * n; i++) {
    to[i] = from[i - i % 4 + (i + shift) % 4];
  }
}

bool sarge_translate_weight(const sarge_dialect *dialect, double wt, double *log_weight) {
  if (!sarge_is_finite(wt) || (dialect->form != SARGE_LOGARITHM && wt <= 0)) {
    return false;
  }
  const double stated = dialect->form == SARGE_LOGARITHM ? wt
                        : dialect->form == SARGE_INVERSE ? -log(wt)
                                                         : log(wt);
  *log_weight = stated - dialect->two_pi * log(2 * PI);
  return true;
}

static bool is_valid(const sarge_subject *subject, const double *p) {
  double total[4] = {0, 0, 0, -1};
  for (int32_t i = 0; i < subject->n; i++, p += 4) {
    const double mass = subject->masses[i] / subject->et;
    double shell = -mass * mass;
    for (int32_t axis = 0; axis < 4; axis++) {
      if (!sarge_is_finite(p[axis]) || 0.5 * fabs(p[axis]) > subject->et) {
        return false;
      }
      const double component = p[axis] / subject->et;
      total[axis] += component;
      shell += (axis == 3 ? 1 : -1) * component * component;
    }
    if (fabs(shell) > TOLERANCE || p[3] < 0) {
      return false;
    }
  }
  return fabs(total[0]) + fabs(total[1]) + fabs(total[2]) + fabs(total[3]) < TOLERANCE;
}

static bool layout_fits(const sarge_dialect *dialect, const sarge_subject *subject,
                        const sarge_raw_event *events, int32_t count) {
  bool fits = true;
  for (int32_t i = 0; i < count; i++) {
    double p[4 * SARGE_MAX_PARTICLES] = {0};
    sarge_translate_momenta(dialect, subject->n, false, events[i].p, p);
    fits = fits && is_valid(subject, p);
  }
  return fits;
}

/* The logarithm of the event's weight in the dialect, over RAMBO's at its momenta. */
static bool log_ratio(sarge_generator *generator, const sarge_dialect *dialect,
                      const sarge_subject *subject, const sarge_raw_event *event, double *ratio) {
  double p[4 * SARGE_MAX_PARTICLES];
  sarge_translate_momenta(dialect, subject->n, false, event->p, p);
  if (!sarge_translate_weight(dialect, event->wt, ratio)) {
    return false;
  }
  *ratio -= sarge_subject_log_weight(generator, subject, p);
  return true;
}

/* Whether the dialect's form, with some power of 2 pi, gives RAMBO's weight for every event. */
static bool form_fits(sarge_generator *generator, sarge_dialect *dialect,
                      const sarge_subject *subject, const sarge_raw_event *events, int32_t count) {
  double ratio = 0;
  dialect->two_pi = 0;
  if (!log_ratio(generator, dialect, subject, &events[0], &ratio) ||
      fabs(ratio) > (3 * subject->n + 0.5) * log(2 * PI)) {
    return false;
  }
  dialect->two_pi = (int32_t)lround(ratio / log(2 * PI));
  for (int32_t i = 0; i < count; i++) {
    if (!log_ratio(generator, dialect, subject, &events[i], &ratio) || fabs(ratio) > TOLERANCE) {
      return false;
    }
  }
  return true;
}

sarge_dialect sarge_find_dialect(sarge_generator *generator, const sarge_subject *subject,
                                 const sarge_raw_event *events, int32_t count) {
  sarge_dialect dialect = {.energy_first = false};
  dialect.energy_first = !layout_fits(&dialect, subject, events, count);
  dialect.valid = layout_fits(&dialect, subject, events, count);
  if (!dialect.valid) {
    return dialect;
  }
  for (dialect.form = SARGE_PLAIN; dialect.form <= SARGE_INVERSE; dialect.form++) {
    if (form_fits(generator, &dialect, subject, events, count)) {
      return dialect;
    }
  }
  bool unit = true;
  for (int32_t i = 0; i < count; i++) {
    unit = unit && sarge_bits(events[i].wt) == sarge_bits(1);
  }
  dialect.form = unit ? SARGE_UNIT : SARGE_UNKNOWN;
  dialect.two_pi = 0;
  if (log_ratio(generator, &dialect, subject, &events[0], &dialect.ratio)) {
    dialect.ratio = exp(fmin(dialect.ratio, 700));
  }
  return dialect;
}
