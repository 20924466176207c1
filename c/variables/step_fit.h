/* Fits the steps of one variable to a sample. The variance is least if the density follows the root
 * of the mean squared integrand. Each range is split where that gains most, as long as it gains
 * more than chance would. So steps fall on the edges of a discrete choice, and crowd toward a pole.
 */
#ifndef SARGE_VARIABLES_STEP_FIT_H
#define SARGE_VARIABLES_STEP_FIT_H

#include "variables/density.h"
#include <stdbool.h>

typedef struct {
  double u;
  double density;      /* that it was drawn with */
  double contribution; /* its size, of the order of 1 */
} sarge_draw_record;

/* Sorts the draws, and sets the steps. None has an edge within `least_distance` of 0 or 1. False if
 * memory is short. */
bool sarge_fit_steps(sarge_draw_record *draw, int32_t count, double least_distance,
                     sarge_density *density);

#endif
