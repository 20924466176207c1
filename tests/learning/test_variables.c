/* The program's own variables, from sarge_draw. Each integral is 1. */
#include "toy.h"
#include "zoo.h"

#include <stdio.h>

typedef double program(sarge_generator *generator, const double *u);

static tally run(sarge_generator *generator, int32_t count, program *f, int32_t calls) {
  tally t = {0};
  for (int32_t i = 0; i < calls; i++) {
    double u[SARGE_MAX_VARIABLES];
    double weight = 0;
    OK(sarge_draw(generator, count, u, &weight));
    REQUIRE(u[0] > 0 && u[0] < 1 && u[count - 1] > 0 && u[count - 1] < 1);
    weight *= f(generator, u);
    OK(weight != 0 ? sarge_learn(generator, weight) : SARGE_OK);
    tally_add(&t, weight);
  }
  return t;
}

/* The bound is on the squared relative error times all calls. */
static void check_program(int32_t count, program *f, int32_t calls, double bound,
                          const char *found) {
  for (int32_t seed = 1; seed <= quick_or_long(1, 12); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    OK(sarge_set_cost(generator, 2e-6));
    (void)run(generator, count, f, calls);
    const toy_result r = toy_result_of(generator);
    context("seed %d: %g +- %g, ITRUST %d", seed, r.sigma, r.error, r.trust);
    CHECK(is_sound(r, 1) && toy_reports(generator, found));
    CHECK_BELOW(square(r.error) * calls, bound);
    sarge_destroy(generator);
  }
}

static void uniform_without_feedback(void) {
  sarge_generator *generator = new_generator(1);
  tally moments[3] = {{0}};
  for (int32_t i = 0; i < 20000; i++) {
    double u[SARGE_MAX_VARIABLES];
    double weight = 0;
    OK(sarge_draw(generator, SARGE_MAX_VARIABLES, u, &weight));
    REQUIRE(weight == 1);
    tally_add(&moments[0], u[0]);
    tally_add(&moments[1], u[SARGE_MAX_VARIABLES - 1] < 0.1);
    tally_add(&moments[2], u[1] * u[2]);
  }
  CHECK_MEAN(moments[0], 0.5);
  CHECK_MEAN(moments[1], 0.1);
  CHECK_MEAN(moments[2], 0.25);
  sarge_destroy(generator);
}

static void a_bad_count_is_refused(void) {
  sarge_generator *generator = new_generator(1);
  double u[SARGE_MAX_VARIABLES + 1];
  double weight = 0;
  CHECK(sarge_draw(generator, 0, u, &weight) == SARGE_BAD_ARGUMENT &&
        strstr(sarge_message(generator), "K = 0") != NULL);
  CHECK(sarge_draw(generator, SARGE_MAX_VARIABLES + 1, u, &weight) == SARGE_BAD_ARGUMENT);
  CHECK(sarge_draw(generator, 1, NULL, &weight) == SARGE_BAD_ARGUMENT);
  CHECK(sarge_draw(generator, 1, u, &weight) == SARGE_OK);
  sarge_destroy(generator);
}

/* A pole at each end, and a slope. Uniform numbers have a variance of 40. */
static double poles(sarge_generator *generator, const double *u) {
  (void)generator;
  const double a = 1e-3;
  return 1 / (u[0] + a) / log(1 + 1 / a) * 0.75 * pow(1 - u[1], -0.25) * 2 * u[2];
}

static void shapes_and_poles(void) { check_program(3, poles, 30000, 0.1, "U(3)"); }

static double slope_event(sarge_generator *generator) {
  momentum p[3];
  const double weight = toy_event(generator, p);
  return weight * toy_slope(p);
}

/* Two of 64 helicities do not vanish, and the others make no call. */
static double helicities(sarge_generator *generator, const double *u) {
  const int32_t h = (int32_t)(64 * u[0]);
  return h == 11 || h == 50 ? (h == 11 ? 48 : 16) * slope_event(generator) : 0;
}

static void steps_of_a_choice(void) { check_program(1, helicities, 50000, 0.4, "steps"); }

/* Radiation lowers ET, which has a peak that is 1e-7 wide. */
static double peak_in_et(sarge_generator *generator, const double *u) {
  momentum p[2];
  double weight = 0;
  OK(sarge_event(generator, 2, sqrt(u[0]), no_masses, p[0], &weight));
  return weight / (TWO_PI / 4) * (0.9 + 0.1 * breit_wigner(u[0], 0.5, 5e-8));
}

static void a_peak_in_a_variable(void) {
  check_program(1, peak_in_et, 50000, 0.1, "a peak at 0.25");
}

/* Only a quarter of the helicities have the peak, which nobody has named. */
static double peak_in_a_quarter(sarge_generator *generator, const double *u) {
  momentum p[3];
  const double weight = toy_event(generator, p);
  return weight *
         (0.9 * toy_slope(p) + ((int32_t)(4 * u[0]) == 2 ? 0.4 * toy_peak(p, 5, 0.43, 1e-7) : 0));
}

static void a_peak_in_a_part(void) {
  check_program(1, peak_in_a_quarter, 60000, 0.8, "particles 1,3: mass 0.43");
}

/* The label follows from the numbers, and the bins have a fifth and four fifths. */
static double labelled(sarge_generator *generator, const double *u) {
  sarge_set_process(generator, u[0] < 0.5);
  return (u[0] < 0.5 ? 0.4 : 1.6) * slope_event(generator);
}

