/* A request for events, checked and ready for a kernel. */
#ifndef SARGE_JOB_H
#define SARGE_JOB_H

#include "base/weight.h"
#include "sarge.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  int32_t n;
  int32_t count;
  const uint64_t *key; /* four words: the stream */
  uint64_t first;      /* the place of the first event in it */
  bool varies;         /* whether et and cut hold a value per event, or one for all */
  const double *et;    /* above threshold */
  const double *cut;   /* s0 / ET^2 */
  const double *masses;
  double mass_sum;
  sarge_weight volume; /* of massless phase space at ET = 1 */
  double *p;           /* [count][n][4] */
  sarge_weight *weights;
  /* Each event's control, as scouts.h defines it. Events without scouts leave it as it is. May be
   * NULL. */
  double *controls;
  double (*fractions)[2]; /* x1 and x2 for hadrons, where et is the collider's energy; else NULL */
} sarge_job;

/* The part of a job from event `first` on. */
static inline sarge_job sarge_job_part(const sarge_job *job, int32_t first, int32_t count) {
  sarge_job part = *job;
  part.count = count;
  part.first += (uint64_t)first;
  part.et += job->varies ? first : 0;
  part.cut += job->varies ? first : 0;
  part.p += (ptrdiff_t)4 * job->n * first;
  part.weights += first;
  part.controls = job->controls ? job->controls + first : NULL;
  part.fractions = job->fractions ? job->fractions + first : NULL;
  return part;
}

#endif
