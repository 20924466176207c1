/* A histogram with its peaks, as one step function on bins fine enough for all of them.
 */
#ifndef SARGE_BINS_H
#define SARGE_BINS_H

#include "model/model.h"

#include <math.h>

#define SARGE_MAX_FINE 768
#define SARGE_MAX_ROWS 12

typedef struct {
  int32_t count;
  double depth;                    /* of its grid */
  double shift;                    /* s less the table's variable */
  double edge[SARGE_MAX_FINE + 1]; /* the last bin goes on beyond its upper one */
  double below[SARGE_MAX_FINE + 1];
  double density[SARGE_MAX_FINE];
  float exposure[SARGE_MAX_FINE];
  uint8_t grid_bin[SARGE_MAX_FINE];
} sarge_bins;

static inline double sarge_within_density(double x) {
  return x < 1 / SARGE_LARGEST_DENSITY ? 1 / SARGE_LARGEST_DENSITY
         : x > SARGE_LARGEST_DENSITY   ? SARGE_LARGEST_DENSITY
                                       : x;
}

/* The octaves by which a table's grid is stretched. */
double sarge_depth_of(const sarge_model *model, uint32_t set, int32_t kind);

/* The edges of a histogram's bins, from 0 to 1 and then 2. */
void sarge_grid(double depth, double edge[SARGE_GRID_BINS + 1]);

void sarge_fill_bins(sarge_model *model, uint32_t set, int32_t kind, sarge_bins *bins);

static inline int32_t sarge_bin_of(const sarge_bins *bins, double x) {
  int32_t bin = 0;
  for (int32_t count = bins->count; count > 1; count -= count / 2) {
    bin += bins->edge[bin + count / 2] <= x ? count / 2 : 0;
  }
  return bin;
}

/* The mean density of a peak of unit area in a bin. */
double sarge_peak_density(const sarge_peak *peak, const sarge_bins *bins, int32_t bin);

/* The integral over the typical range of a draw that can reach this s. */
double sarge_integral_in_reach(const sarge_bins *bins, double s);

/* Joins the bins that differ least, and writes them to the table's rows. The bins are used up. */
void sarge_make_table(sarge_bins *bins, double coarseness, sarge_table *table);

#endif
