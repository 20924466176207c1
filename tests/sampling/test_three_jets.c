/* e+ e- -> q qbar g at 100 GeV, against quadrature. */
#include "physics.h"
#include "scenario.h"
#include "tally.h"

#define FLAT_VARIANCE 77

static double s0_of(double tau) { return 1e4 * tau / 3; }

static tally run(sarge_generator *generator, double tau, int32_t events, bool learn) {
  tally t = {0};
  for (int32_t i = 0; i < events; i++) {
    double p[12];
    double weight = 0;
    OK(sarge_event(generator, 3, 100, no_masses, p, &weight));
    weight *= three_jet_integrand(p, s0_of(tau));
    tally_add(&t, weight);
    OK(learn ? sarge_learn(generator, weight) : SARGE_OK);
  }
  return t;
}

static tally run_with_cut(double tau, double hint, int32_t method) {
  sarge_generator *generator = new_generator(1);
  OK(sarge_set_cut(generator, s0_of(hint)));
  OK(sarge_set_method(generator, method));
  const tally t = run(generator, tau, quick_or_long(200000, 10000000), false);
  sarge_destroy(generator);
  return t;
}

static void cross_sections(void) {
  for (int32_t i = 0; i < THREE_JET_POINTS; i++) {
    context("tau = %g", three_jets[i].tau);
    CHECK_MEAN(run_with_cut(three_jets[i].tau, 0, SARGE_METHOD_SELECT), three_jets[i].sigma);
    for (int32_t method = SARGE_METHOD_SELECT; method <= SARGE_METHOD_BASIC; method++) {
      CHECK_MEAN(run_with_cut(three_jets[i].tau, three_jets[i].tau, method), three_jets[i].sigma);
    }
  }
}

static void variances(void) {
  CHECK_BELOW(relative_variance(run_with_cut(0.01, 0, SARGE_METHOD_SELECT)), 7);
  const tally with_cut = run_with_cut(0.01, 0.01, SARGE_METHOD_SELECT);
  CHECK_BELOW(relative_variance(with_cut), 2.6);
  CHECK(fabs(pull(with_cut, 1.02 * SIGMA, 0)) > MOST_SIGMAS);
}

static void cut_twice_too_high(void) {
  sarge_generator *generator = new_generator(2);
  OK(sarge_set_cut(generator, s0_of(0.02)));
  const tally t = run(generator, 0.01, quick_or_long(800000, 20000000), false);
  CHECK_MEAN(t, SIGMA);
  CHECK_BELOW(relative_variance(t), 4 * FLAT_VARIANCE);
  sarge_destroy(generator);
}

/* Over many short runs, the errors that the usual formula gives are right. */
static void check_pulls(double hint, bool learn, int32_t runs) {
  tally pulls = {0};
  for (int32_t seed = 0; seed < runs; seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    OK(sarge_set_cut(generator, s0_of(hint)));
    OK(sarge_set_effort(generator, learn ? 32 : 0));
    tally_add(&pulls, pull(run(generator, 0.01, 4000, learn), SIGMA, 0));
    sarge_destroy(generator);
  }
  CHECK_NEAR(mean_of(pulls), 0, MOST_SIGMAS / sqrt(runs));
  CHECK_NEAR(sqrt(variance_of(pulls)), 1, MOST_SIGMAS / sqrt(2 * runs));
}

static void errors_match_the_scatter(void) {
  check_pulls(0, false, quick_or_long(80, 2000));
  check_pulls(0.01, false, quick_or_long(80, 2000));
}

static void errors_match_while_learning(void) {
  check_pulls(0, true, quick_or_long(20, 2000));
  check_pulls(0.01, true, quick_or_long(20, 2000));
}

TEST_MAIN(CASE(cross_sections), CASE(variances), CASE(cut_twice_too_high),
          CASE(errors_match_the_scatter), SLOW_CASE(errors_match_while_learning))
