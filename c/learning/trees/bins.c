#include "learning/trees/bins.h"

#include "arithmetic/elementary.h"

/* In GeV: W, Z, Higgs, top. */
static const sarge_resonance likely[] = {{80.4, 2.1}, {91.19, 2.5}, {125, 0.005}, {173, 1.5}};
enum { LIKELY = sizeof likely / sizeof *likely, MAX_SCOUTS = LIKELY + SARGE_MAX_PEAKS + 1 };

/* A scout is up to three boxes about its centre, from twice its width to 1% of its mass. */
#define BOXES 3
#define WIDEST_BOX 0.02
#define MOST_PEAK_EDGES 48 /* on each side */
_Static_assert(SARGE_GRID_BINS + SARGE_MAX_FOUND_IN_SET * (2 * MOST_PEAK_EDGES + 1) +
                       MAX_SCOUTS * 2 * BOXES <=
                   SARGE_MAX_FINE,
               "all edges have room");

typedef struct {
  double centre; /* in s */
  int32_t boxes;
  double half_width[BOXES];
} scout;

void sarge_grid(double edge[SARGE_GRID_BINS + 1]) {
  edge[0] = 0;
  edge[SARGE_GRID_BINS - 1] = 1;
  edge[SARGE_GRID_BINS] = 2;
  for (int32_t down = 0; down < SARGE_GRID_BINS - 2; down++) {
    const double ratio = down < 36 ? 0.96 - down * 0.0046 : down < 78 ? 0.794 : 0.745;
    edge[SARGE_GRID_BINS - 2 - down] = edge[SARGE_GRID_BINS - 1 - down] * ratio;
  }
}

static scout scout_at(double centre, double width) {
  const double inner = 2 * fmin(fmax(width, SARGE_LEAST_WIDTH * centre), 0.1 * centre);
  const double outer = WIDEST_BOX * centre;
  return (scout){centre, 2 * inner > outer ? 1 : BOXES, {inner, sqrt(inner * outer), outer}};
}

static bool is_found(const sarge_model *model, uint32_t set, const scout *s) {
  bool found = false;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    found = found || (peak->set == set && peak->width < 2 * s->half_width[0] &&
                      fabs(peak->centre - s->centre) < 2 * s->half_width[0]);
  }
  return found;
}

static int32_t list_scouts(const sarge_model *model, uint32_t set, scout *scouts) {
  const double least = model->varying ? 0 : sarge_model_threshold(model, set);
  const double most =
      1 - (model->varying ? 0 : sarge_model_threshold(model, sarge_all_of(model->n) ^ set));
  int32_t count = 0;
  for (int32_t i = 0; i < LIKELY + model->named.count; i++) {
    const sarge_resonance r = i < LIKELY ? likely[i] : model->named.peak[i - LIKELY];
    if (r.mass > fmax(least, 0x1p-20) * model->unit && r.mass < most * model->unit) {
      const double mass = r.mass / model->unit;
      scouts[count] = scout_at(mass * mass, mass * mass * (r.width / r.mass));
      count += !is_found(model, set, &scouts[count]);
    }
  }
  if (model->suspect[set] > 0) {
    scouts[count++] = scout_at(model->suspect[set], 2e-4 * model->suspect[set]);
  }
  return count;
}

bool sarge_has_narrow_scout(const sarge_model *model) {
  const uint32_t all = sarge_all_of(model->n);
  bool narrow = false;
  for (uint32_t set = 3; set < all + model->hadrons && !narrow; set++) {
    scout scouts[MAX_SCOUTS];
    for (int32_t i = sarge_is_single(set) ? 0 : list_scouts(model, set, scouts); i > 0; i--) {
      narrow = narrow || scouts[i - 1].boxes > 1;
    }
  }
  return narrow;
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

static void add_scout(sarge_bins *bins, const scout *s, double share) {
  const double integral = share / s->boxes * sarge_integral_in_reach(bins, s->centre);
  for (int32_t box = 0; box < s->boxes; box++) {
    const double half = s->half_width[box];
    const int32_t end = sarge_bin_of(bins, s->centre + half - bins->shift);
    for (int32_t b = sarge_bin_of(bins, s->centre - half - bins->shift); b < end; b++) {
      bins->density[b] += integral / (2 * half);
    }
  }
}

void sarge_fill_bins(sarge_model *model, uint32_t set, int32_t kind, double scouts,
                     sarge_bins *bins) {
  const sarge_histogram *histogram = sarge_histogram_of(model, set, kind);
  const double m = (model->varying & set) ? 0 : sarge_model_threshold(model, set);
  const sarge_peak *end = model->peak + (kind == SARGE_TRANSFER ? 0 : model->peaks);
  scout scout_list[MAX_SCOUTS];
  const int32_t scout_count =
      kind != SARGE_TRANSFER && scouts > 0 ? list_scouts(model, set, scout_list) : 0;
  bins->count = SARGE_GRID_BINS;
  bins->shift = m * m;
  sarge_grid(bins->edge);
  for (int32_t b = 0; b < SARGE_GRID_BINS; b++) {
    bins->grid_bin[b] = (uint8_t)b;
  }
  for (const sarge_peak *peak = model->peak; peak < end; peak++) {
    if (peak->set == set) {
      insert_peak_edges(bins, peak);
    }
  }
  for (const scout *s = scout_list; s < scout_list + scout_count; s++) {
    for (int32_t box = 0; box < s->boxes; box++) {
      insert_edge(bins, s->centre - s->half_width[box]);
      insert_edge(bins, s->centre + s->half_width[box]);
    }
  }

  for (int32_t b = 0; b < bins->count; b++) {
    bins->density[b] = (double)histogram->density[bins->grid_bin[b]];
    bins->exposure[b] = histogram->exposure[bins->grid_bin[b]];
  }
  for (const sarge_peak *peak = model->peak; peak < end; peak++) {
    for (int32_t b = 0; b < bins->count && peak->set == set; b++) {
      bins->density[b] += peak->area[kind] * sarge_peak_density(peak, bins, b);
    }
  }
  integrate(bins);
  for (int32_t i = 0; i < scout_count; i++) {
    /* A narrow peak is the harder one to meet by chance. */
    add_scout(bins, &scout_list[i], scouts * scout_list[i].boxes / (2.0 * scout_count + 2));
  }
  integrate(bins);
}
