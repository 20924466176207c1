/* Whatever the settings, weighted events fill phase space as flat ones do. */
#include "api/generator.h"
#include "physics.h"
#include "sampling/targeting.h"
#include "scenario.h"
#include "tally.h"

#define ET 10.0

static tally weights_over(sarge_generator *generator, int32_t n, const double *masses,
                          double log_unit, int32_t events) {
  tally t = {0};
  for (int32_t i = 0; i < events; i++) {
    double p[4 * SARGE_MAX_PARTICLES];
    double log_weight = 0;
    OK(sarge_event_log(generator, n, ET, masses, p, &log_weight));
    tally_add(&t, exp(log_weight - log_unit));
  }
  return t;
}

/* No cut, the paper's tau = 0.01, one far too low, one far too high, and one past the limit. */
static const double taus[] = {0, 0.01, 1e-5, 0.5, 3};

static void check_volume(int32_t n, const double *masses, double log_volume, int32_t events) {
  sarge_generator *generator = new_generator((uint64_t)n);
  for (int32_t i = 0; i < COUNT(taus); i++) {
    context("n = %d, mass %g, tau = %g", n, masses[0], taus[i]);
    OK(sarge_set_y_cut(generator, 2 * taus[i] / (n * (n - 1))));
    OK(sarge_set_effort(generator, taus[i] > 0 ? 32 : 0));
    CHECK_MEAN(weights_over(generator, n, masses, log_volume, events), 1);
  }
  sarge_destroy(generator);
}

static void massless_volume(void) {
  static const int32_t sizes[] = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 30, 100};
  for (int32_t i = 0; i < COUNT(sizes); i++) {
    const int32_t n = sizes[i];
    const int32_t events = n > 12 ? 100 : n > 8 ? 50000 >> (n - 6) : 15000;
    check_volume(n, no_masses, log_massless_volume(n, ET), events * quick_or_long(1, 40));
  }
}

static const struct {
  int32_t n;
  double masses[5];
} massive[] = {{2, {3, 4}},
               {3, {2, 2, 0}},
               {3, {3.3, 3.3, 3.3}},
               {4, {0.1, 0.1, 0, 0}},
               {4, {3.46, 3.46, 0, 0}},
               {5, {9, 0, 0, 0, 0}},
               {5, {1, 2, 0.5, 1.5, 0}}};

static double log_volume_of(int32_t i) {
  return log(phase_space_volume(massive[i].n, ET, massive[i].masses));
}

static void massive_volume(void) {
  for (int32_t i = 0; i < COUNT(massive); i++) {
    check_volume(massive[i].n, massive[i].masses, log_volume_of(i), quick_or_long(10000, 500000));
  }
}

static void any_effort(void) {
  static const int32_t efforts[] = {1, 2, 3, 7, 8, 9, 15, 16, 17, 31, 33, 40, 100};
  const double log_volume = log_volume_of(4);
  sarge_generator *generator = new_generator(1);
  for (int32_t i = 0; i < 2 * COUNT(efforts); i++) {
    context("effort %d, cut %d", efforts[i / 2], i % 2);
    OK(sarge_set_effort(generator, efforts[i / 2]));
    OK(sarge_set_y_cut(generator, i % 2 ? 0.01 : 0));
    const int32_t events = quick_or_long(10000, 500000);
    CHECK_MEAN(weights_over(generator, 4, massive[4].masses, log_volume, events), 1);
  }
  sarge_destroy(generator);
}

/* Merits are seldom capped in use, and here half of them are. They are rough at n = 4, and exact
 * with a coloured beam. */
