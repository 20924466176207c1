/* Peaks, cuts and the beam axis are found from feedback, and found again when the integrand
 * changes. */
#include "api/generator.h"
#include "fit/stages.h"
#include "hard_zoo.h"
#include "kernel_input/scouts.h"
#include "observables.h"
#include "results/booking.h"
#include "scenario.h"
#include "zoo.h"

static void check_report(sarge_generator *generator, const char *expected) {
  context("'%s' in\n%s", expected, sarge_report_text(generator));
  CHECK(strstr(sarge_report_text(generator), expected) != NULL);
}

static void narrow_peak_on_a_background(void) {
  const int32_t seeds = quick_or_long(3, 20);
  for (int32_t named = 0; named < 2; named++) {
    int32_t missed = 0;
    for (int32_t seed = 1; seed <= seeds; seed++) {
      missed += calls_to_find(named ? 140 : 125, named, (uint64_t)seed, 10500) > 10000;
    }
    CHECK_BELOW(missed, 0.05 * seeds);
  }
}

static double very_narrow(momentum *p) { return breit_wigner(mass2(p, 5), 37, 37e-6); }

/* The density of a pair's s among three massless particles is (pi/2)^2 (1 - s / ET^2). */
static void width_of_a_millionth(void) {
  const specimen z = {.n = 3,
                      .et = 91,
                      .integrand = very_narrow,
                      .integral = square(TWO_PI / 4) * (1 - square(37.0 / 91)),
                      .error = 1e-5};
  sarge_generator *generator = new_generator(1);
  (void)run_specimen(generator, &z, 15000);
  const tally t = run_specimen(generator, &z, 15000);
  CHECK_NEAR(specimen_pull(&z, t), 0, MOST_SIGMAS);
  CHECK_BELOW(relative_variance(t), 0.1);
  check_report(generator, "particles 1,3: mass 37, width 3.");
  sarge_destroy(generator);
}

/* Once the histograms follow a peak's tails, it leaves no residual, and shows only as a crowd of
 * events. The s of their first two particles lies at the quantiles of a Breit-Wigner. */
static void crowd_of_events(void) {
  enum { EVENTS = 2000 };
  static sarge_event_group groups[EVENTS / SARGE_GROUP];
  static double contribution[EVENTS];
  static double residual[EVENTS];
  static double scratch[8 * EVENTS];
  sarge_learner *learner = sarge_learner_create(3, false);
  REQUIRE(learner != NULL);
  learner->model->form = SARGE_FITTED;
  for (int32_t i = 0; i < EVENTS; i++) {
    const double s = 0.25 + 0.002 * tan(3.1 * ((i + 0.5) / EVENTS - 0.5));
    groups[i / SARGE_GROUP].particle[0].plus[i % SARGE_GROUP] = 1;
    groups[i / SARGE_GROUP].particle[1].minus[i % SARGE_GROUP] = s;
    contribution[i] = 1;
  }
  sarge_fit_data data = {.model = learner->model,
                         .scratch = (char *)scratch,
                         .count = EVENTS,
                         .group = groups,
                         .contribution = contribution};
  sarge_find_peaks(&data, residual);
  REQUIRE(learner->model->peaks == 1);
  CHECK_NEAR(learner->model->peak[0].centre, 0.25, 0.0005);
  CHECK_BETWEEN(learner->model->peak[0].width, 0.001, 0.003);
  sarge_learner_destroy(learner);
}

static void wrong_peaks_cost_little(void) {
  const specimen *z = find_specimen("z_return");
  sarge_generator *generator = new_generator(2);
  for (int32_t i = 1; i <= SARGE_MAX_PEAKS; i++) {
    OK(sarge_add_peak(generator, 29 * i, 0.01));
    OK(sarge_add_peak(generator, 29, 0.01));
  }
  CHECK(sarge_add_peak(generator, 1, 0) == SARGE_BAD_ARGUMENT);
  (void)run_specimen(generator, z, 15000);
  const tally t = run_specimen(generator, z, 15000);
  CHECK_NEAR(specimen_pull(z, t), 0, MOST_SIGMAS);
  CHECK_BELOW(relative_variance(t), 0.1);
  check_report(generator, "The peak that you named at 464 was not found");
  check_report(generator, "least pT > 20");
  check_report(generator, "beam axis  z");
  sarge_destroy(generator);
}

