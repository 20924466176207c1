#include "results/sizes.h"

#include "results/estimate.h"

#include <math.h>

/* A bin that one soft event has hit looks far too small, so a factor grows by no more than the
 * first number at a fit. A change by more than the second means that the target is still on its
 * way. */
#define MOST_GROWTH 100
#define LARGE_CHANGE 4
/* Within this and its inverse, no product of a factor and a bounded contribution overflows. */
#define LARGEST_FACTOR 0x1p200
#define LARGEST_FILL 0x1p800

static double within_factors(double x) { return fmin(fmax(x, 1 / LARGEST_FACTOR), LARGEST_FACTOR); }

/* The quotient of two sizes, as a factor. */
static double factor_between(double total, double bin) {
  return total / LARGEST_FACTOR >= bin ? LARGEST_FACTOR : within_factors(total / bin);
}

static double term_of(const sarge_cells *cells, int32_t cell, double size) {
  const double factor = cells->cell[cell].factor;
  return (factor > 0 ? factor : 1) * (size < LARGEST_FILL ? size : LARGEST_FILL);
}

static double quadratic_sum(double a, double b) {
  const double larger = a > b ? a : b;
  return larger > 0x1p-400 && larger < 0x1p400 ? sqrt(a * a + b * b) : larger;
}

sarge_fills sarge_fills_of_open_event(sarge_cells *cells, double total, bool is_probe) {
  sarge_fills fills = {.total = fabs(total)};
  double term[SARGE_KEPT_FILLS];
  for (int32_t i = 0; i < cells->opened; i++) {
    sarge_cell *cell = &cells->cell[cells->open[i]];
    const double size = sarge_normal_size(cell->open);
    if (cell->factor == 0 && size > 0 && !is_probe) { /* a histogram may have a unit of its own */
      cell->factor = total != 0 ? factor_between(fills.total, size) : 1;
    }
    const double own = term_of(cells, cells->open[i], size);
    int32_t place = fills.count;
    if (place < SARGE_KEPT_FILLS) {
      fills.count++;
    } else {
      place = 0;
      for (int32_t k = 1; k < SARGE_KEPT_FILLS; k++) {
        place = term[k] < term[place] ? k : place;
      }
      fills.rest = quadratic_sum(fills.rest, own < term[place] ? own : term[place]);
      if (own < term[place]) {
        continue;
      }
    }
    term[place] = own;
    fills.cell[place] = cells->open[i];
    fills.size[place] = size;
  }
  return fills;
}

double sarge_size_of(const sarge_cells *cells, const sarge_fills *fills) {
  double term[SARGE_KEPT_FILLS];
  double largest = fills->total > fills->rest ? fills->total : fills->rest;
  for (int32_t i = 0; i < fills->count; i++) {
    term[i] = term_of(cells, fills->cell[i], fills->size[i]);
    largest = term[i] > largest ? term[i] : largest;
  }
  if (largest < 0x1p-400 || largest > 0x1p400) {
    return largest;
  }
  double squares = fills->total * fills->total + fills->rest * fills->rest;
  for (int32_t i = 0; i < fills->count; i++) {
    squares += term[i] * term[i];
  }
  return sqrt(squares);
}

/* Without any SARGELEARN, the largest bin stands in for the total. */
static double size_of_total(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const sarge_cells *cells = &patterns->cells;
  double total = 0;
  double largest = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    total = sarge_bounded_sum(total + (sarge_shares_result(patterns->pattern[i], pattern)
                                           ? patterns->pattern[i]->account.size
                                           : 0));
  }
  for (int32_t i = 0; i < cells->count && total == 0; i++) {
    largest = fmax(largest, cells->cell[i].name.pattern == pattern->place
                                ? cells->cell[cells->cell[i].whole].size
                                : 0);
  }
  return total + largest;
}

bool sarge_weigh_sample_again(sarge_patterns *patterns, const sarge_pattern *pattern,
                              sarge_sample *sample) {
  const sarge_cells *cells = &patterns->cells;
  const double total = size_of_total(patterns, pattern);
  bool has_changed = false;
  for (int32_t i = 0; i < cells->count; i++) {
    sarge_cell *cell = &cells->cell[i];
    const double size = cells->cell[cell->whole].size;
    if (cell->name.pattern == pattern->place && cell->factor > 0 && size > 0) {
      const double wanted = factor_between(total, size);
      has_changed = has_changed || wanted > LARGE_CHANGE * cell->factor ||
                    cell->factor > LARGE_CHANGE * wanted;
      cell->factor = fmin(wanted, MOST_GROWTH * cell->factor);
    }
  }
  for (int32_t age = 0; age < sample->size; age++) {
    sarge_past(sample, age)->contribution = sarge_size_of(cells, sarge_past_fills(sample, age));
  }
  return has_changed;
}
