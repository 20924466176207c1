#include "sampling/mass_bound.h"

#include "arithmetic/elementary.h"

#include <math.h>

static int32_t count_massive(const sarge_job *job) {
  int32_t massive = 0;
  for (int32_t i = 0; i < job->n; i++) {
    massive += job->masses[i] != 0;
  }
  return massive;
}

/* For two masses a tighter bound exists, but it would accept other trials than the original does.
 */
double sarge_assumed_mass_bound(const sarge_job *job) {
  const int32_t n = job->n;
  const int32_t massive = count_massive(job);
  double squares = 0;
  for (int32_t i = 0; i < n; i++) {
    const double m = job->masses[i] / job->et[0];
    squares += m * m;
  }
  const double kinetic = (job->et[0] - job->mass_sum) / job->et[0];
  const double log_x = 0.5 * scalar_log(kinetic * (2 - kinetic));
  if (massive == 2) {
    return (2 * n - 3) * scalar_log(squares < 1 ? 1 - squares : kinetic);
  }
  return (massive == 1 ? 4 * n - 6 : 2 * n - 5 + massive) * log_x;
}

/* With x = sum |p| and velocities v, the factor is x^(2n-3) prod v / sum(|p| v), and the last sum
 * is at least x^2. What remains, g = (2n - 5) log x + sum log v, is concave in the kinetic energies
 * t, whose sum is fixed. So it lies below its tangent plane at any t, which this bounds. Then t
 * moves toward the maximum of g, where that bound is tight. */
static double tangent_bound(const sarge_job *job, double kinetic, double *t) {
  const int32_t n = job->n;
  double p[SARGE_MAX_PARTICLES];
  double x = 0;
  for (int32_t i = 0; i < n; i++) {
    x += p[i] = sqrt(t[i] * (t[i] + 2 * fabs(job->masses[i]) / job->et[0]));
  }
  double g = (2 * n - 5) * scalar_log(x);
  double steepest = 0;
  double sum = 0;
  for (int32_t i = 0; i < n; i++) {
    const double m = fabs(job->masses[i]) / job->et[0];
    const double e = t[i] + m;
    const double slope = (2 * n - 5) * e / (x * p[i]) + m * m / (p[i] * p[i] * e);
    g += scalar_log(p[i] / e) - slope * t[i];
    steepest = fmax(steepest, slope);
    sum += t[i] *= sqrt(slope);
  }
  for (int32_t i = 0; i < n; i++) {
    t[i] = kinetic * fmax(t[i] / sum, 1e-30);
  }
  return g + steepest * kinetic;
}

double sarge_true_mass_bound(const sarge_job *job) {
  if (count_massive(job) < 3) {
    return sarge_assumed_mass_bound(job);
  }
  const double kinetic = (job->et[0] - job->mass_sum) / job->et[0];
  double t[SARGE_MAX_PARTICLES];
  for (int32_t i = 0; i < job->n; i++) {
    t[i] = kinetic / job->n;
  }
  double bound = 0;
  for (int32_t step = 0; step < 8; step++) {
    bound = fmin(bound, tangent_bound(job, kinetic, t));
  }
  return bound;
}
