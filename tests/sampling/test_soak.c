/* 1e8 events per method: no NaN, no negative weight, no rare enormous one, no growth in memory. */
#include "physics.h"
#include "scenario.h"
#include "tally.h"

#include <sys/resource.h>

enum { BATCH = 1000, BLOCK = 1000 * BATCH, BLOCKS = 100, N = 4 };
#define ET 1000.0
#define CUT 1e-3

static double peak_kilobytes(void) {
  struct rusage usage;
  REQUIRE(getrusage(RUSAGE_SELF, &usage) == 0);
  return (double)usage.ru_maxrss;
}

/* The weights of a block, and those that pass the cut. */
static void run_block(sarge_generator *generator, bool learn, tally *all, tally *passed) {
  static double p[BATCH][4 * N];
  double weights[BATCH];
  bool sound = true;
  for (int32_t made = 0; made < BLOCK; made += BATCH) {
    OK(sarge_batch(generator, BATCH, N, ET, no_masses, p[0], weights));
    OK(sarge_learn_batch(generator, learn ? BATCH : 0, N, no_masses, p[0], weights, weights));
    for (int32_t i = 0; i < BATCH; i++) {
      sound = sound && weights[i] >= 0 && isfinite(weights[i]) &&
              kinematic_error(N, ET, no_masses, p[i]) < 1e-14;
      tally_add(all, weights[i]);
      tally_add(passed, smallest_invariant(N, p[i], false) >= CUT * ET * ET ? weights[i] : 0);
    }
  }
  CHECK(sound);
}

static void soak(int32_t method, bool learn) {
  sarge_generator *generator = new_generator(1);
  tally ignored = {0};
  tally inside = {0};
  OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
  run_block(generator, false, &ignored, &inside);
  OK(sarge_set_method(generator, method));
  OK(sarge_set_y_cut(generator, method >= SARGE_METHOD_POLYTOPE ? CUT : 0));
  OK(sarge_set_effort(generator, 16));
  double memory = 0;
  for (int32_t block = 0; block < BLOCKS; block++) {
    tally all = {0};
    tally passed = {0};
    context("block %d", block);
    run_block(generator, learn, &all, &passed);
    CHECK_SAME_MEAN(passed, inside);
    if (method < SARGE_METHOD_POLYTOPE) {
      CHECK_MEAN(all, 3.22982048753e11);
    }
    memory = block == 1 ? peak_kilobytes() : memory;
  }
  CHECK_BELOW(peak_kilobytes() - memory, 256);
  sarge_destroy(generator);
}

static void selection(void) { soak(SARGE_METHOD_SELECT, false); }
static void learning(void) { soak(SARGE_METHOD_SELECT, true); }
static void flat(void) { soak(SARGE_METHOD_FLAT, false); }
static void polytope(void) { soak(SARGE_METHOD_POLYTOPE, false); }
static void basic(void) { soak(SARGE_METHOD_BASIC, false); }

TEST_MAIN(CASE(selection), CASE(learning), CASE(flat), CASE(polytope), CASE(basic))
