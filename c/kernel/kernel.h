/* The generators proper. kernel.c is compiled once for each instruction set. */
#ifndef SARGE_KERNEL_H
#define SARGE_KERNEL_H

#include "requests/job.h"
#include "requests/target.h"

typedef struct {
  const char *name;
  void (*flat)(const sarge_job *job);
  void (*paper)(const sarge_job *job, bool polytope, sarge_path_table *table);
  /* Makes one event, or none if job->p is NULL. Returns the candidates' estimate of the target's
   * integral, in units of the massless volume. */
  double (*select)(const sarge_job *job, const sarge_target *target, sarge_path_table *table);
  void (*isotropic)(int32_t n, const double *u, double *q);
} sarge_kernel;

/* The kernels that this processor can run, from 0 for the fastest; NULL past the last. */
const sarge_kernel *sarge_kernel_by_rank(int32_t rank);

extern const sarge_kernel sarge_kernel_baseline, sarge_kernel_avx2, sarge_kernel_avx512;

#endif
