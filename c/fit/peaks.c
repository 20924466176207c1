/* A Breit-Wigner's tails show in the logarithm of the integrand long before any event hits it. So
 * the residuals are sorted by each set's s, bumps are sought at every scale, and the best are
 * fitted with
 *
 *   baseline + ln((d^2 + reach^2) / (d^2 + width^2)),   d = s - centre,
 *
 * which is a peak on a background that it meets at d = reach. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "arithmetic/singles.h"
#include "fit/ranking.h"
#include "model/reshaping.h"

#include <math.h>

#define MOST_PER_FIT 6
#define BUMPS_TRIED 4
#define LEAST_BUMP 3.5 /* in standard errors */
#define LEAST_SCORE 12
#define LEAST_HEIGHT 4
#define WIDEST 0.15
#define MOST_NEIGHBOURS 400 /* on each side */

typedef struct {
  double significance;
  const sarge_ranking *ranking;
  uint32_t set;
  int32_t first, size; /* in ranks */
} bump;

typedef struct {
  int32_t count;
  double s[2 * MOST_NEIGHBOURS], y[2 * MOST_NEIGHBOURS];
  double line[2 * MOST_NEIGHBOURS]; /* ln s, with mean 0 and norm 1 */
} window;

typedef struct {
  double centre, width, reach;
  double squares, score;
} candidate;

static double profile(const candidate *c, double s) {
  const double d2 = (s - c->centre) * (s - c->centre);
  return LN2 * (double)rough_log2(single_splat(
                   (float)((d2 + c->reach * c->reach) / (d2 + c->width * c->width))))[0];
}

/* The run of events that stands highest above the twice as many on each side. It has no ranking if
 * it is not significant. */
static bump highest_bump(const sarge_ranking *r, uint32_t set, const double *residual,
                         double *below) {
  bump best = {LEAST_BUMP, NULL, set, 0, 0};
  double squares = 0;
  below[0] = 0;
  for (int32_t k = 0; k < r->count; k++) {
    const double y = residual[sarge_event_at(r, k)] - residual[sarge_event_at(r, 0)];
    below[k + 1] = below[k] + y;
    squares += y * y / r->count;
  }
  const double mean = below[r->count] / r->count;
  const double scatter = sqrt(fmax(squares - mean * mean, 0.25));
  for (int32_t size = 2; size <= MOST_NEIGHBOURS / 2; size *= 2) {
    const double unit = 1 / (scatter * sqrt(size));
    for (int32_t first = 2 * size; first + 3 * size <= r->count; first += size / 2) {
      const int32_t end = first + size;
      const double left = below[first] - below[first - 2 * size];
      const double right = below[end + 2 * size] - below[end];
      const double height = below[end] - below[first] - 0.5 * (left > right ? left : right);
      if (height * unit > best.significance && height > 0.5 * size) {
        best = (bump){height * unit, r, set, first, size};
      }
    }
  }
  return best;
}

/* Takes the mean and the part along `unit` out of x, and returns its sum of squares. */
static double project_out(double *x, const double *unit, int32_t count) {
  double mean = 0;
  double along = 0;
  double squares = 0;
  for (int32_t i = 0; i < count; i++) {
    mean += x[i];
    along += x[i] * unit[i];
  }
  mean /= count;
  for (int32_t i = 0; i < count; i++) {
    x[i] -= mean + along * unit[i];
    squares += x[i] * x[i];
  }
  return squares;
}

static void make_unit_across(double *x, const double *across, int32_t count) {
  const double norm = 1 / sqrt(project_out(x, across, count) + 0x1p-200);
  for (int32_t i = 0; i < count; i++) {
    x[i] *= norm;
  }
}

static double misfit(const window *w, const candidate *c, double *rest) {
  for (int32_t i = 0; i < w->count; i++) {
    rest[i] = w->y[i] - profile(c, w->s[i]);
  }
  return project_out(rest, w->line, w->count);
}

static bool try_step(const window *w, candidate trial, candidate *best) {
  double rest[2 * MOST_NEIGHBOURS];
  if (trial.centre <= w->s[0] || trial.centre >= w->s[w->count - 1] ||
      trial.width < SARGE_RANKED_WIDTH * trial.centre || trial.reach > 4 * w->s[w->count - 1] ||
      trial.reach < trial.width) {
    return false;
  }
  trial.squares = misfit(w, &trial, rest);
  const bool better = trial.squares < best->squares * (1 - 1e-4);
  *best = better ? trial : *best;
  return better;
}

/* A pattern search, whose step in the centre goes with the width. */
static candidate descend(const window *w, candidate start) {
  candidate c = start;
  c.squares = 1e300;
  (void)try_step(w, start, &c);
  double step = 2;
  for (int32_t round = 0; round < 40 && step > 0.1; round++) {
    bool moved = false;
    for (int32_t sign = -1; sign <= 1; sign += 2) {
      const double factor = sign < 0 ? 1 / (1 + step) : 1 + step;
      moved |= try_step(
          w, (candidate){c.centre + sign * 0.4 * step * c.width, c.width, c.reach, 0, 0}, &c);
      moved |= try_step(w, (candidate){c.centre, c.width * factor, c.reach, 0, 0}, &c);
      moved |= try_step(w, (candidate){c.centre, c.width, c.reach * factor, 0, 0}, &c);
    }
    step /= moved ? 1 : 3;
  }
  return c;
}

/* The fall in the sum of squares against a parabola, less the largest single event's share of it,
 * over twice the remaining variance. No outlier can then confirm a peak by itself. */
