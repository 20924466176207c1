/* The network, and what a stated cost changes. */
#include "api/generator.h"
#include "observables.h"
#include "scenario.h"
#include "zoo.h"

#include <stdio.h>
#include <string.h>

static sarge_generator *at_cost(uint64_t seed, double seconds) {
  sarge_generator *generator = new_generator(seed);
  OK(sarge_set_cost(generator, seconds));
  return generator;
}

static bool has_network(sarge_generator *generator) {
  return strstr(sarge_report_text(generator), "judged by a network") != NULL;
}

/* A correlation of three directions, which no product of functions of one quantity can follow. Its
 * mean is 1, by symmetry. */
static double correlation(momentum *p) {
  return 1 + 0.95 * tanh(30 * p[0][2] * p[1][2] * p[2][2] / (p[0][3] * p[1][3] * p[2][3]));
}

static double tilted(momentum *p) { return correlation(p) * 3 * mass2(p, 3); }

static const specimen tilt = {
    .name = "tilted", .n = 3, .et = 1, .integrand = tilted, .integral = TWO_PI * TWO_PI / 32};

/* Weights stay exact, and a saved network gives the same events. */
static void removes_what_the_shape_leaves(void) {
  const specimen *z = find_specimen("pp_w_jet");
  sarge_generator *generator = at_cost(1, 3e-4);
  sarge_generator *loaded = at_cost(1, 3e-4);
  (void)run_specimen(generator, z, 18000);
  CHECK(has_network(generator));
  OK(sarge_save(generator, "network.sarge"));
  OK(sarge_load(loaded, "network.sarge"));
  CHECK(run_specimen(generator, z, 100).sum == run_specimen(loaded, z, 100).sum);
  sarge_freeze(generator);
  const tally t = run_specimen(generator, z, 10000);
  CHECK_NEAR(specimen_pull(z, t), 0, MOST_SIGMAS);
  CHECK_BELOW(relative_variance(t), 0.07);
  CHECK(remove("network.sarge") == 0);
  sarge_destroy(generator);
  sarge_destroy(loaded);
}

/* It was trained on one integrand, and must give the volume too. */
static void is_unbiased_for_another_integrand(void) {
  const specimen *z = find_specimen("muon_decay");
  sarge_generator *generator = at_cost(3, 1e-3);
  (void)run_specimen(generator, &tilt, 4000);
  CHECK(has_network(generator));
  sarge_freeze(generator);
  OK(sarge_set_effort(generator, 1));
  CHECK_NEAR(specimen_pull(z, run_specimen(generator, z, 20000)), 0, MOST_SIGMAS);
  CHECK_MEAN(run_specimen(generator, &tilt, 20000), 1);
  sarge_destroy(generator);
}

/* Survivors are chosen lane by lane. That is exact for any number of groups, and if the floor wins
 * in some of the lanes. */
static void survivors_are_unbiased_at_any_effort(void) {
  static const struct {
    int32_t candidate_groups, survivor_groups;
    double floor;
  } efforts[] = {{1, 1, 0.5}, {3, 2, 0.5}, {11, 1, 1e-5}};
  const specimen *z = find_specimen("muon_decay");
  sarge_generator *generator = at_cost(9, 1e-3);
  (void)run_specimen(generator, &tilt, 4000);
  REQUIRE(has_network(generator));
  sarge_freeze(generator);
  sarge_model *model = generator->patterns.latest->learner->model;
  for (int32_t i = 0; i < COUNT(efforts); i++) {
    context("%d groups of candidates", efforts[i].candidate_groups);
    model->blend.tree_groups = efforts[i].candidate_groups;
    model->blend.floor = efforts[i].floor;
    model->network.groups = efforts[i].survivor_groups;
    CHECK_NEAR(specimen_pull(z, run_specimen(generator, z, 15000)), 0, MOST_SIGMAS);
    CHECK_MEAN(run_specimen(generator, &tilt, 15000), 1);
  }
  sarge_destroy(generator);
}

static void is_not_adopted_in_vain(void) {
  sarge_generator *noise = at_cost(4, 1e-3);
  sarge_generator *cheap = at_cost(5, 1e-7);
  (void)run_specimen(noise, find_specimen("pure_noise"), 6000);
  (void)run_specimen(cheap, find_specimen("forward"), 20000);
  CHECK(!has_network(noise) && !has_network(cheap));
  sarge_destroy(noise);
  sarge_destroy(cheap);
}

/* A short run has none, and a long one grows into it. */
static void comes_without_a_stated_cost(void) {
  const specimen *z = find_specimen("z_return");
  sarge_generator *generator = at_cost(7, 0);
  (void)run_specimen(generator, z, 4000);
  CHECK(!has_network(generator));
  (void)run_specimen(generator, z, 36000);
  CHECK(has_network(generator));
  CHECK_BELOW(relative_variance(run_specimen(generator, z, 5000)), 0.03);
  sarge_destroy(generator);
}

static int32_t candidates_at_cost(double seconds) {
  sarge_generator *generator = at_cost(8, seconds);
  (void)train(generator, 9, 1, no_masses, 2200);
  const sarge_model *model = generator->patterns.latest->learner->model;
  const int32_t passes = model->network.groups > 0 ? model->network.groups : 1;
  const int32_t candidates =
      model->form == SARGE_FITTED ? SARGE_GROUP * sarge_blend_groups(&model->blend) : 1;
  sarge_destroy(generator);
  return passes * candidates;
}

static void effort_follows_the_cost_with_nine_particles(void) {
  CHECK_BELOW(candidates_at_cost(1e-6), 64);
  CHECK(candidates_at_cost(1e-3) > 128);
}

static void the_report_corrects_a_wrong_cost(void) {
  sarge_generator *generator = at_cost(6, 1);
  OK(sarge_set_effort(generator, 8));
  (void)run_specimen(generator, find_specimen("pure_noise"), 2500);
  CHECK(strstr(sarge_report_text(generator), "CALL SARGECOST(") != NULL);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(removes_what_the_shape_leaves), CASE(is_unbiased_for_another_integrand),
          CASE(survivors_are_unbiased_at_any_effort), CASE(is_not_adopted_in_vain),
          CASE(comes_without_a_stated_cost), CASE(effort_follows_the_cost_with_nine_particles),
          CASE(the_report_corrects_a_wrong_cost))
