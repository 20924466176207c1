#include "sampling/settings.h"

#include <math.h>

static double smaller(double a, double b) { return a < b ? a : b; }

/* (a / b)^2, but at most 2^200. */
static double squared_ratio(double a, double b) {
  const double ratio = a * 0x1p-100 > b ? 0x1p100 : a / b;
  return ratio * ratio;
}

double sarge_cut_fraction(const sarge_cut *cut, double et) {
  switch (cut->kind) {
  case SARGE_ABSOLUTE_CUT:
    return smaller(squared_ratio(cut->size, et), 2);
  case SARGE_RELATIVE_CUT:
    return smaller(cut->size, 2);
  case SARGE_JET_CUT: {
    const double pt2 = squared_ratio(cut->size, et);
    const double against_beam = 1 / (1 + sqrt(1 - smaller(pt2, 1)));
    return smaller(2 * pt2 * smaller(cut->one_minus_cos, against_beam), 2);
  }
  default:
    return 0;
  }
}
