/* The result, its signs of trouble, unweighting, and the report. */
#include "scenario.h"
#include "zoo.h"

#include <stdio.h>
#include <string.h>

typedef struct {
  double sigma, error;
  int32_t trust;
} result;

static result result_of(sarge_generator *generator) {
  result r = {0, 0, -1};
  OK(sarge_result(generator, &r.sigma, &r.error, &r.trust));
  return r;
}

static bool reports(sarge_generator *generator, const char *text) {
  return strstr(sarge_report_text(generator), text) != NULL;
}

/* Flat events whose contributions are mean * (0, 1, 2, 0, 1, 2, ...), with no feedback for the
 * zeros. */
static void feed_cycle(sarge_generator *generator, double mean, int32_t cycles) {
  for (int32_t i = 0; i < 3 * cycles; i++) {
    double p[12];
    double weight = 0;
    OK(sarge_event_flat(generator, 3, 1, no_masses, p, &weight));
    for (int32_t part = 0; part < i % 3; part++) {
      OK(sarge_learn(generator, mean));
    }
  }
}

static void mean_and_error(void) {
  static const double means[] = {1, -3e-290, 5e290, 1e-306};
  sarge_generator *generator = new_generator(1);
  CHECK(result_of(generator).trust == SARGE_TOO_FEW_EVENTS);
  OK(sarge_learn(generator, 0));
  for (int32_t i = 0; i < COUNT(means); i++) {
    sarge_clear_results(generator);
    CHECK(!reports(generator, "0 +- 0"));
    feed_cycle(generator, means[i], 10);
    CHECK(result_of(generator).trust == SARGE_TOO_FEW_EVENTS);
    feed_cycle(generator, means[i], 9990);
    const result r = result_of(generator);
    CHECK_RELATIVE(r.sigma, means[i], 1e-12);
    CHECK_RELATIVE(r.error, fabs(means[i]) * sqrt(2.0 / 3 / 29999), 1e-10);
    CHECK(r.trust == SARGE_TRUSTED);
    sarge_freeze(generator);
  }
  sarge_destroy(generator);
}

static void signs_of_trouble(void) {
  sarge_generator *generator = new_generator(2);
  feed_cycle(generator, 1, 3000);
  OK(sarge_learn(generator, 500));
  CHECK(result_of(generator).trust == SARGE_HEAVY_TAIL);
  sarge_clear_results(generator);
  feed_cycle(generator, 1, 3000);
  feed_cycle(generator, 1.15, 3000);
  CHECK(result_of(generator).trust == SARGE_PARTS_DISAGREE);

  specimen z = *find_specimen("higgs_on_z");
  (void)run_specimen(generator, &z, 2000);
  CHECK(result_of(generator).trust == SARGE_STILL_LEARNING);
  (void)run_specimen(generator, &z, 24000);
  CHECK(result_of(generator).trust == SARGE_TRUSTED);
  z.et = 400; /* a scan that does not start anew */
  (void)run_specimen(generator, &z, 26000);
  CHECK(result_of(generator).trust == SARGE_PARTS_DISAGREE);
  sarge_destroy(generator);
}

static void pulls_on_the_zoo(void) {
  tally all = {0};
  int32_t trusted = 0;
  for (const specimen *z = zoo + 1; z < zoo + ZOO_SIZE; z++) {
    tally pulls = {0};
    for (int32_t seed = 0; seed < quick_or_long(1, 12); seed++) {
      sarge_generator *generator = new_generator((uint64_t)seed + 10);
      (void)run_specimen(generator, z, 15000);
      const result r = result_of(generator);
      tally_add(&pulls, (r.sigma - z->integral) / hypot(r.error, z->error));
      tally_add(&all, (r.sigma - z->integral) / hypot(r.error, z->error));
      trusted += r.trust == SARGE_TRUSTED;
      sarge_destroy(generator);
    }
    context("%s", z->name);
    CHECK_BELOW(pulls.squares, pulls.count + 2 * MOST_SIGMAS * sqrt(2 * pulls.count));
  }
  CHECK_NEAR(mean_of(all), 0, MOST_SIGMAS / sqrt(all.count));
  CHECK_NEAR(sqrt(variance_of(all)), 1, MOST_SIGMAS / sqrt(2 * all.count));
  CHECK(trusted > 0.8 * all.count);
}

