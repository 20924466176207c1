/* Smooths the logarithm of a histogram toward straight lines in log x, but keeps its steps and
 * kinks. */
#ifndef SARGE_SMOOTHING_H
#define SARGE_SMOOTHING_H

#include "model/model.h"

/* Finds the y with the least  sum of weight (y - wanted)^2 / 2 + stiffness * sum of |bend of y|,
 * where x holds the places of the bins. The weights must be positive. */
void sarge_smooth(const double *x, const double *wanted, const double *weight, double stiffness,
                  double y[SARGE_GRID_BINS]);

#endif
