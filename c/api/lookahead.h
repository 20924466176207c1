/* Single calls at the speed of a batch. An event depends only on its place in the stream, so one
 * pass can make the next few. That is done only while calls repeat, and changes no bit of any
 * event. */
#ifndef SARGE_LOOKAHEAD_H
#define SARGE_LOOKAHEAD_H

#include "base/stream.h"
#include "results/pattern.h"

typedef struct {
  /* All that the last call's event depended on. */
  sarge_pattern_key key;
  uint64_t revision, settings; /* of the patterns, and of the settings */
  uint64_t stream[SARGE_KEY_WORDS], next;
  double et, masses[SARGE_MAX_SELECTED];

  int32_t repeats;
  int32_t count, used;
  bool scale_free; /* the events were made at ET = 1, and serve any energy */
  double scale;    /* the last of those, and the factor that it gives a weight */
  sarge_weight scaling;
  sarge_weight weights[SARGE_GROUP];
  double controls[SARGE_GROUP];
  double fractions[SARGE_GROUP][2];
  double p[SARGE_GROUP * SARGE_MAX_SELECTED * 4];
} sarge_lookahead;

/* Does what sarge_draw_events would do for a job of one event, whose pattern has this key. */
sarge_status sarge_next_event(sarge_generator *generator, sarge_pattern_key key,
                              sarge_pattern *pattern, sarge_job *job);

#endif