/* Few of the trees' candidates pass the jet cuts, and yet nearly all events but the scouts must. */
static void cuts_waste_few_events(void) {
  const specimen *z = find_specimen("pp_jets");
  sarge_generator *generator = new_generator(8);
  tally passing = {0};
  (void)run_specimen(generator, z, 12000);
  for (int32_t i = 0; i < 3000; i++) {
    momentum p[3];
    const bool passes = specimen_event(generator, z, p) > 0;
    if (!was_probe(generator) &&
        1 + sarge_control_of(&generator->patterns.last) > SARGE_SCOUTS_RULE) {
      tally_add(&passing, passes);
    }
  }
  CHECK_BETWEEN(mean_of(passing), 0.9, 0.999);
  sarge_destroy(generator);
}

/* The nucleus is the first particle, and comes in along +z. */
static void scattered_beam(void) {
  sarge_generator *generator = new_generator(9);
  (void)run_specimen(generator, find_hard_specimen("axion_target"), 4000);
  CHECK(generator->patterns.latest->learner->model->scattered[0] == 1);
  sarge_destroy(generator);
}

static double fusion_along_y(momentum *p) {
  momentum turned[3];
  for (int32_t i = 0; i < 3; i++) {
    memcpy(turned[i], (momentum){p[i][2], p[i][0], p[i][1], p[i][3]}, sizeof *turned);
  }
  return find_specimen("fusion")->integrand(turned);
}

static void beam_axis(void) {
  specimen z = *find_specimen("fusion");
  z.integrand = fusion_along_y;
  for (int32_t given = 0; given <= 2; given++) {
    sarge_generator *generator = new_generator(3);
    OK(sarge_set_axis(generator, given));
    (void)run_specimen(generator, &z, 12000);
    check_report(generator, given == 1 ? "seem to\n             run along y" : "beam axis  y");
    if (given != 1) {
      const tally t = run_specimen(generator, &z, 10000);
      CHECK_NEAR(specimen_pull(&z, t), 0, MOST_SIGMAS);
      CHECK_BELOW(relative_variance(t), z.bound);
    }
    sarge_destroy(generator);
  }
}

/* The same numbers come out, with x, y and z gone round. */
static void hints_follow_the_axis(void) {
  static const int32_t gluons[] = {21, 21, 21};
  momentum p[4][3];
  double weight[4];
  for (int32_t axis = 0; axis <= 3; axis++) {
    sarge_generator *generator = new_generator(4);
    OK(sarge_set_axis(generator, axis));
    OK(sarge_set_jet_cut(generator, 5, 0.4));
    OK(sarge_set_partons(generator, 3, gluons, gluons));
    OK(sarge_event(generator, 3, 100, no_masses, p[axis][0], &weight[axis]));
    for (int32_t k = 0; k < 3; k++) {
      CHECK(p[axis][1][(k + axis) % 3] == p[0][1][k] && weight[axis] == weight[0]);
    }
    sarge_destroy(generator);
  }
}

static tally three_jet_run(sarge_generator *generator, double et, double y, int32_t calls) {
  tally t = {0};
  for (int32_t i = 0; i < calls; i++) {
    double p[12];
    double weight = 0;
    OK(sarge_event(generator, 3, et, no_masses, p, &weight));
    weight *= three_jet_integrand(p, y * et * et) * square(et / 100);
    OK(sarge_learn(generator, weight));
    tally_call(&t, generator, weight);
  }
  return t;
}

