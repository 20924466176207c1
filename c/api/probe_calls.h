/* Lets probes take the place of some events that have been drawn.
 *
 * In an event of several parts, a probe is the whole event: all other parts repeat those of a past
 * one, so that W is a function of what the probe moves. Its first part has the small weight, since
 * the program may stop after that. Where noise remains, repeating gains nothing, and a part probes
 * alone. */
#ifndef SARGE_API_PROBE_CALLS_H
#define SARGE_API_PROBE_CALLS_H

#include "api/generator.h"

static inline bool sarge_may_probe(const sarge_pattern *pattern) {
  return pattern != NULL && pattern->learner != NULL &&
         sarge_has_questions(&pattern->learner->search);
}

/* For a job whose events are the last that were drawn: replaces that of this number by a probe, or
 * else raises its weight to make up for those. `origin` comes with the control of the scouts. */
sarge_status sarge_offer_probe(sarge_generator *generator, sarge_learner *learner,
                               const sarge_job *job, int32_t number, sarge_origin *origin);

/* The same for a single call that is about to join the open event or to start one, with all that
 * its being a part implies. `pattern` may be NULL. */
sarge_status sarge_offer_part(sarge_generator *generator, sarge_pattern *pattern,
                              const sarge_job *job, sarge_origin *origin);

/* The same for the numbers that start an event. `weight` comes as theirs. */
sarge_status sarge_offer_numbers(sarge_generator *generator, sarge_pattern *pattern,
                                 sarge_numbers *numbers, sarge_weight *weight,
                                 sarge_origin *origin);

#endif
