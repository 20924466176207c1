/* The maps from the unit hypercube, and their densities. */
#include "paper_recipe.h"
#include "scenario.h"
#include "tally.h"

#include <fenv.h>

#include <fenv.h>

enum { DIMENSIONS = 4 * SARGE_MAX_PARTICLES };

static void random_point(int64_t *state, int32_t dimension, double *u) {
  for (int32_t i = 0; i < dimension; i++) {
    u[i] = uniform(state);
  }
}

static void flat_map_gives_the_volume(void) {
  static const double masses[] = {1, 2, 0, 0.5};
  int64_t state = 51;
  sarge_generator *generator = new_generator(0);
  tally volume = {0};
  for (int32_t i = 0; i < 100000; i++) {
    double u[16];
    double p[16];
    double log_density = 0;
    random_point(&state, 16, u);
    OK(sarge_flat_map(generator, 4, 6, masses, u, p, &log_density));
    tally_add(&volume, exp(-log_density));
  }
  CHECK_MEAN(volume, phase_space_volume(4, 6, masses));
  sarge_destroy(generator);
}

static void densities_match_the_maps(void) {
  static const double masses[SARGE_MAX_PARTICLES] = {30, 0, -20};
  int64_t state = 52;
  sarge_generator *generator = new_generator(0);
  for (int32_t n = 2; n <= SARGE_MAX_PARTICLES; n++) {
    double u[DIMENSIONS];
    double p[DIMENSIONS];
    double made = 0;
    double found = 0;
    context("n = %d", n);
    random_point(&state, 4 * n, u);
    OK(sarge_flat_map(generator, n, 100, masses, u, p, &made));
    OK(sarge_flat_density(generator, n, 100, masses, p, &found));
    CHECK_NEAR(found, made, 1e-10);
    CHECK_BELOW(kinematic_error(n, 100, masses, p), 1e-14);
    OK(sarge_flat_map(generator, n, 100, no_masses, u, p, &found));
    OK(sarge_flat_density(generator, n, 100, no_masses, p, &found));
    CHECK_NEAR(found, -log_massless_volume(n, 100), 1e-10);

    /* A long basic chain soon has angles that momenta in doubles cannot hold. */
    for (int32_t method = SARGE_METHOD_POLYTOPE; method <= SARGE_METHOD_BASIC; method++) {
      const double s0 = 1e4 / ((n + 1) * (n - 2) / 2.0 + (method == SARGE_METHOD_BASIC ? 2 : 1000));
      OK(sarge_chain_map(generator, method, n, 100, s0, u, p, &made));
      OK(sarge_chain_density(generator, method, n, 100, s0, p, &found));
      CHECK_NEAR(found, made, 1e-7);
      CHECK_BELOW(kinematic_error(n, 100, no_masses, p), 1e-14);
    }
  }
  sarge_destroy(generator);
}

