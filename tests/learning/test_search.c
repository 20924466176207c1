/* The search finds peaks of which nothing is known, and flags what it cannot explain. */
#include "api/generator.h"
#include "model/reshaping.h"
#include "search/rational.h"
#include "toy.h"
#include "zoo.h"

#include <stdio.h>
#include <stdlib.h>

/* No value lies within 10,000 widths of the peak, which adds a thousandth to the nearest. */
static void a_rational_fit_finds_a_far_pole(void) {
  enum { VALUES = 48 };
  const double centre = 0.3371;
  const double width = 1e-6;
  double place[VALUES];
  double value[VALUES];
  sarge_pole pole[SARGE_MOST_SUPPORTS];
  for (int32_t i = 0; i < VALUES; i++) {
    place[i] = (i + 0.5) / VALUES;
    value[i] = 0.1 / (place[i] + 0.2) + 1e-8 / (square(place[i] - centre) + square(width));
  }
  const sarge_rational r = sarge_fit_rational(VALUES, place, value, value, 1e-13);
  CHECK_BELOW(r.error, 1e-13);
  int32_t found = 0;
  for (int32_t k = sarge_find_poles(&r, pole) - 1; k >= 0; k--) {
    found += fabs(pole[k].re - centre) < 0.1 * width && fabs(fabs(pole[k].im) / width - 1) < 0.1;
    found += fabs(pole[k].re + 0.2) < 1e-6 && fabs(pole[k].residue - 0.1) < 1e-6;
  }
  CHECK(found == 3);
}

typedef struct {
  double mass, width, share;
  double present; /* the share of the calls that have the peak; below 1, that is noise */
} bump;

static void feed_bump(sarge_generator *generator, int32_t calls, bump b) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    const double share = hidden_uniform() < b.present ? b.share / b.present : 0;
    OK(sarge_learn(generator, weight * (toy_slope(p) + share * toy_peak(p, 5, b.mass, b.width))));
  }
}

static void unknown_peaks_are_found(void) {
  int64_t state = 3;
  for (int32_t seed = 1; seed <= quick_or_long(4, 60); seed++) {
    const double mass = 0.1 + 0.8 * uniform(&state);
    const bump b = {mass, mass * pow(10, -5 - seed % 4), 0.02, 1};
    sarge_generator *generator = new_generator((uint64_t)seed);
    context("seed %d", seed);
    feed_bump(generator, 24000, b);
    CHECK(is_sound(toy_result_of(generator), 1.02));
    CHECK(toy_reports(generator, "particles 1,3: mass") && toy_reports(generator, "at all masses"));
    sarge_destroy(generator);
  }
}

/* The peak is in a tenth of the calls. So few events carry it that some runs end flagged. */
static void named_peaks_are_found_or_refuted(void) {
  const int32_t seeds = quick_or_long(3, 40);
  int32_t trusted = 0;
  for (int32_t seed = 1; seed <= seeds; seed++) {
    const bump b = {0.6, 0.6e-10, 0.1, 0.1};
    sarge_generator *generator = new_generator((uint64_t)seed);
    context("seed %d", seed);
    OK(sarge_add_peak(generator, b.mass, b.width));
    OK(sarge_add_peak(generator, 0.4, 1e-6));
    feed_bump(generator, 40000, b);
    CHECK(toy_reports(generator, "particles 1,3: mass 0.6,"));
    if (toy_result_of(generator).trust == SARGE_TRUSTED) {
      trusted++;
      CHECK(is_sound(toy_result_of(generator), 1.1));
      CHECK(toy_reports(generator, "named at 0.4 was not"));
    }
    sarge_destroy(generator);
  }
  CHECK(trusted >= 0.6 * seeds);
}

/* Each holds so little that a fit may draw none of its events. */
static void faint_peaks_keep_their_events(void) {
  for (int32_t seed = 1; seed <= quick_or_long(3, 40); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    for (int32_t i = 0; i < 40000; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      const double peaks = toy_peak(p, 3, 0.3, 1e-6) + toy_peak(p, 3, 0.7, 1e-6);
      OK(sarge_learn(generator, weight * (toy_slope(p) + 0.003 * peaks)));
    }
    context("seed %d", seed);
    CHECK(is_sound(toy_result_of(generator), 1.006));
    sarge_destroy(generator);
  }
}

