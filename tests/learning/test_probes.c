/* Probes find what drawn events miss, and do no harm. */
#include "api/generator.h"
#include "hard_zoo.h"
#include "observables.h"
#include "scenario.h"

#include <string.h>

typedef struct {
  double sigma, error, variance;
  int32_t trust;
} outcome;

static outcome outcome_of(sarge_generator *generator, tally last) {
  outcome o = {.variance = relative_variance(last)};
  OK(sarge_result(generator, &o.sigma, &o.error, &o.trust));
  sarge_destroy(generator);
  return o;
}

static outcome run_hard(const specimen *z, uint64_t seed, int32_t calls) {
  sarge_generator *generator = new_generator(seed);
  context("%s, seed %d", z->name, (int)seed);
  (void)run_specimen(generator, z, calls / 2);
  return outcome_of(generator, run_specimen(generator, z, calls / 2));
}

static void check_outcome(const specimen *z, outcome o) {
  CHECK_NEAR(o.sigma, z->integral, MOST_SIGMAS * hypot(o.error, z->error));
  CHECK(o.trust == SARGE_TRUSTED);
  CHECK_BELOW(o.variance, z->bound);
}

/* For those with up to three particles at a fixed energy, or else for the others. */
static void check_hard_zoo(bool small, int32_t calls) {
  for (const specimen *z = hard_zoo; z < hard_zoo + HARD_ZOO_SIZE; z++) {
    if ((z->n + z->hadrons <= 3) == small) {
      check_outcome(z, run_hard(z, 1, calls));
    }
  }
}

static void small_ones_miss_nothing(void) { check_hard_zoo(true, quick_or_long(60000, 100000)); }
static void others_miss_nothing(void) { check_hard_zoo(false, 100000); }

/* The tops' tails hide this Higgs boson in most events, and the program's mass is 0.2 GeV off. */
static double hidden_higgs(momentum *p) {
  const double tops = breit_wigner(mass2(p, 13), 173, 1.49) * breit_wigner(mass2(p, 50), 173, 1.49);
  return breit_wigner(mass2(p, 12), 80.419, 2.05) * breit_wigner(mass2(p, 48), 80.419, 2.05) *
         (tops + 7e-8 * breit_wigner(mass2(p, 3), 125.2, 0.006));
}

static void found_before_trusted(void) {
  specimen z = *find_hard_specimen("faint_six");
  z.integrand = hidden_higgs;
  for (int32_t seed = 1; seed <= quick_or_long(1, 8); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    outcome o = {.trust = SARGE_STILL_LEARNING};
    for (int32_t calls = 0; calls < 60000 && o.trust != SARGE_TRUSTED; calls += 500) {
      (void)run_specimen(generator, &z, 500);
      OK(sarge_result(generator, &o.sigma, &o.error, &o.trust));
    }
    context("seed %d", seed);
    CHECK(strstr(sarge_report_text(generator), "particles 1,2: mass 125.") != NULL);
    sarge_destroy(generator);
  }
}

/* False if no probe confirms a peak in that set within 10,000 calls, as drawn events found it
 * first. `window` grows to hold what they confirm, since that may be a wide guess at the peak. */
static bool runs_until_peak_is_taken(sarge_generator *generator, const specimen *z, uint32_t set,
                                     double *window) {
  bool was_confirmed = false;
  (void)run_specimen(generator, z, 100);
  const sarge_suspects *table = &generator->patterns.pattern[0]->learner->search.suspects;
  for (int32_t calls = 0;
       calls < 10000 && !(was_confirmed && sarge_count_confirmed_rows(table) == 0); calls++) {
    (void)run_specimen(generator, z, 1);
    for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
      const sarge_set_peak *peak = &row->of.peak.at;
      if (row->kind == SARGE_PEAK && row->status == SARGE_CONFIRMED && peak->set == set) {
        was_confirmed = was_confirmed || fabs(peak->resonance.mass - 135) < 0.01;
        *window = fmin(fmax(*window, 3 * peak->resonance.width), 0.5);
      }
    }
  }
  return was_confirmed;
}

/* Scouts would find a peak at a likely mass first. */
static double faint_scalar(momentum *p) {
  return breit_wigner(mass2(p, 5), 173, 1.49) * breit_wigner(mass2(p, 10), 173, 1.49) +
         7e-08 * breit_wigner(mass2(p, 12), 135, 0.006);
}

/* The trees give a sixth of the next 600 drawn events to what probes have found. If far
 * fewer land there, a later fit may see none, and drop the peak for good. */
