/* An event depends on its place in the stream, and not on the kernel, the batch or the past. */
#include "api/generator.h"
#include "check.h"
#include "physics.h"
#include "scenario.h"

#include <math.h>

enum { EVENTS = 75, SIZE = 4 * SARGE_MAX_PARTICLES };

/* Large N would overflow the weight. */
static scenario moderate_scenario(int64_t *state, sarge_generator *a, sarge_generator *b) {
  for (;;) {
    int64_t copy = *state;
    (void)random_scenario(&copy, a);
    const scenario s = random_scenario(state, b);
    if (s.n <= 9 || (s.n <= 14 && s.method != SARGE_METHOD_SELECT && s.masses[0] == 0)) {
      return s;
    }
  }
}

static void compare_singles(sarge_generator *a, sarge_generator *b, const scenario *s) {
  for (int32_t event = 0; event < 10; event++) {
    double p[2][SIZE + 1];
    OK(sarge_event_log(a, s->n, s->et, s->masses, p[0] + 1, p[0]));
    OK(sarge_event_log(b, s->n, s->et, s->masses, p[1] + 1, p[1]));
    CHECK(same_bits(p[0], p[1], 4 * s->n + 1));
  }
}

static void kernels(void) {
  int64_t state = 21;
  int32_t last = 0;
  while (sarge_kernel_by_rank(last + 1) != NULL) {
    last++;
  }
  CHECK(sarge_kernel_by_rank(last) == &sarge_kernel_baseline);
  for (int32_t i = 0; i < quick_or_long(150, 5000) * last; i++) {
    sarge_generator *a = new_generator((uint64_t)i);
    sarge_generator *b = new_generator((uint64_t)i);
    a->sampler.kernel = sarge_kernel_by_rank(i % last);
    b->sampler.kernel = &sarge_kernel_baseline;
    context("%s, state %lld", a->sampler.kernel->name, (long long)state);
    int64_t copy = state;
    (void)random_scenario(&copy, a);
    const scenario s = random_scenario(&state, b);
    const int32_t training = i / last % 10 == 0 && s.n <= 6 ? 1100 : 0;
    train(a, s.n, s.et, s.masses, training);
    train(b, s.n, s.et, s.masses, training);
    compare_singles(a, b, &s);
    sarge_destroy(a);
    sarge_destroy(b);
  }
}

/* An event then draws on after a flat survivor, which about one in ten has. */
static void kernels_with_a_network(void) {
  enum { MADE = 1000, N = 3 };
  static double p[2][MADE * 4 * N];
  static double weights[2][MADE];
  sarge_generator *generator = new_generator(1);
  OK(sarge_set_cost(generator, 1e-3));
  train(generator, N, 1, no_masses, 5000);
  sarge_freeze(generator);
  REQUIRE(generator->patterns.latest->learner->model->network.groups > 0);
  for (int32_t rank = 0; sarge_kernel_by_rank(rank) != NULL; rank++) {
    generator->sampler.kernel = sarge_kernel_by_rank(rank);
    context("%s", generator->sampler.kernel->name);
    sarge_seed(generator, 2, 0);
    OK(sarge_batch(generator, MADE, N, 1, no_masses, p[rank > 0], weights[rank > 0]));
    CHECK(same_bits(p[0], p[rank > 0], MADE * 4 * N));
    CHECK(same_bits(weights[0], weights[rank > 0], MADE));
  }
  sarge_destroy(generator);
}

static void compare_batch(sarge_generator *single, sarge_generator *batch, const scenario *s,
                          int32_t count, const double *energies) {
  static double p[EVENTS * SIZE + 1];
  double weights[EVENTS + 1];
  const ptrdiff_t size = (ptrdiff_t)4 * s->n;
  p[count * size] = weights[count] = -1;
  const sarge_status status =
      energies ? sarge_batch_energies(batch, count, s->n, energies, s->masses, p, weights)
               : sarge_batch(batch, count, s->n, s->et, s->masses, p, weights);
  REQUIRE(status == SARGE_OK || status == SARGE_OUT_OF_RANGE);
  CHECK(p[count * size] == -1 && weights[count] == -1);
  for (int32_t event = 0; event < count && status == SARGE_OK; event++) {
    double one[SIZE];
    double weight = 0;
    OK(sarge_event(single, s->n, energies ? energies[event] : s->et, s->masses, one, &weight));
    CHECK(same_bits(one, p + event * size, 4 * s->n) && weight == weights[event]);
  }
}

static void batches(void) {
  int64_t state = 22;
  for (int32_t i = 0; i < quick_or_long(240, 5000); i++) {
    int64_t hosts[2] = {7, 7};
    sarge_generator *single = new_generator((uint64_t)i);
    sarge_generator *batch = new_generator((uint64_t)i);
    const sarge_kernel *kernel = sarge_kernel_by_rank(i % 3);
    batch->sampler.kernel = kernel != NULL ? kernel : &sarge_kernel_baseline;
    if (i % 5 == 0) {
      sarge_set_random(single, park_miller, &hosts[0]);
      sarge_set_random(batch, park_miller, &hosts[1]);
    }
    context("state %lld", (long long)state);
    const scenario s = moderate_scenario(&state, single, batch);
    double threshold = 0;
    for (int32_t k = 0; k < s.n; k++) {
      threshold += fabs(s.masses[k]);
    }
    double energies[EVENTS];
    for (int32_t event = 0; event < EVENTS; event++) {
      energies[event] = choose(&state, 20) == 0 ? threshold : s.et * (1 + uniform(&state) / 8);
    }
    compare_batch(single, batch, &s, choose(&state, EVENTS + 1), i % 2 ? energies : NULL);
    sarge_destroy(single);
    sarge_destroy(batch);
  }
}

/* The cache of pilot runs is filled differently in the two generators. */
static void history(void) {
  int64_t state = 23;
  sarge_generator *used = new_generator(1);
  for (int32_t i = 0; i < 100; i++) {
    sarge_generator *fresh = new_generator(5);
    const scenario s = moderate_scenario(&state, used, fresh);
    scenario nearby = s;
    double p[SIZE + 1];
    nearby.et *= 1.001;
    nearby.masses[0] *= 0.99;
    OK(sarge_event_log(used, nearby.n, nearby.et, nearby.masses, p + 1, p));
    sarge_seed(used, 5, 0);
    compare_singles(used, fresh, &s);
    sarge_destroy(fresh);
  }
  sarge_destroy(used);
}

/* Pilot runs cost as much as thousands of events, so they must not push each other out. */
static void pilot_runs_are_kept(void) {
  int64_t state = 24;
  sarge_generator *generator = new_generator(1);
  OK(sarge_set_cut(generator, 0.01));
  OK(sarge_set_effort(generator, 1));
  for (int32_t i = 0; i < 20000; i++) {
    double masses[8];
    double p[33];
    for (int32_t k = 0; k < 8; k++) {
      masses[k] = pow(uniform(&state), 3);
    }
    OK(sarge_event(generator, 8, 8 + 24 * uniform(&state), masses, p + 1, p));
  }
  int32_t kept = 0;
  for (int32_t i = 0; i < COUNT(generator->sampler.pilot); i++) {
    kept += generator->sampler.pilot[i].key != 0;
  }
  CHECK_BETWEEN(kept, 50, COUNT(generator->sampler.pilot) / 8.0);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(pilot_runs_are_kept), CASE(kernels), CASE(kernels_with_a_network), CASE(batches),
          CASE(history))
