/* Events that are made of several calls, and sums over processes. */
#include "observables.h"
#include "scenario.h"
#include "zoo.h"

#include <stdio.h>
#include <string.h>

/* A narrow peak in a pair of three massless particles has the integral (pi/2)^2 (1 - s / ET^2), but
 * for its tails. This divides by that. */
static double unit_peak(momentum *p, uint32_t pair, double et, double mass) {
  return breit_wigner(mass2(p, pair), mass, 1e-5 * mass) /
         (square(TWO_PI / 4) * (1 - square(mass / et)));
}

static void random_parent(int64_t *state, double mass, double most_boost, double *parent) {
  const double size = mass * pow(most_boost, 2 * uniform(state) - 1);
  const double z = 2 * uniform(state) - 1;
  const double phi = TWO_PI * uniform(state);
  const double across = size * sqrt(1 - z * z);
  memcpy(parent, (momentum){across * cos(phi), across * sin(phi), size * z, hypot(size, mass)},
         sizeof(momentum));
}

static void momentum_is_conserved(void) {
  sarge_generator *generator = new_generator(1);
  int64_t state = 7;
  for (int32_t i = 0; i < 20000; i++) {
    const int32_t n = 2 + choose(&state, 5);
    const double masses[6] = {uniform(&state), 0, i % 2};
    momentum parent;
    momentum p[6];
    momentum sum;
    double weight = 0;
    random_parent(&state, 3, 1e6, parent);
    OK(sarge_decay(generator, 0, n, parent, masses, p[0], &weight));
    add_momenta(p, (1U << n) - 1, sum);
    for (int32_t k = 0; k < 4; k++) {
      REQUIRE(fabs(sum[k] - parent[k]) < 1e-14 * parent[3]);
    }
    CHECK_NEAR(mass2(p, 1), square(masses[0]), 1e-14 * square(parent[3]));
  }
  sarge_destroy(generator);
}

static void check_result(sarge_generator *generator, double expected) {
  double sigma = 0;
  double error = 0;
  int32_t trust = -1;
  OK(sarge_result(generator, &sigma, &error, &trust));
  CHECK_NEAR(sigma, expected, MOST_SIGMAS * error);
  CHECK_BELOW(error, 0.01 * expected);
  CHECK(trust == SARGE_TRUSTED);
}

static void one_moving_parent(void) {
  sarge_generator *generator = new_generator(2);
  int64_t state = 9;
  tally t = {0};
  for (int32_t i = 0; i < 40000; i++) {
    momentum parent;
    momentum p[3];
    double weight = 0;
    random_parent(&state, 20, 30, parent);
    OK(sarge_decay(generator, 0, 3, parent, no_masses, p[0], &weight));
    t = i == 20000 ? (tally){0} : t;
    weight *= unit_peak(p, 5, 20, 11);
    tally_call(&t, generator, weight);
    OK(sarge_learn(generator, weight));
  }
  CHECK_BELOW(relative_variance(t), 0.1);
  check_result(generator, 1);
  sarge_destroy(generator);
}

/* Four particles with a narrow Z in the first pair. The other two decay through narrow peaks. */
static double chain_event(sarge_generator *generator) {
  static const double masses[4] = {0, 0, 100, 60};
  momentum p[4];
  momentum decay[3];
  double weight = 0;
  double own = 0;
  OK(sarge_event(generator, 4, 500, masses, p[0], &weight));
  weight *= breit_wigner(mass2(p, 3), 91.19, 0.01);
  for (int32_t part = 1; part <= 2; part++) {
    OK(sarge_decay(generator, part, 3, p[1 + part], no_masses, decay[0], &own));
    weight *= own * unit_peak(decay, part == 1 ? 3 : 6, masses[1 + part], 45);
  }
  OK(sarge_learn(generator, weight));
  return weight;
}

