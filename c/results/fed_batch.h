/* Feedback on a batch, as the caller gave it. */
#ifndef SARGE_FED_BATCH_H
#define SARGE_FED_BATCH_H

#include "sampling/settings.h"

#include <stdlib.h>

/* What the events of a batch have given to one histogram. One block of memory. */
typedef struct sarge_fed_column {
  struct sarge_fed_column *next;
  int32_t histogram;
  int32_t *bins;
  double contributions[];
} sarge_fed_column;

/* One block of memory, but for its columns. */
typedef struct {
  int32_t count, n;
  double roots; /* 0 unless the caller has said that the events are hadron collisions */
  double masses[SARGE_MAX_PARTICLES], mass_sum;
  sarge_settings settings;
  int64_t *entry; /* room for each event's number in the ledger */
  double *p, *weights, *contributions;
  sarge_fed_column *columns, **end_of_columns;
} sarge_fed_batch;

/* NULL is allowed. */
static inline void sarge_free_batch(sarge_fed_batch *batch) {
  for (sarge_fed_column *c = batch != NULL ? batch->columns : NULL, *next = NULL; c != NULL;
       c = next) {
    next = c->next;
    free(c);
  }
  free(batch);
}

#endif
