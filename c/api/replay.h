/* Plans an event that repeats a past one as a probe, and makes its parts. */
#ifndef SARGE_API_REPLAY_H
#define SARGE_API_REPLAY_H

#include "api/generator.h"
#include "sampling/targeting.h"

/* The part of the first pattern's events that most wants a whole probe, and in `share` the
 * probability of that. NULL if none does. */
sarge_pattern *sarge_part_with_questions(const sarge_patterns *patterns, sarge_pattern *first,
                                         double *share);

/* Makes the open event, which has no part yet, a replay for that part. */
sarge_status sarge_plan_replay(sarge_generator *generator, sarge_pattern *first,
                               sarge_pattern *asker);

/* These two change a part that has been drawn into that of the replay, and give the number of the
 * probe if it is that part. Their weights lack the factor of the first part. */
sarge_status sarge_replay_part(sarge_generator *generator, sarge_pattern *pattern,
                               const sarge_job *job, sarge_origin *origin);
void sarge_replay_numbers(sarge_replay *replay, sarge_pattern *pattern, sarge_numbers *numbers,
                          sarge_weight *weight, sarge_origin *origin);

/* Whether the learner's tables serve a call at this energy, so that a probe can be weighed. */
static inline bool sarge_can_weigh(const sarge_learner *learner, double et, double mass_sum) {
  return learner->model->form != SARGE_UNTAUGHT && sarge_leaves_motion(et, mass_sum) &&
         sarge_model_reaches(learner->model, et);
}

#endif
