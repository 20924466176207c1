/* The entry points without their underscore, for -fno-underscoring. They are wrappers because not
 * every platform has symbol aliases. */
#include "f77/entry.h"

#define WRAP(name, parameters, arguments)                                                          \
  void name parameters { name##_ arguments; }
SARGE_F77_ROUTINES(WRAP)

double sargeone(const int32_t *n, const double *p) { return sargeone_(n, p); }
