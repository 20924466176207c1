/* The density of one of the program's own variables: steps, with narrow peaks on top. */
#ifndef SARGE_VARIABLES_DENSITY_H
#define SARGE_VARIABLES_DENSITY_H

#include <stdint.h>

#define SARGE_MOST_STEPS 255
#define SARGE_MOST_OWN_PEAKS 4

/* Its density is in proportion to 1 / (|u - place| + width)^2, which is close to a Breit-Wigner and
 * needs no tangent. */
typedef struct {
  double place, width;
  double share;   /* of the draws */
  double carried; /* its share of the integral */
} sarge_own_peak;

typedef struct {
  int32_t steps, peaks;
  double edge[SARGE_MOST_STEPS + 1]; /* rising from 0 to 1 */
  double
      below[SARGE_MOST_STEPS + 1]; /* the share of the steps below each edge, rising from 0 to 1 */
  sarge_own_peak peak[SARGE_MOST_OWN_PEAKS];
} sarge_density;

void sarge_make_uniform(sarge_density *density);

/* Turns a uniform number into one of this density, strictly between 0 and 1. */
double sarge_draw_from(const sarge_density *density, double uniform);

double sarge_density_at(const sarge_density *density, double u);

#endif
