/* Fits the density of each variable by itself, to the later half of the calls. */
#include "variables/variables.h"

#include "arithmetic/elementary.h"
#include "variables/step_fit.h"

#include <math.h>
#include <stdlib.h>

#define LEAST_PASSING_NUMBERS 10

/* The effective number of calls in a fit, over those with a contribution. */
#define LEAST_EFFECTIVE 0.2

/* A fit has changed much if the weights of the recent calls would scatter by this relative
 * variance. */
#define MUCH_CHANGE 0.3

/* The steps follow a peak once it has events. So it keeps only half of what it carries, within
 * these shares, which is enough that no fit can lose it. */
#define LEAST_OWN_SHARE 0.004
#define MOST_OWN_SHARE 0.05

/* Within this many widths lie four fifths of a Breit-Wigner. */
#define OWN_CORE 3
#define SHARE_IN_CORE 0.8

/* What a fit needs of each recent call. */
typedef struct {
  int32_t count;
  double *contribution; /* over their mean */
  double *softened;
  double *depth;
  sarge_draw_record *draw;
} recent_numbers;

static int compare_falling(const void *first, const void *second) {
  const double a = *(const double *)first;
  const double b = *(const double *)second;
  return (a < b) - (a > b);
}

/* While the other parts are poor, a few calls would carry all of a fit, and it could not even see
 * which U give zero. So contributions are replaced by their roots until enough calls count. */
static void flatten_numbers(const recent_numbers *r, int32_t passing) {
  for (;;) {
    double squares = 0;
    double fourths = 0;
    for (int32_t age = 0; age < r->count; age++) {
      const double square = r->softened[age] * r->softened[age];
      squares += square;
      fourths += square * square;
    }
    if (squares * squares >= LEAST_EFFECTIVE * passing * fourths) {
      return;
    }
    for (int32_t age = 0; age < r->count; age++) {
      r->softened[age] = sqrt(r->softened[age]);
    }
  }
}

/* Contributions above the one of rank sqrt(passing) count only as their root, or a few would decide
 * everything. Returns the mean, with those cut off at that rank; or 0 if too few calls have passed.
 */
static double soften_numbers(const sarge_variables *variables, const recent_numbers *r) {
  int32_t passing = 0;
  for (int32_t age = 0; age < r->count; age++) {
    r->softened[age] = sarge_past_numbers(variables, age)->contribution;
    passing += r->softened[age] > 0;
  }
  if (passing < LEAST_PASSING_NUMBERS) {
    return 0;
  }
  qsort(r->softened, (size_t)r->count, sizeof(double), compare_falling);
  const double top = r->softened[(int32_t)sqrt(passing)];
  double sum = 0;
  for (int32_t age = 0; age < r->count; age++) {
    const double own = sarge_past_numbers(variables, age)->contribution;
    const double ratio = own * 0x1p-60 > top   ? 0x1p60
                         : own == 0            ? 0
                         : own < top * 0x1p-60 ? 0x1p-60
                                               : own / top;
    r->contribution[age] = ratio;
    r->softened[age] = ratio > 1 ? sqrt(ratio) : ratio;
    sum += fmin(r->softened[age], r->count);
  }
  flatten_numbers(r, passing);
  return fmax(fmin(top, 0x1p1000) * (sum / r->count), 0x1p-900);
}

static void fit_own_edges(sarge_variables *variables, const recent_numbers *r) {
  sarge_edges *edges = &variables->edges;
  double deepest = 0;
  for (int32_t age = 0; age < r->count; age++) {
    int32_t nearest = 0;
    const double distance =
        r->contribution[age] > 0
            ? sarge_nearest_end(sarge_past_numbers(variables, age), variables->count, &nearest)
            : 1;
    r->depth[age] = -scalar_log2(distance);
    edges->set = r->depth[age] > deepest ? (uint32_t)nearest : edges->set;
    deepest = fmax(deepest, r->depth[age]);
  }
  const sarge_depths events = {r->count, r->depth, r->contribution};
  const double earned = variables->digits.reach > 0 ? variables->digits.reach : edges->reach;
  edges->reach = fmin(fmax(earned, sarge_depth_of_cut(&events) + 1), SARGE_GRID_OCTAVES);
  sarge_survey_edge(&events, edges);
}

