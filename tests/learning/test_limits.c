/* Each case fills one of the library's fixed tables. The result must then be right or flagged. */
#include "api/generator.h"
#include "toy.h"
#include "zoo.h"

static void finish(sarge_generator *generator, double expected) {
  const toy_result r = toy_result_of(generator);
  context("%g +- %g, ITRUST %d", r.sigma, r.error, r.trust);
  CHECK(r.trust != SARGE_TRUSTED || is_right(r, expected));
  sarge_destroy(generator);
}

static const sarge_learner *learner_of(const sarge_generator *generator) {
  return generator->patterns.pattern[0]->learner;
}

static void patterns(void) {
  enum { PROCESSES = SARGE_MAX_PATTERNS + 44 };
  sarge_generator *generator = new_generator(1);
  for (int32_t i = 0; i < 20000; i++) {
    const int32_t k = (int32_t)(PROCESSES * hidden_uniform());
    sarge_set_process(generator, k);
    toy_calls(generator, 1, 2.0 * (k + 1) / (PROCESSES + 1));
  }
  CHECK(generator->patterns.count == SARGE_MAX_PATTERNS + 1);
  CHECK(is_right(toy_result_of(generator), 1));
  finish(generator, 1);
}

static void parts(void) {
  static const momentum parent = {0, 0, 0, 1};
  sarge_generator *generator = new_generator(2);
  momentum p[3];
  OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
  for (int32_t i = 0; i < 1000; i++) {
    double product = 1 + hidden_uniform();
    double weight = 0;
    for (int32_t part = 0; part < SARGE_MAX_PARTS; part++) {
      OK(sarge_decay(generator, part, 2, parent, no_masses, p[0], &weight));
      product *= weight / (TWO_PI / 4);
    }
    CHECK(sarge_decay(generator, 1, 2, parent, no_masses, p[0], &weight) == SARGE_BAD_ARGUMENT);
    OK(sarge_learn(generator, product));
  }
  CHECK(is_right(toy_result_of(generator), 1.5));
  finish(generator, 1.5);
}

/* Peaks of equal shares on the slope, which holds as much as one of them. They lie in the first
 * pair, or in all three in turn. */
static void feed_peaks(sarge_generator *generator, int32_t calls, int32_t count, int32_t pairs) {
  static const uint32_t pair[3] = {3, 5, 6};
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    double f = toy_slope(p);
    for (int32_t k = 0; k < count; k++) {
      f += toy_peak(p, pair[k % pairs], 0.2 + 0.6 * k / count, 1e-7);
    }
    OK(sarge_learn(generator, weight * f / (count + 1)));
  }
}

static void peaks_in_one_set(void) {
  for (int32_t beyond = 0; beyond <= 3; beyond += 3) {
    sarge_generator *generator = new_generator(3);
    feed_peaks(generator, 40000, SARGE_MAX_FOUND_IN_SET - 1 + beyond, 1);
    CHECK((toy_result_of(generator).trust == SARGE_TRUSTED) == (beyond == 0));
    finish(generator, 1);
  }
}

/* That many overflow the target's peaks and the table of suspects. */
static void more_peaks_than_any_table(void) {
  sarge_generator *generator = new_generator(4);
  feed_peaks(generator, 40000, SARGE_MAX_SUSPECTED_PEAKS + 11, 3);
  CHECK(toy_result_of(generator).trust != SARGE_TRUSTED);
  finish(generator, 1);
}

/* Each name is asked for in each set, many times with noise, and a batch takes all inquiries. */
static void names_and_inquiries(void) {
  enum { SIZE = 4000 };
  static momentum p[SIZE][3];
  static double weights[SIZE];
  static double w[SIZE];
  sarge_generator *generator = new_generator(5);
  int32_t most = 0;
  for (int32_t k = 0; k < SARGE_MAX_PEAKS; k++) {
    OK(sarge_add_peak(generator, 0.1 + 0.05 * k, 1e-9));
  }
  CHECK(sarge_add_peak(generator, 0.93, 1e-9) == SARGE_BAD_ARGUMENT);
  for (int32_t round = 0; round < 25; round++) {
    OK(sarge_batch(generator, SIZE, 3, 1, no_masses, p[0][0], weights));
    most = round > 0 && learner_of(generator)->search.inquiries > most
               ? learner_of(generator)->search.inquiries
               : most;
    for (int32_t i = 0; i < SIZE; i++) {
      w[i] = weights[i] * (toy_slope(p[i]) + toy_peak(p[i], 5, 0.85, 1e-9)) * hidden_uniform();
    }
    OK(sarge_learn_batch(generator, SIZE, 3, no_masses, p[0][0], weights, w));
  }
  CHECK(most == SARGE_MAX_INQUIRIES);
  CHECK(is_right(toy_result_of(generator), 1));
  finish(generator, 1);
}