/* The Z's decay has the volume pi/2. The parts survive a save in the middle of the run. */
static void production_and_decays(void) {
  const double exact = TWO_PI / 4 * phase_space_volume(3, 500, (double[3]){91.19, 100, 60});
  sarge_generator *generator = new_generator(3);
  sarge_generator *resumed = new_generator(3);
  tally t = {0};
  for (int32_t i = 0; i < 40000; i++) {
    const double w = chain_event(generator);
    REQUIRE(i <= 3000 || i > 9000 || chain_event(resumed) == w);
    if (i == 3000) {
      OK(sarge_save(generator, "parts.sarge"));
      OK(sarge_load(resumed, "parts.sarge"));
    }
  }
  for (int32_t i = 0; i < 20000; i++) {
    tally_call(&t, generator, chain_event(generator));
  }
  CHECK_MEAN(t, exact);
  CHECK_BELOW(relative_variance(t), 0.25);
  check_result(generator, exact);
  context("%s", sarge_report_text(generator));
  CHECK(strstr(sarge_report_text(generator),
               "N = 3, part 2; 60000 calls\n  peaks      particles 2,3"));
  CHECK(remove("parts.sarge") == 0);
  sarge_destroy(generator);
  sarge_destroy(resumed);
}

/* Process k has the integral k + 1, and is picked with the probability 1/3. */
static void sum_over_processes(void) {
  static const int32_t labels[3] = {0, -7, 2000000000};
  static const uint32_t pairs[3] = {3, 5, 6};
  sarge_generator *generator = new_generator(5);
  int64_t state = 11;
  tally t[3] = {{0}};
  for (int32_t i = 0; i < 90000; i++) {
    const int32_t k = choose(&state, 3);
    momentum p[3];
    double weight = 0;
    sarge_set_process(generator, labels[k]);
    OK(sarge_event(generator, 3, 200, no_masses, p[0], &weight));
    weight *= (k + 1) * unit_peak(p, pairs[k], 200, 91.19);
    OK(sarge_learn(generator, 3 * weight));
    if (i > 45000) {
      tally_call(&t[k], generator, weight);
    }
  }
  for (int32_t k = 0; k < 3; k++) {
    CHECK_MEAN(t[k], k + 1);
    CHECK_BELOW(relative_variance(t[k]), 0.1);
  }
  check_result(generator, 6);
  CHECK(strstr(sarge_report_text(generator), "process -7") &&
        strstr(sarge_report_text(generator), "all processes together"));
  sarge_destroy(generator);
}

static void expect_refusal(sarge_generator *generator, int32_t part, const double *parent,
                           const char *cause) {
  momentum p[2];
  double weight = 0;
  context("%s", cause);
  CHECK(sarge_decay(generator, part, 2, parent, (double[2]){1, 1}, p[0], &weight) ==
        SARGE_BAD_ARGUMENT);
  CHECK(strstr(sarge_message(generator), cause) != NULL);
}

static void bad_decays(void) {
  static const momentum good = {0, 1, 0, 5};
  sarge_generator *generator = new_generator(6);
  momentum p[2];
  double weight = 0;
  expect_refusal(generator, 1, good, "no event to join");
  expect_refusal(generator, -1, good, "negative");
  expect_refusal(generator, 0, (momentum){5, 0, 0, 3}, "not timelike");
  expect_refusal(generator, 0, (momentum){0, 0, 3, 3}, "not timelike");
  expect_refusal(generator, 0, (momentum){0, 0, 1, -5}, "not positive");
  expect_refusal(generator, 0, (momentum){0, 0, 1, 2}, "too light");
  expect_refusal(generator, 0, (momentum){0, NAN, 1, 2}, "component 2");
  expect_refusal(generator, 0, NULL, "NULL");
  for (int32_t part = 0; part < 32; part++) {
    OK(sarge_decay(generator, part, 2, good, no_masses, p[0], &weight));
    CHECK_RELATIVE(weight, TWO_PI / 4, 1e-14);
  }
  expect_refusal(generator, 1, good, "32 parts already");
  sarge_destroy(generator);
}

TEST_MAIN(CASE(momentum_is_conserved), CASE(one_moving_parent), SLOW_CASE(production_and_decays),
          CASE(sum_over_processes), CASE(bad_decays))