static void a_found_peak_gets_events(void) {
  specimen moved = *find_hard_specimen("faint_higgs");
  moved.integrand = faint_scalar;
  const specimen *z = &moved;
  int32_t found_by_probes = 0;
  for (int32_t seed = 1; seed <= quick_or_long(4, 100); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    int32_t hits = 0;
    double window = 0.03;
    const bool by_probes = runs_until_peak_is_taken(generator, z, 12, &window);
    for (int32_t drawn = 0; drawn < 600;) {
      momentum p[4];
      const bool is_drawn = specimen_event(generator, z, p) > 0 && !was_probe(generator);
      drawn += is_drawn;
      hits += is_drawn && fabs(sqrt(mass2(p, 12)) - 135) < window;
    }
    context("seed %d", seed);
    CHECK_BETWEEN(hits, by_probes ? 30 : 0, 600);
    found_by_probes += by_probes;
    (void)run_specimen(generator, z, 10000);
    const char *report = sarge_report_text(generator);
    CHECK(strstr(report, "3,4: mass 135") != NULL || strstr(report, "3,4: mass 134.99") != NULL);
    sarge_destroy(generator);
  }
  CHECK(found_by_probes >= quick_or_long(2, 75));
}

/* The caller's x1 and x2 are noise, so no particles are known to be alike. Drawn events find one of
 * the three pairings of the jets, and few energies pass the cut. */
static void all_pairings_under_noise(void) {
  const specimen *z = find_hard_specimen("pp_stops_ht");
  const int32_t seeds = quick_or_long(1, 12);
  int32_t right = 0;
  for (int32_t seed = 1; seed <= seeds; seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    OK(sarge_set_cost(generator, 3e-6));
    const outcome o = outcome_of(generator, run_with_own_fractions(generator, z, 200000));
    const bool is_right = fabs(o.sigma - z->integral) < MOST_SIGMAS * hypot(o.error, z->error);
    context("seed %d", seed);
    CHECK(is_right || o.trust != SARGE_TRUSTED);
    right += is_right;
  }
  CHECK(4 * right >= 3 * seeds);
}

/* Particles 2 and 3 are alike in the first cascade, but not in the second, which is a sixth. */
static double mostly_alike(momentum *p) {
  return breit_wigner(mass2(p, 7), 700, 0.5) * breit_wigner(mass2(p, 6), 420, 0.3) +
         0.2 * breit_wigner(mass2(p, 11), 700, 0.5) * breit_wigner(mass2(p, 10), 420, 0.3);
}

/* Taking them for alike would halve the second cascade's events, and so add a sixth or more. */
static void a_likeness_must_be_whole(void) {
  const specimen z = {.name = "mostly_alike",
                      .n = 4,
                      .et = 1500,
                      .masses = {100},
                      .integrand = mostly_alike,
                      .integral = 1};
  const int32_t seeds = quick_or_long(1, 40);
  int32_t fooled = 0;
  for (int32_t seed = 1; seed <= seeds; seed++) {
    fooled += run_hard(&z, (uint64_t)seed, 40000).variance > 1.0 / 6;
  }
  CHECK_BELOW(fooled, 0.06 * seeds);
}

/* faint_higgs in TeV and in another order, with the faint peak named and a little off. */
static double faint_in_tev(momentum *p) {
  static const int32_t from[4] = {2, 0, 3, 1};
  momentum own[4];
  for (int32_t i = 0; i < 16; i++) {
    own[i / 4][i % 4] = 1000 * p[from[i / 4]][i % 4];
  }
  return find_hard_specimen("faint_higgs")->integrand(own) * 1e12;
}

static void named_in_other_units(void) {
  specimen z = *find_hard_specimen("faint_higgs");
  z.integrand = faint_in_tev;
  z.et = 0.6;
  memcpy(z.masses, (double[4]){0.080419, 0.0047, 0.080419, 0.0047}, sizeof(double[4]));
  sarge_generator *generator = new_generator(2);
  OK(sarge_add_peak(generator, 0.12505, 0));
  (void)run_specimen(generator, &z, 20000);
  check_outcome(&z, outcome_of(generator, run_specimen(generator, &z, 20000)));
}

