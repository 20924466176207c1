/* A request for events, checked and ready for a kernel. */
#ifndef SARGE_JOB_H
#define SARGE_JOB_H

#include "base/weight.h"
#include "sarge.h"

#include <stdbool.h>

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
  double (*fractions)[2]; /* x1 and x2 for hadrons, where et is the collider's energy; else NULL */
} sarge_job;

#endif
