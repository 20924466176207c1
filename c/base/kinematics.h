/* Checks on the kinematics that a caller passes in, and plain operations on its momenta. */
#ifndef SARGE_KINEMATICS_H
#define SARGE_KINEMATICS_H

#include "base/failure.h"

#include <float.h>

sarge_status sarge_check_count(int32_t n, sarge_failure *failure);

/* Checks n and the masses, and adds up their sizes. */
sarge_status sarge_check_masses(int32_t n, const double *masses, double *sum,
                                sarge_failure *failure);

/* `name` is for messages. */
sarge_status sarge_check_energy(int32_t n, const char *name, double et, double mass_sum,
                                sarge_failure *failure);

/* Checks s0 / ET^2 for the paper's methods, which cannot raise a cut that is too low. */
sarge_status sarge_check_paper_cut(double cut, sarge_failure *failure);

/* Checks the size of a batch, and its arrays unless it is empty. */
sarge_status sarge_check_batch(int32_t count, const double *p, const double *weights,
                               sarge_failure *failure);

/* Checks that the momenta of an event of energy et are numbers of a plausible size. */
sarge_status sarge_check_momenta(int32_t n, double et, const double *p, sarge_failure *failure);

/* Whether checked momenta are conserved, on shell and of positive energy, to 1e-6 of et. That lets
 * them pass through single precision. `masses` may be NULL for none. */
bool sarge_in_phase_space(int32_t n, double et, const double *masses, const double *p);

/* How far the masses may miss ET, in proportion, and still count as adding up to it. */
static inline double sarge_threshold_tolerance(int32_t n) { return (2 + 0.25 * n) * DBL_EPSILON; }

/* Here and below, the first comparison only spares most calls the second. */
static inline bool sarge_below_threshold(int32_t n, double et, double mass_sum) {
  return mass_sum > et && mass_sum - et > sarge_threshold_tolerance(n) * et;
}

/* For a checked energy: whether nothing is left for motion. */
static inline bool sarge_at_threshold(int32_t n, double et, double mass_sum) {
  return (mass_sum > 0 && et - mass_sum <= sarge_threshold_tolerance(n) * et) || et < DBL_MIN;
}

void sarge_put_at_rest(int32_t n, const double *masses, double *p);

/* Undoes RAMBO's mass rescaling: k is the massless event of energy 1 with the directions and the
 * ratios of the momenta p. These must not all be at rest. */
void sarge_remove_masses(int32_t n, double et, const double *p, double *k);

/* 2 p.q, which rounding cannot make negative. */
static inline double sarge_invariant(const double *p, const double *q) {
  const double s = 2 * (p[3] * q[3] - p[0] * q[0] - p[1] * q[1] - p[2] * q[2]);
  return s > 0 ? s : 0;
}

/* The same for massless momenta, in a form that keeps its digits at small angles. */
double sarge_massless_invariant(const double *p, const double *q);

#endif
