/* A rational function through given values, and its poles, by the AAA algorithm (Nakatsukasa, Sete
 * and Trefethen, SIAM J. Sci. Comput. 40 (2018) A1494). */
#ifndef SARGE_RATIONAL_H
#define SARGE_RATIONAL_H

#include <stdint.h>

#define SARGE_MOST_VALUES 160
#define SARGE_MOST_SUPPORTS 32

/* The sum of weight value / (x - place), over the sum of weight / (x - place). */
typedef struct {
  int32_t supports;
  double place[SARGE_MOST_SUPPORTS], value[SARGE_MOST_SUPPORTS], weight[SARGE_MOST_SUPPORTS];
  double error; /* the largest relative one among the other values */
} sarge_rational;

typedef struct {
  double re, im;
  double residue; /* its size */
} sarge_pole;

/* The places rise, and lie between 0 and 1. The values are at most 1 in size, and at least 2^-200.
 * Each error is taken over its `size`. It stops at the error `tolerance`, or else gives the step
 * with the least. */
sarge_rational sarge_fit_rational(int32_t count, const double *place, const double *value,
                                  const double *size, double tolerance);

/* There is one fewer than it has supports. Returns their number. */
int32_t sarge_find_poles(const sarge_rational *r, sarge_pole *pole);

#endif
