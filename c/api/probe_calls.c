#include "api/probe_calls.h"

#include "api/replay.h"
#include "base/float_state.h"

/* A probe follows feedback, so a program that stops giving that gets none. But noise may make most
 * calls zero, and then it may come this many calls later. */
#define ZEROS_BEFORE_PROBE 256

/* The two choices that one call may have to make. */
enum { FOR_ITSELF, FOR_THE_WHOLE };

/* From the event's own place, so it takes none in the stream, and nothing from the caller's
 * generator. Each word is scrambled by itself, or jobs with neighbouring seeds would share their
 * numbers, and their errors would not average out. */
static double uniform_for(const sarge_stream *stream, uint64_t place, uint64_t choice) {
  const bool host = stream->host.uniform != NULL;
  uint64_t mixed = choice << 63;
#pragma GCC unroll 4
  for (uint64_t i = 0; i < SARGE_KEY_WORDS; i++) {
    mixed += sarge_scramble(sarge_scramble(i) + (host ? stream->host_key : stream->key)[i]);
  }
  return sarge_scrambled_uniform(mixed + (host ? 0 : place));
}

/* If not, the weight is raised to make up for the probes. */
static bool becomes_probe(double uniform, double share, sarge_weight *weight,
                          sarge_origin *origin) {
  if (uniform < share) {
    *origin = (sarge_origin){.control = -1};
    return true;
  }
  weight->mantissa /= 1 - share;
  origin->drawn_share *= (float)(1 - share);
  origin->control = (1 + origin->control) / (1 - share) - 1;
  return false;
}

sarge_status sarge_offer_probe(sarge_generator *generator, sarge_learner *learner,
                               const sarge_job *job, int32_t number, sarge_origin *origin) {
  const sarge_stream *stream = &generator->stream;
  const double et = job->et[job->varies ? number : 0];
  const double share = sarge_probe_share(&learner->search, job->n, et);
  if (share == 0 || job->weights[number].mantissa == 0 ||
      !sarge_can_weigh(learner, et, job->mass_sum) ||
      !becomes_probe(
          uniform_for(stream, stream->next - (uint64_t)(job->count - number), FOR_ITSELF), share,
          &job->weights[number], origin)) {
    return SARGE_OK;
  }
  SARGE_QUIET_FLOATS;
  if (!sarge_learner_make_trees(learner)) {
    return sarge_no_memory_to_learn(generator);
  }
  const sarge_probe_source source =
      sarge_source_of(learner, &generator->sampler, &generator->settings);
  origin->probe = sarge_next_probe(&learner->search, &source, job, number);
  return SARGE_OK;
}

/* For the first part of an event. If it becomes a replay, that part is yet to be changed. */
static sarge_status offer_whole(sarge_generator *generator, sarge_pattern *first,
                                sarge_weight *weight, sarge_origin *origin) {
  const sarge_stream *stream = &generator->stream;
  double share = 0;
  sarge_pattern *asker = first->last_fed && weight->mantissa > 0
                             ? sarge_part_with_questions(&generator->patterns, first, &share)
                             : NULL;
  return asker != NULL && becomes_probe(uniform_for(stream, stream->next - 1, FOR_THE_WHOLE), share,
                                        weight, origin)
             ? sarge_plan_replay(generator, first, asker)
             : SARGE_OK;
}

static bool may_probe_alone(const sarge_pattern *pattern, const sarge_pattern *first) {
  if (!sarge_may_probe(pattern) || first == NULL) {
    return false;
  }
  return pattern->learner->search.progress.test.kind == SARGE_NOISY
             ? pattern->last_fed || (first->account.tally.rhythm.fed > 0 &&
                                     first->account.tally.rhythm.since < ZEROS_BEFORE_PROBE)
             : pattern->last_fed && !first->has_parts;
}

sarge_status sarge_offer_part(sarge_generator *generator, sarge_pattern *pattern,
                              const sarge_job *job, sarge_origin *origin) {
  sarge_patterns *patterns = &generator->patterns;
  const sarge_open_event *last = &patterns->last;
  const bool is_first = last->parts == 0;
  SARGE_QUIET_FLOATS;
  if (is_first && pattern != NULL && pattern->has_parts) {
    SARGE_TRY(offer_whole(generator, pattern, job->weights, origin));
  }
  if (last->replay.factor > 0) {
    SARGE_TRY(sarge_replay_part(generator, pattern, job, origin));
    job->weights->exponent -= is_first ? SARGE_HEAVIEST_PROBE : 0;
  } else if (last->probe == 0 &&
             may_probe_alone(pattern, is_first ? pattern : last->part[0].pattern)) {
    SARGE_TRY(sarge_offer_probe(generator, pattern->learner, job, 0, origin));
    pattern->fed_in_batch = pattern->fed_in_batch && patterns->ledger.late;
  }
  return SARGE_OK;
}

sarge_status sarge_offer_numbers(sarge_generator *generator, sarge_pattern *pattern,
                                 sarge_numbers *numbers, sarge_weight *weight,
                                 sarge_origin *origin) {
  sarge_replay *replay = &generator->patterns.last.replay;
  SARGE_TRY(offer_whole(generator, pattern, weight, origin));
  if (replay->factor > 0) {
    sarge_replay_numbers(replay, pattern, numbers, weight, origin);
    weight->exponent -= SARGE_HEAVIEST_PROBE;
  }
  return SARGE_OK;
}