/* Without learning, the hint alone gives a variance of 0.15 at the second point. */
static void scan_of_the_cut(void) {
  for (int32_t way = 0; way < 3; way++) { /* told by the hint, by the energy, or not at all */
    sarge_generator *generator = new_generator(5);
    context("way %d", way);
    OK(sarge_set_y_cut(generator, way == 0 ? 0.2 : 0));
    (void)three_jet_run(generator, 100, 0.2, 64000);
    OK(sarge_set_y_cut(generator, way == 0 ? 0.01 / 3 : 0));
    sarge_clear_results(generator);
    const double et = way == 1 ? 700 : 100;
    (void)three_jet_run(generator, et, 0.01 / 3, way == 0 ? 100 : 6000);
    const tally t = three_jet_run(generator, et, 0.01 / 3, 10000);
    CHECK_MEAN(t, SIGMA);
    CHECK_BELOW(relative_variance(t), 0.15);
    double sigma = 0;
    double error = 0;
    int32_t trust = 0;
    OK(sarge_result(generator, &sigma, &error, &trust));
    CHECK_NEAR(sigma, SIGMA, MOST_SIGMAS * error);
    sarge_destroy(generator);
  }
}

static double resonance_mass;
static double moving_peak(momentum *p) { return breit_wigner(mass2(p, 3), resonance_mass, 1e-3); }

/* The economy goes down to flat events, and comes back. */
static void scan_of_a_hidden_mass(void) {
  specimen z = *find_specimen("constant");
  sarge_generator *generator = new_generator(6);
  z = (specimen){.n = 3, .et = 50, .integrand = z.integrand, .integral = square(TWO_PI * 50) / 32};
  (void)run_specimen(generator, &z, 50000);
  CHECK_BELOW(relative_variance(run_specimen(generator, &z, 1000)), 1e-10);
  check_report(generator, "SARGEFLAT would do as well");
  z.integrand = moving_peak;
  for (int32_t point = 1; point <= 3; point++) {
    resonance_mass = 11 * point;
    z.integral = square(TWO_PI / 4) * (1 - square(resonance_mass / z.et));
    z.error = 1e-4;
    context("mass %g", resonance_mass);
    (void)run_specimen(generator, &z, 15000);
    const tally t = run_specimen(generator, &z, 20000);
    CHECK_NEAR(specimen_pull(&z, t), 0, MOST_SIGMAS);
    CHECK_BELOW(relative_variance(t), 0.1);
  }
  sarge_destroy(generator);
}

/* A peak stays in place while the masses of its daughters and the energy change on every call. */
static void changing_kinematics(void) {
  sarge_generator *generator = new_generator(7);
  int64_t state = 3;
  tally t = {0};
  for (int32_t i = 0; i < 40000; i++) {
    const double et = 60 + 100 * uniform(&state);
    const double masses[3] = {20 * uniform(&state), 0, 0};
    momentum p[3];
    double weight = 0;
    OK(sarge_event(generator, 3, et, masses, p[0], &weight));
    weight *= breit_wigner(mass2(p, 3), 40, 1e-3) /
              (square(TWO_PI / 4) * (1 - square(40 / et)) * (1 - square(masses[0] / 40)));
    OK(sarge_learn(generator, weight));
    if (i >= 20000) {
      tally_call(&t, generator, weight);
    }
  }
  CHECK_NEAR(pull(t, 1, 1e-4), 0, MOST_SIGMAS);
  CHECK_BELOW(relative_variance(t), 0.2);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(narrow_peak_on_a_background), CASE(width_of_a_millionth), CASE(crowd_of_events),
          CASE(wrong_peaks_cost_little), CASE(cuts_waste_few_events), CASE(scattered_beam),
          CASE(beam_axis), CASE(hints_follow_the_axis), SLOW_CASE(scan_of_the_cut),
          SLOW_CASE(scan_of_a_hidden_mass), CASE(changing_kinematics))