/* More masses than the names or the table of suspects have room for. */
static void a_long_scan(void) {
  sarge_generator *generator = new_generator(6);
  for (int32_t point = 0; point < quick_or_long(SARGE_MAX_PEAKS + 2, SARGE_MAX_SUSPECTED_PEAKS + 6);
       point++) {
    const double mass = 0.2 + 0.01 * point;
    sarge_clear_results(generator);
    OK(sarge_add_peak(generator, mass, 1e-6));
    for (int32_t i = 0; i < 14000; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      OK(sarge_learn(generator, weight * (toy_slope(p) + toy_peak(p, 6, mass, 1e-6))));
    }
    context("point %d", point);
    CHECK(is_sound(toy_result_of(generator), 2));
  }
  sarge_destroy(generator);
}

/* All fall into the warm-up, and the largest comes last. */
static void outliers(void) {
  sarge_generator *generator = new_generator(7);
  for (int32_t k = 0; k < 3 * SARGE_MAX_LARGE_CALLS; k++) {
    toy_calls(generator, 200, 1);
    OK(sarge_learn(generator, k + 1 < 3 * SARGE_MAX_LARGE_CALLS ? 10 : 1e5));
  }
  toy_calls(generator, 20000, 1);
  CHECK(toy_result_of(generator).trust != SARGE_TRUSTED);
  sarge_destroy(generator);
}

/* Feedback for events that the ledger has forgotten. */
static void ledger(void) {
  enum { SIZE = SARGE_USUAL_LEDGER + 4000 };
  static momentum p[SIZE][3];
  static double weights[SIZE];
  static double w[SIZE];
  for (int32_t has_processes = 0; has_processes < 2; has_processes++) {
    sarge_generator *generator = new_generator(8);
    OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
    for (int32_t i = 0; i < 3 * SIZE; i++) {
      const int32_t k = i % SIZE;
      if (has_processes) {
        sarge_set_process(generator, i % 3);
      }
      weights[k] = toy_event(generator, p[k]);
      w[k] = weights[k] * toy_slope(p[k]) * (i % 3);
      if (k == SIZE - 1) {
        OK(sarge_learn_batch(generator, SIZE, 3, no_masses, p[0][0], weights, w));
      }
    }
    CHECK(has_processes || is_sound(toy_result_of(generator), 1));
    finish(generator, 1);
  }
}

/* Six particles with limits on every mass, energy and pT have more cuts than the target holds. */
static double within_many_cuts(momentum *p) {
  for (uint32_t set = 1; set < 63; set++) {
    double sum[4];
    add_momenta(p, set, sum);
    const int32_t size = __builtin_popcount(set);
    if (pt(sum) < 0.01 || sum[3] < 0.03 * size ||
        mass2(p, set) < 0.002 * (size * size - 1) - 1e-9) {
      return 0;
    }
  }
  return 1;
}

static void cuts(void) {
  tally flat = {0};
  sarge_generator *generator = new_generator(9);
  sarge_generator *other = new_generator(10);
  OK(sarge_set_effort(generator, 8));
  for (int32_t i = 0; i < 40000; i++) {
    momentum p[6];
    double weight = 0;
    OK(sarge_event_flat(other, 6, 1, no_masses, p[0], &weight));
    tally_add(&flat, weight * within_many_cuts(p));
    OK(sarge_event(generator, 6, 1, no_masses, p[0], &weight));
    OK(sarge_learn(generator, weight * within_many_cuts(p)));
  }
  toy_result r = toy_result_of(generator);
  r.error = hypot(r.error, error_of(flat));
  CHECK(is_right(r, mean_of(flat)));
  sarge_destroy(generator);
  sarge_destroy(other);
}

static void bins(void) {
  sarge_generator *generator = new_generator(11);
  toy_result r;
  OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
  for (int32_t i = 0; i < SARGE_MAX_BINS; i++) {
    if (i % 500 == 0) {
      toy_calls(generator, 1, 1);
      OK(sarge_fill(generator, 0, 0, 1));
    }
    OK(sarge_fill(generator, i % 7, i, i > 0));
  }
  OK(sarge_bin(generator, 0, 0, &r.sigma, &r.error, &r.trust));
  CHECK(r.trust == SARGE_TRUSTED && fabs(r.sigma - 1) < 1e-9);
  CHECK(sarge_fill(generator, -1, 0, 1) == SARGE_BAD_ARGUMENT);
  CHECK(strstr(sarge_message(generator), "no room for another bin") != NULL);
  OK(sarge_bin(generator, 0, 0, &r.sigma, &r.error, &r.trust));
  CHECK(r.trust == SARGE_UNCHECKED);
  finish(generator, 1);
}

TEST_MAIN(CASE(patterns), CASE(parts), CASE(peaks_in_one_set), SLOW_CASE(more_peaks_than_any_table),
          SLOW_CASE(names_and_inquiries), SLOW_CASE(a_long_scan), CASE(outliers), CASE(ledger),
          SLOW_CASE(cuts), SLOW_CASE(bins))
