/* A model's target, as the kernel takes it, and its value at a given event. */
#ifndef SARGE_MODEL_TARGET_H
#define SARGE_MODEL_TARGET_H

#include "model/model.h"
#include "model/sample.h"
#include "sampling/pilot.h"

/* The model's target for the job's first event. An effort of 0 is the model's own. */
void sarge_mixture_for(const sarge_model *model, const sarge_trees *trees, sarge_sampler *sampler,
                       const sarge_settings *settings, const sarge_job *job, int32_t effort,
                       sarge_mixture *mixture);

/* Writes an event to its place among the groups, in the model's unit and with its axis as z. */
void sarge_place_event(const sarge_model *model, const sarge_past_event *event,
                       sarge_event_group *groups, int32_t place);

/* A job for no events, with the kinematics of a past one. */
sarge_job sarge_job_like(int32_t n, const sarge_past_event *event,
                         double masses[SARGE_MAX_SELECTED]);

/* 1 / m: the weight that the model and its scouts would give the event, but for the noise of
 * selection. The model must reach the event's energy, and must not be untaught. */
sarge_weight sarge_typical_weight(const sarge_model *model, const sarge_trees *trees,
                                  const sarge_trees *scouts, sarge_sampler *sampler,
                                  const sarge_settings *settings, const sarge_past_event *event);

#endif
