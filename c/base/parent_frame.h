/* The rest frame of a decaying particle, with z along its line of flight. Its boost is made in
 * light-cone parts, so that momentum is conserved to rounding however large that is. */
#ifndef SARGE_PARENT_FRAME_H
#define SARGE_PARENT_FRAME_H

#include "base/failure.h"

typedef struct {
  double mass;
  double boost;      /* (E + |p|) / mass */
  double axis[3][3]; /* x, y and z of the rest frame, in the caller's */
} sarge_parent_frame;

/* Checks px, py, pz and E of the parent. */
sarge_status sarge_find_parent_frame(const double parent[4], sarge_parent_frame *frame,
                                     sarge_failure *failure);

/* From the rest frame to the caller's. */
void sarge_leave_parent_frame(const sarge_parent_frame *frame, int32_t n, const double *masses,
                              double *p);

#endif
