/* Lets probes take the place of some events that have been drawn. */
#include "api/production.h"

#include "base/float_state.h"

/* From the event's own place, so it takes none in the stream, and nothing from the caller's
 * generator. Each word is scrambled by itself, or jobs with neighbouring seeds would
 * share their numbers, and their errors would not average out. */
static double uniform_for(const sarge_stream *stream, uint64_t place) {
  const bool host = stream->host.uniform != NULL;
  uint64_t mixed = 0;
#pragma GCC unroll 4
  for (uint64_t i = 0; i < SARGE_KEY_WORDS; i++) {
    mixed += sarge_scramble(sarge_scramble(i) + (host ? stream->host_key : stream->key)[i]);
  }
  return sarge_scrambled_uniform(mixed + (host ? 0 : place));
}

sarge_status sarge_offer_probe(sarge_generator *generator, sarge_learner *learner,
                               const sarge_job *job, int32_t number, sarge_origin *origin) {
  const double et = job->et[job->varies ? number : 0];
  const double share = sarge_probe_share(&learner->search, job->n, et);
  if (share == 0 || learner->model->form == SARGE_UNTAUGHT || job->weights[number].mantissa == 0 ||
      !sarge_leaves_motion(et, job->mass_sum) || !sarge_model_reaches(learner->model, et)) {
    return SARGE_OK;
  }
  const sarge_stream *stream = &generator->stream;
  if (uniform_for(stream, stream->next - (uint64_t)(job->count - number)) >= share) {
    job->weights[number].mantissa /= 1 - share;
    origin->drawn_share = (float)(1 - share);
 origin->control = (1 + origin->control) / (1 - share) - 1;
    return SARGE_OK;
  }
  SARGE_QUIET_FLOATS;
  if (!sarge_learner_make_trees(learner)) {
    return sarge_no_memory_to_learn(generator);
  }
  const sarge_probe_source source =
      sarge_source_of(learner, &generator->sampler, &generator->settings);
  *origin = (sarge_origin){.probe = sarge_next_probe(&learner->search, &source, job, number), .control = -1};
  return SARGE_OK;
}
