#include "fit/smoothing.h"

#include <math.h>

enum { BINS = SARGE_GRID_BINS, PASSES = 4 };
/* A bend below this counts as its square. */
#define STRAIGHT 0.002

/* Solves a symmetric system with two bands beside the diagonal, in place. */
static void solve(double band[BINS + 2][3], double y[BINS + 2]) {
  for (int32_t i = 0; i < BINS; i++) {
    band[i][0] = 1 / band[i][0];
    const double next = band[i][1] * band[i][0];
    const double after = band[i][2] * band[i][0];
    y[i + 1] -= next * y[i];
    y[i + 2] -= after * y[i];
    band[i + 1][0] -= next * band[i][1];
    band[i + 1][1] -= next * band[i][2];
    band[i + 2][0] -= after * band[i][2];
  }
  for (int32_t i = BINS - 1; i >= 0; i--) {
    y[i] = (y[i] - band[i][1] * y[i + 1] - band[i][2] * y[i + 2]) * band[i][0];
  }
}

/* By least squares, each pass with weights for the bends from the one before. */
void sarge_smooth(const double *x, const double *wanted, const double *weight, double stiffness,
                  double y[SARGE_GRID_BINS]) {
  for (int32_t pass = 0; pass < PASSES; pass++) {
    double band[BINS + 2][3] = {{0}};
    double next[BINS + 2] = {0};
    for (int32_t i = 0; i < BINS; i++) {
      band[i][0] += weight[i];
      next[i] = weight[i] * wanted[i];
    }
    for (int32_t i = 0; i + 2 < BINS; i++) {
      const double right = 2 * (x[i + 1] - x[i]) / (x[i + 2] - x[i]);
      const double stencil[3] = {2 - right, -2, right};
      const double bend =
          pass == 0 ? 0.3 : stencil[0] * y[i] + stencil[1] * y[i + 1] + stencil[2] * y[i + 2];
      const double penalty = stiffness / (fabs(bend) + STRAIGHT);
#pragma GCC unroll 3
      for (int32_t k = 0; k < 3; k++) {
#pragma GCC unroll 3
        for (int32_t j = k; j < 3; j++) {
          band[i + k][j - k] += penalty * stencil[k] * stencil[j];
        }
      }
    }
    solve(band, next);
    memcpy(y, next, sizeof *y * BINS);
  }
}
