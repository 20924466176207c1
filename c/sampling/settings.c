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

sarge_jets sarge_jets_at(const sarge_cut *cut, double et) {
  if (cut->kind != SARGE_JET_CUT) {
    return (sarge_jets){0, 0};
  }
  return (sarge_jets){fmax(smaller(squared_ratio(cut->size, et), 2), 0x1p-40),
                      2 * cut->one_minus_cos};
}

void sarge_turn_momenta(int32_t axis, int32_t count, double *p) {
  for (int32_t i = 0; i < count && axis % 3 != 0; i++, p += 4) {
    const double ours[3] = {p[0], p[1], p[2]};
    for (int32_t k = 0; k < 3; k++) {
      p[sarge_callers_component(axis, k)] = ours[k];
    }
  }
}
