#include "search/line.h"

#include "arithmetic/elementary.h"
#include "search/line_values.h"

#include <math.h>

#define GRID_POINTS 40
/* Probes stay this share of the way from either end, where the caller's invariants lose their
 * digits. */
#define LEAST_WAY 1e-4
/* Above the first relative error of the fit, the grid gets more points, up to the given number and
 * round. Above the second, the line is rough. */
#define COARSE_ERROR 1e-10
#define ROUGH_ERROR 1e-8
#define MOST_EVEN_POINTS 60
#define LAST_EVEN_ROUND 3
/* A pole must move its neighbours by this many errors of the fit, or it stands for rounding. */
#define VISIBLE 30
#define LARGEST_ERROR 1e-3
/* Probes close in on a pole by at most this factor in a round. */
#define CLOSING 50
/* A pole that is wider than this share of its way is left to drawn events. */
#define WIDEST_POLE 0.02
/* A pole is a peak if the integrand falls by this many octaves within so many widths on both sides.
 */
#define LEAST_FALL 0.6
#define FLANK_WIDTHS 2.5
/* The masses of the other sets are looked at in such steps of the way. */
#define MARKING_STEP 0.1

static const double way_of_mark[SARGE_MARKS] = {0.002, 0.005, 0.012, 0.025, 0.05, 0.08, 0.11, 0.15,
                                                0.2,   0.25,  0.3,   0.35,  0.4,  0.45, 0.5,  0.55,
                                                0.6,   0.65,  0.7,   0.75,  0.8,  0.85, 0.9,  0.96};

static uint32_t marks_below(double way) {
  int32_t count = 0;
  for (int32_t step = 16; step > 0; step /= 2) {
    count += count + step <= SARGE_MARKS && way_of_mark[count + step - 1] < way ? step : 0;
  }
  return (1U << count) - 1;
}

/* Points are even in u. The sine squared crowds them toward both ends, where momenta have roots. */
static double way_at(const sarge_line *line, double u) {
  const double sine = v_angle(v_splat(fmin(fmax(u, 0), 1) / 4)).sin[0];
  return line->octaves == 0
             ? sine * sine
             : (scalar_exp2(line->octaves * sine * sine) - 1) / (scalar_exp2(line->octaves) - 1);
}

/* Toward a pole, the integrand rises at most as the inverse square of the distance. */
static double excess_near_pole(const sarge_probe *nearest, double gap, double distance) {
  return nearest->excess + 2 * scalar_log2(gap / distance);
}

static void add_point(sarge_line *line, double way, bool closes_in, double excess) {
  bool is_new = line->count < SARGE_MOST_VALUES && way > LEAST_WAY && way < 1 - LEAST_WAY;
  for (int32_t i = 0; i < line->count && is_new; i++) {
    is_new = fabs(line->probe[i].place - way) > SARGE_LEAST_GAP / 2;
  }
  if (is_new) {
    line->probe[line->count++] = (sarge_probe){
        .place = way, .lightness = sarge_lightness_for(excess), .closes_in = closes_in};
    line->unasked++;
    line->unanswered++;
  }
}

static void add_grid(sarge_line *line, uint32_t wanted) {
  for (int32_t i = 0; i < GRID_POINTS; i++) {
    const double u = (i + line->shift) / GRID_POINTS;
    if (line->round > 0 || (wanted & (marks_below(way_at(line, u - 0.5 / GRID_POINTS)) ^
                                      marks_below(way_at(line, u + 0.5 / GRID_POINTS)))) != 0) {
      add_point(line, way_at(line, u), false, 0);
    }
  }
}

void sarge_start_line(sarge_line *line, double shift, uint32_t wanted) {
  line->shift = shift;
  line->round = wanted == (1U << SARGE_MARKS) - 1;
  line->count = line->unasked = line->unanswered = 0;
  add_grid(line, wanted);
}

static void sort_points(sarge_line *line) {
  for (int32_t i = 1; i < line->count; i++) {
    const sarge_probe own = line->probe[i];
    int32_t k = i;
    for (; k > 0 && line->probe[k - 1].place > own.place; k--) {
      line->probe[k] = line->probe[k - 1];
    }
    line->probe[k] = own;
  }
}

static bool has_passed(const sarge_line *line, int32_t i) {
  return i >= 0 && i < line->count && line->probe[i].state == SARGE_ANSWERED;
}

static int32_t nearest_value(const sarge_line_values *v, double way) {
  int32_t nearest = 0;
  for (int32_t i = 1; i < v->count; i++) {
    nearest = fabs(v->way[i] - way) < fabs(v->way[nearest] - way) ? i : nearest;
  }
  return nearest;
}

