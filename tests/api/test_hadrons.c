/* Hadron collisions: the measure against quadrature, the kinematics, and honest errors. */
#include "observables.h"
#include "scenario.h"
#include "zoo.h"

#include <fenv.h>

#define ROOTS 13000.0

/* Over the volume at its energy, the weight is that of dx1 dx2. */
static void measure_of_the_fractions(void) {
  static const int32_t sizes[] = {2, 3, 5, 9, 13, 100};
  for (int32_t i = 0; i < 4 * COUNT(sizes); i++) {
    const int32_t n = sizes[i / 4];
    const double roots = n < 100 ? ROOTS : 400;
    int64_t host = 5;
    sarge_generator *generator = new_generator((uint64_t)i);
    OK(sarge_set_method(generator, i % 4 == 1 ? SARGE_METHOD_FLAT : SARGE_METHOD_SELECT));
    sarge_set_random(generator, i % 4 == 1 ? park_miller : NULL, &host);
    OK(i % 4 == 2 ? sarge_add_peak(generator, roots / 3, roots / 100) : SARGE_OK);
    OK(sarge_set_jet_cut(generator, i % 4 == 2 ? roots / 1000 : 0, 0.4));
    OK(sarge_set_effort(generator, 16));
    tally t = {0};
    for (int32_t event = 0; event < quick_or_long(20000, 400000) && (n < 100 || event < 20000);
         event++) {
      double p[4 * SARGE_MAX_PARTICLES];
      double x[2];
      double weight = 0;
      OK(sarge_hadron_event(generator, n, roots, no_masses, x, p, &weight));
      const double volume = log_massless_volume(n, roots * sqrt(x[0] * x[1]));
      weight = x[0] * x[1] > 0.01 && weight > 0 ? exp(log(weight) - volume) : 0;
      OK(i % 4 == 3 ? sarge_learn(generator, weight) : SARGE_OK);
      tally_add(&t, weight);
    }
    context("n = %d, variant %d", n, i % 4);
    CHECK_MEAN(t, 0.99 + 0.01 * log(0.01));
    sarge_destroy(generator);
  }
}

/* The volume grows as (x1 x2)^(n - 2), and each fraction's integral is 1 / (n - 1). */
static void constant_integrand(void) {
  for (int32_t n = 2; n <= 8; n++) {
    const specimen z = {.n = n,
                        .et = ROOTS,
                        .integrand = zoo[0].integrand,
                        .hadrons = true,
                        .integral = exp(log_massless_volume(n, ROOTS)) / square(n - 1)};
    sarge_generator *generator = new_generator(1);
    context("n = %d", n);
    CHECK_MEAN(run_specimen(generator, &z, n > 6 ? quick_or_long(900, 10000) : 10000), 1);
    sarge_destroy(generator);
  }
}

static double densities(double x1, double x2) {
  return pow(x1, -1.3) * pow(1 - x1, 5) * pow(x2, -0.5) * pow(1 - x2, 3);
}

/* For a pair of mass 173, with 1 + cos^2 theta and the flux. */
static double pair_production_by_quadrature(void) {
  enum { STEPS = 1000 };
  const double least = square(2 * 173 / ROOTS);
  double sum = 0;
  for (int32_t i = 0; i < STEPS; i++) {
    const double u = (i + 0.5) / STEPS;
    const double tau = pow(least, 1 - u * u);
    const double partonic = TWO_PI / 4 * sqrt(1 - least / tau) * (4.0 / 3) / (tau * ROOTS * ROOTS);
    for (int32_t j = 0; j < STEPS; j++) {
      const double x1 = pow(tau, (j + 0.5) / STEPS);
      sum += partonic * densities(x1, tau / x1) * tau * log(tau) * log(least) * 2 * u;
    }
  }
  return sum / (STEPS * STEPS);
}

