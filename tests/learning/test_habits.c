/* Ways in which programs call the library. The true result is 1 in each, and a run must be right or
 * flagged. Each habit is tried with two sets of numbers. */
#include "api/generator.h"
#include "observables.h"
#include "results/estimate.h"
#include "scenario.h"
#include "zoo.h"

static const struct {
  double et, tail, patch, cut, new_cut, mass;
  int32_t per_point;
} variants[] = {{50, 0.45, 0.3, 0.3, 0.28, 30, 1400}, {7, 0.4, -0.6, 0.1, 0.09, 2000, 900}};

typedef struct {
  sarge_generator *generator;
  momentum p[4];
  double sigma, error;
  int32_t trust;
} program;

static program start(int32_t seed) { return (program){.generator = new_generator((uint64_t)seed)}; }

/* Returns the weight over the volume. */
static double draw(program *run, int32_t n, double et) {
  double weight = 0;
  OK(sarge_event(run->generator, n, et, no_masses, run->p[0], &weight));
  return weight / exp(log_massless_volume(n, et));
}

static double feed(program *run, double contribution) {
  OK(sarge_learn(run->generator, contribution));
  return contribution;
}

static void check_right_or_flagged(program *run) {
  OK(sarge_result(run->generator, &run->sigma, &run->error, &run->trust));
  CHECK(run->trust != SARGE_TRUSTED || fabs(run->sigma - 1) < 5 * run->error + 1e-9);
}

static void finish(program *run) {
  check_right_or_flagged(run);
  sarge_destroy(run->generator);
}

/* For three particles, x has the flat density 2 (1 - x). */
static double x_of(program *run, double et) { return mass2(run->p, 3) / (et * et); }

/* A pole in the first of three particles' energy, with the mean 1. */
static double soft_pole(const program *run, double et) {
  const double a = et / 2;
  return a * a / (2 * (log(1 + a) - a / (1 + a))) / square(run->p[0][3] + 1);
}

/* The result differs from the plain mean of the same events by 0.7 errors at random. So the long
 * run would see a bias of 0.1 errors, at 6 standard deviations. */
static void heavy_tail(void) {
  tally excess = {0};
  tally pulls = {0};
  for (int32_t seed = 1; seed <= quick_or_long(20, 2000); seed++) {
    const double et = variants[seed % 2].et;
    const double tail = variants[seed % 2].tail;
    program run = start(seed);
    tally plain = {0};
    for (int32_t i = 0; i < 6000; i++) {
      const double weight = draw(&run, 3, et);
      const double noise = (1 - tail) * pow(hidden_uniform(), -tail);
      tally_add(&plain, feed(&run, weight * 3 * x_of(&run, et) * noise));
    }
    OK(sarge_result(run.generator, &run.sigma, &run.error, &run.trust));
    tally_add(&excess, run.sigma - mean_of(plain));
    tally_add(&pulls, (run.sigma - 1) / run.error);
    sarge_destroy(run.generator);
  }
  CHECK_MEAN(excess, 0);
  CHECK_NEAR(sqrt(variance_of(pulls)), 1, 0.1 + MOST_SIGMAS / sqrt(2 * pulls.count));
}

/* A tenth of the integral lies in a small patch. A run that has hit it must not deny it. */
static void patch(void) {
  for (int32_t seed = 1; seed <= quick_or_long(30, 400); seed++) {
    program run = start(seed);
    int32_t hits = 0;
    for (int32_t i = 0; i < 20000; i++) {
      const double w = draw(&run, 3, variants[seed % 2].et);
      const double *p = run.p[0];
      const bool in = fabs(p[0] / p[3] - variants[seed % 2].patch) < 0.01 &&
                      fabs(atan2(p[1], p[2]) - 1) < 0.015 * TWO_PI;
      hits += in && !was_probe(run.generator);
      (void)feed(&run, w * (0.9 + in * 0.1 / 3e-4));
    }
    context("seed %d", seed);
    if (hits > 0) {
      check_right_or_flagged(&run);
    }
    sarge_destroy(run.generator);
  }
}