/* Beside the points that have passed the cuts, halfway to their neighbours. */
static void add_midpoints(sarge_line *line, int32_t passing) {
  const int32_t count = line->count;
  const int32_t stride = 2 * passing > MOST_EVEN_POINTS ? 2 : 1;
  for (int32_t i = 1; i < count; i += stride) {
    const sarge_probe *p = &line->probe[i - 1];
    if ((has_passed(line, i - 1) || has_passed(line, i)) && !p[0].closes_in && !p[1].closes_in) {
      add_point(line, 0.5 * (p[0].place + p[1].place), false, 0);
    }
  }
}

/* Whether it lies beside a point that has passed the cuts, among the first `count`. */
static bool is_within_cuts(const sarge_line *line, int32_t count, double way) {
  int32_t after = 0;
  while (after < count && line->probe[after].place < way) {
    after++;
  }
  return way > LEAST_WAY && way < 1 - LEAST_WAY &&
         (has_passed(line, after - 1) || (after < count && has_passed(line, after)));
}

/* The target's density along the line, up to a factor. Phase space is taken for massless. */
static double target_along(const sarge_line *line, const sarge_model *model, const sarge_probe *p,
                           int32_t exponent) {
  const int32_t size = __builtin_popcount(line->path.set);
  const double rest = model == NULL || model->hadrons || size == model->n
                          ? 1
                          : scalar_power(1 - p->place, 2 * (model->n - size) - 1);
  return rest * (model == NULL ? 1 : scalar_power(p->place, 2 * size - 3)) / p->mantissa *
         scalar_exp2(fmin(fmax(exponent - p->exponent - p->lightness, -300), 300));
}

/* The chance that an event on this line lands within a width of that probe. */
static double chance_near(const sarge_line *line, const sarge_model *model,
                          const sarge_line_values *v, int32_t at, double width) {
  const int32_t exponent = v->probe[at]->exponent + v->probe[at]->lightness;
  double all = 0;
  for (int32_t i = 1; i < v->count; i++) {
    const double lower = fmin(target_along(line, model, v->probe[i - 1], exponent),
                              target_along(line, model, v->probe[i], exponent));
    all += v->probe[i] == v->probe[i - 1] + 1 ? lower * (v->way[i] - v->way[i - 1]) : 0;
  }
  const double on_peak = target_along(line, model, v->probe[at], exponent) * PI * width;
  return on_peak / (fmax(all, on_peak) + 0x1p-900);
}

static bool is_known_peak(const sarge_line *line, const sarge_model *model,
                          const sarge_suspects *suspects, const sarge_pole *z) {
  sarge_past_event centre;
  sarge_past_event flank;
  return sarge_event_on_path(model, &line->path, z->re, &centre) &&
         sarge_event_on_path(model, &line->path, z->re + fabs(z->im), &flank) &&
         sarge_is_accounted_for(suspects, model, &centre, &flank);
}

/* One probe on each side, unless the pole's mirror image has just added them after the first
 * `count`. */
static void close_in_on(sarge_line *line, int32_t count, double way, double distance,
                        double excess) {
  for (int32_t i = count; i < line->count; i++) {
    if (fabs(line->probe[i].place - way) < 1.5 * distance) {
      return;
    }
  }
  add_point(line, way - distance, true, excess);
  add_point(line, way + distance, true, excess);
}

/* Whether the answers themselves show a peak there, whatever the fit says. */
static bool falls_on_both_sides(const sarge_line_values *v, int32_t at, double centre,
                                double width) {
  int32_t sides = 0;
  for (int32_t step = -1; step <= 1; step += 2) {
    int32_t i = at;
    while (i >= 0 && i < v->count && fabs(v->way[i] - centre) < FLANK_WIDTHS * width) {
      i += step;
    }
    if (i >= 0 && i < v->count && v->probe[i]->octaves > v->probe[at]->octaves - LEAST_FALL) {
      return false;
    }
    sides += i >= 0 && i < v->count && fabs(v->way[i] - centre) < 4 * CLOSING * width;
  }
  return sides > 0;
}

/* Where other narrow peaks multiply a pole, a line that misses those shows it only against its own
 * background. So a narrow one is noted even if it does not stand above the target. */
