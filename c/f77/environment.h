/* What a job script tells the library. */
#ifndef SARGE_F77_ENVIRONMENT_H
#define SARGE_F77_ENVIRONMENT_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  bool given;
  uint64_t seed; /* 0 if not */
} sarge_job_seed;

/* Reads SARGE_SEED, and stops the program if it is malformed. */
sarge_job_seed sarge_seed_from_environment(const char *routine);

/* Whether SARGE_REPORT is set, to anything but nothing or 0. */
bool sarge_report_from_environment(void);

#endif
