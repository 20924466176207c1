#include "model/bins.h"

#include "arithmetic/elementary.h"

#define MOST_PEAK_EDGES 60 /* on each side */
_Static_assert(SARGE_GRID_BINS + SARGE_MAX_FOUND_IN_SET * (2 * MOST_PEAK_EDGES + 1) <=
                   SARGE_MAX_FINE,
               "all edges have room");

double sarge_depth_of(const sarge_model *model, uint32_t set, int32_t kind) {
  const uint32_t rest = sarge_all_of(model->n) ^ set;
  return kind != SARGE_TRANSFER || set == 0 || rest == 0 ? 0
         : set == model->scattered[0]                    ? model->depth[0]
         : rest == model->scattered[1]                   ? model->depth[1]
                                                         : 0;
}

void sarge_grid(double depth, double edge[SARGE_GRID_BINS + 1]) {
  edge[0] = 0;
  edge[SARGE_GRID_BINS - 1] = 1;
  edge[SARGE_GRID_BINS] = 2;
  for (int32_t down = 0; down < SARGE_GRID_BINS - 2; down++) {
    const double ratio = down < 36 ? 0.96 - down * 0.0046 : down < 78 ? 0.794 : 0.745;
    edge[SARGE_GRID_BINS - 2 - down] = edge[SARGE_GRID_BINS - 1 - down] * ratio;
  }
  for (int32_t b = 1; b < SARGE_GRID_BINS - 1 && depth > 0; b++) {
    edge[b] = scalar_exp2((1 + depth / SARGE_GRID_OCTAVES) * scalar_log2(edge[b]));
  }
}

static void insert_edge(sarge_bins *bins, double s) {
  const double x = s - bins->shift;
  const int32_t bin = sarge_bin_of(bins, x);
  if (x > bins->edge[bin] && x < 1) {
    const size_t moved = (size_t)(bins->count++ - bin);
    memmove(&bins->edge[bin + 2], &bins->edge[bin + 1], moved * sizeof *bins->edge);
    memmove(&bins->grid_bin[bin + 1], &bins->grid_bin[bin], moved);
    bins->edge[bin + 1] = x;
  }
}

/* The steps grow with the distance, and faster where little of the peak is left. */
static void insert_peak_edges(sarge_bins *bins, const sarge_peak *peak) {
  const double w = peak->width;
  double d = 0;
  insert_edge(bins, peak->centre);
  for (int32_t i = 0; i < MOST_PEAK_EDGES && d < 0.4 * peak->centre; i++) {
    d += sqrt(d * d + w * w) * (d < 8 * w ? 0.22 : d < 100 * w ? 0.45 : 1);
    insert_edge(bins, peak->centre - d);
    insert_edge(bins, peak->centre + d);
  }
}

/* This mean of 1 / (1 + u^2) is exact in the tails, and close at the centre, which is an edge. */
double sarge_peak_density(const sarge_peak *peak, const sarge_bins *bins, int32_t bin) {
  const double centre = peak->centre - bins->shift;
  const double product = (bins->edge[bin] - centre) * (bins->edge[bin + 1] - centre);
  return peak->width / (PI * (peak->width * peak->width + fabs(product)));
}

static void integrate(sarge_bins *bins) {
  bins->below[0] = 0;
  for (int32_t b = 0; b < bins->count; b++) {
    bins->below[b + 1] = bins->below[b] + bins->density[b] * (bins->edge[b + 1] - bins->edge[b]);
  }
}

double sarge_integral_in_reach(const sarge_bins *bins, double s) {
  const int32_t bin = sarge_bin_of(bins, s - bins->shift);
  return fmin(1 / (double)bins->exposure[bin], bins->below[bins->count - 1]);
}

static bool is_in_set(const sarge_model *model, const sarge_peak *peak, uint32_t set) {
  return model->form == SARGE_OPENING ? set != 0 : peak->set == set;
}

void sarge_fill_bins(sarge_model *model, uint32_t set, int32_t kind, sarge_bins *bins) {
  const sarge_histogram *histogram = sarge_histogram_of(model, set, kind);
  const double m = (model->varying & set) ? 0 : sarge_model_threshold(model, set);
  const sarge_peak *end = model->peak + (kind == SARGE_TRANSFER ? 0 : model->peaks);
  bins->count = SARGE_GRID_BINS;
  bins->shift = m * m;
  bins->depth = sarge_depth_of(model, set, kind);
  sarge_grid(bins->depth, bins->edge);
  for (int32_t b = 0; b < SARGE_GRID_BINS; b++) {
    bins->grid_bin[b] = (uint8_t)b;
  }
  for (const sarge_peak *peak = model->peak; peak < end; peak++) {
    if (is_in_set(model, peak, set)) {
      insert_peak_edges(bins, peak);
    }
  }

  for (int32_t b = 0; b < bins->count; b++) {
    bins->density[b] = (double)histogram->density[bins->grid_bin[b]];
    bins->exposure[b] = histogram->exposure[bins->grid_bin[b]];
  }
  for (const sarge_peak *peak = model->peak; peak < end; peak++) {
    for (int32_t b = 0; b < bins->count && is_in_set(model, peak, set); b++) {
      bins->density[b] += peak->area[kind] * sarge_peak_density(peak, bins, b);
    }
  }
  integrate(bins);
}
