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
                               const sarge_job *job, int32_t number, float *drawn_share) {
  const double et = job->et[job->varies ? number : 0];
  const double share = sarge_probe_share(&learner->questions, job->n, et);
  *drawn_share = 1;
  if (share == 0 || learner->model->form == SARGE_UNTAUGHT || job->weights[number].mantissa == 0 ||
      !sarge_leaves_motion(et, job->mass_sum) || !sarge_model_reaches(learner->model, et)) {
    return SARGE_OK;
  }
  const sarge_stream *stream = &generator->stream;
  if (uniform_for(stream, stream->next - (uint64_t)(job->count - number)) >= share) {
    job->weights[number].mantissa /= 1 - share;
    *drawn_share = (float)(1 - share);
    return SARGE_OK;
  }
  SARGE_QUIET_FLOATS;
  if (!sarge_learner_make_trees(learner)) {
    return sarge_no_memory_to_learn(generator);
  }
  const sarge_probe_source source = {learner->model, learner->trees, &learner->sample,
                                     &generator->sampler, &generator->settings};
  sarge_next_probe(&learner->questions, &source, job, number);
  *drawn_share = 0;
  return SARGE_OK;
}
