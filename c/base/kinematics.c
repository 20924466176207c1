#include "base/kinematics.h"

#include <math.h>

sarge_status sarge_check_count(int32_t n, sarge_failure *failure) {
  if (n < 2 || n > SARGE_MAX_PARTICLES) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "N = %d particles is outside 2..%d", n,
                      SARGE_MAX_PARTICLES);
  }
  return SARGE_OK;
}

sarge_status sarge_check_masses(int32_t n, const double *masses, double *sum,
                                sarge_failure *failure) {
  SARGE_TRY(sarge_check_count(n, failure));
  SARGE_TRY(sarge_check_array(masses, "masses", failure));
  double total = 0;
  for (int32_t i = 0; i < n; i++) {
    if (!sarge_is_within(fabs(masses[i]), DBL_MAX / SARGE_MAX_PARTICLES / 2)) {
      return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "the mass of particle %d is %g", i + 1,
                        masses[i]);
    }
    total += fabs(masses[i]);
  }
  *sum = total;
  return SARGE_OK;
}

sarge_status sarge_check_energy(int32_t n, const char *name, double et, double mass_sum,
                                sarge_failure *failure) {
  if (!sarge_is_within(et, DBL_MAX)) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "%s = %g must be finite and not negative", name,
                      et);
  }
  if (sarge_below_threshold(n, et, mass_sum)) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the masses add up to %.17g, which is more than %s = %.17g", mass_sum, name,
                      et);
  }
  return SARGE_OK;
}

sarge_status sarge_check_paper_cut(double cut, sarge_failure *failure) {
  if (cut < 1e-15) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the cut S0/ET**2 = %g is below 1e-15, which doubles cannot resolve", cut);
  }
  return SARGE_OK;
}

sarge_status sarge_check_batch(int32_t count, const double *p, const double *weights,
                               sarge_failure *failure) {
  if (count < 0) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "the number of events, %d, is negative", count);
  }
  if (count > 0) {
    SARGE_TRY(sarge_check_array(p, "momenta", failure));
    SARGE_TRY(sarge_check_array(weights, "weights", failure));
  }
  return SARGE_OK;
}

sarge_status sarge_check_momenta(int32_t n, double et, const double *p, sarge_failure *failure) {
  SARGE_TRY(sarge_check_array(p, "momenta", failure));
  for (int32_t i = 0; i < 4 * n; i++) {
    if (!sarge_is_finite(p[i]) || 0.5 * fabs(p[i]) > et) {
      return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                        "particle %d has a component of %g, in an event with ET = %g", i / 4 + 1,
                        p[i], et);
    }
  }
  return SARGE_OK;
}

bool sarge_in_phase_space(int32_t n, double et, const double *masses, const double *p) {
  const double unit = et > DBL_MIN ? et : DBL_MIN;
  double total[4] = {0, 0, 0, -et / unit};
  double worst = 0;
  for (int32_t i = 0; i < n; i++, p += 4) {
    const double mass = masses != NULL ? masses[i] / unit : 0;
    double energy2 = mass * mass;
    for (int32_t axis = 0; axis < 4; axis++) {
      total[axis] += p[axis] / unit;
      energy2 += axis < 3 ? (p[axis] / unit) * (p[axis] / unit) : 0;
    }
    worst = fmax(worst, p[3] < 0 ? 1 : fabs(p[3] / unit - sqrt(energy2)));
  }
  for (int32_t axis = 0; axis < 4; axis++) {
    worst = fmax(worst, fabs(total[axis]));
  }
  return worst <= 1e-6;
}

void sarge_put_at_rest(int32_t n, const double *masses, double *p) {
  for (int32_t i = 0; i < n; i++, p += 4) {
    p[0] = p[1] = p[2] = 0;
    p[3] = fabs(masses[i]);
  }
}

void sarge_remove_masses(int32_t n, double et, const double *p, double *k) {
  double sum = 0x1p-500;
  for (int32_t i = 0; i < 4 * n; i += 4) {
    for (int32_t axis = i; axis < i + 3; axis++) {
      k[axis] = p[axis] / et;
    }
    k[i + 3] = sqrt(k[i] * k[i] + k[i + 1] * k[i + 1] + k[i + 2] * k[i + 2]);
    sum += k[i + 3];
  }
  for (int32_t i = 0; i < 4 * n; i++) {
    k[i] /= sum;
  }
}

double sarge_massless_invariant(const double *p, const double *q) {
  if (p[3] < DBL_MIN || q[3] < DBL_MIN) {
    return 0;
  }
  double chord2 = 0;
  for (int32_t axis = 0; axis < 3; axis++) {
    const double difference = p[axis] / p[3] - q[axis] / q[3];
    chord2 += difference * difference;
  }
  return p[3] * q[3] * chord2;
}
