/* A line's answers, made ready for a rational fit. */
#ifndef SARGE_LINE_VALUES_H
#define SARGE_LINE_VALUES_H

#include "search/probe.h"
#include "search/rational.h"

/* The fit aims at this relative error, which is about the rounding of a matrix element. */
#define SARGE_EXACT_ERROR 2e-13
/* No two probes of a line stand closer. */
#define SARGE_LEAST_GAP 1e-12

/* The values are those that have passed the cuts, divided by powers of the distances from both
 * ends. That moves no pole, and takes away many decades. */
typedef struct {
  int32_t count;
  double way[SARGE_MOST_VALUES], value[SARGE_MOST_VALUES];
  double size[SARGE_MOST_VALUES]; /* its rounding, over SARGE_EXACT_ERROR */
  const sarge_probe *probe[SARGE_MOST_VALUES];
} sarge_line_values;

/* The probes are in their order. */
void sarge_gather_values(const sarge_probe *probe, int32_t count, sarge_line_values *v);

#endif
