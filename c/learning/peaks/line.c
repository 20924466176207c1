#include "learning/peaks/line.h"

#include "arithmetic/elementary.h"

#include <math.h>

#define GRID_POINTS 48
/* Probes stay this share of the range from either end, where the caller's invariants lose their
 * digits. */
#define LEAST_WAY 1e-4
/* The fit aims at the first relative error, which is about the rounding of a matrix element. Above
 * the second, the line gets more points, up to the given number; above the third it is rough. */
#define EXACT_ERROR 2e-13
#define COARSE_ERROR 1e-10
#define ROUGH_ERROR 1e-8
#define MOST_EVEN_POINTS 64
#define LAST_EVEN_ROUND 2
/* A pole must move its neighbours by this many errors of the fit, or it stands for rounding. */
#define VISIBLE 30
/* Probes close in on a pole by at most this factor in a round, and stop at this distance. */
#define CLOSING 50
#define LEAST_GAP 1e-12
/* A wider pole is left to drawn events. */
#define WIDEST_POLE 0.01
#define LEAST_VALUE_OCTAVES 150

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

static void add_point(sarge_line *line, double u) {
  const double way = u > 0 && u < 1 ? sarge_way_at(&line->path, u) : 0;
  bool is_new = line->count < SARGE_MOST_VALUES && way > LEAST_WAY && way < 1 - LEAST_WAY;
  for (int32_t i = 0; i < line->count && is_new; i++) {
    is_new = fabs(line->probe[i].s - u) > LEAST_GAP / 2;
  }
  if (is_new) {
    line->probe[line->count++] = (sarge_probe){.s = u};
    line->unasked++;
    line->unanswered++;
  }
}