/* Feedback comes in batches of a thousand, and one batch late. */
static void run_a_batch_ahead(uint64_t seed) {
  enum { SIZE = 1000, BATCHES = 50 };
  static momentum p[2][SIZE][4];
  static double weights[2][SIZE];
  double contributions[SIZE];
  const specimen *z = find_hard_specimen("faint_higgs");
  sarge_generator *generator = new_generator(seed);
  tally last = {0};
  context("seed %d", (int)seed);
  OK(sarge_batch(generator, SIZE, 4, z->et, z->masses, p[0][0][0], weights[0]));
  for (int32_t batch = 0, k = 0; batch < BATCHES; batch++, k = 1 - k) {
    OK(sarge_batch(generator, SIZE, 4, z->et, z->masses, p[1 - k][0][0], weights[1 - k]));
    last = batch == BATCHES / 2 ? (tally){0} : last;
    for (int32_t i = 0; i < SIZE; i++) {
      contributions[i] = weights[k][i] * z->integrand(p[k][i]);
      tally_event(&last, generator, 4, p[k][i][0], contributions[i]);
    }
    OK(sarge_learn_batch(generator, SIZE, 4, z->masses, p[k][0][0], weights[k], contributions));
  }
  check_outcome(z, outcome_of(generator, last));
}

/* After a fit, a batch of the old target is still to come. If the watch took its variance for that
 * of the new one, every fourth run would start anew, and its second half would be full of probes.
 */
static void late_feedback(void) {
  for (int32_t seed = 3; seed <= quick_or_long(3, 14); seed++) {
    run_a_batch_ahead((uint64_t)seed);
  }
}

/* With changing energies and masses too, a probe is a valid event, and the sum stays the volume. */
static void probes_are_valid_events(void) {
  int64_t state = 5;
  for (int32_t n = 3; n <= 6; n++) {
    sarge_generator *generator = new_generator(4);
    tally t = {0};
    int32_t probes = 0;
    for (int32_t i = 0; i < 6000; i++) {
      const double et = n % 2 ? 400 + 200 * uniform(&state) : 500;
      const double masses[6] = {n == 3 ? 30 * uniform(&state) : 0};
      momentum p[6];
      double weight = 0;
      double kept = 0;
      OK(sarge_event(generator, n, et, masses, p[0], &weight));
      REQUIRE(weight > 0 && kinematic_error(n, et, masses, p[0]) < 1e-14);
      weight /= n == 3 ? phase_space_volume(n, et, masses) : exp(log_massless_volume(n, et));
      tally_add(&t, weight);
      probes += was_probe(generator);
      OK(sarge_learn(generator, weight * (1 + mass2(p, 3) / (et * et))));
      OK(sarge_keep(generator, weight, &kept));
      REQUIRE(!was_probe(generator) || kept == 0);
    }
    context("n = %d", n);
    CHECK_MEAN(t, 1);
    CHECK_BETWEEN(probes, 10, 0.75 * 6000);
    sarge_destroy(generator);
  }
}

/* The first round of probes is under way in calls 384 to 447, and their number there is binomial.
 */
static void jobs_probe_independently(void) {
  enum { JOBS = 64, FIRST = 384, CALLS = 64 };
  const specimen *z = find_specimen("z_return");
  tally counts = {0};
  for (uint64_t seed = 0; seed < JOBS; seed++) {
    sarge_generator *generator = new_generator(seed);
    int32_t probes = 0;
    for (int32_t i = 0; i < FIRST + CALLS; i++) {
      momentum p[3];
      double weight = 0;
      OK(sarge_event(generator, 3, z->et, z->masses, p[0], &weight));
      OK(sarge_learn(generator, weight * z->integrand(p)));
      probes += i >= FIRST && was_probe(generator);
    }
    tally_add(&counts, probes);
    sarge_destroy(generator);
  }
  CHECK_MEAN(counts, CALLS * 0.3);
  CHECK_NEAR(variance_of(counts) / (CALLS * 0.3 * 0.7), 1, MOST_SIGMAS * sqrt(2.0 / JOBS));
}

static void trusted_after_5000_calls(void) {
  static const char *const names[] = {"muon_decay", "four_tops", "photons", "constant"};
  for (int32_t i = 0; i < COUNT(names); i++) {
    CHECK(run_hard(find_specimen(names[i]), 5, 5000).trust == SARGE_TRUSTED);
  }
  for (uint64_t seed = 1; seed <= 20; seed++) {
    CHECK(run_hard(find_specimen("constant"), seed, 5000).trust == SARGE_TRUSTED);
  }
}

TEST_MAIN(CASE(small_ones_miss_nothing), SLOW_CASE(others_miss_nothing),
          SLOW_CASE(found_before_trusted), SLOW_CASE(a_found_peak_gets_events),
          SLOW_CASE(all_pairings_under_noise), CASE(a_likeness_must_be_whole),
          CASE(named_in_other_units), SLOW_CASE(late_feedback), CASE(probes_are_valid_events),
          CASE(jobs_probe_independently), CASE(trusted_after_5000_calls))
