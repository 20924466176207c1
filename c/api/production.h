/* Runs checked jobs with the right kernel, target and random numbers. `pattern` holds what has been
 * learnt for them, and may be NULL. */
#ifndef SARGE_PRODUCTION_H
#define SARGE_PRODUCTION_H

#include "api/generator.h"
#include "learner/drawing.h"
#include "state/old/old.h"

static inline sarge_drawer sarge_drawer_for(sarge_generator *generator, int32_t method,
                                            const sarge_pattern *pattern) {
  return (sarge_drawer){method, pattern != NULL ? pattern->learner : NULL, &generator->sampler,
                        &generator->settings};
}

/* Checks an energy for the method, and finds the cut there. */
sarge_status sarge_check_energy_for(sarge_generator *generator, int32_t method,
                                    const sarge_job *job, double et, double *cut);

/* The events at the job's own key and place, which must be above threshold. */
sarge_status sarge_produce_events(sarge_generator *generator, int32_t method,
                                  sarge_pattern *pattern, const sarge_job *job);

/* The next events of the generator's stream, which are all above threshold or all at it. */
sarge_status sarge_draw_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               sarge_job *job);

/* Brings the pattern's target up to date for the job. */
static inline sarge_status sarge_prepare_pattern(sarge_generator *generator, sarge_pattern *pattern,
                                                 const sarge_job *job) {
  if (pattern != NULL && pattern->unconverted != NULL) {
    generator->patterns.revision++;
    if (!sarge_convert_old_target(pattern, &generator->sampler, &generator->settings, job)) {
      return sarge_no_memory_to_learn(generator);
    }
  }
  sarge_catch_up(&generator->patterns, pattern, &generator->sampler, &generator->settings);
  return SARGE_OK;
}

#endif
