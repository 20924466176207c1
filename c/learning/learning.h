/* Collects feedback and decides when to refit. A fit sees past events only, so it biases none. */
#ifndef SARGE_LEARNING_H
#define SARGE_LEARNING_H

#include "learning/model.h"
#include "requests/job.h"
#include "requests/target.h"

#define SARGE_MAX_MODELS 32
/* Sums of contributions stop here, short of overflow. */
#define SARGE_LARGEST_SUM 0x1p1020

/* All zeros is a generator that has learnt nothing. */
typedef struct {
  bool started;  /* feedback has been given, so an event without it counts as zero */
  bool restored; /* `started` comes from a file, and no feedback has confirmed it */
  bool frozen;
  uint64_t revision; /* grows whenever a shape changes */
  int32_t count;
  sarge_model *model[SARGE_MAX_MODELS];

  /* The last event, while it is open to feedback. */
  struct {
    sarge_model *model; /* or NULL */
    bool recorded;      /* it is the newest in the model's sample */
    bool fed;
    double sum;
  } last;
} sarge_learning;

void sarge_learning_clear(sarge_learning *learning);

static inline bool sarge_learning_listens(const sarge_learning *learning) {
  return learning->started && !learning->frozen;
}

/* NULL until there has been a fit. */
const sarge_shape *sarge_learning_shape(const sarge_learning *learning, sarge_model_key key);

/* Opens the job's first event, which is complete, to feedback. `volume` is from
 * sarge_choose_target. */
sarge_status sarge_learning_add(sarge_learning *learning, sarge_model_key key, const sarge_job *job,
                                const sarge_target *target, double volume, sarge_path_table *paths,
                                sarge_report *report);

void sarge_learning_feed(sarge_learning *learning, double contribution);

/* Closes the last event, and refits if that is due. */
void sarge_learning_close_event(sarge_learning *learning);

void sarge_learning_freeze(sarge_learning *learning);

/* After a load, a new stream makes it a new job, which learns from its own first feedback on. */
void sarge_learning_new_stream(sarge_learning *learning);

/* Takes over the fitted shapes of another, without their samples. False if memory is short. */
bool sarge_learning_adopt(sarge_learning *learning, const sarge_learning *other);

#endif