static void note_pole(const sarge_line *line, const sarge_model *model, const sarge_line_values *v,
                      const sarge_pole *z, sarge_line_outcome *outcome) {
  const int32_t at = nearest_value(v, z->re);
  const sarge_probe *p = v->probe[at];
  const double gap = fabs(p->place - z->re);
  const double width = fmax(fmax(fabs(z->im), gap / 2), SARGE_LEAST_GAP);
  const bool stands_out = p->excess > SARGE_EXCESS_OCTAVES;
  if (width < (stands_out ? WIDEST_POLE : SARGE_NARROW_PEAK) * z->re &&
      falls_on_both_sides(v, at, z->re, width)) {
    const double excess =
        scalar_exp2(fmin(fmax(p->excess, -200), 200)) * (1 + (gap / width) * (gap / width));
    outcome->sighting[outcome->count++] = (sarge_sighting){
        z->re, width, fmax(excess, 1), fmin(excess * chance_near(line, model, v, at, width), 1),
        sarge_weight_at_probe(p)};
  }
}

/* Each fit has some false poles, which vanish when they are probed. So once the grid is complete,
 * only those are followed on which probes have closed in already. */
sarge_line_outcome sarge_advance_line(sarge_line *line, const sarge_line_context *context,
                                      double noise) {
  const sarge_model *model = context->model;
  sarge_line_outcome outcome = {.is_done = false};
  sarge_line_values v;
  sort_points(line);
  sarge_gather_values(line->probe, line->count, &v);
  if (line->round++ == 0 && v.count > 0) {
    add_grid(line, 0);
    outcome.is_done = line->unasked == 0;
    return outcome;
  }
  const int32_t count = line->count;
  const sarge_rational r =
      sarge_fit_rational(v.count, v.way, v.value, v.size, fmax(SARGE_EXACT_ERROR, 3 * noise));
  sarge_pole pole[SARGE_MOST_SUPPORTS];
  const int32_t poles = sarge_find_poles(&r, pole);
  const double error = fmin(fmax(r.error, fmax(SARGE_EXACT_ERROR, noise)), LARGEST_ERROR);
  if (r.error > fmax(COARSE_ERROR, 30 * noise) && v.count < MOST_EVEN_POINTS &&
      line->round <= LAST_EVEN_ROUND) {
    add_midpoints(line, v.count);
  }
  const int32_t even = line->count;
  for (const sarge_pole *z = pole; z < pole + poles; z++) {
    const int32_t at = nearest_value(&v, z->re);
    const double gap = fabs(v.way[at] - z->re);
    if (fabs(z->im) > WIDEST_POLE * z->re || z->im < -gap / 2 ||
        !is_within_cuts(line, count, z->re) ||
        z->residue < VISIBLE * error * v.size[at] * fmax(fabs(z->im), gap) ||
        (model != NULL && is_known_peak(line, model, context->suspects, z))) {
      continue;
    }
    const bool is_followed = line->round <= LAST_EVEN_ROUND + 1 || v.probe[at]->closes_in;
    if (gap > 2 * fabs(z->im) && gap > SARGE_LEAST_GAP && is_followed &&
        line->round < SARGE_MOST_ROUNDS) {
      const double distance = fmax(fabs(z->im), gap / CLOSING);
      close_in_on(line, even, z->re, distance, excess_near_pole(v.probe[at], gap, distance));
    }
    note_pole(line, model, &v, z, &outcome);
  }
  outcome.is_done = line->unasked == 0;
  outcome.is_exact = r.error < fmax(COARSE_ERROR, 30 * noise);
  outcome.is_rough = v.count >= GRID_POINTS / 2 && r.error > ROUGH_ERROR;
  return outcome;
}

void sarge_marks_passed(const sarge_line *line, const sarge_model *model,
                        uint32_t marks[SARGE_SETS]) {
  const uint32_t all = sarge_all_of(model->n);
  double least[SARGE_SETS];
  double most[SARGE_SETS];
  double way[SARGE_SETS];
  double last = -1;
  memset(marks, 0, sizeof *marks * (all + 1));
  for (int32_t i = 0, length = 0; i < line->count; i++) {
    sarge_past_event event;
    const bool ends = !has_passed(line, i + 1);
    /* Masses change slowly, so a few points of each stretch within the cuts will do. */
    if (has_passed(line, i) &&
        (length == 0 || ends || line->probe[i].place > last + MARKING_STEP) &&
        sarge_event_on_path(model, &line->path, last = line->probe[i].place, &event)) {
      sarge_ways_of(model->n, &event, way);
      for (uint32_t set = 1; set <= all; set++) {
        least[set] = length == 0 || way[set] < least[set] ? way[set] : least[set];
        most[set] = length == 0 || way[set] > most[set] ? way[set] : most[set];
      }
      length++;
    }
    for (uint32_t set = 1; set <= all && ends && length > 1; set++) {
      marks[set] |= marks_below(least[set]) ^ marks_below(most[set]);
    }
    length = ends ? 0 : length;
  }
}