static void an_isotropic_integrand_has_no_axis(void) {
  for (int32_t seed = 1; seed <= quick_or_long(2, 40); seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed);
    context("seed %d", seed);
    (void)run_specimen(generator, find_specimen(seed % 2 ? "dalitz" : "higgs_decay"), 20000);
    CHECK(toy_reports(generator, "beam axis  none found"));
    sarge_destroy(generator);
  }
}

static void a_peak_wakes_again(void) {
  sarge_generator *generator = new_generator(1);
  for (int32_t point = 0; point < 7; point++) {
    const bump b = {0.45, 1e-7, point % 2 ? 0 : 0.05, 1};
    context("point %d", point);
    sarge_clear_results(generator);
    feed_bump(generator, 16000, b);
    CHECK(is_sound(toy_result_of(generator), 1 + b.share));
  }
  sarge_destroy(generator);
}

/* A ridge in a quantity that is no set's mass. Neither a freeze nor a new job explains it. */
static void a_witness_stays(void) {
  sarge_generator *generator = new_generator(2);
  for (int32_t i = 0; i < 60000; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    const double ridge = breit_wigner(mass2(p, 3) + 0.5 * mass2(p, 5), 0.6, 1e-8);
    OK(sarge_learn(generator, weight * (toy_slope(p) + 0.1 * ridge)));
    if (i == 20000) {
      sarge_freeze(generator);
    } else if (i == 40000) {
      OK(sarge_save(generator, "witness.sarge"));
      OK(sarge_load(generator, "witness.sarge"));
      sarge_seed(generator, 3, 0);
      CHECK(remove("witness.sarge") == 0);
    } else if (i % 20000 == 19999) {
      CHECK(toy_result_of(generator).trust == SARGE_HEAVY_TAIL);
      CHECK(toy_reports(generator, "witness") && toy_reports(generator, "mass(1,3)"));
    }
  }
  sarge_destroy(generator);
}

static void the_kind_of_program_is_told(void) {
  static const char *const told[] = {"tiny weights were dropped", "W does not contain WT",
                                     "momenta give different W"};
  for (int32_t kind = 0; kind < COUNT(told); kind++) {
    sarge_generator *generator = new_generator(4);
    for (int32_t i = 0; i < 12000; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      const double factor = kind == 0   ? weight * (weight > 1e-6)
                            : kind == 1 ? 1
                                        : weight * hidden_uniform();
      OK(sarge_learn(generator, factor * toy_slope(p)));
    }
    context("%s", told[kind]);
    CHECK(toy_result_of(generator).trust == SARGE_UNCHECKED && toy_reports(generator, told[kind]));
    CHECK(toy_reports(generator, "SARGEPEAK(0D0,0D0)") == (kind == 2));
    OK(sarge_add_peak(generator, 0, 0));
    CHECK(toy_result_of(generator).trust == (kind < 2 ? SARGE_UNCHECKED : SARGE_TRUSTED));
    sarge_destroy(generator);
  }
}

static void a_freeze_hides_no_flag(void) {
  for (int32_t is_early = 0; is_early < 2; is_early++) {
    sarge_generator *generator = new_generator(5);
    toy_calls(generator, is_early ? 700 : 10000, 1);
    CHECK((toy_result_of(generator).trust == SARGE_TRUSTED) == !is_early);
    sarge_freeze(generator);
    sarge_clear_results(generator);
    for (int32_t i = 0; i < 5000; i++) {
      momentum p[3];
      double weight = 0;
      OK(sarge_event(generator, 3, is_early ? 1 : 1.5, no_masses, p[0], &weight));
      OK(sarge_learn(generator, weight * toy_slope(p)));
    }
    CHECK(toy_result_of(generator).trust == (is_early ? SARGE_STILL_LEARNING : SARGE_UNCHECKED));
    CHECK(toy_reports(generator, is_early ? "frozen before the search" : "frozen for another ET"));
    sarge_destroy(generator);
  }
}