static void processes_bins_and_kept_events(void) {
  sarge_generator *generator = new_generator(3);
  toy_result bin = {0, 0, 0};
  tally kept = {0};
  OK(sarge_set_cost(generator, 2e-6));
  for (int32_t i = 0; i < 50000; i++) {
    double u = 0;
    double w = 0;
    OK(sarge_draw(generator, 1, &u, &w));
    w *= labelled(generator, &u);
    OK(sarge_learn(generator, w));
    OK(sarge_fill(generator, 1, u < 0.5, w));
    OK(sarge_keep(generator, w, &w));
    tally_add(&kept, w);
  }
  OK(sarge_bin(generator, 1, 1, &bin.sigma, &bin.error, &bin.trust));
  CHECK(is_sound(toy_result_of(generator), 1));
  CHECK(is_sound(bin, 0.2));
  CHECK_MEAN(kept, 1);
  sarge_destroy(generator);
}

/* Each event is known by its momenta. */
static void late_feedback(void) {
  enum { BATCH = 200 };
  sarge_generator *generator = new_generator(4);
  OK(sarge_set_cost(generator, 2e-6));
  for (int32_t batch = 0; batch < 200; batch++) {
    momentum p[BATCH][3];
    double weights[BATCH];
    double w[BATCH];
    for (int32_t i = 0; i < BATCH; i++) {
      double u = 0;
      OK(sarge_draw(generator, 1, &u, &w[i]));
      weights[i] = toy_event(generator, p[i]);
      w[i] *= weights[i] * toy_slope(p[i]) * 5 * pow(u, 4);
    }
    OK(sarge_learn_batch(generator, BATCH, 3, no_masses, p[0][0], weights, w));
  }
  const toy_result r = toy_result_of(generator);
  CHECK(is_sound(r, 1));
  CHECK_BELOW(square(r.error) * 200 * BATCH, 0.3); /* uniform numbers alone add 1.8 */
  sarge_destroy(generator);
}

/* The saves fall before the first fit, into the search, and after it. */
static void a_restart_has_the_same_events(void) {
  sarge_generator *unbroken = new_generator(5);
  sarge_generator *resumed = new_generator(5);
  for (int32_t calls = 100; calls < 10000; calls *= 3) {
    context("%d calls", calls);
    CHECK(run(unbroken, 1, peak_in_a_quarter, calls).sum ==
          run(resumed, 1, peak_in_a_quarter, calls).sum);
    OK(sarge_save(resumed, "variables.sarge"));
    sarge_destroy(resumed);
    resumed = new_generator(5);
    OK(sarge_load(resumed, "variables.sarge"));
  }
  CHECK(toy_result_of(unbroken).sigma == toy_result_of(resumed).sigma &&
        remove("variables.sarge") == 0);
  sarge_destroy(unbroken);
  sarge_destroy(resumed);
}

/* A Z, and a Higgs boson of 4 MeV with a fifth of the integral. A number that the generator does
 * not see puts the Higgs boson in a share of the calls, or leaves only a share of them above zero.
 */
static toy_result with_noise(sarge_generator *generator, double with_higgs, double passing,
                             int32_t calls) {
  const double et = 250;
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    double weight = 0;
    OK(sarge_event(generator, 3, et, no_masses, p[0], &weight));
    for (int32_t k = 0; k < 12; k++) {
      p[k / 4][k % 4] /= et;
    }
    const double higgs =
        hidden_uniform() < with_higgs ? toy_peak(p, 3, 125 / et, 0.004 / et) / with_higgs : 0;
    const double f = 0.8 * toy_peak(p, 3, 91.19 / et, 0.25 / et) + 0.2 * higgs;
    OK(hidden_uniform() < passing ? sarge_learn(generator, weight / (et * et) * f / passing)
                                  : SARGE_OK);
  }
  return toy_result_of(generator);
}

static void noise_is_flagged_until_peaks_are_named(void) {
  static const double ways[][2] = {{0.25, 1}, {0.1, 1}, {1, 0.25}, {1, 0.03}};
  for (int32_t k = 0; k < quick_or_long(4, 48); k++) {
    const double *way = ways[k % COUNT(ways)];
    sarge_generator *generator = new_generator((uint64_t)k);
    OK(sarge_set_cost(generator, 1e-6));
    context("case %d", k);
    CHECK(with_noise(generator, way[0], way[1], way[1] < 0.1 ? 150000 : 30000).trust ==
          SARGE_UNCHECKED);
    CHECK(toy_reports(generator, "SARGEPEAK(0D0,0D0)") && toy_reports(generator, "SARGEDRAW"));
    CHECK(toy_reports(generator, "mass 125") || toy_reports(generator, "mass 124.99"));
    OK(sarge_add_peak(generator, 0, 0));
    const toy_result r = toy_result_of(generator);
    CHECK(r.trust != SARGE_UNCHECKED &&
          (r.trust != SARGE_TRUSTED || fabs(r.sigma - 1) < MOST_SIGMAS * r.error + 3e-3));
    sarge_destroy(generator);
  }
}

TEST_MAIN(CASE(uniform_without_feedback), CASE(a_bad_count_is_refused), CASE(shapes_and_poles),
          CASE(steps_of_a_choice), CASE(a_peak_in_a_variable), CASE(a_peak_in_a_part),
          CASE(processes_bins_and_kept_events), CASE(late_feedback),
          CASE(a_restart_has_the_same_events), SLOW_CASE(noise_is_flagged_until_peaks_are_named))
