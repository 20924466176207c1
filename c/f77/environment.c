#include "f77/environment.h"

#include "f77/stop.h"
#include "platform/platform.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Among 100,000 jobs, two share one of this many seeds once in 200,000 times. */
#define INVENTED_SEEDS UINT64_C(1000000000000000)
#define FIRST_INVENTED_SEED UINT64_C(9000000000000000000)

/* MPI comes first: the ranks that mpirun starts inside a SLURM job all inherit one SLURM_PROCID. */
static uint64_t rank_from_launcher(void) {
  static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK",
                                      "SLURM_PROCID"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    const char *text = getenv(names[i]); // NOLINT(concurrency-mt-unsafe)
    if (text != NULL && text[0] != '\0') {
      return strtoull(text, NULL, 10);
    }
  }
  return 0;
}

bool sarge_invent_seed(const char *routine, sarge_job_seed *job) {
  uint64_t bits = 0;
  char whose[48] = "this run";
  if (sarge_entropy(&bits) != 0) {
    return false;
  }
  job->seed = FIRST_INVENTED_SEED + bits % INVENTED_SEEDS;
  if (job->rank > 0) {
    (void)snprintf(whose, sizeof whose, "rank %" PRIu64, job->rank);
  }
  (void)fprintf(stderr, "%s: note: no seed was given; to repeat %s, set SARGE_SEED=%" PRIu64 "\n",
                routine, whose, job->seed);
  return true;
}

bool sarge_is_invented_seed(uint64_t seed) { return seed - FIRST_INVENTED_SEED < INVENTED_SEEDS; }

sarge_job_seed sarge_seed_from_environment(const char *routine) {
  const char *text = getenv("SARGE_SEED"); // NOLINT(concurrency-mt-unsafe)
  if (text == NULL) {
    return (sarge_job_seed){false, 0, rank_from_launcher()};
  }
  char *end = NULL;
  errno = 0;
  const uint64_t seed = (uint64_t)strtoll(text, &end, 10);
  /* An empty value is an error too: it comes from a job script whose own variable is not set. */
  if (end == text || errno != 0 || end[strspn(end, " \t\r\n")] != '\0') {
    sarge_stop(routine, "SARGE_SEED='%.*s' is not a whole number of at most 63 bits",
               (int)strcspn(text, "\r\n"), text);
  }
  return (sarge_job_seed){true, seed, rank_from_launcher()};
}

bool sarge_report_from_environment(void) {
  const char *text = getenv("SARGE_REPORT"); // NOLINT(concurrency-mt-unsafe)
  return text != NULL && text[0] != '\0' && strcmp(text, "0") != 0;
}
