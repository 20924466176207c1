/* Every call counts once, in whatever order events are made and fed back. Where the library cannot
 * know what was meant, it says so. */
#include "toy.h"
#include "zoo.h"

#include <stdio.h>

enum { SIZE = 100 };

typedef struct {
  int32_t count;
  momentum p[SIZE][3];
  double weights[SIZE], w[SIZE];
} batch;

static void finish(sarge_generator *generator, double expected) {
  const toy_result r = toy_result_of(generator);
  context("%g +- %g, ITRUST %d", r.sigma, r.error, r.trust);
  CHECK(is_sound(r, expected));
  sarge_destroy(generator);
}

static void finish_flagged(sarge_generator *generator, const char *reason) {
  context("%s", reason);
  CHECK(toy_result_of(generator).trust == SARGE_SHARED_FEEDBACK);
  CHECK(toy_reports(generator, reason));
  sarge_destroy(generator);
}

/* Process k has the integral k, so the first is closed. Each is fed back over its share. */
static void processes_in_any_order(void) {
  enum { BLOCKS, IN_TURN, RANDOM, ORDERS, CALLS = 36000 };
  static const int32_t of_sixth[6] = {0, 1, 2, 2, 2, 1};
  for (int32_t order = 0; order < ORDERS; order++) {
    sarge_generator *generator = new_generator(1);
    for (int32_t i = 0; i < CALLS; i++) {
      const int32_t k = of_sixth[order == BLOCKS    ? 6 * i / CALLS
                                 : order == IN_TURN ? i % 6
                                                    : (int32_t)(6 * hidden_uniform())];
      sarge_set_process(generator, k);
      toy_calls(generator, 1, k * 6.0 / (k + 1));
    }
    finish(generator, 3);
  }
}

/* The scatter of the shares is most of the error here. */
static void shares_are_in_the_error(void) {
  tally pulls = {0};
  for (int32_t seed = 1; seed <= 40; seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
    for (int32_t i = 0; i < 3000; i++) {
      momentum p[3];
      const int32_t k = hidden_uniform() < 0.5;
      sarge_set_process(generator, k);
      const double weight = toy_event(generator, p) / TOY_VOLUME;
      OK(sarge_learn(generator, weight * (1 + 2 * k + 0.01 * (hidden_uniform() - 0.5))));
    }
    const toy_result r = toy_result_of(generator);
    tally_add(&pulls, (r.sigma - 2) / r.error);
    sarge_destroy(generator);
  }
  CHECK_MEAN(pulls, 0);
  CHECK_NEAR(sqrt(variance_of(pulls)), 1, MOST_SIGMAS / sqrt(2 * pulls.count));
}

enum { SINGLES = 1, ENERGIES = 2, PASSING_ONLY = 4, ONE_LATE = 8, PROCESSES = 16 };

/* The cut keeps half of the integral. */
static void make_batch(sarge_generator *generator, int32_t way, batch *b) {
  if (!(way & SINGLES)) {
    OK(sarge_batch(generator, SIZE, 3, 1, no_masses, b->p[0][0], b->weights));
  }
  b->count = 0;
  for (int32_t i = 0; i < SIZE; i++) {
    if (way & PROCESSES) {
      sarge_set_process(generator, hidden_uniform() < 0.3);
    }
    if (way & SINGLES) {
      const double et = way & ENERGIES ? 1 + hidden_uniform() : 1;
      OK(sarge_event(generator, 3, et, no_masses, b->p[i][0], &b->weights[i]));
    }
    b->w[b->count] = b->p[i][2][0] > 0 ? 2 * b->weights[i] * toy_slope(b->p[i]) : 0;
    b->weights[b->count] = b->weights[i];
    memmove(b->p[b->count], b->p[i], sizeof b->p[i]);
    b->count += b->w[b->count] != 0 || !(way & PASSING_ONLY);
  }
}

