/* The handle, and what the Fortran 77 layer needs beyond the public header. */
#ifndef SARGE_GENERATOR_H
#define SARGE_GENERATOR_H

#include "base/stream.h"
#include "learning/learning.h"
#include "sampling/settings.h"
#include "sampling/targeting.h"

struct sarge_generator {
  sarge_settings settings;
  sarge_stream stream;
  sarge_learning learning;
  sarge_report report;
  sarge_weight volume[SARGE_MAX_PARTICLES + 1];
  sarge_sampler sampler;
};

/* One event by a given method, whatever the settings say. */
sarge_status sarge_generate(sarge_generator *generator, int32_t method, int32_t n, double et,
                            const double *masses, double *p, sarge_weight *weight);

/* sarge_load, but it leaves the stream alone. `saved` is the file's, if that is `resumable`. */
sarge_status sarge_load_learning(sarge_generator *generator, const char *path, bool *resumable,
                                 sarge_stream *saved);

/* Checks n and the masses, and sets those parts of a job for one event that follow from them. */
sarge_status sarge_start_job(sarge_generator *generator, int32_t n, const double *masses,
                             sarge_job *job);

#endif
