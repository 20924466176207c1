#include "f77/stop.h"

#include "platform/platform.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static atomic_bool stopping;

bool sarge_is_stopping(void) { return stopping; }

void sarge_stop(const char *routine, const char *format, ...) {
  /* Threads tend to fail together. Only one may call exit; the others wait for it. */
  if (atomic_exchange(&stopping, true)) {
    sarge_sleep_forever();
  }
  char cause[1024];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(cause, sizeof cause, format, values);
  va_end(values);
  (void)fprintf(stderr, "%s: error: %s\n", routine, cause);
  exit(EXIT_FAILURE); // NOLINT(concurrency-mt-unsafe)
}