static void calls_with_faint_peak(sarge_generator *generator, int32_t calls) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    OK(sarge_learn(generator, weight * (0.98 * toy_slope(p) + 0.02 * toy_peak(p, 6, 0.6, 1e-7))));
  }
}

/* After the search, the peak is made to look like a guess that has never carried anything. Its
 * events have left the sample by the time of the next fit, which drops it. */
static void a_dropped_peak_comes_back(void) {
  sarge_generator *generator = new_generator(1);
  calls_with_faint_peak(generator, 10000);
  sarge_learner *learner = generator->patterns.latest->learner;
  REQUIRE(learner->model->peaks > 0);
  for (sarge_peak *p = learner->model->peak; p < learner->model->peak + learner->model->peaks;
       p++) {
    *p = (sarge_peak){p->set, false, 10, p->centre, p->width, {1e-20, 1e-20}, 0};
  }
  free(learner->trees);
  learner->trees = NULL;
  learner->sample.size = 0;
  learner->schedule.next_fit = learner->schedule.calls + 2500;
  calls_with_faint_peak(generator, 20000);
  CHECK(toy_reports(generator, "particles 2,3: mass 0.6"));
  CHECK(is_sound(toy_result_of(generator), 1));
  sarge_destroy(generator);
}

/* While the model has a guess that lines take for the Z, they pass over the Z itself. */
static void any_guess_that_hides_a_peak_is_asked_for(void) {
  const sarge_resonance z = {91.19, 2.5};
  sarge_model *model = sarge_model_create(4, false);
  sarge_suspects *table = calloc(1, sizeof *table);
  REQUIRE(model != NULL && table != NULL);
  model->unit = 600;
  sarge_resonance guess = z;
  while (sarge_same_resonance(guess, z)) {
    const double mass = guess.mass / model->unit;
    model->peak[0] =
        (sarge_peak){.set = 3, .centre = mass * mass, .width = mass * guess.width / model->unit};
    table->count = 0;
    for (model->peaks = 1; model->peaks >= 0; model->peaks--) {
      sarge_review_peaks(table, model);
    }
    model->peaks = 0;
    sarge_inquiry inquiry;
    context("width %g", guess.width);
    CHECK(sarge_next_check(table, model, (sarge_search_gaps){false, false}, &inquiry));
    CHECK(!sarge_agenda_of(table).has_checks);
    guess.width *= 1.1;
  }
  free(table);
  free(model);
}

/* The set is full of faint peaks that probes have stood on. Losing one is a doubt on the result. */
static void a_guess_displaces_no_confirmed_peak(void) {
  sarge_model *model = sarge_model_create(3, false);
  REQUIRE(model != NULL);
  model->unit = 1;
  sarge_start_trees(model, false);
  sarge_peak peak = {.set = 3, .width = 1e-6, .confirmed = true};
  for (int32_t k = 1; k <= SARGE_MAX_FOUND_IN_SET; k++) {
    peak.centre = 0.1 * k;
    sarge_plant_peak(model, peak)->age = 1;
  }
  peak.centre = 0.9;
  peak.confirmed = false;
  CHECK(sarge_plant_peak(model, peak) == NULL && model->findings.displaced == 0);
  peak.confirmed = true;
  CHECK(sarge_plant_peak(model, peak) != NULL && model->findings.displaced > 0);
  free(model);
}

TEST_MAIN(CASE(a_dropped_peak_comes_back), CASE(a_guess_displaces_no_confirmed_peak),
          CASE(any_guess_that_hides_a_peak_is_asked_for), CASE(a_rational_fit_finds_a_far_pole),
          CASE(unknown_peaks_are_found), CASE(named_peaks_are_found_or_refuted),
          SLOW_CASE(faint_peaks_keep_their_events), CASE(an_isotropic_integrand_has_no_axis),
          SLOW_CASE(a_peak_wakes_again), CASE(a_witness_stays), CASE(the_kind_of_program_is_told),
          CASE(a_freeze_hides_no_flag))
