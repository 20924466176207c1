#include "base/failure.h"

#include <fenv.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void sarge_explain(sarge_failure *failure, const char *format, ...) {
  fenv_t environment; /* printing a signalling NaN would set off the host's traps */
  (void)feholdexcept(&environment);
  va_list values;
  va_start(values, format);
  (void)vsnprintf(failure->message, sizeof failure->message, format, values);
  va_end(values);
  (void)fesetenv(&environment);
}

void sarge_abort(const char *condition, const char *file, int32_t line) {
  (void)fprintf(stderr, "SARGE: internal error at %s:%d: %s does not hold\n", file, (int)line,
                condition);
  abort();
}
