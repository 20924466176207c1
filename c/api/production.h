/* Runs checked jobs with the right kernel, target and random numbers. `pattern` holds what has been
 * learnt for them, and may be NULL. */
#ifndef SARGE_PRODUCTION_H
#define SARGE_PRODUCTION_H

#include "api/generator.h"

/* The part of a job from event `first` on. */
static inline sarge_job sarge_job_part(const sarge_job *job, int32_t first, int32_t count) {
  sarge_job part = *job;
  part.count = count;
  part.first += (uint64_t)first;
  part.et += job->varies ? first : 0;
  part.cut += job->varies ? first : 0;
  part.p += (ptrdiff_t)4 * job->n * first;
  part.weights += first;
  part.fractions = job->fractions ? job->fractions + first : NULL;
  return part;
}

/* Checks an energy for the method, and finds the cut there. */
sarge_status sarge_check_energy_for(sarge_generator *generator, int32_t method,
                                    const sarge_job *job, double et, double *cut);

/* The events at the job's own key and place, which must be above threshold. */
sarge_status sarge_make_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               const sarge_job *job);

/* The next events of the generator's stream, which are all above threshold or all at it. */
sarge_status sarge_draw_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               sarge_job *job);

sarge_status sarge_convert_old_steps(sarge_generator *generator, sarge_pattern *pattern,
                                     const sarge_job *job);

/* Brings the pattern's target up to date for the job. */
static inline sarge_status sarge_prepare_pattern(sarge_generator *generator, sarge_pattern *pattern,
                                                 const sarge_job *job) {
  if (pattern != NULL && pattern->old_steps != NULL) {
    SARGE_TRY(sarge_convert_old_steps(generator, pattern, job));
  }
  sarge_patterns_catch_up(&generator->patterns, pattern, &generator->sampler, &generator->settings);
  return SARGE_OK;
}

static inline bool sarge_may_probe(const sarge_pattern *pattern) {
  return pattern != NULL && pattern->learner != NULL &&
         sarge_has_questions(&pattern->learner->questions);
}

/* For a job whose events are the last that were drawn: replaces that of this number by a probe, or
 * else raises its weight to make up for those. `drawn_share` is as in sarge_open_part. */
sarge_status sarge_offer_probe(sarge_generator *generator, sarge_learner *learner,
                               const sarge_job *job, int32_t number, float *drawn_share);

/* Whether the job's events at another energy would be the same but for their scale. */
bool sarge_is_scale_free(const sarge_generator *generator, int32_t method,
                         const sarge_pattern *pattern, const sarge_job *job);

#endif
