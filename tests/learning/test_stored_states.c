/* Files of formats 3 and 4 from the middle of a run. Each opens with the result that its release
 * gave, keeps that through a save in today's format, and goes on to the right value. */
#include "data.h"
#include "stored_runs.h"

static sarge_generator *open_stored(const char *name, double sigma, double error, int32_t trust) {
  char path[512];
  sarge_generator *generator = new_generator(7);
  context("%s", name);
  (void)snprintf(path, sizeof path, TEST_DATA_DIRECTORY "/%s.sarge", name);
  for (int32_t round = 0; round < 2; round++) {
    OK(sarge_load(generator, round == 0 ? path : "stored.sarge"));
    const toy_result r = toy_result_of(generator);
    CHECK_RELATIVE(r.sigma, sigma, 1e-13);
    CHECK_RELATIVE(r.error, error, 1e-10);
    CHECK(r.trust == trust);
    OK(sarge_save(generator, "stored.sarge"));
  }
  CHECK(remove("stored.sarge") == 0);
  return generator;
}

static void finish(sarge_generator *generator) {
  CHECK(is_sound(toy_result_of(generator), 1));
  sarge_destroy(generator);
}

/* After 40,000 calls. Its release had the variance 0.0039 with it. */
static void frozen(void) {
  sarge_generator *generator =
      open_stored("version4_frozen", 0.99959805048402739, 0.0005254469311039131, SARGE_TRUSTED);
  sarge_clear_results(generator);
  stored_calls(generator, 20000, stored_peak, false);
  CHECK_BELOW(20000 * square(toy_result_of(generator).error), 1.3 * 0.0039);
  CHECK(toy_reports(generator, "at all masses, on 12 lines"));
  finish(generator);
}

static void in_the_middle_of_a_search(void) {
  sarge_generator *generator = open_stored("version4_searching", 1.0229484248720104,
                                           0.032057954938997428, SARGE_STILL_LEARNING);
  stored_calls(generator, 12000, stored_peak, false);
  CHECK(toy_reports(generator, "particles 1,3: mass 0.6,"));
  finish(generator);
}

static void with_a_witness(void) {
  sarge_generator *generator = open_stored("version4_witness", 0.99984829003251086,
                                           0.00036615366250224797, SARGE_HEAVY_TAIL);
  CHECK(toy_reports(generator, "witness    6e+07 times the mean"));
  sarge_destroy(generator);
}

static void with_bins(void) {
  sarge_generator *generator =
      open_stored("version4_bins", 1.0088160725617656, 0.022166659493559421, SARGE_TRUSTED);
  toy_result bin;
  OK(sarge_bin(generator, 1, 1, &bin.sigma, &bin.error, &bin.trust));
  CHECK_RELATIVE(bin.sigma, 0.50745013040146258, 1e-13);
  CHECK_RELATIVE(bin.error, 0.020944689957246364, 1e-10);
  stored_calls(generator, 8000, toy_slope, true);
  OK(sarge_bin(generator, 1, 1, &bin.sigma, &bin.error, &bin.trust));
  CHECK(is_sound(bin, 0.5));
  finish(generator);
}

static void with_parts(void) {
  sarge_generator *generator =
      open_stored("version4_parts", 1.0293288659498341, 0.035184587141916024, SARGE_STILL_LEARNING);
  stored_chains(generator, 12000);
  finish(generator);
}

static void with_feedback_still_due(void) {
  static stored_batch due;
  sarge_generator *generator =
      open_stored("version4_due", 1.0464258304777729, 0.042327504303482179, SARGE_STILL_LEARNING);
  FILE *file = open_data("version4_due.txt");
  for (int32_t i = 0; i < STORED_BATCH; i++) {
    due.weights[i] = next_number(file);
    for (int32_t k = 0; k < 12; k++) {
      due.p[i][k / 4][k % 4] = next_number(file);
    }
  }
  REQUIRE(fclose(file) == 0);
  stored_pipeline(generator, 120, &due);
  finish(generator);
}

/* Its release made no search, so that is made now. */
static void format_3_goes_on_learning(void) {
  sarge_generator *generator = open_stored("version3_learning", 0.99899743358473336,
                                           0.0024786771464029673, SARGE_STILL_LEARNING);
  stored_calls(generator, 12000, toy_slope, false);
  CHECK(toy_reports(generator, "at all masses"));
  finish(generator);
}

TEST_MAIN(CASE(frozen), CASE(in_the_middle_of_a_search), CASE(with_a_witness), CASE(with_bins),
          CASE(with_parts), CASE(with_feedback_still_due), CASE(format_3_goes_on_learning))
