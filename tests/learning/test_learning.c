/* Learning lowers the variance, and nothing that it is told can bias it. */
#include "api/generator.h"
#include "physics.h"
#include "process_run.h"
#include "scenario.h"

#include <fenv.h>
#include <sys/resource.h>

enum { LEARNING = 15000 };

/* Returns the events after LEARNING calls, with weights over the volume. */
static tally learn_constant(int32_t n, const double *masses, bool varying_energy) {
  sarge_generator *generator = new_generator(1);
  int64_t state = 1;
  const double volume = phase_space_volume(n, 10, masses);
  tally t = {0};
  for (int32_t i = 0; i < 2 * LEARNING; i++) {
    const double et = varying_energy ? 10 * pow(1000, uniform(&state)) : 10;
    double p[24];
    double weight = 0;
    OK(sarge_event(generator, n, et, masses, p, &weight));
    weight /= volume * pow(et / 10, 2 * n - 4);
    OK(sarge_learn(generator, weight));
    if (i >= LEARNING) {
      tally_call(&t, generator, weight);
    }
  }
  sarge_destroy(generator);
  return t;
}

static void constant_integrand(void) {
  static const double heavy[] = {3, 3, 0, 0, 0};
  for (int32_t i = 0; i < quick_or_long(2, 6); i++) {
    context("variant %d", i);
    const tally t = learn_constant(i < 4 ? 3 + i : 4, i == 4 ? heavy : no_masses, i == 5);
    CHECK_MEAN(t, 1);
    CHECK_BELOW(relative_variance(t), 0.1);
  }
}

/* The cut is fixed in GeV and never given, and s changes tenfold. Each event's expectation is
 * then the cross section at its own tau, known at three energies. */
static void changing_energy(void) {
  sarge_generator *generator = new_generator(2);
  tally t = {0};
  for (int32_t i = 0; i < 2 * LEARNING; i++) {
    const int32_t point = 1 + i % 3;
    const double et = 10 / sqrt(three_jets[point].tau);
    double p[12];
    double weight = 0;
    OK(sarge_event(generator, 3, et, no_masses, p, &weight));
    weight *= three_jet_integrand(p, 100.0 / 3) / (three_jets[point].sigma * 1e4 / (et * et));
    OK(sarge_learn(generator, weight));
    if (i >= LEARNING) {
      tally_call(&t, generator, weight);
    }
  }
  CHECK_MEAN(t, 1);
  CHECK_BELOW(relative_variance(t), 0.5);
  sarge_destroy(generator);
}

/* A jet cut in pT, rapidity and Delta R, at energies over a factor 16, against a flat run. The
 * variance is taken at each energy, since how they are chosen is the caller's affair.
 * The poles are those of a ring of gluons. */
static double collider_integrand(double et, momentum *p) {
  double value = et * et;
  for (int32_t i = 0; i < 3; i++) {
    const double *next = p[(i + 1) % 3];
    const double pt = hypot(p[i][0], p[i][1]);
    const double distance = invariant(p[i], next) / (pt * hypot(next[0], next[1]));
    value *= pt > 50 && p[i][3] < 6 * pt && distance > 0.16 ? 1 / (pt * pt * distance) : 0;
  }
  return value;
}