/* Quasi-random sequences start at corners and at the centre. */
static void corners(void) {
  static const int32_t sizes[] = {2, 3, 4, 7, 100};
  int64_t state = 53;
  sarge_generator *generator = new_generator(0);
  for (int32_t i = 0; i < 1500; i++) {
    const int32_t n = sizes[i % 5];
    const int32_t method = 1 + i / 5 % 3;
    double u[DIMENSIONS];
    double p[DIMENSIONS];
    double log_density = 0;
    for (int32_t k = 0; k < 4 * n; k++) {
      u[k] = 0.5 * (i < 45 ? i / 15 : choose(&state, 3));
    }
    context("case %d", i);
    (void)feclearexcept(FE_ALL_EXCEPT);
    OK(method == 1 ? sarge_flat_map(generator, n, 1, no_masses, u, p, &log_density)
                   : sarge_chain_map(generator, method, n, 1, 1e-6, u, p, &log_density));
    CHECK(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    CHECK_BELOW(kinematic_error(n, 1, no_masses, p), 1e-14);
    CHECK(log_density > -HUGE_VAL);
  }
  sarge_destroy(generator);
}

/* Half of the points are flat, and half follow the chain in one order or the other. The sum of the
 * densities must then give the whole volume, and the three-jet cross section. */
static void multi_channel_sum(void) {
  const double s0 = 100.0 / 3;
  int64_t state = 54;
  sarge_generator *generator = new_generator(0);
  for (int32_t method = SARGE_METHOD_POLYTOPE; method <= SARGE_METHOD_BASIC; method++) {
    tally volume = {0};
    tally sigma = {0};
    for (int32_t i = 0; i < 200000; i++) {
      double u[12];
      double p[12];
      double flat = 0;
      double chain = 0;
      random_point(&state, 12, u);
      OK(choose(&state, 2) ? sarge_flat_map(generator, 3, 100, no_masses, u, p, &flat)
                           : sarge_chain_map(generator, method, 3, 100, s0, u, p, &chain));
      OK(sarge_flat_density(generator, 3, 100, no_masses, p, &flat));
      OK(sarge_chain_density(generator, method, 3, 100, s0, p, &chain));
      const double weight = 2 / (exp(flat) + exp(chain));
      tally_add(&volume, weight);
      tally_add(&sigma, weight * three_jet_integrand(p, s0));
    }
    CHECK_MEAN(volume, exp(log_massless_volume(3, 100)));
    CHECK_MEAN(sigma, SIGMA);
  }
  sarge_destroy(generator);
}

/* Beyond the reach of the sum over orderings, an event has the weight of its own order. */
static void paper_method_with_many_particles(void) {
  const int32_t n = 13;
  const double s0 = 1e-9;
  sarge_generator *generator = new_generator(1);
  int32_t accepted = 0;
  OK(sarge_set_method(generator, SARGE_METHOD_POLYTOPE));
  OK(sarge_set_cut(generator, s0));
  for (int32_t i = 0; i < 200000 && accepted < 3; i++) {
    momentum p[13];
    double log_weight = 0;
    OK(sarge_event_log(generator, n, 1, no_masses, p[0], &log_weight));
    CHECK((log_weight > -HUGE_VAL) == (smallest_invariant(n, p[0], false) >= s0));
    accepted += log_weight > -HUGE_VAL;
  }
  CHECK(accepted == 3);
  sarge_destroy(generator);
}

static void basic_antenna(void) {
  static const momentum pairs[][2] = {{{0, 0, 1, 1}, {0, 0, -1, 1}},
                                      {{3, 4, 12, 13}, {-2, 1, 2, 3}},
                                      {{1, 0, 0, 1}, {399, 40, 0, 401}}};
  const double xi_max = 20;
  int64_t state = 55;
  sarge_generator *generator = new_generator(0);
  for (int32_t i = 0; i < COUNT(pairs); i++) {
    const double *p1 = pairs[i][0];
    const double *p2 = pairs[i][1];
    tally ours[8] = {{0}};
    tally recipe[8] = {{0}};
    tally volume = {0};
    for (int32_t event = 0; event < 50000; event++) {
      double u[3];
      momentum k[2];
      double made = 0;
      double found = 0;
      random_point(&state, 3, u);
      OK(sarge_antenna_map(generator, xi_max, p1, p2, u, k[0], &made));
      OK(sarge_antenna_density(generator, xi_max, p1, p2, k[0], &found));
      CHECK_NEAR(found, made, 1e-9);
      tally_add(&volume, exp(-made));
      random_point(&state, 3, u);
      recipe_antenna(p1, p2, pow(xi_max, 2 * u[0] - 1), pow(xi_max, 2 * u[1] - 1), TWO_PI * u[2],
                     k[1]);
      for (int32_t m = 0; m < 8; m++) {
        tally_add(&ours[m], pow(k[0][m % 4], m < 4 ? 1 : 2));
        tally_add(&recipe[m], pow(k[1][m % 4], m < 4 ? 1 : 2));
      }
    }
    for (int32_t m = 0; m < 8; m++) {
      CHECK_SAME_MEAN(ours[m], recipe[m]);
    }
    /* d^3k / 2E = pi p1.p2 d(xi_1) d(xi_2) */
    CHECK_MEAN(volume, TWO_PI / 4 * invariant(p1, p2) * pow(xi_max - 1 / xi_max, 2));
    double log_density = 0;
    OK(sarge_antenna_density(generator, xi_max, p1, p2, p1, &log_density));
    CHECK(log_density == -HUGE_VAL);
  }
  sarge_destroy(generator);
}

/* One momentum scaled, one energy negative, and two energies off shell with the right sum. */
static void outside_phase_space(void) {
  static const double u[9] = {0.3, 0.6, 0.4, 0.7, 0.2, 0.9, 0.1, 0.8, 0.5};
  sarge_generator *generator = new_generator(1);
  for (int32_t fault = 0; fault < 4; fault++) {
    double p[16];
    double found[3];
    OK(sarge_chain_map(generator, SARGE_METHOD_POLYTOPE, 4, 10, 0.5, u, p, found));
    for (int32_t axis = 0; axis < 4; axis++) {
      p[axis] *= fault == 1 ? 1.1 : 1;
    }
    p[3] = fault == 2 ? -p[3] : p[3] + (fault == 3 ? 0.01 : 0);
    p[7] -= fault == 3 ? 0.01 : 0;
    OK(sarge_flat_density(generator, 4, 10, no_masses, p, &found[0]));
    OK(sarge_chain_density(generator, SARGE_METHOD_POLYTOPE, 4, 10, 0.5, p, &found[1]));
    OK(sarge_symmetrised_density(generator, SARGE_METHOD_POLYTOPE, 4, 10, 0.5, p, &found[2]));
    for (int32_t i = 0; i < 3; i++) {
      CHECK(fault == 0 ? isfinite(found[i]) : found[i] == -HUGE_VAL);
    }
  }
  sarge_destroy(generator);
}

/* At a corner of the hypercube, the work underflows. */
static void no_flag_is_left(void) {
  sarge_generator *generator = new_generator(1);
  const double u[16] = {0};
  const double masses[4] = {1e-200};
  double p[16];
  double density = 0;
  REQUIRE(feclearexcept(FE_ALL_EXCEPT) == 0);
  OK(sarge_flat_map(generator, 4, 1, masses, u, p, &density));
  OK(sarge_flat_density(generator, 4, 1, masses, p, &density));
  OK(sarge_chain_map(generator, SARGE_METHOD_BASIC, 4, 1, 1e-12, u, p, &density));
  CHECK(fetestexcept(FE_UNDERFLOW) == 0);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(no_flag_is_left), CASE(outside_phase_space), CASE(flat_map_gives_the_volume),
          CASE(densities_match_the_maps), CASE(corners), CASE(multi_channel_sum),
          CASE(paper_method_with_many_particles), CASE(basic_antenna))
