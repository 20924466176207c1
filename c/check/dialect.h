/* Tells which of RAMBO's dialects a caller's routine speaks, and translates its events. */
#ifndef SARGE_F77_DIALECT_H
#define SARGE_F77_DIALECT_H

#include "api/generator.h"
#include "f77/entry.h"

/* The caller's routine, and the point at which it is checked. */
typedef struct {
  sarge_rambo_routine *rambo;
  sarge_integrand *integrand; /* takes its momenta in the routine's layout */
  int32_t n;
  double et;
  const double *masses;
} sarge_subject;

static inline bool sarge_has_integrand(const sarge_subject *subject) {
  return subject->integrand != sargeone_ &&
         subject->integrand != sargeone SARGE_IN_CAPITALS(&&subject->integrand != SARGEONE);
}

/* An event as the routine returned it. Old routines declare room for 100 particles. */
typedef struct {
  double p[4 * SARGE_MAX_PARTICLES];
  double wt;
} sarge_raw_event;

typedef enum { SARGE_PLAIN, SARGE_LOGARITHM, SARGE_INVERSE, SARGE_UNIT, SARGE_UNKNOWN } sarge_form;

typedef struct {
  bool valid; /* its momenta are conserved and on shell, in one of the two layouts */
  bool energy_first;
  sarge_form form;
  int32_t two_pi; /* the weight holds (2 pi) to this power */
  double ratio;   /* for an unknown form: the first weight over RAMBO's */
} sarge_dialect;

void sarge_call_subject(const sarge_subject *subject, sarge_raw_event *event);

/* The logarithm of RAMBO's weight at momenta that need not be exact. */
double sarge_subject_log_weight(sarge_generator *generator, const sarge_subject *subject,
                                const double *p);

sarge_dialect sarge_find_dialect(sarge_generator *generator, const sarge_subject *subject,
                                 const sarge_raw_event *events, int32_t count);

/* Moves the energies from first place to last, or with `back` the other way, if the dialect has
 * them first. */
void sarge_translate_momenta(const sarge_dialect *dialect, int32_t n, bool back, const double *from,
                             double *to);

/* The logarithm of the plain weight that wt stands for. False if it stands for none. */
bool sarge_translate_weight(const sarge_dialect *dialect, double wt, double *log_weight);

#endif