static void capped_merits(void) {
  static const int32_t gluons[] = {21, 21, 21, 21};
  static const uint64_t key[SARGE_KEY_WORDS] = {1};
  const double et = ET;
  sarge_weight volumes[SARGE_MAX_PARTICLES + 1];
  sarge_weight_volumes(volumes);
  for (int32_t beams = 0; beams < 2; beams++) {
    sarge_generator *generator = new_generator(1);
    sarge_sampler *sampler = &generator->sampler;
    double p[SARGE_GROUP * 16];
    sarge_weight weights[SARGE_GROUP];
    sarge_job job = {.n = 4,
                     .count = SARGE_GROUP,
                     .key = key,
                     .et = &et,
                     .masses = no_masses,
                     .volume = volumes[4],
                     .p = p,
                     .weights = weights};
    sarge_target target;
    tally t = {0};
    context("beams %d", beams);
    OK(beams ? sarge_set_partons(generator, 4, gluons, gluons) : SARGE_OK);
    (void)sarge_choose_target(sampler, &generator->settings, &job, &target);
    target.most_merit = 0.5;
    for (; job.first < 40000; job.first += SARGE_GROUP) {
      (void)sampler->kernel->select(&job, &target, &sampler->paths);
      for (int32_t i = 0; i < SARGE_GROUP; i++) {
        tally_add(&t, exp(sarge_weight_log(weights[i]) - log_massless_volume(4, ET)));
      }
    }
    CHECK_MEAN(t, 1);
    sarge_destroy(generator);
  }
}

enum { BINS = 5, OBSERVABLES = 4, MOST = 5 };
typedef tally histograms[MOST][OBSERVABLES][BINS];

/* For each particle: its momentum, its two angles, and its angle to the next one. */
static void fill(sarge_generator *generator, int32_t n, const double *masses, int32_t events,
                 histograms h) {
  for (int32_t event = 0; event < events; event++) {
    momentum p[MOST];
    double size[MOST];
    double weight = 0;
    double sum = 0;
    OK(sarge_event(generator, n, ET, masses, p[0], &weight));
    for (int32_t i = 0; i < n; i++) {
      sum += size[i] = sqrt(p[i][0] * p[i][0] + p[i][1] * p[i][1] + p[i][2] * p[i][2]);
    }
    for (int32_t i = 0; i < n; i++) {
      const int32_t j = (i + 1) % n;
      const double overlap = p[i][0] * p[j][0] + p[i][1] * p[j][1] + p[i][2] * p[j][2];
      const double x[OBSERVABLES] = {2 * size[i] / sum, (1 + p[i][2] / size[i]) / 2,
                                     0.5 + atan2(p[i][1], p[i][0]) / TWO_PI,
                                     (1 + overlap / size[i] / size[j]) / 2};
      for (int32_t k = 0; k < OBSERVABLES; k++) {
        tally_add(&h[i][k][(int32_t)fmin(fmax(x[k], 0) * BINS, BINS - 1)], weight);
      }
    }
  }
  for (int32_t i = 0; i < MOST * OBSERVABLES * BINS; i++) {
    h[i / BINS / OBSERVABLES][i / BINS % OBSERVABLES][i % BINS].count = events;
  }
}

/* The yardstick is RAMBO's recipe, which the reference events pin down. */
static void check_distributions(sarge_generator *generator, int32_t n, const double *masses) {
  const int32_t events = quick_or_long(25000, 1500000);
  histograms ours = {{{{0}}}};
  histograms flat = {{{{0}}}};
  int64_t state = 1;
  sarge_generator *rambo = new_generator(0);
  sarge_set_random(rambo, park_miller, &state);
  OK(sarge_set_method(rambo, SARGE_METHOD_FLAT));
  fill(rambo, n, masses, events, flat);
  fill(generator, n, masses, events, ours);
  for (int32_t i = 0; i < n * OBSERVABLES * BINS; i++) {
    const tally expected = flat[i / BINS / OBSERVABLES][i / BINS % OBSERVABLES][i % BINS];
    if (expected.sum > 0) {
      CHECK_SAME_MEAN(ours[i / BINS / OBSERVABLES][i / BINS % OBSERVABLES][i % BINS], expected);
    }
  }
  sarge_destroy(rambo);
  sarge_destroy(generator);
}

static void distributions(void) {
  for (int32_t i = 0; i < 6; i++) {
    sarge_generator *generator = new_generator(2);
    context("variant %d", i);
    OK(sarge_set_method(generator, i / 2 == 0 ? SARGE_METHOD_FLAT : SARGE_METHOD_SELECT));
    OK(sarge_set_y_cut(generator, i / 2 == 2 ? 0.01 : 0));
    check_distributions(generator, 4 + i % 2, i % 2 ? massive[6].masses : no_masses);
  }
}