static void pair_production(void) {
  const double masses[2] = {173, 173};
  const double expected = pair_production_by_quadrature();
  for (int32_t axis = 1; axis <= 3; axis++) {
    enum { BATCH = 500 };
    sarge_generator *generator = new_generator((uint64_t)axis);
    OK(sarge_set_axis(generator, axis));
    tally t = {0};
    for (int32_t batch = 0; batch < 100; batch++) {
      static momentum p[BATCH][2];
      double x[BATCH][2];
      double weight[BATCH];
      double contribution[BATCH];
      OK(sarge_hadron_batch(generator, BATCH, 2, ROOTS, masses, x[0], p[0][0], weight));
      t = batch == 40 ? (tally){0} : t;
      for (int32_t i = 0; i < BATCH; i++) {
        const double s = x[i][0] * x[i][1] * ROOTS * ROOTS;
        const double transverse = square(p[i][0][axis % 3]) + square(p[i][0][(axis + 1) % 3]);
        contribution[i] =
            weight[i] * densities(x[i][0], x[i][1]) / s * (2 - transverse / (s / 4 - square(173)));
        tally_event(&t, generator, 2, p[i][0], contribution[i]);
      }
      OK(sarge_learn_hadron_batch(generator, axis > 1 ? BATCH : 0, 2, ROOTS, masses, p[0][0],
                                  weight, contribution));
    }
    context("axis %d", axis);
    CHECK_NEAR(pull(t, expected, 1e-5 * expected), 0, MOST_SIGMAS);
    CHECK_BELOW(relative_variance(t), axis > 1 ? 0.05 : 10);
    sarge_destroy(generator);
  }
}

/* In proportion to the energy in the laboratory. */
static double laboratory_error(const scenario *s, int32_t axis, const double *x, momentum *p) {
  const double energy = (x[0] + x[1]) * s->et / 2;
  momentum total = {0, 0, 0, -energy};
  total[axis - 1] = (x[1] - x[0]) * s->et / 2;
  double worst = 0;
  for (int32_t i = 0; i < s->n; i++) {
    worst = fmax(worst, fabs(invariant(p[i], p[i]) / 2 - square(s->masses[i])) / square(energy));
    for (int32_t k = 0; k < 4; k++) {
      total[k] += p[i][k];
    }
  }
  for (int32_t k = 0; k < 4; k++) {
    worst = fmax(worst, fabs(total[k]) / energy);
  }
  return worst;
}

static void fractions_match_momenta(void) {
  int64_t state = 23;
  for (int32_t round = 0; round < quick_or_long(150, 1500); round++) {
    sarge_generator *generator = new_generator((uint64_t)round);
    const scenario s = random_scenario(&state, generator);
    const int32_t axis = 1 + choose(&state, 3);
    context("round %d", round);
    OK(sarge_set_axis(generator, axis));
    (void)feclearexcept(FE_ALL_EXCEPT);
    for (int32_t event = 0; event < (s.n <= 5 ? 1300 : 20); event++) {
      momentum p[SARGE_MAX_PARTICLES];
      double x[2];
      double weight = 0;
      const sarge_status status =
          sarge_hadron_event(generator, s.n, s.et, s.masses, x, p[0], &weight);
      REQUIRE((status == SARGE_OK || status == SARGE_OUT_OF_RANGE) && weight >= 0);
      REQUIRE(x[0] > 0 && x[0] < 1 && x[1] > 0 && x[1] < 1);
      REQUIRE(CHECK_BELOW(laboratory_error(&s, axis, x, p), 1e-14));
      OK(sarge_learn(generator, weight < 1e200 ? weight * peaked_integrand(s.n, s.et, p[0]) : 0));
    }
    CHECK(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    sarge_destroy(generator);
  }
}

/* Its true hints let few events pass the cuts at first. */
static void short_runs_are_honest(void) {
  static const int32_t gluons[] = {21, 21, 21};
  const specimen *z = find_specimen("pp_hard_jet");
  for (int32_t hinted = 0; hinted < 2; hinted++) {
    tally pulls = {0};
    for (int32_t seed = 0; seed < quick_or_long(3, 20); seed++) {
      sarge_generator *generator = new_generator((uint64_t)seed);
      OK(sarge_set_jet_cut(generator, hinted ? 5 : 0, 0.05));
      OK(hinted ? sarge_set_partons(generator, 3, gluons, gluons) : SARGE_OK);
      (void)run_specimen(generator, z, 20000);
      double sigma = 0;
      double error = 0;
      int32_t trust = 0;
      OK(sarge_result(generator, &sigma, &error, &trust));
      CHECK_BELOW(error, 0.02 * z->integral);
      tally_add(&pulls, (sigma - z->integral) / hypot(error, z->error));
      sarge_destroy(generator);
    }
    CHECK_BELOW(pulls.squares, pulls.count + MOST_SIGMAS * sqrt(2 * pulls.count));
  }
}

TEST_MAIN(SLOW_CASE(measure_of_the_fractions), SLOW_CASE(constant_integrand), CASE(pair_production),
          SLOW_CASE(fractions_match_momenta), SLOW_CASE(short_runs_are_honest))
