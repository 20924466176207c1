/* Neighbouring seeds, streams and events are uncorrelated. */
#include "api/generator.h"
#include "physics.h"
#include "scenario.h"
#include "tally.h"

enum { EVENTS = 20000, LAGS = 3 };

/* Three quantities per event that have a mean of 0. */
static void record(sarge_generator *generator, int32_t method, double (*x)[3]) {
  OK(sarge_set_method(generator, method));
  for (int32_t i = 0; i < EVENTS; i++) {
    momentum p[3];
    double weight = 0;
    OK(sarge_event(generator, 3, 1, no_masses, p[0], &weight));
    x[i][0] = p[0][2] / p[0][3];
    x[i][1] = p[1][0];
    x[i][2] = p[2][3] - p[0][3];
  }
  sarge_destroy(generator);
}

static sarge_generator *at(const uint64_t key[3]) {
  sarge_generator *generator = new_generator(0);
  sarge_seed(generator, key[0], key[1]);
  generator->stream.key[SARGE_KEY_SUBSTREAM] = key[2];
  return generator;
}

static void neighbours(void) {
  static const uint64_t keys[][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                     {1, 1, 0}, {2, 0, 0}, {0, 2, 0}, {UINT64_MAX, 0, 0}};
  static double x[COUNT(keys)][EVENTS][3];
  for (int32_t method = 0; method < 2; method++) {
    tally pulls = {0};
    for (int32_t a = 0; a < COUNT(keys); a++) {
      record(at(keys[a]), method, x[a]);
    }
    for (int32_t test = 0; test < COUNT(keys) * COUNT(keys) * LAGS * 3; test++) {
      const int32_t k = test % 3;
      const int32_t lag = test / 3 % LAGS;
      const int32_t a = test / 3 / LAGS % COUNT(keys);
      const int32_t b = test / 3 / LAGS / COUNT(keys);
      tally product = {0};
      for (int32_t i = lag; i < EVENTS; i++) {
        tally_add(&product, x[a][i][k] * x[b][i - lag][k]);
      }
      if (lag > 0 || a < b) {
        context("streams %d and %d, lag %d", a, b, lag);
        CHECK_MEAN(product, 0);
        tally_add(&pulls, pull(product, 0, 0));
      }
    }
    CHECK_NEAR(sqrt(variance_of(pulls)), 1, MOST_SIGMAS / sqrt(2 * pulls.count));
  }
}

/* A job array uses the first events of many consecutive seeds, or streams. */
static void first_events(void) {
  sarge_generator *generator = new_generator(0);
  for (int32_t by_stream = 0; by_stream < 2; by_stream++) {
    tally product = {0};
    tally volume = {0};
    double previous = 0;
    for (uint64_t i = 0; i < 100000; i++) {
      double p[12];
      double weight = 0;
      sarge_seed(generator, by_stream ? 7 : i, by_stream ? i : 7);
      OK(sarge_event(generator, 3, 1, no_masses, p, &weight));
      tally_add(&volume, weight);
      tally_add(&product, p[2] * previous);
      previous = p[2];
    }
    CHECK_MEAN(product, 0);
    CHECK_MEAN(volume, TWO_PI * TWO_PI / 32);
  }
  sarge_destroy(generator);
}

TEST_MAIN(CASE(neighbours), CASE(first_events))
