/* Bad input and edge cases through the C API. fortran/legacy_input.f has the same for Fortran. */
#include "api/generator.h"
#include "physics.h"
#include "scenario.h"
#include "tally.h"

#include <fenv.h>

#define NOT_A_NUMBER sarge_from_bits(0x7FF0000000000001) /* signalling: any use would trap */

static sarge_generator *g;
static double p[4 * SARGE_MAX_PARTICLES * 2];
static double weight;

static void restart(void) {
  sarge_destroy(g);
  g = new_generator(1);
  (void)feclearexcept(FE_ALL_EXCEPT);
}

/* The call has failed for the stated cause, and the generator still works. */
static void refused(sarge_status status, sarge_status expected, const char *cause) {
  context("%s: %s", cause, sarge_message(g));
  CHECK(status == expected && strstr(sarge_message(g), cause) != NULL);
  sarge_set_random(g, NULL, NULL);
  OK(sarge_set_y_cut(g, 0.01));
  CHECK(sarge_event(g, 3, 1, no_masses, p, &weight) == SARGE_OK);
  CHECK_BELOW(kinematic_error(3, 1, no_masses, p), 1e-14);
  restart();
}

static void bad(sarge_status status, const char *cause) {
  refused(status, SARGE_BAD_ARGUMENT, cause);
}

static void kinematics(void) {
  restart();
  bad(sarge_event(g, 1, 125, (double[]){125}, p, &weight), "N = 1 ");
  bad(sarge_event(g, 101, 1, no_masses, p, &weight), "N = 101");
  bad(sarge_event_log(g, -3, 1, no_masses, p, &weight), "N = -3");
  bad(sarge_event(g, 3, -1, no_masses, p, &weight), "ET = -1");
  bad(sarge_event(g, 3, NOT_A_NUMBER, no_masses, p, &weight), "ET = nan");
  bad(sarge_event(g, 3, HUGE_VAL, no_masses, p, &weight), "ET = inf");
  bad(sarge_event(g, 2, 1, (double[]){0, NOT_A_NUMBER}, p, &weight), "particle 2 is nan");
  bad(sarge_event(g, 2, 1, (double[]){-HUGE_VAL, 0}, p, &weight), "particle 1 is -inf");
  bad(sarge_event(g, 2, 2, (double[]){1, -1.5}, p, &weight), "add up to 2.5");
  bad(sarge_event(g, 2, 1, NULL, p, &weight), "masses is NULL");
  bad(sarge_event(g, 2, 1, no_masses, NULL, &weight), "momenta is NULL");
  bad(sarge_batch(g, -1, 3, 1, no_masses, p, &weight), "-1, is negative");
  bad(sarge_batch_energies(g, 2, 3, (double[]){1, -2}, no_masses, p, p + 24), "ET = -2");
  bad(sarge_hadron_event(g, 2, 2, (double[]){1, 1.5}, p + 24, p, &weight), "more than ROOTS = 2");
  bad(sarge_hadron_event(g, 2, 2, no_masses, NULL, p, &weight), "fractions is NULL");
  bad(sarge_hadron_batch(g, 1, 101, 2, no_masses, p + 24, p, &weight), "N = 101");
  bad(sarge_learn_hadron_batch(g, 1, 2, NOT_A_NUMBER, no_masses, p, &weight, &weight),
      "ROOTS = nan");
  bad(sarge_result(g, &weight, NULL, NULL), "error is NULL");
  CHECK(sarge_batch_energies(g, 0, 3, NULL, no_masses, NULL, NULL) == SARGE_OK);
}

