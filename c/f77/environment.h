/* What a job script tells the library. */
#ifndef SARGE_F77_ENVIRONMENT_H
#define SARGE_F77_ENVIRONMENT_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  bool given;
  uint64_t seed; /* 0 if not */
  uint64_t rank; /* among the processes of a launcher, or 0. It is the number of the stream. */
} sarge_job_seed;

/* Reads SARGE_SEED, and stops the program if it is malformed. */
sarge_job_seed sarge_seed_from_environment(const char *routine);

/* Takes a seed from the system's entropy, and says how to repeat the run. False if there is none.
 */
bool sarge_invent_seed(const char *routine, sarge_job_seed *job);

/* Invented seeds have a range of their own, so that a repeated run behaves as the one without a
 * seed did. */
bool sarge_is_invented_seed(uint64_t seed);

/* Whether SARGE_REPORT is set, to anything but nothing or 0. */
bool sarge_report_from_environment(void);

#endif
