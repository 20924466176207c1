/* Learns one integrand: keeps its sample, fits its model when the schedule says so, and has probes
 * ask what the sample cannot tell. */
#ifndef SARGE_LEARNER_H
#define SARGE_LEARNER_H

#include "fit/fit.h"
#include "learner/watch.h"
#include "search/probing.h"

typedef struct {
  sarge_model *model;
  sarge_trees *trees,
      *scouts; /* those of the model and of its scouts; NULL until they are needed */
  sarge_sample sample;
  sarge_schedule schedule;
  sarge_watch watch;
  sarge_range conditions; /* of the calls since the integrand may have changed */
  sarge_steadiness steadiness;
  sarge_search search;
  int32_t effort; /* the caller's, at the last fit */
  double cost;    /* likewise */
} sarge_learner;

/* NULL if memory is short. */
sarge_learner *sarge_learner_create(int32_t n, bool hadrons);
void sarge_learner_destroy(sarge_learner *learner);

/* Makes the model's trees, if it needs them and they are missing. False if memory is short. */
bool sarge_learner_make_trees(sarge_learner *learner);

/* Takes an event that was drawn. `fills` may be NULL. False if memory is short. */
bool sarge_learner_record(sarge_learner *learner, const sarge_past_event *event,
                          const sarge_fills *fills);

/* How a call came about. */
typedef struct {
  float drawn_share; /* the chance that the call would be no probe; 0 if it is one */
  uint32_t probe;    /* its number, or 0 */
  double control; /* k - 1 of kernel_input/scouts.h, with k over `drawn_share`, and 0 for a probe */
} sarge_origin;

#define SARGE_PLAIN_ORIGIN ((sarge_origin){.drawn_share = 1})

static inline bool sarge_is_probe(sarge_origin origin) { return origin.drawn_share == 0; }

typedef struct {
  sarge_past_event *event; /* it may be changed */
  const sarge_conditions *conditions;
  double size; /* what learning makes of its contribution */
  sarge_origin origin;
  bool fed;
  sarge_fills *fills; /* NULL for none; it may be changed */
  int64_t in_flight;  /* the events that were made before its feedback came */
  /* Of the event's other parts together: the chance that none would be a probe, and the k of their
   * scouts. */
  double others_drawn, others_learnt;
} sarge_taught_call;

/* Takes any call: records a drawn event and watches it, or takes the answer to a probe. False if
 * memory is short. */
bool sarge_learner_teach(sarge_learner *learner, const sarge_taught_call *call, sarge_news *news);

/* Passes news from outside a fit to the schedule, and widens the target if that may be stale. */
void sarge_learner_hear(sarge_learner *learner, sarge_news news);

static inline bool sarge_learner_is_due(const sarge_learner *learner,
                                        const sarge_settings *settings) {
  const bool overruled =
      (learner->model->form == SARGE_STAYS_FLAT && settings->effort > learner->effort) ||
      (settings->cost > 4 * learner->cost && learner->schedule.phase != SARGE_NEW);
  return learner->sample.size > 0 &&
         (learner->schedule.calls >= learner->schedule.next_fit || overruled);
}

/* Before the first fit: aims at the names and the likely masses, so that those calls are not lost
 * to a program's own sum. Returns whether the target has changed. */
bool sarge_learner_open(sarge_learner *learner, const sarge_settings *settings);

/* What its probes are made from. It must have its trees. */
sarge_probe_source sarge_source_of(sarge_learner *learner, sarge_sampler *sampler,
                                   const sarge_settings *settings);

/* With the settings of the pattern's events. */
sarge_fit_outcome sarge_learner_fit(sarge_learner *learner, sarge_sampler *sampler,
                                    const sarge_settings *settings);

/* Keeps the model and nothing else. */
void sarge_learner_drop_sample(sarge_learner *learner);

/* Takes over the model of another with the same n. */
void sarge_learner_adopt(sarge_learner *learner, const sarge_learner *other);

/* Whether a peak may still be waiting to be found. */
bool sarge_learner_is_searching(const sarge_learner *learner);

#endif