static void weigh_own_peak(const sarge_variables *variables, const recent_numbers *r, int32_t k,
                           sarge_own_peak *peak) {
  double in_core = 0;
  double total = 0x1p-100;
  for (int32_t age = 0; age < r->count; age++) {
    const double distance = fabs(sarge_past_numbers(variables, age)->variable[k].u - peak->place);
    in_core += distance < OWN_CORE * peak->width ? r->contribution[age] : 0;
    total += r->contribution[age];
  }
  peak->carried = fmin(in_core / total / SHARE_IN_CORE, 1);
  peak->share = fmin(fmax(peak->carried / 2, LEAST_OWN_SHARE), MOST_OWN_SHARE);
}

static bool fit_densities(sarge_variables *variables, const recent_numbers *r) {
  fit_own_edges(variables, r);
  for (int32_t k = 0; k < variables->count; k++) {
    sarge_density *density = &variables->density[k];
    for (int32_t age = 0; age < r->count; age++) {
      const sarge_numbers *numbers = sarge_past_numbers(variables, age);
      r->draw[age] = (sarge_draw_record){numbers->variable[k].u, numbers->variable[k].density,
                                         r->softened[age]};
    }
    if (!sarge_fit_steps(r->draw, r->count, scalar_exp2(-variables->edges.reach), density)) {
      return false;
    }
    for (int32_t i = 0; i < density->peaks && !variables->has_new_peak; i++) {
      weigh_own_peak(variables, r, k, &density->peak[i]);
    }
  }
  return true;
}

/* The calls before a leap tell little. */
static int32_t count_recent(const sarge_variables *variables) {
  const sarge_schedule *s = &variables->schedule;
  const double since = (double)(s->calls - (s->last_leap > s->origin ? s->last_leap : s->origin));
  const double wanted = s->phase == SARGE_NEW
                            ? variables->size
                            : fmax(since / 2, fmin(SARGE_LEAST_RECENT, 0.7 * (double)s->calls));
  return (int32_t)fmin(wanted, variables->size);
}

static bool has_changed_much(const sarge_variables *variables, int32_t count) {
  sarge_moments moments = {0, 0, 0};
  for (int32_t age = 0; age < count; age += 1 + count / 1024) {
    sarge_numbers today;
    memcpy(&today, sarge_past_numbers(variables, age), sarge_numbers_bytes(variables->count));
    (void)sarge_weigh_numbers(variables, &today);
    const double ratio = fmin(sarge_past_numbers(variables, age)->weight / today.weight, 0x1p100);
    moments = sarge_joined(moments, (sarge_moments){1, ratio, ratio * ratio});
  }
  return sarge_variance_of(moments) > MUCH_CHANGE;
}

sarge_own_outcome sarge_fit_variables(sarge_variables *variables) {
  const int32_t count = count_recent(variables);
  double *space = calloc((size_t)count + 1, sizeof(double[3]));
  sarge_draw_record *draw = calloc((size_t)count + 1, sizeof *draw);
  double mean = 0;
  bool done = false;
  if (space != NULL && draw != NULL) {
    const recent_numbers r = {count, space, space + count, space + (ptrdiff_t)2 * count, draw};
    mean = soften_numbers(variables, &r);
    done = mean > 0 && fit_densities(variables, &r);
  }
  free(space);
  free(draw);

  const bool leaps = done && variables->has_new_peak;
  sarge_schedule_hear(&variables->schedule, variables->count,
                      !done   ? SARGE_FIT_FAILED
                      : leaps ? SARGE_FIT_LEAPT
                              : SARGE_FIT_GAINED);
  if (done) {
    variables->mean = mean;
    variables->has_new_peak = false;
    sarge_review_own_search(variables);
  }
  return (sarge_own_outcome){leaps, done && has_changed_much(variables, count)};
}
