#include "base/report.h"

#include <fenv.h>
#include <stdarg.h>
#include <stdio.h>

void sarge_explain(sarge_report *report, const char *format, ...) {
  fenv_t environment; /* printing a signalling NaN would set off the host's traps */
  (void)feholdexcept(&environment);
  va_list values;
  va_start(values, format);
  (void)vsnprintf(report->message, sizeof report->message, format, values);
  va_end(values);
  (void)fesetenv(&environment);
}
