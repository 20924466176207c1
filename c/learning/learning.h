/* Collects feedback for the patterns. A fit sees past events only, so it biases none. */
#ifndef SARGE_LEARNING_H
#define SARGE_LEARNING_H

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
} sarge_learning;

void sarge_learning_clear(sarge_learning *learning);

/* NULL if there is none. */
sarge_pattern *sarge_learning_find(const sarge_learning *learning, sarge_pattern_key key);

/* Leaves *pattern NULL if all places are taken. False if memory is short. */
bool sarge_learning_find_or_add(sarge_learning *learning, sarge_pattern_key key,
                                sarge_pattern **pattern);

/* Gives the open event to its model, with the feedback so far. False if memory is short. */
bool sarge_learning_teach(sarge_learning *learning);

/* The same, and adds it to its result. */
bool sarge_learning_close_event(sarge_learning *learning);

/* Makes the pattern's fit if that is due. */
static inline void sarge_learning_catch_up(sarge_learning *learning, sarge_pattern *pattern,
                                           sarge_sampler *sampler, const sarge_settings *settings) {
  if (pattern != NULL && sarge_pattern_is_due(pattern, settings->effort)) {
    sarge_pattern_fit(pattern, sampler, settings);
    learning->revision++;
  }
}

/* Opens the job's first event, which is complete, after the last was closed. `pattern` may be NULL.
 * False if memory is short. */
bool sarge_learning_open_event(sarge_learning *learning, sarge_pattern *pattern,
                               const sarge_job *job, sarge_sampler *sampler,
                               const sarge_settings *settings);

void sarge_learning_feed(sarge_learning *learning, double contribution);

/* With the open event. */
sarge_summary sarge_learning_estimate(const sarge_learning *learning, const sarge_pattern *pattern);

void sarge_learning_clear_results(sarge_learning *learning);

void sarge_learning_freeze(sarge_learning *learning);

/* After a load, a new stream makes it a new job, which has its own results, and learns from its own
 * first feedback on. */
void sarge_learning_new_stream(sarge_learning *learning);

/* Takes over the fitted models of another. False if memory is short. */
bool sarge_learning_adopt(sarge_learning *learning, const sarge_learning *other);

#endif
