/* Turns a step model into a learnt one, by learning its target. */
#include "state/old/old.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "learner/drawing.h"
#include "sampling/targeting.h"
#include "state/old/readers.h"
#include "state/old/steps.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define TRAINING_CALLS 16000
/* The candidates per event: while training, and then as step models had them. */
#define TRAINING_EFFORT 128
#define STEP_EFFORT(n) ((n) <= 4 ? 256 : 1024)

/* Teaches a group of events, whose weights are taken relative to `*octaves`, or set that. */
static bool train_on_group(const sarge_drawer *drawer, const sarge_old_steps *steps,
                           const sarge_job *job, double *octaves) {
  if (!sarge_make_events(drawer, job)) {
    return false;
  }
  for (int32_t i = 0; i < job->count; i++) {
    const double *p = job->p + (ptrdiff_t)4 * job->n * i;
    const double logarithm = sarge_weight_log(job->weights[i]) / LN2;
    sarge_past_event event;
    *octaves = job->first + (uint64_t)i == 0 ? logarithm : *octaves;
    sarge_describe_event(job, i, &event);
    event.contribution = scalar_exp2(fmin(fmax(logarithm - *octaves, -200), 200)) *
                         sarge_old_target(steps, drawer->sampler, drawer->settings, job, p);
    if (!sarge_learner_record(drawer->learner, &event, NULL)) {
      return false;
    }
  }
  return true;
}

static bool train_on_steps(const sarge_drawer *drawer, const sarge_old_steps *steps,
                           sarge_job job) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 2, 0, SARGE_FOR_FIT};
  sarge_learner *learner = drawer->learner;
  double p[SARGE_GROUP * SARGE_MAX_SELECTED * 4];
  sarge_weight weights[SARGE_GROUP];
  double octaves = 0;
  job.key = key;
  job.count = SARGE_GROUP;
  job.varies = false;
  job.p = p;
  job.weights = weights;
  sarge_learner_hear(learner, SARGE_CHANGED);
  for (job.first = 0; job.first < TRAINING_CALLS; job.first += SARGE_GROUP) {
    if (!train_on_group(drawer, steps, &job, &octaves)) {
      return false;
    }
    if (learner->schedule.calls >= learner->schedule.next_fit ||
        job.first + SARGE_GROUP == TRAINING_CALLS) {
      (void)sarge_learner_fit(learner, drawer->sampler, drawer->settings);
    }
  }
  sarge_blend *blend = &learner->model->blend;
  const double factor =
      fmax((double)STEP_EFFORT(job.n) / SARGE_GROUP / sarge_blend_groups(blend), 1);
  blend->tree_groups = (int32_t)ceil(factor * blend->tree_groups);
  blend->antenna_groups = (int32_t)ceil(factor * blend->antenna_groups);
  return true;
}

bool sarge_convert_old_target(sarge_pattern *pattern, sarge_sampler *sampler,
                              const sarge_settings *settings, const sarge_job *job) {
  SARGE_QUIET_FLOATS;
  if (!sarge_leaves_motion(job->et[0], job->mass_sum) || job->et[0] < DBL_MIN) {
    return true;
  }
  sarge_old_steps steps = {.norm = 0};
  sarge_read_steps(
      &(sarge_codec){.in = pattern->unconverted->bytes, .size = (size_t)pattern->unconverted->size},
      job->n, &steps);
  sarge_settings training = *settings;
  training.effort = TRAINING_EFFORT;
  training.cost = 0;
  if (!sarge_pattern_equip(pattern) ||
      !train_on_steps(&(sarge_drawer){SARGE_METHOD_SELECT, pattern->learner, sampler, &training},
                      &steps, *job)) {
    return false;
  }
  /* Real feedback has another scale, and has yet to be seen. */
  sarge_learner *learner = pattern->learner;
  sarge_learner_drop_sample(learner);
  sarge_leave_unsearched(learner);
  learner->watch = (sarge_watch){0};
  learner->schedule = (sarge_schedule){.phase = SARGE_STEADY,
                                       .calls = SARGE_LEAST_RECENT,
                                       .next_fit = INT64_C(4) * SARGE_LEAST_RECENT};
  free(pattern->unconverted);
  pattern->unconverted = NULL;
  return true;
}
