/* The lane-generic generators, for the instruction set that this file is compiled for. */
#include "kernel/kernel.h"

#include "kernel/mixture/inspection.h"
#include "kernel/network/last_stage.h"
#include "kernel/proposals/flat.h"
#include "kernel/proposals/isotropic.h"
#include "kernel/proposals/paper.h"
#include "kernel/selection/selection.h"

#ifndef SARGE_KERNEL
#define SARGE_KERNEL sarge_kernel_baseline
#define SARGE_KERNEL_NAME "baseline"
#endif

INLINE void flat_events(const sarge_job *job, int32_t n, int32_t first) {
  vreal u[FLAT_DIMENSION(SARGE_MAX_PARTICLES)];
  vpoint point[SARGE_MAX_PARTICLES];
  vmomentum p[SARGE_MAX_PARTICLES];
  vrandom random = job_random(job, first);
  random_fill(&random, FLAT_DIMENSION(n), u);
  flat_momenta(n, u, point, p);
  deliver_flat(job, n, first, p);
}

static void make_flat(const sarge_job *job) {
  for (int32_t first = 0; first < job->count; first += WIDTH) {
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

static void make_isotropic(int32_t n, const double *u, double *q) { isotropic_momenta(n, u, q); }

const sarge_kernel SARGE_KERNEL = {
    SARGE_KERNEL_NAME, make_flat,       make_paper,       make_selected,  mixture_events,
    refined_events,    make_isotropic,  inspect_features, inspect_shape,  inspect_floor,
    inspect_cylinder,  inspect_antenna, inspect_trees,    inspect_target, inspect_inputs,
    network_values,    train_network,   multiply};
