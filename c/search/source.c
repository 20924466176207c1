#include "search/source.h"

#include "base/stream.h"

#include <math.h>

/* Probes are made of this many of the newest events, which are drawn in proportion to their
 * contributions. */
#define NEWEST 4000
/* The same for whole events, whose other parts must stay in their samples while the question lasts.
 */
#define NEWEST_WHOLE 2000
/* An event of any other kind is the best among this many, of which some tens are scouts. */
#define RIVALS 256

double sarge_search_uniform(const sarge_probe_source *source) {
  return sarge_scrambled_uniform((*source->draws)++);
}

static bool is_better(sarge_event_kind kind, const sarge_past_event *event,
                      const sarge_past_event *best) {
  return kind == SARGE_ENERGETIC ? event->et > best->et
         : kind == SARGE_UNUSUAL
             ? event->whole.is_blurred && !best->whole.is_blurred
             : sarge_weight_octave(event->weight) > sarge_weight_octave(best->weight);
}

const sarge_past_event *sarge_draw_past_event(const sarge_probe_source *source, sarge_wish wish) {
  const sarge_sample *sample = source->sample;
  const double of_this_integrand = fmax((double)source->drawn / fmax(sample->stride, 1), 1);
  const int32_t newest = (int32_t)fmin(fmin(sample->size, source->is_whole ? NEWEST_WHOLE : NEWEST),
                                       of_this_integrand);
  const sarge_past_event *best = NULL;
  for (int32_t tries = 0;
       newest > 0 && tries < (wish.kind != SARGE_TYPICAL && best != NULL ? RIVALS : NEWEST);
       tries++) {
    const sarge_past_event *event =
        sarge_past(sample, (int32_t)(sarge_search_uniform(source) * newest));
    if (event->contribution == 0 || sarge_fingerprint_of(event) == wish.avoided ||
        event->et < wish.least_et || (wish.most_et > 0 && event->et >= wish.most_et) ||
        !sarge_model_reaches(source->model, event->et)) {
      continue;
    }
    if (wish.kind == SARGE_TYPICAL &&
        fabs(event->contribution) > sarge_search_uniform(source) * source->mean) {
      return event;
    }
    best = best == NULL || is_better(wish.kind, event, best) ? event : best;
  }
  return best;
}
