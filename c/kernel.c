/* The lane-generic generators, for the instruction set that this file is compiled for. */
#include "kernel.h"

#include "lanes/flat.h"
#include "lanes/isotropic.h"
#include "lanes/paper.h"
#include "lanes/selection.h"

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

/* Runs a statement with n as a constant where n is small. The loops over particles then unroll,
 * and the compiler interleaves their long chains of dependent operations. */
#if WIDTH == 8
#define WITH_CONSTANT_N(job, statement)                                                            \
  switch ((job)->n) {                                                                              \
  case 3: {                                                                                        \
    const int32_t n = 3;                                                                           \
    statement;                                                                                     \
    break;                                                                                         \
  }                                                                                                \
  case 4: {                                                                                        \
    const int32_t n = 4;                                                                           \
    statement;                                                                                     \
    break;                                                                                         \
  }                                                                                                \
  case 5: {                                                                                        \
    const int32_t n = 5;                                                                           \
    statement;                                                                                     \
    break;                                                                                         \
  }                                                                                                \
  default: {                                                                                       \
    const int32_t n = (job)->n;                                                                    \
    statement;                                                                                     \
  }                                                                                                \
  }
#else
/* Narrower vectors gain little, since they already work on several parts of a group at once. */
#define WITH_CONSTANT_N(job, statement)                                                            \
  {                                                                                                \
    const int32_t n = (job)->n;                                                                    \
    statement;                                                                                     \
  }
#endif

static void flat(const sarge_job *job) {
  for (int32_t first = 0; first < job->count; first += WIDTH) {
    WITH_CONSTANT_N(job, flat_events(job, n, first))
  }
}

static void paper(const sarge_job *job, bool polytope, sarge_path_table *table) {
  for (int32_t first = 0; first < job->count; first += WIDTH) {
    WITH_CONSTANT_N(job, paper_events(job, n, first, polytope, table))
  }
}

static double selection(const sarge_job *job, const sarge_target *target, sarge_path_table *table) {
  double integral = 0;
  WITH_CONSTANT_N(job, integral = select_event(job, n, target, table))
  return integral;
}

static void isotropic(int32_t n, const double *u, double *q) { isotropic_momenta(n, u, q); }

const sarge_kernel SARGE_KERNEL = {SARGE_KERNEL_NAME, flat, paper, selection, isotropic};
