/* The paper's basic antenna. With xi_1 = p1.k / p1.p2 and xi_2 = k.p2 / p1.p2,
 *
 *   k = xi_2 p1 + xi_1 p2 + kT,   |kT|^2 = 2 xi_1 xi_2 p1.p2
 *
 * where kT is orthogonal to both momenta. That holds in any frame, so no boost is needed. */
#include "api/generator.h"
#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "base/kinematics.h"
#include "maps/hypercube.h"

#include <math.h>

#define LARGEST_ENERGY 1e100
#define LARGEST_XI 1e30

static sarge_status check_massless(const char *name, const double *p, sarge_failure *failure) {
  SARGE_TRY(sarge_check_momenta(1, LARGEST_ENERGY * LARGEST_XI, p, failure));
  if (p[3] < 1 / LARGEST_ENERGY ||
      fabs(sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]) - p[3]) > 1e-6 * p[3]) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "%s = (%g, %g, %g, %g) is not massless with a positive energy last", name,
                      p[0], p[1], p[2], p[3]);
  }
  return SARGE_OK;
}

static sarge_status check_antenna(double xi_max, const double *p1, const double *p2,
                                  sarge_failure *failure) {
  if (!sarge_is_within(xi_max, LARGEST_XI) || xi_max <= 1) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "xi_max = %g must be above 1 and at most %g",
                      xi_max, LARGEST_XI);
  }
  SARGE_TRY(check_massless("p1", p1, failure));
  SARGE_TRY(check_massless("p2", p2, failure));
  if (sarge_massless_invariant(p1, p2) < 1e-24 * p1[3] * p2[3]) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "p1 and p2 are parallel, and span no antenna");
  }
  return SARGE_OK;
}

/* p1.p2 / (pi p1.k k.p2) / (2 log xi_max)^2 */
static double antenna_log_density(double xi_max, double s12, double xi1, double xi2) {
  const double length = 2 * scalar_log(xi_max);
  return -scalar_log(0.5 * PI * xi1 * xi2 * length * length) - scalar_log(s12);
}

static void normalise(double *a) {
  const double length = sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);
  for (int32_t axis = 0; axis < 3; axis++) {
    a[axis] /= length;
  }
}

static void cross(const double *a, const double *b, double *product) {
  for (int32_t axis = 0; axis < 3; axis++) {
    product[axis] = a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3];
  }
}

/* A unit vector at an angle about the antenna. It starts as a direction e across p1, and gains the
 * multiple of p1 that makes it orthogonal to p2 as well. */
static void transverse_direction(const double *p1, const double *p2, vangle azimuth, double *t) {
  const double along[3] = {p1[0] / p1[3], p1[1] / p1[3], p1[2] / p1[3]};
  const double helper[3] = {fabs(along[0]) < 0.5, fabs(along[0]) >= 0.5, 0};
  double first[3];
  double second[3];
  cross(along, helper, first);
  normalise(first);
  cross(along, first, second);
  double overlap = 0;
  for (int32_t axis = 0; axis < 3; axis++) {
    t[axis] = azimuth.cos[0] * first[axis] + azimuth.sin[0] * second[axis];
    overlap += t[axis] * (p2[axis] - p2[3] * along[axis]);
  }
  t[3] = 0;
  for (int32_t axis = 0; axis < 4; axis++) {
    t[axis] += 2 * overlap / sarge_massless_invariant(p1, p2) * p1[axis];
  }
}

sarge_status sarge_antenna_map(sarge_generator *generator, double xi_max, const double p1[4],
                               const double p2[4], const double u[3], double k[4],
                               double *log_density) {
  SARGE_QUIET_FLOATS;
  vreal uniform[3];
  SARGE_TRY(check_antenna(xi_max, p1, p2, &generator->failure));
  SARGE_TRY(hypercube_point(3, u, k, log_density, uniform, &generator->failure));
  const double xi1 = scalar_exp2(scalar_log2(xi_max) * (2 * uniform[0][0] - 1));
  const double xi2 = scalar_exp2(scalar_log2(xi_max) * (2 * uniform[1][0] - 1));
  const double s12 = sarge_massless_invariant(p1, p2);
  double t[4];
  transverse_direction(p1, p2, v_angle(uniform[2]), t);
  for (int32_t axis = 0; axis < 3; axis++) {
    k[axis] = xi2 * p1[axis] + xi1 * p2[axis] + sqrt(xi1 * xi2) * sqrt(s12) * t[axis];
  }
  k[3] = sqrt(k[0] * k[0] + k[1] * k[1] + k[2] * k[2]);
  *log_density = antenna_log_density(xi_max, s12, xi1, xi2);
  return SARGE_OK;
}

sarge_status sarge_antenna_density(sarge_generator *generator, double xi_max, const double p1[4],
                                   const double p2[4], const double k[4], double *log_density) {
  SARGE_QUIET_FLOATS;
  SARGE_TRY(check_antenna(xi_max, p1, p2, &generator->failure));
  SARGE_TRY(check_massless("k", k, &generator->failure));
  SARGE_TRY(sarge_check_array(log_density, "density", &generator->failure));
  const double s12 = sarge_massless_invariant(p1, p2);
  const double s1k = sarge_massless_invariant(p1, k);
  const double s2k = sarge_massless_invariant(k, p2);
  const double reach = xi_max * BOUNDARY_SLACK;
  const bool inside = fmax(s1k, s2k) <= s12 * reach && fmin(s1k, s2k) >= s12 / reach;
  *log_density = inside ? antenna_log_density(xi_max, s12, s1k / s12, s2k / s12) : -HUGE_VAL;
  return SARGE_OK;
}
