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
  bool is_whole;   /* the probe repeats the other parts of its past event, and so has that one's
                      energy */
} sarge_probe_source;

double sarge_search_uniform(const sarge_probe_source *source);

typedef enum {
  SARGE_TYPICAL,   /* drawn in proportion to its contribution */
  SARGE_REMOTE,    /* where the target is low, so that no other peak hides a faint one */
  SARGE_ENERGETIC, /* with about the highest ET, which reaches all peaks */
  SARGE_UNUSUAL /* with a scout in another part, which may make a choice that seemed to hold little
                 */
} sarge_event_kind;

typedef struct {
  sarge_event_kind kind;
  uint64_t avoided;         /* the fingerprint of an event that would prove nothing, or 0 */
  double least_et, most_et; /* the second is 0 for no limit */
} sarge_wish;

/* A recent event with a contribution, or NULL. Its kind is met as far as the sample allows. */
const sarge_past_event *sarge_draw_past_event(const sarge_probe_source *source, sarge_wish wish);

/* 1 / m at the event. */
static inline sarge_weight sarge_weight_today(const sarge_probe_source *source,
                                              const sarge_past_event *event) {
  return sarge_typical_weight(source->model, source->trees, source->scouts, source->sampler,
                              source->settings, event);
}

#endif