static double score_of(const window *w, const candidate *c) {
  double curve[2 * MOST_NEIGHBOURS];
  double smooth[2 * MOST_NEIGHBOURS];
  double rest[2 * MOST_NEIGHBOURS];
  for (int32_t i = 0; i < w->count; i++) {
    curve[i] = w->line[i] * w->line[i];
    smooth[i] = w->y[i];
  }
  make_unit_across(curve, w->line, w->count);
  (void)project_out(smooth, w->line, w->count);
  const double fall = project_out(smooth, curve, w->count) - misfit(w, c, rest);
  double largest = 0;
  for (int32_t i = 0; i < w->count; i++) {
    largest = fmax(largest, smooth[i] * smooth[i] - rest[i] * rest[i]);
  }
  return (fall - largest) / (2 * fmax(c->squares / w->count, 0.25));
}

static candidate fit_bump(const bump *b, const double *residual) {
  const sarge_ranking *r = b->ranking;
  const int32_t middle = b->first + b->size / 2;
  const int32_t wanted = 16 + 6 * b->size < MOST_NEIGHBOURS ? 16 + 6 * b->size : MOST_NEIGHBOURS;
  const int32_t first = middle > wanted ? middle - wanted : 0;
  window w = {.count = (middle + wanted < r->count ? middle + wanted : r->count) - first};
  const double level[2 * MOST_NEIGHBOURS] = {0};
  int32_t top = b->first - first;
  for (int32_t i = 0; i < w.count; i++) {
    w.s[i] = sarge_s_at(r, first + i);
    w.y[i] = residual[sarge_event_at(r, first + i)];
    w.line[i] = scalar_log2(w.s[i]);
    top = i > top && i < b->first - first + b->size && w.y[i] > w.y[top] ? i : top;
  }
  make_unit_across(w.line, level, w.count);

  /* From the bump as a whole, and from its highest event. */
  const double least = 2 * SARGE_RANKED_WIDTH * w.s[w.count - 1];
  const double span = sarge_s_at(r, b->first + b->size) - sarge_s_at(r, b->first - 1) + least;
  const double gap = w.s[top + 1] - w.s[top - 1];
  const double reach = fmin(2 * span, w.s[w.count - 1]);
  const candidate broad = descend(&w, (candidate){sarge_s_at(r, middle), span / 2, reach, 0, 0});
  const candidate sharp = descend(&w, (candidate){w.s[top], gap / 4 + least, reach, 0, 0});
  candidate c = broad.squares < sharp.squares ? broad : sharp;
  c.score = c.squares < 1e300 ? score_of(&w, &c) : 0;

  /* Events can tell no width below their own spacing. */
  double nearest = c.centre;
  for (int32_t i = 0; i < w.count; i++) {
    nearest = fmin(nearest, fabs(w.s[i] - c.centre));
  }
  const bool high = c.reach * c.reach > (1 + LEAST_HEIGHT) * c.width * c.width;
  const bool within = c.centre - c.width > w.s[0] && c.centre + c.width < w.s[w.count - 1];
  c.width = fmax(c.width, nearest / 2);
  c.score = high && within && c.width < WIDEST * c.centre ? c.score : 0;
  return c;
}

/* Returns false if no peak is left to find. */
static bool plant_best(sarge_fit_data *data, const sarge_ranking *rankings, double *residual,
                       double *work) {
  bump bumps[BUMPS_TRIED + 1] = {{0}};
  for (uint32_t set = 0; set <= sarge_all_of(data->model->n); set++) {
    if (rankings[set].count > 0) {
      int32_t k = BUMPS_TRIED;
      const bump b = highest_bump(&rankings[set], set, residual, work);
      for (; k > 0 && bumps[k - 1].significance < b.significance; k--) {
        bumps[k] = bumps[k - 1];
      }
      bumps[k] = b;
    }
  }
  candidate best = {.score = LEAST_SCORE};
  uint32_t set = 0;
  for (int32_t k = 0; k < BUMPS_TRIED && bumps[k].ranking != NULL; k++) {
    const candidate c = fit_bump(&bumps[k], residual);
    set = c.score > best.score ? bumps[k].set : set;
    best = c.score > best.score ? c : best;
  }
  const sarge_peak guess = {.set = (uint8_t)set, .centre = best.centre, .width = best.width};
  if (rankings[set].count == 0 || sarge_plant_peak(data->model, guess) == NULL) {
    return false;
  }
  for (int32_t k = 0; k < rankings[set].count; k++) {
    residual[sarge_event_at(&rankings[set], k)] -= profile(&best, sarge_s_at(&rankings[set], k));
  }
  return true;
}

void sarge_find_peaks(sarge_fit_data *data, double *residual) {
  char *const mark = data->scratch;
  const uint32_t all = sarge_all_of(data->model->n);
  double *work = SARGE_TAKE(data, double, data->count + 1);
  sarge_ranking rankings[SARGE_SETS] = {{0, NULL}};
  for (uint32_t set = 1; set < all + data->model->hadrons; set++) {
    if (!sarge_is_single(set)) {
      rankings[set] = sarge_rank_events(data, set);
    }
  }
  for (int32_t found = 0; found < MOST_PER_FIT && plant_best(data, rankings, residual, work);) {
    found++;
  }
  for (uint32_t set = 1; set <= all && data->model->form == SARGE_FITTED; set++) {
    if (rankings[set].count > 0) {
      sarge_plant_crowded(data, &rankings[set], set);
    }
  }
  data->scratch = mark;
}
