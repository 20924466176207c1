#include "f77/environment.h"

#include "f77/stop.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

sarge_job_seed sarge_seed_from_environment(const char *routine) {
  const char *text = getenv("SARGE_SEED"); // NOLINT(concurrency-mt-unsafe)
  if (text == NULL) {
    return (sarge_job_seed){false, 0};
  }
  char *end = NULL;
  errno = 0;
  const uint64_t seed = (uint64_t)strtoll(text, &end, 10);
  /* An empty value is an error too: it comes from a job script whose own variable is not set. */
  if (end == text || errno != 0 || end[strspn(end, " \t\r\n")] != '\0') {
    sarge_stop(routine, "SARGE_SEED='%.*s' is not a whole number of at most 63 bits",
               (int)strcspn(text, "\r\n"), text);
  }
  return (sarge_job_seed){true, seed};
}

bool sarge_report_from_environment(void) {
  const char *text = getenv("SARGE_REPORT"); // NOLINT(concurrency-mt-unsafe)
  return text != NULL && text[0] != '\0' && strcmp(text, "0") != 0;
}
