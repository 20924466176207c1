/* Learns one integrand of up to SARGE_MAX_TREE particles: keeps its sample, and decides when to
 * fit. */
#ifndef SARGE_LEARNER_H
#define SARGE_LEARNER_H

#include "learning/fit/fit.h"

typedef struct {
  int64_t calls;              /* since the integrand was new */
  int64_t last_fit, next_fit; /* at this many */
  int64_t settled;            /* the calls before the last fit that brought a large gain */
  int32_t hurries;            /* fits that were brought forward */
  int32_t effort;             /* the caller's, at the last fit */
  bool anew;                  /* no fit has seen this integrand */
  double outlier; /* a contribution above this brings the next fit forward; 0 for none */
} sarge_schedule;

typedef struct {
  sarge_model *model;
  sarge_trees *trees; /* those of the model; NULL until they are needed */
  sarge_sample sample;
  sarge_schedule schedule;
} sarge_learner;

/* NULL if memory is short. */
sarge_learner *sarge_learner_create(int32_t n, bool hadrons);
void sarge_learner_destroy(sarge_learner *learner);

/* False if memory is short. */
bool sarge_learner_record(sarge_learner *learner, const sarge_past_event *event);

static inline bool sarge_learner_is_due(const sarge_learner *learner, int32_t effort) {
  const bool overruled =
      learner->model->form == SARGE_STAYS_FLAT && effort > learner->schedule.effort;
  return learner->sample.size > 0 &&
         (learner->schedule.calls >= learner->schedule.next_fit || overruled);
}

/* With the settings of the pattern's events. */
sarge_fit_outcome sarge_learner_fit(sarge_learner *learner, sarge_sampler *sampler,
                                    const sarge_settings *settings);

/* For a changed integrand. */
void sarge_learner_restart(sarge_learner *learner);

/* Keeps the model, but fits it soon to new events alone. */
void sarge_learner_refresh(sarge_learner *learner);

void sarge_learner_drop_sample(sarge_learner *learner);

/* Takes over the model of another with the same n. */
void sarge_learner_adopt(sarge_learner *learner, const sarge_learner *other);

/* Whether a peak may still be waiting to be found. */
bool sarge_learner_is_searching(const sarge_learner *learner);

#endif
