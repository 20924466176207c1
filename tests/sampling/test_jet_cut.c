/* A true jet cut never loses: to the plain cut that it implies, to flat events, or to no hint. */
#include "observables.h"
#include "scenario.h"
#include "tally.h"

typedef enum { NOTHING, FLAT, PLAIN_CUT, JET_CUT } hint;

/* Gluon scattering, or poles in pT for three jets at angles above theta. */
static double integrand(int32_t n, double theta, momentum *p) {
  double value = 1;
  for (int32_t i = 0; i < n; i++) {
    const double *next = p[(i + 1) % n];
    const bool apart = invariant(p[i], next) > 2 * p[i][3] * next[3] * (1 - cos(theta));
    value *= pt(p[i]) > 20 && apart ? 1 / square(pt(p[i])) : 0;
  }
  const double x = (p[0][3] - p[0][2]) / (2 * p[0][3]);
  return n == 2 && value > 0 ? 3 - x * (1 - x) + x / square(1 - x) + (1 - x) / square(x) : value;
}

static tally run(int32_t n, double et, double theta, hint given, bool learn) {
  static const int32_t gluons[] = {21, 21, 21};
  sarge_generator *generator = new_generator(1 + (uint64_t)given);
  OK(sarge_set_method(generator, given == FLAT ? SARGE_METHOD_FLAT : SARGE_METHOD_SELECT));
  OK(given >= PLAIN_CUT ? sarge_set_partons(generator, n, gluons, gluons) : SARGE_OK);
  OK(given == JET_CUT ? sarge_set_jet_cut(generator, 20, theta)
                      : sarge_set_cut(generator, given == PLAIN_CUT ? 400 : 0));
  tally t = {0};
  for (int32_t i = learn ? -15000 : 0; i < 30000; i++) {
    momentum p[3];
    double weight = 0;
    OK(sarge_event(generator, n, et, no_masses, p[0], &weight));
    weight *= integrand(n, theta, p);
    OK(learn ? sarge_learn(generator, weight) : SARGE_OK);
    if (i >= 0) {
      tally_add(&t, weight);
    }
  }
  sarge_destroy(generator);
  return t;
}

static void check_no_worse(tally hinted, tally other, double tolerance) {
  CHECK_SAME_MEAN(hinted, other);
  CHECK_BELOW(relative_variance(hinted), tolerance * relative_variance(other) + 0.01);
}

static void small_angle(void) {
  static const double energies[] = {45, 100, 500, 2000};
  for (int32_t i = 0; i < COUNT(energies); i++) {
    context("ET = %g", energies[i]);
    check_no_worse(run(2, energies[i], 0.1, JET_CUT, false),
                   run(2, energies[i], 0.1, PLAIN_CUT, false), 1.2);
  }
}

static void little_energy_to_spare(void) {
  check_no_worse(run(3, 110, 0.6, JET_CUT, false), run(3, 110, 0.6, FLAT, false), 1);
}

static void with_learning(void) {
  for (int32_t i = 0; i < 4; i++) {
    const int32_t n = 2 + i / 2;
    const double et = i % 2 ? 1000 : 110;
    context("n = %d, ET = %g", n, et);
    check_no_worse(run(n, et, 0.1, JET_CUT, true), run(n, et, 0.1, NOTHING, true), 1.2);
  }
}

TEST_MAIN(CASE(small_angle), CASE(little_energy_to_spare), SLOW_CASE(with_learning))
