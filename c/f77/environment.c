#include "f77/environment.h"

#include "f77/stop.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool sarge_seed_from_environment(const char *routine, uint64_t *seed) {
  const char *text = getenv("SARGE_SEED"); // NOLINT(concurrency-mt-unsafe)
  if (text == NULL) {
    return false;
  }
  char *end = NULL;
  errno = 0;
  *seed = (uint64_t)strtoll(text, &end, 10);
  /* An empty value is an error too: it comes from a job script whose own variable is not set. */
  if (end == text || errno != 0 || end[strspn(end, " \t\r\n")] != '\0') {
    sarge_stop(routine, "SARGE_SEED='%.*s' is not a whole number of at most 63 bits",
               (int)strcspn(text, "\r\n"), text);
  }
  return true;
}

uint64_t sarge_default_seed(const char *routine) {
  uint64_t seed = 0;
  if (!sarge_seed_from_environment(routine, &seed)) {
    (void)fprintf(stderr,
                  "%s: note: using seed 0; for other events call SARGESEED or SARGERNG, or set "
                  "SARGE_SEED\n",
                  routine);
  }
  return seed;
}
