#include "variables/density.h"

#include <math.h>

void sarge_make_uniform(sarge_density *density) {
  density->steps = 1;
  density->peaks = 0;
  density->edge[0] = density->below[0] = 0;
  density->edge[1] = density->below[1] = 1;
}

/* The last step whose entry is at most x. */
static int32_t step_at(const double *rising, int32_t steps, double x) {
  int32_t step = 0;
  for (int32_t count = steps; count > 1; count -= count / 2) {
    step += rising[step + count / 2] <= x ? count / 2 : 0;
  }
  return step;
}

/* From the peak's place, in half its whole area. */
static double own_peak_integral(const sarge_own_peak *peak, double u) {
  return (u - peak->place) / (fabs(u - peak->place) + peak->width);
}

static double strictly_inside(double u) { return fmin(fmax(u, 0x1p-100), 1 - 0x1p-53); }

double sarge_draw_from(const sarge_density *density, double uniform) {
  double left = 1;
  for (const sarge_own_peak *peak = density->peak; peak < density->peak + density->peaks; peak++) {
    left -= peak->share;
    if (uniform >= left) {
      const double low = own_peak_integral(peak, 0);
      const double integral =
          low + (uniform - left) / peak->share * (own_peak_integral(peak, 1) - low);
      return strictly_inside(peak->place +
                             peak->width * integral / fmax(1 - fabs(integral), 0x1p-60));
    }
  }
  const double *below = density->below;
  const int32_t step = step_at(below, density->steps, uniform / left);
  const double way = (uniform / left - below[step]) / (below[step + 1] - below[step]);
  return strictly_inside(density->edge[step] +
                         way * (density->edge[step + 1] - density->edge[step]));
}

double sarge_density_at(const sarge_density *density, double u) {
  double left = 1;
  double on_peaks = 0;
  for (const sarge_own_peak *peak = density->peak; peak < density->peak + density->peaks; peak++) {
    const double distance = fabs(u - peak->place) + peak->width;
    left -= peak->share;
    on_peaks += peak->share * peak->width /
                (distance * distance * (own_peak_integral(peak, 1) - own_peak_integral(peak, 0)));
  }
  const int32_t step = step_at(density->edge, density->steps, u);
  return on_peaks + left * (density->below[step + 1] - density->below[step]) /
                        (density->edge[step + 1] - density->edge[step]);
}
