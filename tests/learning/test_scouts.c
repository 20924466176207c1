/* What the total does not need is still visited: a program's own histograms stay right, small
 * regions are found, and SARGERESULT does not pay for that. */
#include "toy.h"
#include "zoo.h"

#include <stdio.h>

enum { BINS = 10 };
#define PEAK_MASS 0.3
#define PEAK_WIDTH 1e-3

/* The integral of toy_peak, for the s of its pair between two values. */
static double peak_between(double low, double high) {
  const double m2 = square(PEAK_MASS);
  const double g = PEAK_MASS * PEAK_WIDTH;
  const double angle = atan((high - m2) / g) - atan((low - m2) / g);
  const double logarithm = log((square(high - m2) + g * g) / (square(low - m2) + g * g));
  return (angle - g / 2 * logarithm / (1 - m2)) / (TWO_PI / 2);
}

/* Nothing is filled. The last bin has a millionth of the integral. */
static void own_histogram_keeps_its_tails(void) {
  const int32_t calls = 20000;
  for (int32_t seed = 1; seed <= quick_or_long(2, 30); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    tally bin[BINS] = {{0}};
    OK(sarge_set_cost(generator, 1e-6));
    for (int32_t i = 0; i < calls; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      const double w = weight * toy_peak(p, 3, PEAK_MASS, PEAK_WIDTH);
      OK(sarge_learn(generator, w));
      for (int32_t b = 0; b < BINS; b++) {
        tally_add(&bin[b], (int32_t)(BINS * mass2(p, 3)) == b ? w : 0);
      }
    }
    for (int32_t b = 2; b < BINS; b++) {
      const double expected = peak_between((double)b / BINS, (b + 1.0) / BINS);
      const double flat_share = (2 - (2 * b + 1.0) / BINS) / BINS;
      context("seed %d, bin %d", seed, b);
      CHECK_MEAN(bin[b], expected);
      CHECK_BELOW(bin[b].squares / calls, 30 * square(expected) / flat_share);
    }
    sarge_destroy(generator);
  }
}

/* A central detector, and a ring at 10 to 20 mrad that holds a quarter of the integral. */
static void a_ring_is_found(void) {
  const double inner = cos(0.01);
  const double outer = cos(0.02);
  const double expected = (log(1.9 / 0.1) + log((1 - outer) / (1 - inner))) / 2;
  for (int32_t seed = 1; seed <= quick_or_long(2, 30); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    OK(sarge_set_cost(generator, 1e-6));
    for (int32_t i = 0; i < 30000; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p) / TOY_VOLUME;
      const double c = p[2][2] / p[2][3];
      OK(sarge_learn(generator, fabs(c) < 0.9 || (c > outer && c < inner) ? weight / (1 - c) : 0));
    }
    context("seed %d", seed);
    CHECK(is_sound(toy_result_of(generator), expected));
    sarge_destroy(generator);
  }
}

static void check_pulls(tally pulls) {
  CHECK_NEAR(mean_of(pulls), 0, MOST_SIGMAS / sqrt(pulls.count));
  CHECK_NEAR(sqrt(variance_of(pulls)), 1, MOST_SIGMAS / sqrt(2 * pulls.count));
}

/* The jobs start from one frozen state. Half of the integral is in each of two bins. */
static void the_control_keeps_errors_honest(void) {
  enum { CALLS = 1500 };
  const double expected = peak_between(0, 1);
  sarge_generator *generator = new_generator(1);
  tally pulls[2] = {{0}};
  tally gain = {0};
  OK(sarge_set_cost(generator, 1e-6));
  for (int32_t job = 0; job <= quick_or_long(100, 4000); job++) {
    tally own = {0};
    toy_result bin = {0, 0, 0};
    for (int32_t i = 0; i < (job == 0 ? 20000 : CALLS); i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      const double w = weight * toy_peak(p, 3, PEAK_MASS, PEAK_WIDTH);
      OK(sarge_learn(generator, w));
      OK(sarge_fill(generator, 1, p[0][2] > 0, w));
      tally_add(&own, w);
    }
    const toy_result r = toy_result_of(generator);
    OK(sarge_bin(generator, 1, 0, &bin.sigma, &bin.error, &bin.trust));
    if (job > 0) {
      tally_add(&pulls[0], (r.sigma - expected) / r.error);
      tally_add(&pulls[1], (bin.sigma - expected / 2) / bin.error);
      tally_add(&gain, square(r.error / error_of(own)));
    }
    sarge_freeze(generator);
    sarge_clear_results(generator);
  }
  printf("pulls: the result %.3f with the width %.3f, a bin %.3f with %.3f\n", mean_of(pulls[0]),
         sqrt(variance_of(pulls[0])), mean_of(pulls[1]), sqrt(variance_of(pulls[1])));
  check_pulls(pulls[0]);
  check_pulls(pulls[1]);
  CHECK_BELOW(mean_of(gain), 0.4);
  sarge_destroy(generator);
}

/* W pairs, whose peaks flat events do not find in so few calls. */
static void likely_masses_shorten_the_start(void) {
  const specimen *z = find_specimen("w_pair");
  tally means = {0};
  for (int32_t seed = 1; seed <= quick_or_long(4, 40); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    tally_add(&means, fmin(mean_of(run_specimen(generator, z, 2000)), 1));
    sarge_destroy(generator);
  }
  CHECK_BETWEEN(mean_of(means), 0.8, 1);
}

TEST_MAIN(CASE(own_histogram_keeps_its_tails), CASE(a_ring_is_found),
          CASE(the_control_keeps_errors_honest), CASE(likely_masses_shorten_the_start))
