/* The caller's bins: each has a result under the rules of the total, and learning serves them all.
 */
#include "spectrum.h"
#include "zoo.h"

#include <stdio.h>
#include <stdlib.h>

static toy_result bin_of(sarge_generator *generator, int32_t histogram, int32_t bin) {
  toy_result r = {0, 0, -1};
  OK(sarge_bin(generator, histogram, bin, &r.sigma, &r.error, &r.trust));
  return r;
}

static void fill_spectrum(sarge_generator *generator, int32_t calls, double factor) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    const double w = factor * weight * spectrum_integrand(p);
    if (w != 0) {
      OK(sarge_fill(generator, 1, spectrum_bin(p), w));
      OK(sarge_learn(generator, w));
    }
  }
}

/* A bin's variance cannot be below about the number of bins. Without fills the last has 10,000. */
static void check_spectrum(sarge_generator *generator, double calls) {
  for (int32_t bin = 0; bin < SPECTRUM_BINS; bin++) {
    const toy_result r = bin_of(generator, 1, bin);
    context("bin %d: %g +- %g, ITRUST %d", bin, r.sigma, r.error, r.trust);
    CHECK(is_right(r, spectrum_in(bin)) && r.trust == SARGE_TRUSTED);
    CHECK_BELOW(square(r.error / r.sigma) * calls, 4 * SPECTRUM_BINS);
  }
  CHECK(is_sound(toy_result_of(generator), spectrum_above(0)));
}

static void every_bin_gets_events(void) {
  sarge_generator *generator = new_generator(1);
  fill_spectrum(generator, 100000, 1);
  check_spectrum(generator, 100000);
  CHECK(toy_reports(generator, "histogram 1 of report 1: 20 bins, 0 flagged"));
  sarge_freeze(generator);
  sarge_clear_results(generator);
  CHECK(bin_of(generator, 1, 3).sigma == 0);
  fill_spectrum(generator, 20000, 1);
  check_spectrum(generator, 20000);
  sarge_destroy(generator);
}

static void batches_fill_too(void) {
  enum { SIZE = 500 };
  static momentum p[SIZE][3];
  double weights[SIZE];
  double w[SIZE];
  int32_t bins[SIZE];
  sarge_generator *generator = new_generator(2);
  for (int32_t round = 0; round < 200; round++) {
    OK(sarge_batch(generator, SIZE, 3, 1, no_masses, p[0][0], weights));
    for (int32_t i = 0; i < SIZE; i++) {
      w[i] = weights[i] * spectrum_integrand(p[i]);
      bins[i] = spectrum_bin(p[i]);
    }
    CHECK(sarge_fill_batch(generator, SIZE, 1, bins, w) == SARGE_BAD_ARGUMENT);
    OK(sarge_learn_batch(generator, SIZE, 3, no_masses, p[0][0], weights, w));
    CHECK(sarge_fill_batch(generator, SIZE - 1, 1, bins, w) == SARGE_BAD_ARGUMENT);
    OK(sarge_fill_batch(generator, SIZE, 1, bins, w));
  }
  check_spectrum(generator, 200 * SIZE);
  sarge_destroy(generator);
}

static void processes_share_bins(void) {
  sarge_generator *generator = new_generator(3);
  for (int32_t k = 0; k < 2; k++) {
    sarge_set_process(generator, k);
    fill_spectrum(generator, 80000, 0.5 + k);
  }
  for (int32_t bin = 0; bin < SPECTRUM_BINS; bin++) {
    context("bin %d", bin);
    CHECK(is_sound(bin_of(generator, 1, bin), spectrum_in(bin)));
  }
  sarge_destroy(generator);
}

/* With flat events every call counts, so a bin is the plain mean of what each event gave it. */
static void counter_events_add_up_first(void) {
  sarge_generator *generator = new_generator(4);
  tally own = {0};
  OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
  for (int32_t i = 0; i < 5000; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    const double w = p[0][0] > 0 ? weight * toy_slope(p) : 0;
    const double large = 1e3 * hidden_uniform();
    OK(sarge_fill(generator, INT32_MIN, 0, w + large));
    OK(sarge_fill(generator, INT32_MAX, -7, -w));
    OK(sarge_fill(generator, INT32_MIN, 0, -large));
    if (i > 0) { /* counting starts after the first feedback */
      tally_add(&own, w);
    }
  }
  const toy_result r = bin_of(generator, INT32_MIN, 0);
  CHECK_RELATIVE(r.sigma, mean_of(own), 1e-9);
  CHECK_RELATIVE(r.error, error_of(own), 1e-3);
  CHECK(is_sound(r, 0.5) && is_sound(bin_of(generator, INT32_MAX, -7), -0.5));
  const toy_result never = bin_of(generator, INT32_MIN, 1);
  CHECK(never.sigma == 0 && never.trust == SARGE_TOO_FEW_EVENTS);
  CHECK(toy_result_of(generator).sigma == 0);
  sarge_destroy(generator);
}

