/* Makes the events of a checked job, from what a learner has learnt or else from the hints. */
#ifndef SARGE_DRAWING_H
#define SARGE_DRAWING_H

#include "learner/learner.h"

typedef struct {
  int32_t method;
  sarge_learner *learner; /* or NULL */
  sarge_sampler *sampler;
  const sarge_settings *settings;
} sarge_drawer;

/* The events at the job's own key and place, which must be above threshold. False if memory is
 * short. */
bool sarge_make_events(const sarge_drawer *drawer, const sarge_job *job);

/* For a job at threshold. */
void sarge_make_events_at_rest(const sarge_job *job);

/* Whether the job's events at another energy would be the same but for their scale. */
bool sarge_is_scale_free(const sarge_drawer *drawer, const sarge_job *job);

#endif
