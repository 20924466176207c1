/* An event's way into the books: it is opened, gets feedback, and is then counted and taught. */
#ifndef SARGE_BOOKING_H
#define SARGE_BOOKING_H

#include "results/teaching.h"

/* Adds the job's first event, which is complete, to `event` as its next part. `pattern`
 * may be NULL. */
void sarge_add_part(sarge_patterns *patterns, sarge_open_event *event, sarge_pattern *pattern,
                    const sarge_job *job, const sarge_settings *settings, sarge_origin origin);

/* Starts `event` with the numbers of SARGEDRAW. */
void sarge_add_numbers(sarge_patterns *patterns, sarge_open_event *event, sarge_pattern *pattern,
                       const sarge_numbers *numbers, sarge_origin origin);

/* A copy that ends after the last part, for free(). NULL if memory is short. */
sarge_open_event *sarge_record_of(const sarge_open_event *event);

/* The k of its parts multiply, as their weights do. */
static inline double sarge_control_of(const sarge_open_event *event) {
  double control = 0;
  for (int32_t i = 0; i < event->parts; i++) {
    control = (1 + control) * (1 + event->part[i].origin.control) - 1;
  }
  return control;
}

void sarge_feed_event(sarge_patterns *patterns, sarge_open_event *event, double contribution);

/* Before an event's first fill. */
void sarge_start_filling(sarge_patterns *patterns, sarge_open_event *event);

/* For an event with a pattern. False if there can be no such bin. */
static inline bool sarge_fill_event(sarge_patterns *patterns, sarge_open_event *event,
                                    int32_t histogram, int32_t bin, double contribution) {
  const sarge_pattern *pattern = event->part[0].pattern;
  if (!event->filled) {
    sarge_start_filling(patterns, event);
  }
  return sarge_fill_cell(&patterns->cells, (sarge_cell_name){pattern->place, histogram, bin},
                         sarge_key_has_process(pattern->key), contribution);
}

/* Counts the event, and gives it to its learners. False if memory is short. `call` is -1, or its
 * number if it was counted as zero before. */
bool sarge_book_event(sarge_patterns *patterns, sarge_open_event *event, int64_t call);

static inline void sarge_empty_event(sarge_open_event *event) {
  event->parts = event->probe = event->drawn_parts = 0;
  event->is_sealed = false;
  event->replay = (sarge_replay){.factor = 0};
  event->counts = event->fed = event->failed = event->filled = false;
  event->contribution = 0;
  event->entry = 0;
}

#endif
