/* The integrand 1, for a SARGECHECK without one. */
#include "f77/entry.h"

double sargeone_(const int32_t *n, const double *p) {
  (void)n;
  (void)p;
  return 1;
}

double sargeone(const int32_t *n, const double *p) { return sargeone_(n, p); }
SARGE_IN_CAPITALS(double SARGEONE(const int32_t *n, const double *p) { return sargeone_(n, p); })
