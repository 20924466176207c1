/* Turns a step model from an old state file into a learnt one, by learning its target. That needs
 * the energy, the masses and the hints, which the file lacks, so it waits for the first call. */
#include "api/production.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "base/kinematics.h"

#include <math.h>
#include <stdlib.h>

#define TRAINING_CALLS 16000
/* The candidates per event: while training, and then as step models had them. */
#define TRAINING_EFFORT 128
#define STEP_EFFORT(n) ((n) <= 4 ? 256 : 1024)

/* Teaches a group of events, whose weights are taken relative to `*octaves`, or set that. */
static sarge_status train_on_group(sarge_generator *generator, sarge_pattern *pattern,
                                   const sarge_job *job, double *octaves) {
  SARGE_TRY(sarge_make_events(generator, SARGE_METHOD_SELECT, pattern, job));
  for (int32_t i = 0; i < job->count; i++) {
    const double *p = job->p + (ptrdiff_t)4 * job->n * i;
    const double logarithm = sarge_weight_log(job->weights[i]) / LN2;
    sarge_past_event event;
    *octaves = job->first + (uint64_t)i == 0 ? logarithm : *octaves;
    sarge_describe_event(job, i, &event);
    event.contribution =
        scalar_exp2(fmin(fmax(logarithm - *octaves, -200), 200)) *
        sarge_old_target(pattern->old_steps, &generator->sampler, &generator->settings, job, p);
    if (!sarge_learner_record(pattern->learner, &event, NULL)) {
      return sarge_no_memory_to_learn(generator);
    }
  }
  return SARGE_OK;
}

static sarge_status train_on_steps(sarge_generator *generator, sarge_pattern *pattern,
                                   sarge_job job) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 2, 0, SARGE_FOR_FIT};
  sarge_learner *learner = pattern->learner;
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
    SARGE_TRY(train_on_group(generator, pattern, &job, &octaves));
    if (learner->schedule.calls >= learner->schedule.next_fit ||
        job.first + SARGE_GROUP == TRAINING_CALLS) {
      (void)sarge_learner_fit(learner, &generator->sampler, &generator->settings);
    }
  }
  sarge_blend *blend = &learner->model->blend;
  const double factor =
      fmax((double)STEP_EFFORT(job.n) / SARGE_GROUP / sarge_blend_groups(blend), 1);
  blend->tree_groups = (int32_t)ceil(factor * blend->tree_groups);
  blend->antenna_groups = (int32_t)ceil(factor * blend->antenna_groups);
  return SARGE_OK;
}

sarge_status sarge_convert_old_steps(sarge_generator *generator, sarge_pattern *pattern,
                                     const sarge_job *job) {
  if (!sarge_leaves_motion(job->et[0], job->mass_sum) || job->et[0] < DBL_MIN) {
    return SARGE_OK;
  }
  if (!sarge_pattern_equip(pattern)) {
    return sarge_no_memory_to_learn(generator);
  }
  SARGE_QUIET_FLOATS;
  const sarge_settings settings = generator->settings;
  generator->settings.effort = TRAINING_EFFORT;
  generator->settings.cost = 0;
  const sarge_status status = train_on_steps(generator, pattern, *job);
  generator->settings = settings;

  /* Real feedback has another scale, and has yet to be seen. */
  sarge_learner *learner = pattern->learner;
  sarge_learner_drop_sample(learner);
  learner->watch = (sarge_watch){0};
  learner->questions.search = sarge_inherited_search(DBL_MAX);
  learner->schedule = (sarge_schedule){.phase = SARGE_STEADY,
                                       .calls = SARGE_LEAST_RECENT,
                                       .next_fit = INT64_C(4) * SARGE_LEAST_RECENT};
  if (status == SARGE_OK) {
    free(pattern->old_steps);
    pattern->old_steps = NULL;
  }
  generator->patterns.revision++;
  return status;
}
