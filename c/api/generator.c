#include "api/generator.h"

#include "base/kinematics.h"

#include <stdlib.h>

const char *sarge_version(void) { return SARGE_VERSION; }

sarge_generator *sarge_create(uint64_t seed, uint64_t stream) {
  sarge_generator *generator = calloc(1, sizeof *generator);
  if (generator != NULL) {
    generator->sampler.kernel = sarge_kernel_by_rank(0);
    sarge_weight_volumes(generator->volume);
    sarge_seed(generator, seed, stream);
  }
  return generator;
}

void sarge_destroy(sarge_generator *generator) {
  if (generator != NULL) {
    sarge_patterns_clear(&generator->patterns);
    sarge_release_scratch(&generator->sampler);
    free(generator->text);
    free(generator->not_finite.start);
    free(generator);
  }
}

const char *sarge_message(const sarge_generator *generator) { return generator->failure.message; }

void sarge_seed(sarge_generator *generator, uint64_t seed, uint64_t stream) {
  const sarge_stream start = {.key = {seed, stream, 0, generator->stream.key[SARGE_KEY_PURPOSE]}};
  generator->stream =
      sarge_has_written_file(&generator->loaded, start.key) ? generator->loaded.place : start;
  generator->stream.host = start.host;
  generator->loaded.is_restart = false;
  if (!sarge_has_written_file(&generator->loaded, start.key)) {
    sarge_settle_load(generator);
  }
}

void sarge_settle_load(sarge_generator *generator) {
  const sarge_loaded_stream *loaded = &generator->loaded;
  const sarge_stream *stream = &generator->stream;
  const bool resumes =
      loaded->has_place && memcmp(loaded->place.key, stream->key, sizeof stream->key) == 0;
  if (loaded->is_pending && !resumes && !loaded->is_restart && stream->host.uniform == NULL) {
    sarge_patterns_new_stream(&generator->patterns);
  }
  generator->loaded.is_pending = false;
}

void sarge_set_random(sarge_generator *generator, double (*uniform)(void *context), void *context) {
  generator->stream.host = (sarge_host){uniform, context};
  generator->stream.repeats = 0;
}

sarge_status sarge_start_job(sarge_generator *generator, int32_t n, const double *masses,
                             sarge_job *job) {
  double mass_sum = 0;
  SARGE_TRY(sarge_check_masses(n, masses, &mass_sum, &generator->failure));
  *job = (sarge_job){
      .n = n, .count = 1, .masses = masses, .mass_sum = mass_sum, .volume = generator->volume[n]};
  return SARGE_OK;
}
