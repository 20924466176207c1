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
    free(generator);
  }
}

const char *sarge_message(const sarge_generator *generator) { return generator->failure.message; }

void sarge_seed(sarge_generator *generator, uint64_t seed, uint64_t stream) {
  generator->stream =
      (sarge_stream){.key = {seed, stream, 0, generator->stream.key[SARGE_KEY_PURPOSE]}};
  sarge_patterns_new_stream(&generator->patterns);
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
