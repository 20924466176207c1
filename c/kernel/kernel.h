/* The generators proper. kernel.c is compiled once for each instruction set. */
#ifndef SARGE_KERNEL_H
#define SARGE_KERNEL_H

#include "kernel_input/job.h"
#include "kernel_input/mixture.h"

typedef struct {
  const char *name;
  void (*flat)(const sarge_job *job);
  void (*paper)(const sarge_job *job, bool polytope, sarge_path_table *table);
  /* These two make up to a group of events at one energy. The first makes none if job->p is NULL,
   * and returns the candidates' estimate of the target's integral, in units of the massless volume.
   */
  double (*select)(const sarge_job *job, const sarge_target *target, sarge_path_table *table);
  void (*learnt)(const sarge_job *job, const sarge_mixture *mixture, sarge_path_table *table);
  /* That estimate for a mixture without its floor, from the candidates of each event. */
  void (*trial)(const sarge_job *job, const sarge_mixture *mixture, double *merits);
  /* RAMBO's massless momenta of total energy 1, from its 4n numbers. Returns 0 if those give none.
   */
  double (*rambo)(int32_t n, const double *u, double *p);

  /* For fits: the rough logarithms of features, a column for each, and the factors of the mixture.
   * The floor and the antenna are still to be divided by the volume at ET = 1. */
  void (*features)(int32_t n, const sarge_event_group *groups, int32_t count,
                   const sarge_feature *features, int32_t feature_count, float *columns);
  void (*shape)(int32_t n, const sarge_event_group *groups, int32_t count, const sarge_shape *shape,
                double *values);
  void (*floor)(int32_t n, const sarge_event_group *groups, int32_t count, bool hadrons,
                double *values);
  void (*cylinder)(int32_t n, const sarge_event_group *groups, int32_t count, double mean_pt2,
                   double *values);
  void (*antenna)(const sarge_event_group *group, const sarge_target *target,
                  sarge_path_table *table, double *values);
  void (*trees)(const sarge_event_group *group, const sarge_trees *trees, sarge_path_table *table,
                double *values, sarge_tree_trace *trace);
  /* m, without the network's factor, for the group's first event, whose kinematics are the job's.
   */
  double (*target)(const sarge_job *job, const sarge_mixture *mixture,
                   const sarge_event_group *group, bool hadrons, sarge_path_table *table);

  /* Each of the network's inputs for all the events, at which T has these values; g from such
   * inputs, for whole groups up to a lesson; a step of training; and the product of two matrices,
   * as in layers.h. */
  void (*inputs)(int32_t n, const sarge_event_group *groups, int32_t count,
                 const sarge_network *network, const double *targets, float *inputs);
  void (*judge)(const sarge_network *network, int32_t count, const float *inputs, double *g);
  void (*train)(sarge_network *network, sarge_lesson *lesson);
  void (*multiply)(int32_t rows, int32_t depth, int32_t width, sarge_matrix a, const float *b,
                   float *c);
} sarge_kernel;

/* The kernels that this processor can run, from 0 for the fastest; NULL past the last. */
const sarge_kernel *sarge_kernel_by_rank(int32_t rank);

extern const sarge_kernel sarge_kernel_baseline, sarge_kernel_avx2, sarge_kernel_avx512;

#endif
