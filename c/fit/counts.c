/* Each part of a table is multiplied by the draws that it got, over those that it should have got
 * in the same ranges. */
#include "fit/counts.h"

#include "arithmetic/elementary.h"
#include "fit/smoothing.h"

/* No bin falls below this share of a uniform density. */
#define LEAST_OF_UNIFORM 1e-4
/* Each bin holds on to its density as if by this many draws. */
#define PRIOR 0.1
/* No bin is lowered below this many draws and this share of all, which keeps the tails covered. */
#define FEW_DRAWS 0.02
#define FEW_SHARE 3e-4
/* A histogram may rise to this factor below its least draw, since a fit draws only some events. */
#define BELOW_DRAWS 16

#define STIFFNESS 2 /* of the smoothing, in standard errors of all the draws */
/* A peak's place and width are refitted once it has this many draws. */
#define LEAST_DRAWS 20
/* What probes have measured of them counts as this many draws. */
#define CONFIRMED_DRAWS 150

void sarge_start_counts(sarge_model *model, uint32_t set, int32_t kind, sarge_counts *counts) {
  sarge_fill_bins(model, set, kind, &counts->bins);
  const size_t size = sizeof(double) * (size_t)counts->bins.count;
  counts->draws = counts->level_below = 0;
  counts->follows_draws = model->edges.reach <= SARGE_USUAL_REACH;
  memset(counts->observed, 0, size);
  memset(counts->below, 0, size);
  memset(counts->partial, 0, size);
}

void sarge_count_draw(sarge_counts *counts, double low, double x, double high, double weight) {
  const sarge_bins *bins = &counts->bins;
  const int32_t first = low > 0 ? sarge_bin_of(bins, low) : 0;
  const int32_t last = sarge_bin_of(bins, high);
  const double skipped = low - bins->edge[first];
  const double reached = high - bins->edge[last];
  const double whole = bins->below[last] + bins->density[last] * reached;
  const double integral = whole - (bins->below[first] + bins->density[first] * skipped);
  if (integral > 1e-9 * whole && integral > 0x1p-200) {
    const double exposure = weight / integral;
    counts->draws += weight;
    counts->observed[sarge_bin_of(bins, x)] += weight;
    counts->below[last] += exposure;
    counts->partial[last] += exposure * reached;
    counts->below[first] -= exposure;
    counts->partial[first] -= exposure * skipped;
  }
}

/* Leaves each bin's expected draws, over its density, in `partial`. */
static void sum_exposures(sarge_counts *counts) {
  double above = 0;
  for (int32_t b = counts->bins.count - 1; b >= 0; b--) {
    const double width = counts->bins.edge[b + 1] - counts->bins.edge[b];
    counts->partial[b] = fmax(counts->partial[b] + above * width, 0);
    above += counts->below[b];
  }
}

/* The bin below which the histogram does not rise: beyond the reach, or, while no further reach
 * is explained or earned, far beyond its draws. */
static int32_t deepest_bin(const sarge_counts *counts, const double *observed, const double *grid) {
  int32_t bin = 0;
  while (bin < SARGE_GRID_BINS - 1 && observed[bin] == 0) {
    bin++;
  }
  const double least =
      fmax(counts->follows_draws ? grid[bin] / BELOW_DRAWS : 0, counts->level_below);
  bin = 0;
  while (bin < SARGE_GRID_BINS - 1 && grid[bin + 1] <= least) {
    bin++;
  }
  return counts->bins.depth > 0 ? 0 : bin;
}

