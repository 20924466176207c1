/* What the maps from the unit hypercube share. */
#ifndef SARGE_HYPERCUBE_H
#define SARGE_HYPERCUBE_H

#include "arithmetic/random.h"
#include "base/failure.h"

/* Checks a caller's point and the places for the results, and copies the point to lanes. */
INLINE sarge_status hypercube_point(int32_t dimension, const double *given, const double *p,
                                    const double *log_density, vreal *u, sarge_failure *failure) {
  SARGE_TRY(sarge_check_array(given, "point in the hypercube", failure));
  SARGE_TRY(sarge_check_array(p, "momenta", failure));
  SARGE_TRY(sarge_check_array(log_density, "density", failure));
  for (int32_t i = 0; i < dimension; i++) {
    if (!sarge_is_within(given[i], 1)) {
      return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "coordinate %d is %g, outside [0, 1]", i + 1,
                        given[i]);
    }
    u[i] = open_interval(v_splat(given[i]));
  }
  return SARGE_OK;
}

/* A point that a map has made on its own boundary must count as inside, in spite of rounding. */
#define BOUNDARY_SLACK (1 + 1e-9)

#endif
