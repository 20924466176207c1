#include "variables/step_fit.h"

#include "base/failure.h"

#include <math.h>
#include <stdlib.h>

#define LEAST_DRAWS_IN_STEP 4
#define DEEPEST_SPLIT 30

/* By chance, the best split of n draws lowers their cost by less than this over n. */
#define SPLIT_PENALTY 1.5
/* A split that gains less than this share of its penalty is not followed by others that gain more.
 */
#define HOPELESS_GAIN 0.25

/* Each step holds on to its density as if by this many typical draws. So one that has given only
 * zeros keeps some events. */
#define PRIOR_DRAWS 0.5

/* If two steps differ by more than this factor, the higher reaches this many draws into the lower.
 * A gap on the other side would give huge weights. */
#define STEEP 4
#define MARGIN_DRAWS 2

/* Of the draws. A smaller share would have too few digits in the running sum. */
#define LEAST_STEP_SHARE 1e-6

typedef struct {
  double count, exposure, squares,
      fourths; /* sums of 1, 1 / density, c^2 density, and that squared */
} draw_sums;

typedef struct {
  const sarge_draw_record *draw;
  double least_distance, prior, penalty;
  double *cost_above; /* work space */
  int32_t *first;     /* the first draw of each step */
  int32_t steps;
} step_search;

static void add_draw(draw_sums *sums, const sarge_draw_record *draw) {
  const double square = draw->contribution * draw->contribution * draw->density;
  *sums = (draw_sums){sums->count + 1, sums->exposure + 1 / draw->density, sums->squares + square,
                      sums->fourths + square * square};
}

/* In proportion to the share of the events that a step should get. The second moment is the square
 * of the sum of these. */
static double cost_of_step(const step_search *s, const draw_sums *sums) {
  return sqrt(sums->squares * sums->exposure + s->prior * sums->count);
}

static bool may_split_before(const step_search *s, int32_t i) {
  return s->draw[i - MARGIN_DRAWS].u > s->least_distance &&
         s->draw[i + MARGIN_DRAWS - 1].u < 1 - s->least_distance && s->draw[i - 1].u < s->draw[i].u;
}

/* Appends the best steps for the draws from `first` to `end`. Returns their cost with its
 * penalties. */
static double split_range(step_search *s, int32_t first, int32_t end, int32_t depth) {
  SARGE_ASSERT(first < end);
  draw_sums all = {0, 0, 0, 0};
  for (int32_t i = end - 1; i >= first; i--) {
    add_draw(&all, &s->draw[i]);
    s->cost_above[i] = cost_of_step(s, &all);
  }
  const double whole = s->cost_above[first];
  const double penalty =
      s->penalty * whole * (all.squares > 0 ? all.fourths / (all.squares * all.squares) : 1);
  double least = whole - HOPELESS_GAIN * penalty;
  int32_t best = 0;
  draw_sums below = {0, 0, 0, 0};
  for (int32_t i = first + 1; i <= end - LEAST_DRAWS_IN_STEP && depth < DEEPEST_SPLIT; i++) {
    add_draw(&below, &s->draw[i - 1]);
    const double cost = cost_of_step(s, &below) + s->cost_above[i];
    if (cost < least && i - first >= LEAST_DRAWS_IN_STEP && may_split_before(s, i)) {
      least = cost;
      best = i;
    }
  }
  const int32_t steps = s->steps;
  if (best > 0) {
    const double lower = split_range(s, first, best, depth + 1);
    const double split = lower + split_range(s, best, end, depth + 1) + penalty;
    if (split < whole) {
      return split;
    }
  }
  s->first[steps] = first;
  s->steps = steps + 1;
  return whole;
}

static double level_of_step(const step_search *s, int32_t step) {
  draw_sums sums = {0, 0, 0, 0};
  for (int32_t i = s->first[step]; i < s->first[step + 1]; i++) {
    add_draw(&sums, &s->draw[i]);
  }
  return cost_of_step(s, &sums) / sums.exposure;
}

/* The margins of its neighbours may leave a step no width. */
static void write_steps(const step_search *s, sarge_density *density) {
  double level[SARGE_MOST_STEPS];
  for (int32_t step = 0; step < s->steps; step++) {
    level[step] = level_of_step(s, step);
  }
  int32_t count = 0;
  for (int32_t step = 0; step < s->steps; step++) {
    const sarge_draw_record *next = &s->draw[s->first[step + 1]];
    const double edge = step + 1 == s->steps                    ? 1
                        : level[step] > STEEP * level[step + 1] ? next[MARGIN_DRAWS - 1].u
                        : level[step + 1] > STEEP * level[step] ? next[-MARGIN_DRAWS].u
                                                                : 0.5 * (next[-1].u + next[0].u);
    if (edge > density->edge[count]) {
      density->edge[count + 1] = edge;
      density->below[count + 1] = level[step] * (edge - density->edge[count]);
      count++;
    }
  }
  double total = 0;
  for (int32_t step = 1; step <= count; step++) {
    total += density->below[step];
  }
  for (int32_t step = 1; step <= count; step++) {
    density->below[step] =
        density->below[step - 1] + fmax(density->below[step] / total, LEAST_STEP_SHARE);
  }
  for (int32_t step = 1; step <= count; step++) {
    density->below[step] /= density->below[count];
  }
  density->steps = count;
}

static int compare_draws(const void *first, const void *second) {
  const sarge_draw_record *a = first;
  const sarge_draw_record *b = second;
  const double order = a->u != b->u                         ? a->u - b->u
                       : a->contribution != b->contribution ? a->contribution - b->contribution
                                                            : a->density - b->density;
  return (order > 0) - (order < 0);
}

bool sarge_fit_steps(sarge_draw_record *draw, int32_t count, double least_distance,
                     sarge_density *density) {
  step_search s = {.draw = draw,
                   .least_distance = least_distance,
                   .penalty = SPLIT_PENALTY,
                   .cost_above = malloc(sizeof(double) * (size_t)count),
                   .first = calloc((size_t)count + 1, sizeof(int32_t))};
  const bool has_memory = s.cost_above != NULL && s.first != NULL;
  qsort(draw, (size_t)count, sizeof *draw, compare_draws);
  for (int32_t i = 0; i < count; i++) {
    s.prior += PRIOR_DRAWS * draw[i].contribution * draw[i].contribution / count;
  }
  while (has_memory && (s.steps == 0 || s.steps > SARGE_MOST_STEPS)) {
    s.steps = 0;
    (void)split_range(&s, 0, count, 0);
    s.penalty *= 2;
  }
  if (has_memory) {
    s.first[s.steps] = count;
    write_steps(&s, density);
  }
  free(s.cost_above);
  free(s.first);
  return has_memory;
}
