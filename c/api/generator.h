/* The handle, and what the Fortran 77 layer needs beyond the public header. */
#ifndef SARGE_GENERATOR_H
#define SARGE_GENERATOR_H

#include "api/lookahead.h"
#include "api/stopwatch.h"
#include "learning/patterns.h"
#include "sampling/settings.h"
#include "sampling/targeting.h"

struct sarge_generator {
  sarge_settings settings;
  sarge_stream stream;
  sarge_patterns patterns;
  sarge_stopwatch stopwatch;
  bool after_production;  /* the open event may be a decay, whose production had no feedback */
  int32_t feedback_taken; /* by such events in a row */
  sarge_lookahead lookahead;
  sarge_failure failure;
  char *text; /* of the last report on the results, or NULL */
  sarge_weight volume[SARGE_MAX_PARTICLES + 1];
  sarge_sampler sampler;
};

/* Feedback has gone astray once this many events in a row have taken it. */
#define SARGE_FEEDBACK_ASTRAY 200

static inline sarge_status sarge_no_memory_to_learn(sarge_generator *generator) {
  return SARGE_FAIL(&generator->failure, SARGE_NO_MEMORY, "no memory for learning");
}

sarge_status sarge_check_contribution(sarge_generator *generator, double contribution);

/* sarge_load, but it leaves the stream alone. `saved` is the file's, if that is `resumable`. */
sarge_status sarge_load_learning(sarge_generator *generator, const char *path, bool *resumable,
                                 sarge_stream *saved);

/* Checks n and the masses, and sets those parts of a job for one event that follow from them. */
sarge_status sarge_start_job(sarge_generator *generator, int32_t n, const double *masses,
                             sarge_job *job);

#endif