static void collider_cuts(void) {
  static const int32_t gluons[] = {21, 21, 21};
  enum { ENERGIES = 5 };
  tally t[2][ENERGIES] = {{{0}}};
  for (int32_t method = 0; method < 2; method++) {
    sarge_generator *generator = new_generator(10);
    OK(sarge_set_method(generator, method));
    OK(sarge_set_jet_cut(generator, 50, 0.4));
    OK(sarge_set_partons(generator, 3, gluons, gluons));
    for (int32_t i = 0; i < LEARNING * (method == SARGE_METHOD_FLAT ? 60 : 2); i++) {
      const double et = 250 << i % ENERGIES;
      momentum p[3];
      double weight = 0;
      OK(sarge_event(generator, 3, et, no_masses, p[0], &weight));
      weight *= collider_integrand(et, p) / et;
      OK(sarge_learn(generator, weight));
      if (i >= LEARNING) {
        tally_call(&t[method][i % ENERGIES], generator, weight);
      }
    }
    sarge_destroy(generator);
  }
  double variance[2] = {0, 0};
  for (int32_t k = 0; k < ENERGIES; k++) {
    CHECK_SAME_MEAN(t[SARGE_METHOD_SELECT][k], t[SARGE_METHOD_FLAT][k]);
    variance[SARGE_METHOD_SELECT] += result_variance(t[SARGE_METHOD_SELECT][k]);
    variance[SARGE_METHOD_FLAT] += result_variance(t[SARGE_METHOD_FLAT][k]);
  }
  CHECK_BELOW(variance[SARGE_METHOD_SELECT], variance[SARGE_METHOD_FLAT] / 10);
}

typedef enum { ZEROS, OTHER_INTEGRAND, OUTLIER, ENORMOUS, TINY, SIGNS, KINDS } wrong_feedback;

static double feedback(wrong_feedback kind, int32_t event, const process_run *run, double right) {
  switch (kind) {
  case OTHER_INTEGRAND:
    return run->weight * peaked_integrand(run->particles->n, run->row.et, run->p);
  case OUTLIER:
    return event == 100 ? 1e200 : right;
  case ENORMOUS:
    return 1.7e308;
  case TINY:
    return right * 1e-305;
  case SIGNS:
    return event % 2 ? right : -right;
  default:
    return 0;
  }
}

