/* Collects feedback for the patterns. A fit sees past events only, so it biases none. */
#ifndef SARGE_PATTERNS_H
#define SARGE_PATTERNS_H

#include "learning/pattern.h"

#define SARGE_MAX_PATTERNS 256
#define SARGE_MAX_MODELS 32 /* the patterns that learn */
/* Sums of contributions stop here, short of overflow. */
#define SARGE_LARGEST_SUM 0x1p1020

/* The last event, while it is open to feedback. */
typedef struct {
  sarge_pattern *pattern; /* NULL if there is none, or no place for it */
  bool by_flat_call;      /* so the next such call may close it */
  bool counts;            /* feedback had started when it was made */
  bool teaches;           /* it has yet to go to the pattern's model */
  bool recorded;          /* it is the newest in the sample of the pattern's steps */
  bool fed;
  sarge_conditions conditions;
  sarge_past_event event; /* the particles only if it teaches trees */
} sarge_open_event;

/* All zeros is a generator that has learnt nothing. */
typedef struct {
  bool started;  /* feedback has been given, so an event without it counts as zero */
  bool restored; /* `started` comes from a file, and no feedback has confirmed it */
  bool frozen;
  uint64_t revision; /* grows whenever a target changes */
  int32_t count;
  sarge_pattern *pattern[SARGE_MAX_PATTERNS];
  sarge_pattern *latest; /* that of the last event to be opened */
  bool overflowed;       /* that event found no place */
  sarge_open_event last;
} sarge_patterns;

void sarge_patterns_clear(sarge_patterns *patterns);

/* NULL if there is none. */
sarge_pattern *sarge_patterns_find(const sarge_patterns *patterns, sarge_pattern_key key);

/* Leaves *pattern NULL if all places are taken. False if memory is short. */
bool sarge_patterns_find_or_add(sarge_patterns *patterns, sarge_pattern_key key,
                                sarge_pattern **pattern);

/* Gives the open event to its model, with the feedback so far. False if memory is short. */
bool sarge_patterns_teach(sarge_patterns *patterns);

/* The same, and adds it to its result. */
bool sarge_patterns_close_event(sarge_patterns *patterns);

/* Makes the pattern's fit if that is due. */
static inline void sarge_patterns_catch_up(sarge_patterns *patterns, sarge_pattern *pattern,
                                           sarge_sampler *sampler, const sarge_settings *settings) {
  if (pattern != NULL && sarge_pattern_is_due(pattern, settings->effort)) {
    sarge_pattern_fit(pattern, sampler, settings);
    patterns->revision++;
  }
}

/* Opens the job's first event, which is complete, after the last was closed. `pattern` may be NULL.
 * False if memory is short. */
bool sarge_patterns_open_event(sarge_patterns *patterns, sarge_pattern *pattern,
                               const sarge_job *job, sarge_sampler *sampler,
                               const sarge_settings *settings);

void sarge_patterns_feed(sarge_patterns *patterns, double contribution);

/* With the open event. */
sarge_summary sarge_patterns_estimate(const sarge_patterns *patterns, const sarge_pattern *pattern);

void sarge_patterns_clear_results(sarge_patterns *patterns);

void sarge_patterns_freeze(sarge_patterns *patterns);

/* After a load, a new stream makes it a new job, which has its own results, and learns from its own
 * first feedback on. */
void sarge_patterns_new_stream(sarge_patterns *patterns);

/* Takes over the fitted models of another. False if memory is short. */
bool sarge_patterns_adopt(sarge_patterns *patterns, const sarge_patterns *other);

#endif
