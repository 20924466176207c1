/* What probes are made from, and the choice of a past event to start from. */
#ifndef SARGE_SOURCE_H
#define SARGE_SOURCE_H

#include "model/conditions.h"
#include "model/target.h"

typedef struct {
  const sarge_model *model;
  const sarge_trees *trees, *scouts;
  const sarge_sample *sample;
  const sarge_range *conditions; /* of the present integrand's calls */
  sarge_sampler *sampler;
  const sarge_settings *settings;
  int64_t drawn;   /* the calls of the present integrand, which are the sample's newest */
  double mean;     /* of their sizes */
  uint64_t *draws; /* counts the random numbers that the search has used */
} sarge_probe_source;

double sarge_search_uniform(const sarge_probe_source *source);

/* A recent event with a contribution, but not the one with the fingerprint `avoided`; or NULL. A
 * remote one lies where the target is low, so that no other peak hides a faint one. */
const sarge_past_event *sarge_draw_past_event(const sarge_probe_source *source, bool remote,
                                              uint64_t avoided);

/* 1 / m at the event. */
static inline sarge_weight sarge_weight_today(const sarge_probe_source *source,
                                              const sarge_past_event *event) {
  return sarge_typical_weight(source->model, source->trees, source->scouts, source->sampler, source->settings,
                              event);
}

#endif
