/* What the events have drawn from one table, and how the histogram and its peaks answer to that. */
#ifndef SARGE_COUNTS_H
#define SARGE_COUNTS_H

#include "model/bins.h"

typedef struct {
  sarge_bins bins;
  double draws;
  double level_below; /* the table may not rise below this x */
  bool follows_draws; /* nor far below its least draw */
  double observed[SARGE_MAX_FINE];
  /* A draw exposes each bin in its range, by its weight over the range's integral. `below` holds
   * that for all bins under this one, and `partial` the same times the width of a bin's own part.
   */
  double below[SARGE_MAX_FINE], partial[SARGE_MAX_FINE];
} sarge_counts;

void sarge_start_counts(sarge_model *model, uint32_t set, int32_t kind, sarge_counts *counts);

/* A draw of x between low and high. */
void sarge_count_draw(sarge_counts *counts, double low, double x, double high, double weight);

/* The step of maximisation for a set's tables. `counts` is by kind, and NULL for one without draws.
 * `events` is the weight of all events together. */
void sarge_update_set(sarge_model *model, uint32_t set, sarge_counts *const *counts, double events);

#endif