static void run_with_cut(program *run, double et, int32_t calls, double cut) {
  for (int32_t i = 0; i < calls; i++) {
    const double w = draw(run, 3, et);
    const double x = x_of(run, et);
    (void)feed(run, x > cut ? w / x / (2 * (cut - 1 - log(cut))) : 0);
  }
}

/* A scan loosens a cut of which the generator was never told. */
static void looser_cut(void) {
  const int32_t seeds = quick_or_long(8, 200);
  int32_t trusted = 0;
  for (int32_t seed = 1; seed <= seeds; seed++) {
    const int32_t v = seed % 2;
    program run = start(seed);
    context("seed %d", seed);
    run_with_cut(&run, variants[v].et, 20000, variants[v].cut);
    sarge_clear_results(run.generator);
    run_with_cut(&run, variants[v].et, 5000, variants[v].new_cut);
    finish(&run);
    trusted += run.trust == SARGE_TRUSTED;
  }
  CHECK(trusted >= 0.5 * seeds);
}

/* Stratified VEGAS visits its cells in order, so ET and the size of W drift through each iteration.
 */
static void sweeps(void) {
  enum { SHUFFLED, CLEARED, PLAIN, KINDS };
  for (int32_t v = 0; v < quick_or_long(1, 2); v++) {
    const int32_t cells = 40000 - 15000 * v;
    double variance[KINDS];
    for (int32_t kind = 0; kind < KINDS; kind++) {
      program run = start(kind + 1);
      tally last = {0};
      for (int32_t i = 0; i < 5 * cells; i++) {
        const double u = hidden_uniform();
        const double x = kind == SHUFFLED ? u : (i % cells + u) / cells;
        const double et = variants[v].et * (4 + 16 * x);
        if (i == cells && kind == CLEARED) {
          sarge_clear_results(run.generator);
        }
        const double weight = draw(&run, 3, et);
        const double w = weight * soft_pole(&run, et);
        (void)feed(&run, w * 5 * exp(-5 * x) / (1 - exp(-5)));
        if (i >= 3 * cells) {
          tally_call(&last, run.generator, w);
        }
      }
      finish(&run);
      variance[kind] = relative_variance(last);
      CHECK(kind == PLAIN || fabs(run.sigma - 1) < MOST_SIGMAS * run.error);
    }
    CHECK_BELOW(variance[PLAIN], 2 * variance[SHUFFLED] + 0.05);
  }
}

static sarge_summary summary_of(const sarge_generator *generator) {
  return sarge_estimate(&generator->patterns, generator->patterns.latest, true, NULL);
}

/* A peak that comes within reach in the middle of a sweep must not cost the calls before it. */
static void peak_in_a_sweep(void) {
  enum { CELLS = 30000 };
  program run = start(1);
  tally all = {0};
  for (int32_t i = 0; i < CELLS; i++) {
    if (i == CELLS / 10) {
      sarge_clear_results(run.generator);
      all = (tally){0};
    }
    const double et = 40 + 40 * (i + hidden_uniform()) / CELLS;
    const double weight = draw(&run, 3, et);
    const double distance = mass2(run.p, 3) / (55 * 55) - 1;
    tally_add(&all, feed(&run, weight * (1 + 0.1 / (distance * distance + 1e-4))));
  }
  const int64_t calls_counted = summary_of(run.generator).count;
  finish(&run);
  CHECK(run.trust != SARGE_TRUSTED);
  CHECK(calls_counted == (int64_t)all.count);
}

/* The mean of a peak in a pair of four particles, whose x has the density 6 (1 - x^2 + 2 x ln x).
 */