static void a_resumed_run_is_the_unbroken_one(void) {
  sarge_generator *generator[2] = {new_generator(5), new_generator(5)};
  fill_spectrum(generator[0], 7001, 1);
  OK(sarge_save(generator[0], "bins.sarge"));
  OK(sarge_load(generator[1], "bins.sarge"));
  fill_spectrum(generator[0], 9000, 1);
  fill_spectrum(generator[1], 9000, 1);
  for (int32_t bin = 0; bin < SPECTRUM_BINS; bin++) {
    const toy_result r[2] = {bin_of(generator[0], 1, bin), bin_of(generator[1], 1, bin)};
    CHECK(r[0].sigma > 0 && r[0].sigma == r[1].sigma && r[0].error == r[1].error);
  }
  CHECK(remove("bins.sarge") == 0);
  sarge_destroy(generator[0]);
  sarge_destroy(generator[1]);
}

static void jobs_from_one_file_share_the_maximum(void) {
  double maximum[3];
  for (int32_t job = 0; job < 3; job++) {
    sarge_generator *generator = new_generator(7);
    OK(job > 0 ? sarge_load(generator, "maximum.sarge") : SARGE_OK);
    sarge_seed(generator, 7, (uint64_t)job);
    toy_calls(generator, 12000, 1);
    OK(sarge_keep_maximum(generator, &maximum[job]));
    OK(job == 0 ? sarge_save(generator, "maximum.sarge") : SARGE_OK);
    double kept = 0;
    for (int32_t tries = 0; tries < 100 && kept == 0; tries++) {
      OK(sarge_keep(generator, 0.5 * maximum[job], &kept));
    }
    CHECK(kept == maximum[job]);
    sarge_destroy(generator);
  }
  CHECK(maximum[1] > 1 && maximum[1] == maximum[2]);
  CHECK(remove("maximum.sarge") == 0);
}

static void the_file_has_every_bin(void) {
  sarge_generator *generator = new_generator(8);
  char line[256];
  int32_t rows = 0;
  fill_spectrum(generator, 3000, 1);
  CHECK(sarge_write_bins(generator, "no/such/folder") == SARGE_BAD_FILE);
  OK(sarge_write_bins(generator, "bins.txt"));
  FILE *file = fopen("bins.txt", "r");
  REQUIRE(file != NULL);
  while (fgets(line, sizeof line, file) != NULL) {
    double column[5];
    char *rest = line;
    for (int32_t k = 0; k < COUNT(column); k++) {
      column[k] = strtod(rest, &rest);
    }
    if (line[0] != '#') {
      const toy_result r = bin_of(generator, (int32_t)column[0], (int32_t)column[1]);
      CHECK_RELATIVE(column[2], r.sigma, 1e-9);
      CHECK_RELATIVE(column[3], r.error, 1e-3);
      CHECK(column[4] == r.trust && column[1] == rows++);
    }
  }
  CHECK(rows >= SPECTRUM_BINS - 1 && fclose(file) == 0 && remove("bins.txt") == 0);
  sarge_destroy(generator);
}

static void bad_fills(void) {
  sarge_generator *generator = new_generator(9);
  CHECK(sarge_fill(generator, 1, 1, 1) == SARGE_BAD_ARGUMENT);
  CHECK(strstr(sarge_message(generator), "no single event") != NULL);
  CHECK(bin_of(generator, 1, 1).sigma == 0);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(every_bin_gets_events), CASE(batches_fill_too), SLOW_CASE(processes_share_bins),
          CASE(counter_events_add_up_first), CASE(a_resumed_run_is_the_unbroken_one),
          CASE(jobs_from_one_file_share_the_maximum), CASE(the_file_has_every_bin), CASE(bad_fills))
