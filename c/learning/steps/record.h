/* Describes a finished event for the fit. */
#ifndef SARGE_STEPS_RECORD_H
#define SARGE_STEPS_RECORD_H

#include "learning/steps/model.h"
#include "sampling/pilot.h"

/* Counts the job's first event, and returns whether it was written to the model's sample, with a
 * contribution of zero. That works from the momenta, whose rounding can move an event to the next
 * bin: that harms no weight, and lets a batch be taught long after it was made. */
bool sarge_step_record_event(sarge_step_model *model, const sarge_job *job, sarge_sampler *sampler,
                             const sarge_settings *settings);

/* For the newest event. */
void sarge_step_record_contribution(sarge_step_model *model, double size);

#endif