static void survives_a_save(void) {
  const specimen *z = find_specimen("pp_w_jet");
  sarge_generator *first = new_generator(3);
  sarge_generator *second = new_generator(3);
  (void)run_specimen(first, z, 5000);
  OK(sarge_save(first, "results.sarge"));
  OK(sarge_load(second, "results.sarge"));
  for (int32_t round = 0; round < 2; round++) {
    CHECK(result_of(first).sigma == result_of(second).sigma &&
          result_of(first).error == result_of(second).error);
    (void)run_specimen(first, z, 5000);
    (void)run_specimen(second, z, 5000);
  }
  OK(sarge_load(second, "results.sarge"));
  sarge_seed(second, 3, 1); /* a new job must not count the same events again */
  CHECK(result_of(second).trust == SARGE_TOO_FEW_EVENTS && result_of(second).sigma == 0);
  CHECK(remove("results.sarge") == 0);
  sarge_destroy(first);
  sarge_destroy(second);
}

/* The share of the cross section that lies above the maximum. */
static double share_above_maximum(uint64_t seed) {
  const specimen *z = find_specimen("noisy");
  sarge_generator *generator = new_generator(seed);
  tally change = {0};
  double maximum = 0;
  double above = 0;
  double total = 0;
  (void)run_specimen(generator, z, 60000);
  sarge_freeze(generator);
  for (int32_t i = 0; i < 300000; i++) {
    momentum p[3];
    double kept = 0;
    const double w = specimen_event(generator, z, p);
    OK(sarge_keep(generator, w, &kept));
    if (kept != 0 && kept != w) {
      REQUIRE(kept * w > 0 && fabs(kept) > fabs(w) && (maximum == 0 || maximum == fabs(kept)));
      maximum = fabs(kept);
    }
    above += kept == w ? fmax(fabs(w) - maximum, 0) * (maximum > 0) : 0;
    total += fabs(w);
    tally_add(&change, kept - w);
  }
  CHECK_MEAN(change, 0);
  sarge_destroy(generator);
  return above / total;
}

/* The maximum rests on a few dozen events, so one run in fifteen has less than 1e-4 above it. */
static void unweighting(void) {
  enum { SEEDS = 3 };
  double mean = 0;
  for (uint64_t seed = 5; seed < 5 + SEEDS; seed++) {
    const double share = share_above_maximum(seed);
    CHECK_BELOW(share, 3e-3);
    mean += share / SEEDS;
  }
  CHECK_BETWEEN(mean, 1e-4, 3e-3);
}

/* A batch, a flat call or a question between an event and its feedback changes nothing that is
 * learnt. */
static void feedback_stays_with_its_event(void) {
  const specimen *z = find_specimen("dalitz");
  sarge_generator *generator = new_generator(6);
  for (int32_t i = 0; i < 10000; i++) {
    momentum p[3];
    momentum others[6];
    double weight[3];
    OK(sarge_event(generator, 3, z->et, z->masses, p[0], weight));
    OK(sarge_batch(generator, 2, 3, z->et, z->masses, others[0], weight + 1));
    OK(sarge_event_flat(generator, 2, 1, no_masses, others[0], weight + 1));
    OK(sarge_learn(generator, weight[0] * z->integrand(p)));
  }
  const result r = result_of(generator);
  CHECK_NEAR(r.sigma, z->integral, MOST_SIGMAS * r.error);
  CHECK_BELOW(r.error, 0.003 * z->integral);
  /* Advice on the cost depends on the clock. */
  CHECK(!reports(generator, "gets no feedback"));
  CHECK(reports(generator, "advice") == reports(generator, "CALL SARGECOST("));
  sarge_destroy(generator);
}

static void advice(void) {
  for (int32_t n = 2; n <= 3; n++) { /* the production has the decay's pattern, or its own */
    const double masses[3] = {80, 80, 0};
    sarge_generator *generator = new_generator(7);
    for (int32_t i = 0; i < 500; i++) {
      double p[12];
      double weight = 0;
      OK(sarge_event(generator, n, 200, masses, p, &weight));
      OK(sarge_event(generator, 2, 80, no_masses, p, &weight));
      OK(sarge_learn(generator, weight));
    }
    CHECK(reports(generator, "The call before this one gets no feedback"));
    CHECK(reports(generator, "This call gets no feedback") == (n == 3));
    sarge_destroy(generator);
  }
  sarge_generator *generator = new_generator(8);
  OK(sarge_set_y_cut(generator, 0.2));
  train(generator, 3, 1, no_masses, 5000);
  CHECK(reports(generator, "The cut that you gave disagrees"));
  sarge_destroy(generator);
}

TEST_MAIN(CASE(mean_and_error), CASE(signs_of_trouble), SLOW_CASE(pulls_on_the_zoo),
          CASE(survives_a_save), SLOW_CASE(unweighting), CASE(feedback_stays_with_its_event),
          CASE(advice))
