/* Integrates a few observables with a caller's RAMBO and with SARGE. */
#ifndef SARGE_F77_COMPARISON_H
#define SARGE_F77_COMPARISON_H

#include "check/dialect.h"

enum { SARGE_VOLUME, SARGE_INTEGRAL = 8, SARGE_OBSERVABLES };

extern const char *const sarge_observable_names[SARGE_OBSERVABLES];

typedef struct {
  double mean;
  double variance; /* of one event */
} sarge_measurement;

typedef struct {
  bool sound; /* all of the caller's weights and momenta were numbers */
  /* The estimates are in units of exp(log_unit), since the volume may not fit in a double. */
  double log_unit;
  sarge_measurement theirs[SARGE_OBSERVABLES], ours[SARGE_OBSERVABLES];
} sarge_comparison;

/* `hinted` serves the integral, and keeps the message of a failure. The volume and the
 * distributions come from `plain`, since hints would make them needlessly rough. */
sarge_status sarge_compare(sarge_generator *hinted, sarge_generator *plain,
                           const sarge_subject *subject, const sarge_dialect *dialect,
                           int32_t events, sarge_comparison *result);

#endif
