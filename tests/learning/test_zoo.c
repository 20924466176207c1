/* With feedback and no hint, each integrand of the zoo gets the right result and a low variance,
 * has no heavy tail, and unweights well. */
#include "scenario.h"
#include "zoo.h"

#include <string.h>

/* For those with three particles at a fixed energy, or else for the others. */
static void learn_and_unweight(bool small) {
  const int32_t frozen = quick_or_long(20000, 1000000);
  for (const specimen *z = zoo; z < zoo + ZOO_SIZE; z++) {
    if ((z->n + z->hadrons <= 3) != small) {
      continue;
    }
    sarge_generator *generator = new_generator(1);
    context("%s", z->name);
    (void)run_specimen(generator, z, 30000);
    const tally learning = run_specimen(generator, z, 30000);
    CHECK_NEAR(specimen_pull(z, learning), 0, MOST_SIGMAS);
    CHECK_BELOW(relative_variance(learning), z->bound);

    tally weighted = {0};
    tally unweighted = {0};
    double kept_calls = 0;
    sarge_freeze(generator);
    for (int32_t i = 0; i < frozen; i++) {
      momentum p[8];
      double kept = 0;
      const double contribution = specimen_event(generator, z, p);
      OK(sarge_keep(generator, contribution, &kept));
      tally_call(&weighted, generator, contribution / z->integral);
      tally_add(&unweighted, kept / z->integral);
      kept_calls += kept != 0;
    }
    CHECK_NEAR(specimen_pull(z, weighted), 0, MOST_SIGMAS);
    CHECK_NEAR(specimen_pull(z, unweighted), 0, MOST_SIGMAS);
    CHECK_BELOW(relative_variance(weighted), 2 * z->bound);
    CHECK(strstr(z->name, "nois") != NULL || kept_calls > 0.15 * frozen);
    sarge_destroy(generator);
  }
}

static void small_ones_learn_and_unweight(void) { learn_and_unweight(true); }
static void others_learn_and_unweight(void) { learn_and_unweight(false); }

/* The caller's weight then depends on ET, and on a rapidity that the generator does not see. */
static void own_fractions(void) {
  for (const specimen *z = zoo; z < zoo + ZOO_SIZE; z++) {
    if (z->hadrons) {
      sarge_generator *generator = new_generator(2);
      context("%s", z->name);
      (void)run_with_own_fractions(generator, z, 30000);
      const tally t = run_with_own_fractions(generator, z, quick_or_long(30000, 500000));
      CHECK_NEAR(specimen_pull(z, t), 0, MOST_SIGMAS);
      CHECK_BELOW(relative_variance(t), z->flat / 5);
      sarge_destroy(generator);
    }
  }
}

/* On a very narrow peak many features are tied, and a shape with too many terms can run wild in a
 * late fit. That takes many seeds to show. */
static void no_seed_runs_wild(void) {
  const specimen *z = find_specimen("dark_photon");
  for (int32_t seed = 2; seed <= quick_or_long(2, 40); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    context("seed %d", seed);
    (void)run_specimen(generator, z, 30000);
    CHECK_BELOW(relative_variance(run_specimen(generator, z, 30000)), z->bound);
    sarge_destroy(generator);
  }
}

TEST_MAIN(CASE(small_ones_learn_and_unweight), SLOW_CASE(others_learn_and_unweight),
          SLOW_CASE(own_fractions), SLOW_CASE(no_seed_runs_wild))