static void wrong_feedback_is_unbiased(void) {
  for (wrong_feedback kind = ZEROS; kind < KINDS; kind++) {
    process_run run = start_run(find_reference("qqg", 0.05), 3);
    tally t = {0};
    context("feedback %d", (int)kind);
    OK(sarge_set_effort(run.generator, 32));
    (void)feclearexcept(FE_ALL_EXCEPT);
    for (int32_t event = 0; event < quick_or_long(40000, 3000000); event++) {
      const double contribution = next_contribution(&run);
      tally_call(&t, run.generator, contribution);
      OK(sarge_learn(run.generator, feedback(kind, event, &run, contribution)));
      OK(sarge_learn(run.generator, feedback(kind, event, &run, contribution)));
    }
    CHECK(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    CHECK_MEAN(t, three_jets[2].sigma);
    if (kind == OUTLIER || kind == SIGNS) {
      CHECK_BELOW(relative_variance(t), 0.5);
    }
    end_run(&run);
  }
}

/* The outlier falls into the first fit, where it has few others against it. It may cost something,
 * but not the gain from learning. */
static void one_outlier_spoils_no_fit(void) {
  for (uint64_t seed = 1; seed <= 10; seed++) {
    process_run run = start_run(find_reference("qqg", 0.05), seed);
    tally t = {0};
    context("seed %d", (int)seed);
    OK(sarge_set_effort(run.generator, 32));
    for (int32_t event = 0; event < 3000; event++) {
      const double contribution = next_contribution(&run);
      OK(sarge_learn(run.generator, feedback(OUTLIER, event, &run, contribution)));
      if (event >= 1000) {
        tally_call(&t, run.generator, contribution);
      }
    }
    CHECK_BELOW(relative_variance(t), 1.2);
    end_run(&run);
  }
}

static void wrong_hints_are_unbiased(void) {
  static const struct {
    int32_t in[2], out[4];
    double cut; /* over the right one */
  } hints[] = {{{-11, 11}, {21, 21, 2, -2}, 1},   {{21, 21}, {21, 21, 21, 21}, 1},
               {{11, 2}, {22, 22, 22, 2}, 1},     {{-11, 11}, {22, 22, 22, 22}, 1},
               {{-11, 11}, {2, -2, 21, 21}, 1.5}, {{-11, 11}, {2, -2, 21, 21}, 1e-3},
               {{-11, 11}, {2, -2, 21, 21}, 1e3}};
  for (int32_t i = 0; i < 2 * COUNT(hints); i++) {
    process_run run = start_run(find_reference("qqgg", 0.1), 4);
    context("hints %d, learning %d", i / 2, i % 2);
    OK(sarge_set_partons(run.generator, 4, hints[i / 2].in, hints[i / 2].out));
    OK(sarge_set_cut(run.generator, hints[i / 2].cut * run.row.s0));
    OK(sarge_set_effort(run.generator, 32));
    const tally t = integrate(&run, quick_or_long(20000, 2000000), i % 2);
    CHECK_NEAR(reference_pull(&run.row, t), 0, MOST_SIGMAS);
    end_run(&run);
  }
}

static bool next_events_agree(sarge_generator *a, sarge_generator *b, int32_t n, double et) {
  double p[2][25];
  sarge_seed(a, 99, 0);
  sarge_seed(b, 99, 0);
  OK(sarge_event(a, n, et, no_masses, p[0] + 1, p[0]));
  OK(sarge_event(b, n, et, no_masses, p[1] + 1, p[1]));
  return same_bits(p[0], p[1], 4 * n + 1);
}

/* One caller gives zeros and whole contributions, the other skips zeros and gives halves. */
static void zeros_and_sums(void) {
  enum { FIRST_FIT = 200 };
  process_run a = start_run(find_reference("qqg", 0.1), 5);
  process_run b = start_run(a.row, 5);
  OK(sarge_learn(a.generator, 0));
  OK(sarge_learn(b.generator, 0));
  double contribution = 0;
  for (int32_t i = 0; i < FIRST_FIT; i++) {
    OK(sarge_learn(a.generator, next_contribution(&a)));
    contribution = next_contribution(&b);
    for (int32_t half = 0; half < 2 && (contribution > 0 || i % (FIRST_FIT - 1) == 0); half++) {
      OK(sarge_learn(b.generator, contribution / 2));
    }
  }
  CHECK(next_events_agree(a.generator, b.generator, 3, 100));
  CHECK(a.generator->patterns.latest->learner->schedule.last_fit == FIRST_FIT);
  end_run(&a);
  end_run(&b);
}

static void freezing(void) {
  sarge_generator *a = new_generator(6);
  sarge_generator *b = new_generator(6);
  sarge_generator *untaught = new_generator(6);
  train(a, 4, 1, no_masses, 1500);
  train(b, 4, 1, no_masses, 1500);
  sarge_freeze(a);
  sarge_freeze(b);
  train(a, 4, 1, no_masses, 5000);
  CHECK(next_events_agree(a, b, 4, 1));
  CHECK(!next_events_agree(a, untaught, 4, 1));
  sarge_destroy(a);
  sarge_destroy(b);
  sarge_destroy(untaught);
}

static void batches(void) {
  enum { SIZE = 1000 };
  static double p[SIZE][16];
  double weights[SIZE];
  double contributions[SIZE];
  process_run run = start_run(find_reference("qqgg", 0.01), 7);
  tally t = {0};
  for (int32_t batch = 0; batch < 30; batch++) {
    OK(sarge_batch(run.generator, SIZE, 4, 100, no_masses, p[0], weights));
    t = batch == 16 ? (tally){0} : t;
    for (int32_t i = 0; i < SIZE; i++) {
      memcpy(run.p, p[i], sizeof p[i]);
      run.weight = weights[i];
      contributions[i] = weights[i] * integrand_of(&run);
      tally_event(&t, run.generator, 4, p[i], contributions[i]);
    }
    OK(sarge_learn_batch(run.generator, SIZE, 4, no_masses, p[0], weights, contributions));
  }
  CHECK_NEAR(reference_pull(&run.row, t), 0, MOST_SIGMAS);
  CHECK_BELOW(relative_variance(t), 0.9);
  end_run(&run);
}

/* Two subprocesses take turns, with their hints set before every event. */
static void subprocesses(void) {
  process_run runs[2] = {start_run(find_reference("qqgg", 0.01), 8),
                         start_run(find_reference("qqQQ", 0.01), 8)};
  sarge_generator *spare = runs[1].generator;
  tally t[2] = {{0}};
  runs[1].generator = runs[0].generator;
  for (int32_t i = 0; i < 4 * LEARNING; i++) {
    give_cut(&runs[i % 2]);
    give_partons(&runs[i % 2]);
    const double contribution = integrate(&runs[i % 2], 1, true).sum;
    if (i >= 2 * LEARNING) {
      tally_call(&t[i % 2], runs[0].generator, contribution);
    }
  }
  runs[1].generator = spare;
  for (int32_t i = 0; i < 2; i++) {
    CHECK_NEAR(reference_pull(&runs[i].row, t[i]), 0, MOST_SIGMAS);
    CHECK_BELOW(relative_variance(t[i]), i ? 1.2 : 0.1);
    end_run(&runs[i]);
  }
}

static double peak_megabytes(void) {
  struct rusage usage;
  REQUIRE(getrusage(RUSAGE_SELF, &usage) == 0);
  return (double)usage.ru_maxrss / 1024;
}

/* The manual's bound, with samples that have filled many times over. It must be the first case, as
 * the peak never falls. */
static void bounded_memory(void) {
  const int32_t patterns = quick_or_long(2, 32);
  const double before = peak_megabytes();
  sarge_generator *generator = new_generator(9);
  OK(sarge_set_effort(generator, 8));
  for (int32_t process = 0; process < patterns; process++) {
    sarge_set_process(generator, process);
    train(generator, quick_or_long(3, 6), 1, no_masses, 150000);
  }
  CHECK_BETWEEN(peak_megabytes() - before, 2 * patterns, 3 * patterns + 20);
  sarge_destroy(generator);
}

/* Untaught, the variances are above 4. After its first fit alone, one run in two with 7 particles
 * has the antenna, and a variance of 2. */
static void many_particles(void) {
  static const int32_t sizes[] = {7, 8, 9, 12};
  for (int32_t i = 0; i < COUNT(sizes); i++) {
    sarge_generator *generator = new_generator(11);
    context("n = %d", sizes[i]);
    OK(sarge_set_effort(generator, 64));
    train(generator, sizes[i], 1, no_masses, sizes[i] <= 8 ? 3000 : 1800);
    sarge_freeze(generator);
    CHECK_BELOW(relative_variance(train(generator, sizes[i], 1, no_masses, 1000)),
                sizes[i] <= 8 ? 0.6 : 0.1);
    sarge_destroy(generator);
  }
}

/* The first pattern is used once, and then after many others. */
static void every_pattern_learns(void) {
  sarge_generator *generator = new_generator(12);
  for (int32_t process = 0; process <= 100; process++) {
    sarge_set_process(generator, process % 100);
    train(generator, 3, 1, no_masses, process == 0 ? 1 : 3);
  }
  train(generator, 3, 1, no_masses, 5000);
  CHECK_BELOW(relative_variance(train(generator, 3, 1, no_masses, 3000)), 0.1);
  sarge_destroy(generator);
}

TEST_MAIN(SLOW_CASE(bounded_memory), CASE(constant_integrand), CASE(changing_energy),
          CASE(collider_cuts), CASE(wrong_feedback_is_unbiased), CASE(one_outlier_spoils_no_fit),
          SLOW_CASE(wrong_hints_are_unbiased), CASE(zeros_and_sums), CASE(freezing), CASE(batches),
          SLOW_CASE(subprocesses), SLOW_CASE(many_particles), CASE(every_pattern_learns))