/* Every kind of ring: open and closed, with colourless particles, and with 0, 1 and 2 beams. */
static void colour_patterns(void) {
  static const struct {
    int32_t n, in[2], out[MOST];
  } patterns[] = {{4, {11, -11}, {1, -1, 21, 21}},  {5, {11, -11}, {21, -1, 2, 1, -2}},
                  {4, {11, -11}, {22, 1, 21, -1}},  {3, {11, -11}, {1, -1, 22}},
                  {4, {11, -11}, {21, 25, 21, 21}}, {3, {11, -11}, {1, 2, 3}},
                  {2, {21, 21}, {21, 21}},          {4, {21, 21}, {21, 21, 21, 21}},
                  {3, {21, 21}, {25, 21, 21}},      {4, {2, -2}, {11, -11, 21, 21}},
                  {3, {21, 2}, {2, 6, -6}},         {3, {11, 2}, {11, 2, 21}},
                  {3, {21, 11}, {1, 11, -1}},       {2, {1, -1}, {11, -11}}};
  static const double masses[MOST] = {0, 1.5, 1};
  for (int32_t i = 0; i < COUNT(patterns) * quick_or_long(1, 2); i++) {
    const int32_t k = i % COUNT(patterns);
    const bool with_masses = (k + i / COUNT(patterns)) % 2;
    sarge_generator *generator = new_generator(3);
    context("pattern %d, masses %d", k, with_masses);
    OK(sarge_set_partons(generator, patterns[k].n, patterns[k].in, patterns[k].out));
    OK(sarge_set_y_cut(generator, k % 3 ? 0 : 0.02));
    OK(sarge_set_effort(generator, 16));
    train(generator, patterns[k].n, ET, with_masses ? masses : no_masses, k % 4 ? 0 : 1100);
    sarge_freeze(generator);
    check_distributions(generator, patterns[k].n, with_masses ? masses : no_masses);
  }
}

/* With no settings, a constant integrand costs at most 4 times RAMBO's second moment. That is the
 * integral of RAMBO's weight, taken here with the same events: heavy particles give it long tails,
 * which then cancel in the ratio. */
static void second_moment(void) {
  static const double masses[4][12] = {
      {0}, {9}, {3.46, 3.46}, {.9, .9, .9, .9, .9, .9, .9, .9, .9, .9}};
  sarge_generator *generator = new_generator(4);
  for (int32_t n = 2; n <= quick_or_long(10, 12); n++) {
    for (int32_t i = 0; i < (n <= 10 ? COUNT(masses) : 1); i++) {
      double ours = 0;
      double rambos = 0;
      context("n = %d, masses %d", n, i);
      for (int32_t event = 0; event < (n > 8 ? 2000 : 8000) * quick_or_long(1, 50); event++) {
        double p[4 * 12];
        double weight = 0;
        double log_density = 0;
        OK(sarge_event(generator, n, ET, masses[i], p, &weight));
        OK(sarge_flat_density(generator, n, ET, masses[i], p, &log_density));
        ours += weight * weight;
        rambos += weight * exp(-log_density);
      }
      CHECK_BELOW(ours / rambos, 4);
    }
  }
  sarge_destroy(generator);
}

/* The checks above can fail: they see a weight that is off by 2%. */
static void sensitivity(void) {
  sarge_generator *generator = new_generator(5);
  const tally t = weights_over(generator, 4, no_masses, log_massless_volume(4, ET), 400000);
  CHECK_MEAN(t, 1);
  CHECK(fabs(pull(t, 1.02, 0)) > MOST_SIGMAS && fabs(pull(t, 0.98, 0)) > MOST_SIGMAS);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(massless_volume), CASE(massive_volume), CASE(any_effort), CASE(capped_merits),
          CASE(distributions), CASE(colour_patterns), CASE(second_moment), CASE(sensitivity))
