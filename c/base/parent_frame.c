#include "base/parent_frame.h"

#include <math.h>

/* The basis of Duff and others (J. Comput. Graph. Tech. 6 (2017) 1), which is the identity along z.
 */
static void complete_axes(double axis[3][3]) {
  const double *z = axis[2];
  const double sign = z[2] < 0 ? -1 : 1;
  const double a = -1 / (sign + z[2]);
  const double b = z[0] * z[1] * a;
  const double x[3] = {1 + sign * z[0] * z[0] * a, sign * b, -sign * z[0]};
  const double y[3] = {b, sign + z[1] * z[1] * a, -z[1]};
  memcpy(axis[0], x, sizeof x);
  memcpy(axis[1], y, sizeof y);
}

sarge_status sarge_find_parent_frame(const double parent[4], sarge_parent_frame *frame,
                                     sarge_failure *failure) {
  SARGE_TRY(sarge_check_array(parent, "parent", failure));
  for (int32_t k = 0; k < 4; k++) {
    if (!sarge_is_finite(parent[k]) || fabs(parent[k]) > 0x1p1000) {
      return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "component %d of the parent is %g", k + 1,
                        parent[k]);
    }
  }
  const double energy = parent[3];
  if (energy <= 0) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the parent's energy %g is not positive; the order is px, py, pz, E", energy);
  }
  const double largest = fmax(fabs(parent[0]), fmax(fabs(parent[1]), fabs(parent[2])));
  double *z = frame->axis[2];
  for (int32_t k = 0; k < 3; k++) {
    z[k] = largest > 0 ? parent[k] / largest : k == 2;
  }
  const double length = sqrt(z[0] * z[0] + z[1] * z[1] + z[2] * z[2]);
  const double momentum = largest * length;
  if (momentum >= energy) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the parent is not timelike: its energy is %g and its momentum %g; the order "
                      "is px, py, pz, E",
                      energy, momentum);
  }
  for (int32_t k = 0; k < 3; k++) {
    z[k] /= length;
  }
  complete_axes(frame->axis);
  frame->boost = sqrt((energy + momentum) / (energy - momentum));
  frame->mass = (energy - momentum) * frame->boost;
  return SARGE_OK;
}

void sarge_leave_parent_frame(const sarge_parent_frame *frame, int32_t n, const double *masses,
                              double *p) {
  for (int32_t i = 0; i < n; i++, p += 4) {
    const double large = p[3] + fabs(p[2]);
    const double over = large > 0x1p-1000 ? 1 / large : 0;
    const double small = p[0] * over * p[0] + p[1] * over * p[1] + masses[i] * over * masses[i];
    const double plus = (p[2] < 0 ? small : large) * frame->boost;
    const double minus = (p[2] < 0 ? large : small) / frame->boost;
    const double own[3] = {p[0], p[1], 0.5 * (plus - minus)};
    for (int32_t k = 0; k < 3; k++) {
      p[k] = own[0] * frame->axis[0][k] + own[1] * frame->axis[1][k] + own[2] * frame->axis[2][k];
    }
    p[3] = 0.5 * (plus + minus);
  }
}