static void settings(void) {
  static const int32_t leptons[] = {11, -11};
  restart();
  bad(sarge_set_method(g, 4), "method 4");
  bad(sarge_set_axis(g, -1), "axis -1");
  bad(sarge_add_peak(g, 0, 1), "mass 0");
  bad(sarge_add_peak(g, -1, 0), "mass -1");
  bad(sarge_add_peak(g, 2.5, 91), "width 91");
  bad(sarge_set_effort(g, -1), "effort -1");
  bad(sarge_set_cost(g, -1), "cost of -1");
  bad(sarge_set_cost(g, INFINITY), "cost of inf");
  bad(sarge_set_cut(g, -1), "S0 = -1");
  bad(sarge_set_y_cut(g, NOT_A_NUMBER), "Y = nan");
  bad(sarge_set_jet_cut(g, -5, 0.4), "PT = -5");
  bad(sarge_set_jet_cut(g, 5, 30), "radians");
  bad(sarge_set_partons(g, 3, leptons, (int32_t[]){1, 1, 21}), "2 quark(s), 0 antiquark(s)");
  bad(sarge_set_partons(g, 2, leptons, (int32_t[]){21, 22}), "cannot conserve colour");
  bad(sarge_set_partons(g, 2, (int32_t[]){1, 21}, (int32_t[]){-1, 21}), "cannot conserve colour");
  bad(sarge_set_partons(g, 1, leptons, leptons), "N = 1");
  OK(sarge_set_method(g, SARGE_METHOD_POLYTOPE));
  bad(sarge_event(g, 3, 1, no_masses, p, &weight), "needs a cut");
  OK(sarge_set_method(g, SARGE_METHOD_BASIC));
  OK(sarge_set_cut(g, 1));
  bad(sarge_event(g, 3, 10, (double[]){1, 0, 0}, p, &weight), "massless");
  OK(sarge_set_method(g, SARGE_METHOD_BASIC));
  OK(sarge_set_cut(g, 1e-20));
  bad(sarge_event(g, 3, 10, no_masses, p, &weight), "below 1e-15");
}

static void maps(void) {
  static const double u[40] = {0.5, 1.5};
  static const momentum up = {0, 0, 1, 1};
  restart();
  bad(sarge_flat_map(g, 2, 1, no_masses, u, p, &weight), "coordinate 2 is 1.5");
  bad(sarge_flat_density(g, 2, 1, no_masses, (double[8]){NOT_A_NUMBER}, &weight), "component");
  bad(sarge_chain_map(g, 0, 3, 1, 0.1, u + 2, p, &weight), "method 0");
  bad(sarge_chain_map(g, 2, 3, 1, 0.4, u + 2, p, &weight), "no event passes");
  bad(sarge_chain_density(g, 2, 3, 1, 0, p, &weight), "below 1e-15");
  bad(sarge_symmetrised_density(g, 2, 13, 1, 1e-4, p, &weight), "not 13");
  bad(sarge_antenna_map(g, 1, up, up, u + 2, p, &weight), "xi_max = 1");
  bad(sarge_antenna_map(g, 9, up, up, u + 2, p, &weight), "parallel");
  bad(sarge_antenna_map(g, 9, up, (momentum){1, 0, 0, 2}, u + 2, p, &weight), "not massless");
}

static double constant(void *value) { return *(double *)value; }

static double short_cycle(void *count) { return 0.2 * (1 + (*(int32_t *)count)++ % 4); }

static void broken_generators(void) {
  struct {
    double value;
    const char *cause;
  } cases[] = {{NOT_A_NUMBER, "nan"},
               {-0.5, "-0.5"},
               {2, "returned 2"},
               {5e-315, "5e-315"},
               {0.25, "again and again"}};
  restart();
  for (int32_t method = 0; method < 2; method++) {
    for (int32_t i = 0; i < COUNT(cases); i++) {
      OK(sarge_set_method(g, method));
      sarge_set_random(g, constant, &cases[i].value);
      const sarge_status status = sarge_event(g, 3, 1, no_masses, p, &weight);
      CHECK(fetestexcept(FE_INVALID) == 0);
      refused(status, SARGE_BAD_RANDOM, cases[i].cause);
    }
    int32_t count = 0;
    double weights[30];
    OK(sarge_set_method(g, method));
    sarge_set_random(g, short_cycle, &count);
    refused(sarge_batch(g, 30, 3, 1, no_masses, p, weights), SARGE_BAD_RANDOM, "same");
  }
}

static void range_of_the_weight(void) {
  restart();
  refused(sarge_event(g, 100, 14000, no_masses, p, &weight), SARGE_OUT_OF_RANGE, "exp(1202.21)");
  refused(sarge_event(g, 100, 0.1, no_masses, p, &weight), SARGE_OUT_OF_RANGE, "logarithm");
  refused(sarge_batch(g, 1, 100, 14000, no_masses, p, &weight), SARGE_OUT_OF_RANGE, "range");
  OK(sarge_event(g, 30, 14000, no_masses, p, &weight));
  CHECK_RELATIVE(weight, 2.754e177, 2e-4);
  OK(sarge_set_method(g, SARGE_METHOD_FLAT));
  OK(sarge_event_log(g, 100, 14000, no_masses, p, &weight));
  CHECK_NEAR(weight, 1202.208668, 1e-6);
  OK(sarge_event_log(g, 4, 1000, no_masses, p, &weight));
  CHECK_NEAR(weight, 26.5009, 1e-4);
}

