/* Near an edge of phase space, a program's W loses its digits. Events go there only as far as the
 * integrand has earned, and what lies beyond is flagged if it matters. */
#include "toy.h"

static double dipole(double y, double z) { return (2 / (1 - z * (1 - y)) - (1 + z)) / y; }

/* Real emission less its two dipoles, with no technical cut, and an integrable rest. The difference
 * has no digits left below y = 1e-11. Its mean is 13/3. */
static double subtracted(momentum *p) {
  const double y12 = invariant(p[0], p[1]);
  const double y13 = invariant(p[0], p[2]);
  const double y23 = invariant(p[1], p[2]);
  const double real =
      (square(2 * p[0][3]) + square(2 * p[1][3])) / ((1 - 2 * p[0][3]) * (1 - 2 * p[1][3]));
  return real - dipole(y13, y12 / (y12 + y23)) - dipole(y23, y12 / (y12 + y13)) + 1 / sqrt(y13) +
         1 / sqrt(y23);
}

/* Returns the calls whose W was not finite. */
static int32_t failures_of(sarge_generator *generator, double (*integrand)(momentum *),
                           int32_t calls) {
  int32_t failures = 0;
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p) / TOY_VOLUME;
    const double w = weight * integrand(p);
    failures += !isfinite(w);
    OK(sarge_learn(generator, w));
  }
  return failures;
}

static void rounding_noise_is_not_followed(void) {
  for (int32_t seed = 1; seed <= quick_or_long(1, 12); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    context("seed %d", seed);
    CHECK(failures_of(generator, subtracted, quick_or_long(40000, 200000)) == 0);
    const toy_result r = toy_result_of(generator);
    CHECK(is_right(r, 13.0 / 3) && r.error < 0.02);
    sarge_destroy(generator);
  }
}

/* As a spinor in single precision has it, which divides by the root of E + pz. */
static double with_single_spinors(momentum *p) {
  const float plus = (float)p[0][3] + (float)p[0][2];
  return toy_peak(p, 3, 0.36, 0.01) * (double)(plus / sqrtf(plus * plus));
}

/* Flat events meet that once in 30 million calls. */
static void no_needless_events_on_the_axis(void) {
  int32_t failures = 0;
  for (int32_t seed = 1; seed <= quick_or_long(4, 30); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    failures += failures_of(generator, with_single_spinors, 8000);
    sarge_destroy(generator);
  }
  CHECK_BELOW(failures, quick_or_long(1, 3));
}

/* Radiation off both beams. With the first exponent, a third of the integral lies nearer to x = 1
 * than a double holds. With the second, nothing does. */
static void what_lies_beyond_doubles_is_flagged(void) {
  static const double exponents[] = {0.045, 0.6};
  for (int32_t k = 0; k < quick_or_long(2, 12); k++) {
    const double beta = exponents[k % 2];
    sarge_generator *generator = new_generator((uint64_t)k);
    OK(sarge_set_cost(generator, 1e-6));
    for (int32_t i = 0; i < 40000; i++) {
      momentum p[2];
      double x[2];
      double weight = 0;
      OK(sarge_hadron_event(generator, 2, 3000, no_masses, x, p[0], &weight));
      OK(sarge_learn(generator, weight * beta * beta * pow((1 - x[0]) * (1 - x[1]), beta - 1)));
    }
    const toy_result r = toy_result_of(generator);
    context("case %d: %g +- %g, ITRUST %d", k, r.sigma, r.error, r.trust);
    CHECK(k % 2 ? is_sound(r, TWO_PI / 4)
                : r.trust != SARGE_TRUSTED && toy_reports(generator, "edge       1 - x"));
    sarge_destroy(generator);
  }
}

TEST_MAIN(CASE(rounding_noise_is_not_followed), CASE(no_needless_events_on_the_axis),
          CASE(what_lies_beyond_doubles_is_flagged))