static void add_grid(sarge_line *line, uint32_t wanted) {
  for (int32_t i = 0; i < GRID_POINTS; i++) {
    const double u = (i + line->shift) / GRID_POINTS;
    const uint32_t near = marks_below(sarge_way_at(&line->path, fmax(u - 0.5 / GRID_POINTS, 0))) ^
                          marks_below(sarge_way_at(&line->path, fmin(u + 0.5 / GRID_POINTS, 1)));
    if (line->round > 0 || (near & wanted) != 0) {
      add_point(line, u);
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
    for (; k > 0 && line->probe[k - 1].s > own.s; k--) {
      line->probe[k] = line->probe[k - 1];
    }
    line->probe[k] = own;
  }
}

static bool has_passed(const sarge_line *line, int32_t i) {
  return i >= 0 && i < line->count && line->probe[i].state == SARGE_ANSWERED;
}

/* The answers, over about the largest. */
typedef struct {
  int32_t count;
  double u[SARGE_MOST_VALUES], value[SARGE_MOST_VALUES];
  const sarge_probe *probe[SARGE_MOST_VALUES];
} line_values;

static void gather_values(const sarge_line *line, line_values *v) {
  double top = -1e9;
  v->count = 0;
  for (int32_t i = 0; i < line->count; i++) {
    top = has_passed(line, i) ? fmax(top, ceil(line->probe[i].octaves)) : top;
  }
  for (const sarge_probe *p = line->probe; p < line->probe + line->count; p++) {
    if (p->state == SARGE_ANSWERED && p->octaves > top - LEAST_VALUE_OCTAVES &&
        (v->count == 0 || p->s - v->u[v->count - 1] > LEAST_GAP / 4)) {
      int exponent = 0;
      const double mantissa = frexp(p->ratio, &exponent);
      const double octaves = exponent - p->exponent - top;
      v->u[v->count] = p->s;
      v->probe[v->count] = p;
      v->value[v->count] = ldexp(mantissa, (int)fmin(fmax(octaves, -LEAST_VALUE_OCTAVES), 1));
      v->count += mantissa != 0;
    }
  }
}

static int32_t nearest_value(const line_values *v, double u) {
  int32_t nearest = 0;
  for (int32_t i = 1; i < v->count; i++) {
    nearest = fabs(v->u[i] - u) < fabs(v->u[nearest] - u) ? i : nearest;
  }
  return nearest;
}

/* Beside the points that have passed the cuts, halfway to their neighbours. */
static void add_midpoints(sarge_line *line, int32_t passing) {
  const int32_t count = line->count;
  const int32_t stride = passing > MOST_EVEN_POINTS / 2 ? 2 : 1;
  for (int32_t i = 1; i < count; i += stride) {
    if (has_passed(line, i - 1) || has_passed(line, i)) {
      add_point(line, 0.5 * (line->probe[i - 1].s + line->probe[i].s));
    }
  }
}

/* Whether it lies beside a point that has passed the cuts, among the first `count`. */
static bool is_within_cuts(const sarge_line *line, int32_t count, double u) {
  int32_t after = 0;
  while (after < count && line->probe[after].s < u) {
    after++;
  }
  return u > 0 && u < 1 &&
         (has_passed(line, after - 1) || (after < count && has_passed(line, after)));
}

/* The target's density along the line, up to a factor. Phase space is taken for massless. */
static double target_along(const sarge_line *line, const sarge_model *model, const sarge_probe *p,
                           int32_t exponent) {
  const int32_t size = __builtin_popcount(line->path.set);
  const double way = sarge_way_at(&line->path, p->s);
  const double slope = fabs(sarge_way_at(&line->path, p->s + 1e-6) - way);
  const double room = model->hadrons ? 1 : scalar_power(1 - way, 2 * (model->n - size) - 1);
  return slope * room * scalar_power(way, 2 * size - 3) / p->mark *
         scalar_exp2(fmin(fmax(exponent - p->exponent, -300), 300));
}

/* The chance that an event on this line lands within a width of that probe. */
static double chance_near(const sarge_line *line, const sarge_model *model, const line_values *v,
                          int32_t at, double width) {
  const int32_t exponent = v->probe[at]->exponent;
  double all = 0;
  for (int32_t i = 0; i < v->count; i++) {
    const double left = i > 0 ? fmin(v->u[i] - v->u[i - 1], 1.0 / GRID_POINTS) : 0;
    const double right = i + 1 < v->count ? fmin(v->u[i + 1] - v->u[i], 1.0 / GRID_POINTS) : 0;
    all += target_along(line, model, v->probe[i], exponent) * 0.5 * (left + right);
  }
  const double near = target_along(line, model, v->probe[at], exponent) * PI * width;
  return near / (fmax(all, near) + 0x1p-900);
}

sarge_line_outcome sarge_advance_line(sarge_line *line, const sarge_model *model, double noise) {
  sarge_line_outcome outcome = {.is_done = false};
  line_values v;
  sort_points(line);
  gather_values(line, &v);
  if (line->round++ == 0 && v.count > 0) {
    add_grid(line, 0);
    outcome.is_done = line->unasked == 0;
    return outcome;
  }
  const int32_t count = line->count;
  const sarge_rational r = sarge_fit_rational(v.count, v.u, v.value, fmax(EXACT_ERROR, 3 * noise));
  sarge_pole pole[SARGE_MOST_SUPPORTS];
  const int32_t poles = sarge_find_poles(&r, pole);
  const double error = fmin(fmax(r.error, fmax(EXACT_ERROR, noise)), 1e-3);
  if (r.error > fmax(COARSE_ERROR, 30 * noise) && v.count < MOST_EVEN_POINTS &&
      line->round <= LAST_EVEN_ROUND + 1) {
    add_midpoints(line, v.count);
  }
  for (const sarge_pole *z = pole; z < pole + poles; z++) {
    const int32_t at = nearest_value(&v, z->re);
    const double gap = fabs(v.u[at] - z->re);
    const double width = fabs(z->im);
    if (width > WIDEST_POLE || !is_within_cuts(line, count, z->re) ||
        z->residue < VISIBLE * error * fabs(v.value[at]) * fmax(gap, width)) {
      continue;
    }
    if (gap > 2 * width && gap > LEAST_GAP && line->round < SARGE_MOST_ROUNDS) {
      const double distance = fmax(width, gap / CLOSING);
      bool is_near_new = false;
      for (int32_t i = count; i < line->count; i++) { /* its mirror image has asked already */
        is_near_new = is_near_new || fabs(line->probe[i].s - z->re) < 1.5 * distance;
      }
      for (int32_t side = -1; side <= 1 && !is_near_new; side += 2) {
        add_point(line, z->re + side * distance);
      }
    }
    if (v.probe[at]->excess > SARGE_EXCESS_OCTAVES && (z->im > 0 || width < gap / 2)) {
      const double seen = fmax(fmax(width, gap / 2), LEAST_GAP);
      const double excess =
          scalar_exp2(fmin(v.probe[at]->excess, 200)) * (1 + (gap / seen) * (gap / seen));
      outcome.sighting[outcome.count++] =
          (sarge_sighting){z->re,
                           seen,
                           excess,
                           fmin(excess * chance_near(line, model, &v, at, seen), 1),
                           {v.probe[at]->mark, v.probe[at]->exponent + SARGE_PROBE_OCTAVES}};
    }
  }
  outcome.is_done = line->unasked == 0;
  outcome.is_rough = v.count > 0 && r.error > ROUGH_ERROR;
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
        (length == 0 || ends || line->probe[i].s > last + 4.0 / GRID_POINTS) &&
        sarge_event_on_path(model, &line->path, last = line->probe[i].s, &event)) {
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