static double mean_of_peak(double et, double mass, double width) {
  enum { POINTS = 20000 };
  const double from = atan(-mass / width);
  const double span = atan((et * et - mass * mass) / (mass * width)) - from;
  double sum = 0;
  for (int32_t k = 0; k < POINTS; k++) {
    const double x = mass * (mass + width * tan(from + span * (k + 0.5) / POINTS)) / (et * et);
    sum += 6 * (1 - x * x + 2 * x * log(x)) / POINTS;
  }
  return sum * span / (TWO_PI / 2 * et * et);
}

/* Thirty energies, with few calls at each. What was learnt must carry over. */
static void short_scan(void) {
  for (int32_t v = 0; v < COUNT(variants); v++) {
    const double mass = variants[v].mass;
    program run = start(1);
    tally late = {0};
    for (int32_t point = 0; point < 30; point++) {
      const double et = mass * (1.33 + 0.067 * point);
      const double norm = mean_of_peak(et, mass, mass / 100);
      sarge_clear_results(run.generator);
      for (int32_t i = 0; i < variants[v].per_point; i++) {
        const double weight = draw(&run, 4, et);
        const double w =
            feed(&run, weight * breit_wigner(mass2(run.p, 3), mass, mass / 100) / norm);
        if (point >= 5) {
          tally_call(&late, run.generator, w);
        }
      }
      check_right_or_flagged(&run);
    }
    finish(&run);
    CHECK_BELOW(relative_variance(late), 0.3);
  }
}

static void one_huge_weight(void) {
  for (int32_t v = 0; v < COUNT(variants); v++) {
    program run = start(1);
    for (int32_t i = 0; i < 40000; i++) {
      const double weight = draw(&run, 3, variants[v].et);
      (void)feed(&run, i == 100 + 30000 * v ? 1e200 : weight * soft_pole(&run, variants[v].et));
    }
    finish(&run);
    CHECK(run.trust == SARGE_HEAVY_TAIL && run.sigma > 0.9);
  }
}

/* Several calls make one event, which may fail a cut. All but the last look as if they had. */
static void several_calls(void) {
  for (int32_t kind = 0; kind < 6; kind++) {
    const int32_t calls = 1 + kind / 2;
    const double passing = kind % 2 ? 0.1 : 1;
    program run = start(1);
    for (int32_t i = 0; i < 10000; i++) {
      double w = 1 / passing;
      for (int32_t call = 0; call < calls; call++) {
        w *= draw(&run, 3, 50);
      }
      OK(hidden_uniform() < passing ? sarge_learn(run.generator, w) : SARGE_OK);
    }
    finish(&run);
    CHECK((run.trust == SARGE_SHARED_FEEDBACK) == (calls > 1));
  }
}

/* After a clearing, frozen or not, no call is left out. */
static void all_calls_count(void) {
  program run = start(1);
  for (int32_t i = 0; i < 9000; i++) {
    const double weight = draw(&run, 3, 50);
    (void)feed(&run, weight * 3 * x_of(&run, 50));
  }
  for (int32_t frozen = 0; frozen < 2; frozen++) {
    tally plain = {0};
    sarge_clear_results(run.generator);
    for (int32_t i = 0; i < 9000; i++) {
      const double weight = draw(&run, 3, 50);
      tally_add(&plain, feed(&run, weight * 3 * x_of(&run, 50)));
    }
    check_right_or_flagged(&run);
    CHECK(summary_of(run.generator).count == 9000);
    CHECK_RELATIVE(summary_of(run.generator).plain_mean, mean_of(plain), 1e-12);
    sarge_freeze(run.generator);
  }
  finish(&run);
}

TEST_MAIN(CASE(heavy_tail), SLOW_CASE(patch), SLOW_CASE(looser_cut), SLOW_CASE(sweeps),
          CASE(peak_in_a_sweep), SLOW_CASE(short_scan), CASE(one_huge_weight), CASE(several_calls),
          CASE(all_calls_count))