/* A step of Newton's method for Poisson counts, in the logarithm of the density. */
static void update_histogram(sarge_histogram *histogram, const sarge_counts *counts) {
  const sarge_bins *bins = &counts->bins;
  double observed[SARGE_GRID_BINS] = {0};
  double exposed[SARGE_GRID_BINS] = {0};
  double all_exposed = 0x1p-200;
  for (int32_t b = 0; b < bins->count; b++) {
    const int32_t g = bins->grid_bin[b];
    observed[g] += counts->observed[b] * (double)histogram->density[g] / bins->density[b];
    exposed[g] += counts->partial[b];
    all_exposed += counts->partial[b];
  }
  double grid[SARGE_GRID_BINS + 1];
  double x[SARGE_GRID_BINS];
  double wanted[SARGE_GRID_BINS];
  double weight[SARGE_GRID_BINS];
  sarge_grid(bins->depth, grid);
  for (int32_t g = 0; g < SARGE_GRID_BINS; g++) {
    const double e = exposed[g] * (double)histogram->density[g];
    const double o = observed[g] + fmin(e, FEW_DRAWS + FEW_SHARE * counts->draws);
    const double step = scalar_log((o + PRIOR) / (e + PRIOR));
    x[g] = scalar_log2(grid[g + 1]);
    wanted[g] = scalar_log((double)histogram->density[g]) + step;
    weight[g] = fabs(step) > 1e-3 ? (o - e) / step : e + PRIOR;
  }
  double y[SARGE_GRID_BINS];
  sarge_smooth(x, wanted, weight, 1 + STIFFNESS * sqrt(counts->draws), y);
  for (int32_t deepest = deepest_bin(counts, observed, grid), g = 0; g < deepest; g++) {
    y[g] = fmin(y[g], y[deepest]);
  }
  const double least = LEAST_OF_UNIFORM * counts->draws / all_exposed;
  for (int32_t g = 0; g < SARGE_GRID_BINS; g++) {
    const double density = scalar_exp2(fmin(fmax(y[g] / LN2, -100), 100));
    const double exposure = exposed[g] / (grid[g + 1] - grid[g]) + (double)histogram->exposure[g];
    histogram->density[g] = (float)sarge_within_density(fmax(density, least));
    histogram->exposure[g] = (float)sarge_within_density(exposure / (counts->draws + 1));
  }
}

/* A peak's draws, and their sums of the derivatives of its logarithm by centre and width. */
typedef struct {
  double draws, by_centre, by_width;
} moments;

static void add_moments(moments *m, double draws, double u) {
  m->draws += draws;
  m->by_centre += draws * 2 * u / (1 + u * u);
  m->by_width += draws * (u * u - 1) / (1 + u * u);
}

static void update_peak(sarge_peak *peak, sarge_counts *const *counts, double events) {
  moments total = {0, 0, 0};
  for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
    const sarge_bins *bins = counts[kind] != NULL ? &counts[kind]->bins : NULL;
    moments observed = {0, 0, 0};
    moments expected = {0x1p-100, 0, 0};
    for (int32_t b = 0; bins != NULL && b < bins->count; b++) {
      const double density = peak->area[kind] * sarge_peak_density(peak, bins, b);
      const double middle = 0.5 * (bins->edge[b] + bins->edge[b + 1]) + bins->shift;
      const double u = (middle - peak->centre) / peak->width;
      add_moments(&observed, counts[kind]->observed[b] * density / bins->density[b], u);
      add_moments(&expected, counts[kind]->partial[b] * density, u);
    }
    const double ratio = observed.draws / expected.draws;
    total.draws += observed.draws;
    total.by_centre += observed.by_centre - ratio * expected.by_centre;
    total.by_width += observed.by_width - ratio * expected.by_width;
    peak->area[kind] =
        sarge_within_density(peak->area[kind] * (observed.draws + 1) / (expected.draws + 1));
  }
  peak->carried = fmin(total.draws / events, 1);
  if (peak->age > 0 && total.draws > LEAST_DRAWS) {
    /* A step of Newton's method. A draw's information on either parameter is 1/2. For a width
     * that is off by the factor r, the step is 2 tanh(ln(r) / 2), so it never overshoots. */
    const double step = 2 / (total.draws + (peak->confirmed ? CONFIRMED_DRAWS : LEAST_DRAWS));
    peak->centre += peak->width * fmin(fmax(step * total.by_centre, -0.5), 0.5);
    peak->width *= scalar_exp2(step * total.by_width / LN2);
    peak->width = fmin(fmax(peak->width, SARGE_LEAST_WIDTH * peak->centre), 0.5 * peak->centre);
  }
}

void sarge_update_set(sarge_model *model, uint32_t set, sarge_counts *const *counts,
                      double events) {
  for (int32_t kind = 0; kind < SARGE_TABLES_PER_SET; kind++) {
    if (counts[kind] != NULL) {
      sum_exposures(counts[kind]);
      update_histogram(sarge_histogram_of(model, set, kind), counts[kind]);
    }
  }
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    if (peak->set == set) {
      update_peak(peak, counts, events);
    }
  }
}