static void thresholds(void) {
  static const double tenths[] = {0.1, 0.2, 0.3}; /* their sum is not 0.6 in doubles */
  static const double thirds[] = {(1 - 1e-9) / 3, (1 - 1e-9) / 3, (1 - 1e-9) / 3};
  for (int32_t method = 0; method < 2; method++) {
    restart();
    OK(sarge_set_method(g, method));
    OK(sarge_event(g, 2, 2, (double[]){1, 1}, p, &weight));
    CHECK(weight == 0 && same_bits(p, (double[]){0, 0, 0, 1, 0, 0, 0, 1}, 8));
    OK(sarge_event(g, 3, 0.6, tenths, p, &weight));
    CHECK(weight == 0 && p[8] == 0 && p[11] == 0.3);
    OK(sarge_event_log(g, 3, 0, no_masses, p, &weight));
    CHECK(weight == -HUGE_VAL && p[3] == 0);
    tally t = {0};
    for (int32_t i = 0; i < 20000; i++) {
      OK(sarge_event(g, 3, 1, thirds, p, &weight));
      CHECK(weight > 0 && kinematic_error(3, 1, thirds, p) < 1e-14);
      tally_add(&t, weight);
    }
    CHECK_MEAN(t, phase_space_volume(3, 1, thirds));
    CHECK(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
  }
}

static void cut_above_the_limit(void) {
  restart();
  OK(sarge_set_cut(g, 50));
  for (int32_t i = 0; i < 400; i++) {
    OK(sarge_set_method(g, i % 4));
    OK(sarge_event(g, 4, i < 200 ? 10 : 1, no_masses, p, &weight));
    CHECK((weight > 0) == (i % 4 < 2) && weight >= 0);
    CHECK_BELOW(kinematic_error(4, i < 200 ? 10 : 1, no_masses, p), 1e-14);
  }
}

/* Each form of the cut, against the s0 that it stands for. */
static void forms_of_the_cut(void) {
  restart();
  OK(sarge_set_y_cut(g, 0.01));
  CHECK_RELATIVE(sarge_cut_fraction(&g->settings.cut, 50), 0.01, 1e-15);
  OK(sarge_set_cut(g, 50));
  CHECK_RELATIVE(sarge_cut_fraction(&g->settings.cut, 50), 0.02, 1e-15);
  OK(sarge_set_jet_cut(g, 10, 0.4));
  CHECK_RELATIVE(sarge_cut_fraction(&g->settings.cut, 50), 0.08 * (1 - cos(0.4)), 1e-14);
  CHECK_RELATIVE(sarge_cut_fraction(&g->settings.cut, 5), 8 * (1 - cos(0.4)), 1e-14);
  OK(sarge_set_jet_cut(g, 10, 2));
  CHECK_RELATIVE(sarge_cut_fraction(&g->settings.cut, 50), 0.08 / (1 + sqrt(0.96)), 1e-14);
  OK(sarge_set_cut(g, 0));
  CHECK(g->settings.cut.kind == SARGE_NO_CUT);
}

static void normalisation(void) {
  static const struct {
    int32_t n;
    double et, masses[4], mean;
  } cases[] = {{3, 1, {0}, TWO_PI * TWO_PI / 32},
               {4, 1000, {0}, 3.22982048753e11},
               {2, 1500, {173, 173}, 1.52843639572423},
               {3, 5, {1, 1, 0}, 15.6839001428}};
  restart();
  for (int32_t i = 0; i < 2 * COUNT(cases); i++) {
    tally t = {0};
    const int32_t n = cases[i / 2].n;
    OK(sarge_set_method(g, i % 2));
    for (int32_t event = 0; event < 50000; event++) {
      double weights[2];
      OK(sarge_event(g, n, cases[i / 2].et, cases[i / 2].masses, p, &weights[0]));
      OK(sarge_batch(g, 1, n, cases[i / 2].et, cases[i / 2].masses, p + 16, &weights[1]));
      tally_add(&t, weights[0]);
      tally_add(&t, weights[1]);
    }
    CHECK_MEAN(t, cases[i / 2].mean);
    CHECK_RELATIVE(phase_space_volume(n, cases[i / 2].et, cases[i / 2].masses), cases[i / 2].mean,
                   1e-10);
    for (int32_t k = 0; k <= 16 && n == 2; k += 16) {
      CHECK_NEAR(hypot(hypot(p[k], p[k + 1]), p[k + 2]), 729.7746, 1e-4);
    }
  }
}

static sarge_status unweighted(int32_t n, double et, const double *masses, double *excess) {
  return sarge_event_unweighted(g, n, et, masses, p, &weight, excess);
}

static void unweighting(void) {
  double first[3];
  double excess = 0;
  double largest = 0;
  restart();
  bad(unweighted(4, 1, (double[]){0.4995, 0.4995, 0, 0}, &excess), "no unweighted event");
  for (uint64_t i = 0; i < 3; i++) {
    sarge_seed(g, i % 2, 0);
    OK(unweighted(3, 3, (double[]){0.1, 0.2, 0.3}, &excess));
    first[i] = p[0];
  }
  CHECK(first[0] == first[2] && first[0] != first[1]);
  int64_t state = 1;
  sarge_set_random(g, park_miller, &state);
  for (int32_t i = 0; i < 50000; i++) {
    OK(unweighted(5, 10, (double[]){1, 2, 0.5, 1.5, 0}, &excess));
    largest = fmax(largest, excess);
  }
  CHECK_BETWEEN(largest, 1.005, 1.025); /* the original reached 1.016 */
}

static void unweighted_events_are_flat(void) {
  static const double slow[] = {60, 25, 14.9};
  int64_t state = 5;
  double excess = 0;
  restart();
  for (int32_t i = 0; i < 600; i++) {
    double masses[4];
    const int32_t n = 2 + i % 3;
    for (int32_t k = 0; k < n; k++) {
      masses[k] = choose(&state, 5) == 0 ? 0 : pow(uniform(&state), 1 + i % 2 * 3) / n;
    }
    for (int32_t event = 0; event < 100; event++) {
      OK(unweighted(n, 1, masses, &excess));
      CHECK_BELOW(excess, 1 + 1e-9);
    }
  }
  /* With little kinetic energy K, the three motions share it as an ideal gas does: particle i has
   * K (1 - m_i / M) / 2 on average. Relativity changes that by less than 5e-4 here. */
  tally lightest = {0};
  for (int32_t i = 0; i < 1000000; i++) {
    OK(unweighted(3, 100, slow, &excess));
    tally_add(&lightest, (p[11] - slow[2]) / (0.1 * (1 - slow[2] / 99.9) / 2));
  }
  CHECK_NEAR(mean_of(lightest), 1, 2.5e-3);
}

static void any_coloured_particle(void) {
  static const struct {
    int32_t in[2], out[2], partons;
  } valid[] = {{{21, 2}, {42, 11}, 3},
               {{21, 2}, {4000002, 22}, 3},
               {{2, 1}, {2101, 21}, 4},
               {{21, 21}, {6000006, -6000006}, 4},
               {{11, -11}, {9900441, 21}, 2},
               {{11, -11}, {9950003, 21}, 2},
               {{2212, 2212}, {6, -6}, 4},
               {{11, 2212}, {11, 2}, 2},
               {{11, -11}, {5100021, 3100021}, 2},
               {{11, -11}, {3100221, 3130113}, 2},
               {{11, -11}, {3140113, 3150113}, 2},
               {{11, -11}, {3160111, 3160113}, 2},
               {{11, -11}, {3000221, 3060111}, 0},
               {{11, -11}, {9000005, 9000006}, 0},
               {{2, 2}, {123456, 22}, 2},
               {{11, -11}, {INT32_MIN, 21}, 1},
               {{22, 22}, {443, 1000022}, 0}};
  restart();
  for (int32_t i = 0; i < COUNT(valid); i++) {
    tally t = {0};
    context("process %d", i);
    OK(sarge_set_partons(g, 2, valid[i].in, valid[i].out));
    CHECK(sarge_colours_from_code(g->settings.colours[2]).partons == valid[i].partons);
    for (int32_t event = 0; event < 5000; event++) {
      OK(sarge_event(g, 2, 1, no_masses, p, &weight));
      tally_add(&t, weight);
    }
    CHECK_MEAN(t, TWO_PI / 4);
  }
}

static void version(void) { CHECK(strcmp(sarge_version(), PROJECT_VERSION) == 0); }

TEST_MAIN(CASE(kinematics), CASE(settings), CASE(maps), CASE(broken_generators),
          CASE(range_of_the_weight), CASE(thresholds), CASE(cut_above_the_limit),
          CASE(forms_of_the_cut), CASE(normalisation), CASE(unweighting),
          CASE(unweighted_events_are_flat), CASE(any_coloured_particle), CASE(version))
