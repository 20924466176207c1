/* The paper's numbers: acceptances, cross sections and variances. */
#include "physics.h"
#include "process_run.h"
#include "scenario.h"

#include <string.h>

typedef struct {
  token process, generator;
  double et, tau, sigma, generated, accepted;
} printed;

static bool next_printed(FILE *file, printed *row) {
  if (!next_token(file, &row->process)) {
    return false;
  }
  row->et = next_number(file);
  row->tau = next_number(file);
  REQUIRE(next_token(file, &row->generator));
  row->sigma = next_number(file);
  row->generated = next_number(file);
  row->accepted = next_number(file);
  (void)next_number(file); /* seconds */
  return true;
}

static bool is_row(const printed *row, const char *process, double tau) {
  return strcmp(row->process.text, process) == 0 && row->tau == tau;
}

/* With a `host` state, flat events come from RAMBO's own recipe. */
static tally acceptance(int32_t method, int32_t n, double tau, int32_t events, int64_t *host) {
  const double s0 = 2 * tau / (n * (n - 1));
  sarge_generator *generator = new_generator(1);
  sarge_set_random(generator, host ? park_miller : NULL, host);
  tally t = {0};
  OK(sarge_set_method(generator, method));
  OK(sarge_set_cut(generator, s0));
  for (int32_t made = 0; made < events; made += 100) {
    double p[100 * 20];
    double weights[100];
    OK(sarge_batch(generator, 100, n, 1, no_masses, p, weights));
    for (ptrdiff_t i = 0; i < 100; i++) {
      tally_add(&t, smallest_invariant(n, p + 4 * i * n, false) >= s0);
    }
  }
  sarge_destroy(generator);
  return t;
}

static void acceptances(void) {
  FILE *file = open_data("paper_tables.txt");
  double chi2 = 0;
  int32_t rows = 0;
  for (printed row; next_printed(file, &row);) {
    const int32_t n = qcd_find(row.process.text)->n;
    const bool flat = strcmp(row.generator.text, "rambo") == 0;
    const int32_t method = flat ? SARGE_METHOD_FLAT : SARGE_METHOD_POLYTOPE;
    const double share = row.accepted / row.generated;
    const double error = sqrt(share * (1 - share) / row.generated);
    const double deviation =
        pull(acceptance(method, n, row.tau, quick_or_long(50000, 10000000), NULL), share, error);
    context("%s, tau = %g, %s", row.process.text, row.tau, row.generator.text);
    if (is_row(&row, "qqgg", 0.01)) { /* printed for another tau: see docs/validation.md */
      CHECK(fabs(deviation) > 10);
    } else {
      CHECK_NEAR(deviation, 0, MOST_SIGMAS);
      chi2 += deviation * deviation;
      rows++;
    }
  }
  CHECK(rows == 51);
  printf("chi^2 = %.1f for %d acceptances\n", chi2, rows);
  /* The paper gives 0.893 +- 0.001. */
  const tally kept = acceptance(SARGE_METHOD_FLAT, 5, 0.01, 4000000, NULL);
  printf("flat events keep %.4f +- %.4f of five-particle phase space\n", mean_of(kept),
         error_of(kept));
  CHECK_NEAR(pull(kept, 0.893, 0.001), 0, 2.5);
  /* RAMBO's recipe, which the reference events pin down, is the sharper yardstick. */
  int64_t state = 1;
  const tally recipe =
      acceptance(SARGE_METHOD_FLAT, 5, 0.01, quick_or_long(100000, 20000000), &state);
  CHECK_SAME_MEAN(kept, recipe);
}

static tally paper_run(reference row, int32_t method, int32_t events) {
  process_run run = start_run(row, 7);
  give_cut(&run);
  give_partons(&run);
  OK(sarge_set_method(run.generator, method));
  const tally t = integrate(&run, events, false);
  end_run(&run);
  return t;
}

/* The printed values are sigma sqrt(s), without the symmetry factor of identical quarks. */
static void compare_with_printed(const reference *ours, double sigma, double *chi2) {
  FILE *file = open_data("paper_tables.txt");
  for (printed row; next_printed(file, &row);) {
    if (is_row(&row, ours->process.text, ours->tau)) {
      const double ratio =
          row.sigma / (sigma * row.et * (strncmp(row.process.text, "qqqq", 4) == 0 ? 4 : 1));
      const double known = is_row(&row, "qqggg", 0.5) ? 0.1 : is_row(&row, "qqgg", 0.01) ? 2.05 : 1;
      CHECK_RELATIVE(ratio, known, MOST_SIGMAS * 0.03);
      *chi2 += known == 1 ? pow((ratio - 1) / 0.03, 2) : 0;
    }
  }
}

static void each_paper_row(void (*check)(reference row, double *chi2), double *chi2) {
  FILE *file = open_data("cross_sections.txt");
  reference row;
  for (int32_t i = 0; i < 28; i++) {
    REQUIRE(next_reference(file, &row));
    context("%s, tau = %g", row.process.text, row.tau);
    check(row, chi2);
  }
  (void)fclose(file);
}

/* A first run tells how many events make our error small beside the paper's 3%. */
static void check_default(reference row, double *chi2) {
  const double variance = relative_variance(paper_run(row, SARGE_METHOD_SELECT, 2000));
  const int32_t for_error = (int32_t)(fmin(variance, 30) / (0.012 * 0.012));
  const tally t = paper_run(row, SARGE_METHOD_SELECT, quick_or_long(3000, 300000) + for_error);
  CHECK_NEAR(reference_pull(&row, t), 0, MOST_SIGMAS);
  compare_with_printed(&row, mean_of(t), chi2);
}

static void cross_sections(void) {
  double chi2 = 0;
  each_paper_row(check_default, &chi2);
  printf("chi^2 = %.1f for 49 printed cross sections\n", chi2);
  CHECK_BELOW(chi2, 49 + MOST_SIGMAS * sqrt(2 * 49));
}

/* The error of a variance comes from the scatter of 25 runs. The reference variances state no
 * error; they come from samples that give sigma to the stated error, and are allowed 4 times it. */
static void check_polytope(reference row, double *chi2) {
  const int32_t events = (int32_t)(row.paper_variance * quick_or_long(40, 4000));
  process_run run = start_run(row, 8);
  tally sigma = {0};
  tally variance = {0};
  give_cut(&run);
  OK(sarge_set_method(run.generator, SARGE_METHOD_POLYTOPE));
  for (int32_t i = 0; i < 25; i++) {
    const tally t = integrate(&run, events, false);
    tally_add(&sigma, mean_of(t));
    tally_add(&variance, t.squares / t.count / (row.sigma * row.sigma) - 1);
  }
  CHECK_NEAR(reference_pull(&row, sigma), 0, MOST_SIGMAS);
  const double deviation =
      pull(variance, row.paper_variance, 4 * row.relative_error * (1 + row.paper_variance));
  CHECK_NEAR(deviation, 0, MOST_SIGMAS);
  *chi2 += deviation * deviation;
  end_run(&run);
}

static void polytope_variances(void) {
  double chi2 = 0;
  each_paper_row(check_polytope, &chi2);
  printf("chi^2 = %.1f for 28 variances\n", chi2);
}

static void basic_method(void) {
  const reference row = find_reference("qqgg", 0.05);
  const tally t = paper_run(row, SARGE_METHOD_BASIC, quick_or_long(500000, 20000000));
  CHECK_NEAR(reference_pull(&row, t), 0, MOST_SIGMAS);
}

TEST_MAIN(CASE(acceptances), SLOW_CASE(cross_sections), CASE(polytope_variances),
          CASE(basic_method))
