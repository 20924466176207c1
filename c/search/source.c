#include "search/source.h"

#include "base/stream.h"

#include <math.h>

/* Probes are made of this many of the newest events, which are drawn in proportion to their
 * contributions. */
#define NEWEST 4000
/* A remote event has the largest weight among this many, of which about one is flat. */
#define REMOTE_TRIES 256

double sarge_search_uniform(const sarge_probe_source *source) {
  return sarge_scrambled_uniform((*source->draws)++);
}

const sarge_past_event *sarge_draw_past_event(const sarge_probe_source *source, bool remote,
                                              uint64_t avoided) {
  const sarge_sample *sample = source->sample;
  const double of_this_integrand = fmax((double)source->drawn / fmax(sample->stride, 1), 1);
  const int32_t newest = (int32_t)fmin(fmin(sample->size, NEWEST), of_this_integrand);
  const sarge_past_event *best = NULL;
  for (int32_t tries = 0; newest > 0 && tries < (remote && best != NULL ? REMOTE_TRIES : NEWEST);
       tries++) {
    const sarge_past_event *event =
        sarge_past(sample, (int32_t)(sarge_search_uniform(source) * newest));
    if (event->contribution == 0 || sarge_fingerprint_of(event) == avoided ||
        !sarge_model_reaches(source->model, event->et)) {
      continue;
    }
    if (!remote && fabs(event->contribution) > sarge_search_uniform(source) * source->mean) {
      return event;
    }
    best = best == NULL || sarge_weight_octave(event->weight) > sarge_weight_octave(best->weight)
               ? event
               : best;
  }
  return best;
}
