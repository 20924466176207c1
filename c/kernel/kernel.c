/* The lane-generic generators, for the instruction set that this file is compiled for. */
#include "kernel/kernel.h"

#include "kernel/mixture/inspection.h"
#include "kernel/proposals/flat.h"
#include "kernel/proposals/paper.h"
#include "kernel/proposals/rambo_recipe.h"
#include "kernel/scouts/learnt_events.h"
#include "kernel/selection/selection.h"

#ifndef SARGE_KERNEL
#define SARGE_KERNEL sarge_kernel_baseline
#define SARGE_KERNEL_NAME "baseline"
#endif

/* Vectors of events that take turns at each step. One alone is a long chain of dependent
 * operations, which leaves the processor idle. */
#define FLAT_TURNS (WIDTH == 4 ? 4 : 2)

INLINE void flat_events(const sarge_job *job, int32_t n, int32_t first) {
  const int32_t left = (job->count - first + WIDTH - 1) / WIDTH;
  const int32_t turns = left < FLAT_TURNS ? left : FLAT_TURNS;
  vpoint point[FLAT_TURNS][SARGE_MAX_PARTICLES];
  vscale scale[FLAT_TURNS];
  vrandom random[FLAT_TURNS];
  vmomentum p[SARGE_MAX_PARTICLES];
  for (int32_t k = 0; k < turns; k++) {
    random[k] = job_random(job, first + k * WIDTH);
  }
  for (int32_t k = 0; k < turns; k++) {
    random_flat_points(n, random[k], point[k]);
  }
  for (int32_t k = 0; k < turns; k++) {
    plane_anchor(n, point[k]);
    scale[k] = plane_centre(n, point[k]);
  }
  for (int32_t k = 0; k < turns; k++) {
    plane_momenta(n, point[k], scale[k], p);
    deliver_flat(job, n, first + k * WIDTH, p);
  }
}

static void make_flat(const sarge_job *job) {
  for (int32_t first = 0; first < job->count; first += FLAT_TURNS * WIDTH) {
    WITH_CONSTANT_N(4, flat_events, job, first);
  }
}

static void make_paper(const sarge_job *job, bool polytope, sarge_path_table *table) {
  for (int32_t first = 0; first < job->count; first += WIDTH) {
    paper_events(job, job->n, first, polytope, table);
  }
}

static double make_selected(const sarge_job *job, const sarge_target *target,
                            sarge_path_table *table) {
#ifdef SARGE_ONE_FILE /* three more copies would add a quarter to its time to compile */
  return select_events(job, job->n, target, table);
#else
  return WITH_CONSTANT_N(8, select_events, job, target, table);
#endif
}

/* The only ways into the kernel. Each calls a function, and then leaves the registers clean. */
#define JOINED(a, b) a##_##b
#define ENTRY_OF(kernel, member) JOINED(kernel, member)
#define ENTRY(member) ENTRY_OF(SARGE_KERNEL, member)
// NOLINTBEGIN(bugprone-macro-parentheses): lists of parameters take no more
#define PROCEDURE(member, function, parameters, arguments)                                         \
  static void ENTRY(member) parameters {                                                           \
    function arguments;                                                                            \
    v_clear_upper_halves();                                                                        \
  }
#define FUNCTION(member, function, parameters, arguments)                                          \
  static double ENTRY(member) parameters {                                                         \
    const double value = function arguments;                                                       \
    v_clear_upper_halves();                                                                        \
    return value;                                                                                  \
  }
// NOLINTEND(bugprone-macro-parentheses)
#define EVENTS int32_t n, const sarge_event_group *groups, int32_t count

// clang-format off
PROCEDURE(flat, make_flat, (const sarge_job *job), (job))
PROCEDURE(paper, make_paper, (const sarge_job *job, bool polytope, sarge_path_table *table),
          (job, polytope, table))
FUNCTION(select, make_selected,
         (const sarge_job *job, const sarge_target *target, sarge_path_table *table),
         (job, target, table))
PROCEDURE(learnt, learnt_group,
          (const sarge_job *job, const sarge_mixture *mixture, sarge_path_table *table),
          (job, mixture, table))
PROCEDURE(trial, trial_merits, (const sarge_job *job, const sarge_mixture *mixture, double *merits),
          (job, mixture, merits))
FUNCTION(rambo, rambo_momenta, (int32_t n, const double *u, double *p), (n, u, p))
PROCEDURE(features, inspect_features,
          (EVENTS, const sarge_feature *features, int32_t feature_count, float *columns),
          (n, groups, count, features, feature_count, columns))
PROCEDURE(shape, inspect_shape, (EVENTS, const sarge_shape *shape, double *values),
          (n, groups, count, shape, values))
PROCEDURE(floor, inspect_floor, (EVENTS, bool hadrons, double *values),
          (n, groups, count, hadrons, values))
PROCEDURE(cylinder, inspect_cylinder, (EVENTS, double mean_pt2, double *values),
          (n, groups, count, mean_pt2, values))
PROCEDURE(antenna, inspect_antenna,
          (const sarge_event_group *group, const sarge_target *target, sarge_path_table *table,
           double *values),
          (group, target, table, values))
PROCEDURE(trees, inspect_trees,
          (const sarge_event_group *group, const sarge_trees *trees, sarge_path_table *table,
           double *values, sarge_tree_trace *trace),
          (group, trees, table, values, trace))
FUNCTION(target, inspect_target,
         (const sarge_job *job, const sarge_mixture *mixture, const sarge_event_group *group,
          bool hadrons, sarge_path_table *table),
         (job, mixture, group, hadrons, table))
PROCEDURE(inputs, inspect_inputs,
          (EVENTS, const sarge_network *network, const double *targets, float *inputs),
          (n, groups, count, network, targets, inputs))
PROCEDURE(judge, network_values,
          (const sarge_network *network, int32_t count, const float *inputs, double *g),
          (network, count, inputs, g))
PROCEDURE(train, train_network, (sarge_network *network, sarge_lesson *lesson), (network, lesson))
PROCEDURE(product, multiply,
          (int32_t rows, int32_t depth, int32_t width, sarge_matrix a, const float *b, float *c),
          (rows, depth, width, a, b, c))
// clang-format on

const sarge_kernel SARGE_KERNEL = {
    SARGE_KERNEL_NAME, ENTRY(flat),    ENTRY(paper),    ENTRY(select), ENTRY(learnt),
    ENTRY(trial),      ENTRY(rambo),   ENTRY(features), ENTRY(shape),  ENTRY(floor),
    ENTRY(cylinder),   ENTRY(antenna), ENTRY(trees),    ENTRY(target), ENTRY(inputs),
    ENTRY(judge),      ENTRY(train),   ENTRY(product)};