static void feed_batch(sarge_generator *generator, const batch *b) {
  OK(sarge_learn_batch(generator, b->count, 3, no_masses, b->p[0][0], b->weights, b->w));
}

/* Halfway through, the run is saved and goes on in another generator. */
static void feedback_that_comes_late(void) {
  static const int32_t ways[] = {PASSING_ONLY, ONE_LATE | PASSING_ONLY, SINGLES,
                                 SINGLES | ENERGIES | PASSING_ONLY, SINGLES | ONE_LATE | PROCESSES};
  static batch b[2];
  for (const int32_t *way = ways; way < ways + COUNT(ways); way++) {
    sarge_generator *generator = new_generator((uint64_t)*way);
    for (int32_t i = 0; i < 240; i++) {
      OK(*way & ENERGIES ? sarge_add_peak(generator, 0, 0) : SARGE_OK);
      make_batch(generator, *way, &b[i % 2]);
      if (i == 120) {
        OK(sarge_save(generator, "late.sarge"));
        sarge_destroy(generator);
        generator = new_generator((uint64_t)*way);
        OK(sarge_load(generator, "late.sarge"));
        REQUIRE(remove("late.sarge") == 0);
      }
      if (i > 0 || !(*way & ONE_LATE)) {
        feed_batch(generator, &b[(i + (*way & ONE_LATE ? 1 : 0)) % 2]);
      }
    }
    finish(generator, 1);
  }
}

/* Only the batches have a cut, so the same momenta give different W. */
static void single_feedback_and_batches_mix(void) {
  static batch b;
  sarge_generator *generator = new_generator(2);
  OK(sarge_add_peak(generator, 0, 0));
  for (int32_t i = 0; i < 120; i++) {
    make_batch(generator, i % 2 ? SINGLES : 0, &b);
    feed_batch(generator, &b);
    toy_calls(generator, 1 + i % 90, 1);
  }
  finish(generator, 1);
}

/* They reach the variance of single feedback. */
static void late_collisions_teach(void) {
  const specimen *z = find_specimen("pp_w_jet");
  static batch b;
  sarge_generator *generator = new_generator(3);
  tally last = {0};
  for (int32_t i = 0; i < 400 * SIZE; i++) {
    double x[2];
    const int32_t k = i % SIZE;
    OK(sarge_hadron_event(generator, 3, z->et, z->masses, x, b.p[k][0], &b.weights[k]));
    last = i == 300 * SIZE ? (tally){0} : last;
    b.w[k] = b.weights[k] * z->integrand(b.p[k]);
    tally_call(&last, generator, b.w[k]);
    if (k == SIZE - 1) {
      OK(sarge_learn_batch(generator, SIZE, 3, z->masses, b.p[0][0], b.weights, b.w));
    }
  }
  CHECK_BELOW(relative_variance(last), z->bound);
  finish(generator, z->integral);
}

static void unclear_feedback_is_flagged(void) {
  static const char *const reasons[] = {"fed back twice", "unknown momenta", "long runs of events",
                                        "no feedback for long"};
  static batch b;
  for (int32_t kind = 0; kind < COUNT(reasons); kind++) {
    sarge_generator *generator = new_generator(4);
    for (int32_t i = 0; i < 60; i++) {
      make_batch(generator, SINGLES, &b);
      for (int32_t k = 0; k < SIZE && kind == 1; k++) {
        b.p[k][0][0] *= 1 + 1e-9;
      }
      if (!(kind == 2 && i % 2 == 0) && !(kind == 3 && i > 40)) {
        feed_batch(generator, &b);
      }
      if (kind == 0 && i == 30) {
        feed_batch(generator, &b);
      }
    }
    finish_flagged(generator, reasons[kind]);
  }
}

TEST_MAIN(CASE(processes_in_any_order), CASE(shares_are_in_the_error),
          SLOW_CASE(feedback_that_comes_late), CASE(single_feedback_and_batches_mix),
          CASE(late_collisions_teach), CASE(unclear_feedback_is_flagged))
