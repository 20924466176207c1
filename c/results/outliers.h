/* The events with the largest contributions. One that is left out of the result, and that today's
 * target would still give as large a weight, shows a part of the integral that the result lacks. */
#ifndef SARGE_OUTLIERS_H
#define SARGE_OUTLIERS_H

#include "model/sample.h"

#define SARGE_OUTLIERS 8

typedef struct {
  int64_t call; /* its number in the tally */
  double size;  /* |contribution|, or what that would be today if it is less; 0 for no event */
  sarge_past_event event;
} sarge_outlier;

typedef struct {
  int32_t least; /* the place of the smallest */
  sarge_outlier entry[SARGE_OUTLIERS];
} sarge_outliers;

static inline void sarge_find_least_outlier(sarge_outliers *outliers) {
  outliers->least = 0;
  for (int32_t i = 1; i < SARGE_OUTLIERS; i++) {
    if (outliers->entry[i].size < outliers->entry[outliers->least].size) {
      outliers->least = i;
    }
  }
}

static inline void sarge_offer_outlier(sarge_outliers *outliers, int64_t call, double size,
                                       const sarge_past_event *event) {
  if (size > outliers->entry[outliers->least].size) {
    sarge_outlier *entry = &outliers->entry[outliers->least];
    entry->call = call;
    entry->size = size;
    entry->event = *event;
    sarge_find_least_outlier(outliers);
  }
}

/* The largest among the first `calls` calls. */
static inline double sarge_largest_outlier(const sarge_outliers *outliers, int64_t calls) {
  double size = 0;
  for (const sarge_outlier *o = outliers->entry; o < outliers->entry + SARGE_OUTLIERS; o++) {
    size = o->call < calls && o->size > size ? o->size : size;
  }
  return size;
}

#endif
