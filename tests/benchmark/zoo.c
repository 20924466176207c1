/* The zoo with feedback and no hint: variance, unweighting, and CPU time to a given error against
 * the plain RAMBO of the examples. Then how long a narrow peak takes to be found.
 *
 *   sarge_zoo          all that
 *   sarge_zoo hard     the integrands that are easy to miss, over many seeds
 *   sarge_zoo costly   those with correlations, after SARGECOST(1D-3)
 *   sarge_zoo curve    the masses of higgs_on_z call by call, for a picture
 *   sarge_zoo race     the error of w_pair against the time, if it took 1 ms, for a picture */
#include "zoo.h"
#include "efficiency.h"
#include "hard_zoo.h"
#include "observables.h"
#include "scenario.h"

#include <stdio.h>
#include <string.h>

void rambo_(int32_t *n, double *et, double *xm, double *p, double *wt);

enum { SEEDS = 5, WARM_UP = 30000, TIMED = 1000000 };
#define COST 1e-3

static double rambo_seconds(specimen z) {
  const double start = cpu_seconds();
  for (int32_t i = 0; i < TIMED / 2; i++) {
    own_collision c = z.hadrons ? draw_own_collision(z.et) : (own_collision){z.et, 0, 1};
    momentum p[8];
    rambo_(&z.n, &c.et, z.masses, p[0], &c.weight);
    boost_along_z(z.hadrons ? z.n : 0, c.rapidity, p);
    (void)z.integrand(p);
  }
  return cpu_seconds() - start;
}

static double kept_share(sarge_generator *generator, const specimen *z) {
  double share = 0;
  sarge_freeze(generator);
  for (int32_t i = 0; i < WARM_UP; i++) {
    momentum p[8];
    double kept = 0;
    OK(sarge_keep(generator, specimen_event(generator, z, p), &kept));
    share += kept != 0 ? 1.0 / WARM_UP : 0;
  }
  return share;
}

static void print_row(const specimen *z) {
  double variance[SEEDS];
  double kept[SEEDS];
  for (int32_t seed = 0; seed < SEEDS; seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed + 1);
    (void)run_specimen(generator, z, WARM_UP);
    variance[seed] = relative_variance(run_specimen(generator, z, WARM_UP));
    kept[seed] = kept_share(generator, z);
    sarge_destroy(generator);
  }
  double theirs = rambo_seconds(*z);
  const double start = cpu_seconds();
  sarge_generator *generator = new_generator(1);
  (void)run_specimen(generator, z, TIMED);
  double sigma = 0;
  double error = 0;
  int32_t trust = 0;
  OK(sarge_result(generator, &sigma, &error, &trust));
  sarge_destroy(generator);
  const double ours = cpu_seconds() - start;
  theirs += rambo_seconds(*z);
  const double gain = (z->flat + 1e-3) * theirs / ((TIMED * square(error / sigma) + 1e-3) * ours);
  printf("| %s | %d | %.3g | %.2g | %.0f%% | %.1f | %.2g |\n", z->name, z->n, z->flat,
         median_of(variance, SEEDS), 100 * median_of(kept, SEEDS), ours / theirs, gain);
  (void)fflush(stdout);
}

static void print_own_fractions(const specimen *z) {
  double variance[SEEDS];
  for (int32_t seed = 0; seed < SEEDS; seed++) {
    sarge_generator *generator = new_generator((uint64_t)seed + 1);
    (void)run_with_own_fractions(generator, z, WARM_UP);
    variance[seed] = relative_variance(run_with_own_fractions(generator, z, WARM_UP));
    sarge_destroy(generator);
  }
  printf("%s, with the caller's own fractions: variance %.2g\n", z->name,
         median_of(variance, SEEDS));
}

static void print_search(double mass, bool named) {
  enum { RUNS = 20 };
  double calls[RUNS];
  for (int32_t seed = 0; seed < RUNS; seed++) {
    calls[seed] = calls_to_find(mass, named, (uint64_t)seed + 1, TIMED);
  }
  const double median = median_of(calls, RUNS);
  printf("A narrow peak at %g GeV%s is found in %.0f calls, and at most %.0f, over %d seeds\n",
         mass, named ? ", named," : "", median, calls[RUNS - 1], RUNS);
}

static void print_curve(void) {
  const specimen *z = find_specimen("higgs_on_z");
  sarge_generator *generator = new_generator(1);
  for (int32_t call = 1; call <= 6000; call++) {
    momentum p[4];
    (void)specimen_event(generator, z, p);
    printf("%d %.4f\n", call, sqrt(mass2(p, 12)));
  }
  sarge_destroy(generator);
}

static void print_hard(void) {
  enum { RUNS = 8, CALLS = 100000 };
  printf("| integrand | N | variance | worst | flagged | wrong and trusted "
         "|\n|---|---|---|---|---|---|\n");
  for (const specimen *z = hard_zoo; z < hard_zoo + HARD_ZOO_SIZE; z++) {
    double variance[RUNS];
    int32_t flagged = 0;
    int32_t wrong = 0;
    for (int32_t seed = 0; seed < RUNS; seed++) {
      sarge_generator *generator = new_generator((uint64_t)seed + 11);
      double sigma = 0;
      double error = 0;
      int32_t trust = 0;
      (void)run_specimen(generator, z, CALLS / 2);
      variance[seed] = relative_variance(run_specimen(generator, z, CALLS / 2));
      OK(sarge_result(generator, &sigma, &error, &trust));
      flagged += trust != SARGE_TRUSTED;
      wrong += trust == SARGE_TRUSTED &&
               fabs(sigma - z->integral) > MOST_SIGMAS * hypot(error, z->error);
      sarge_destroy(generator);
    }
    const double median = median_of(variance, RUNS);
    printf("| %s | %d | %.2g | %.2g | %d | %d |\n", z->name, z->n, median, variance[RUNS - 1],
           flagged, wrong);
    (void)fflush(stdout);
  }
}

static void print_costly(void) {
  static const char *const names[] = {"forward",  "w_pair",  "higgs_on_z",
                                      "pp_w_jet", "pp_jets", "pp_hard_jet"};
  enum { CALLS = 150000 };
  printf("| integrand | variance | kept | us per call |\n|---|---|---|---|\n");
  for (int32_t i = 0; i < COUNT(names); i++) {
    const specimen *z = find_specimen(names[i]);
    sarge_generator *generator = new_generator(1);
    const double start = cpu_seconds();
    OK(sarge_set_cost(generator, COST));
    (void)run_specimen(generator, z, CALLS / 2);
    const double variance = relative_variance(run_specimen(generator, z, CALLS / 2));
    const double seconds = (cpu_seconds() - start) / CALLS;
    printf("| %s | %.2g | %.0f%% | %.0f |\n", z->name, variance, 100 * kept_share(generator, z),
           1e6 * seconds);
    (void)fflush(stdout);
    sarge_destroy(generator);
  }
}

/* Lines of: whether the cost is stated, the seconds, and the relative error. */
static void print_race(void) {
  const specimen *z = find_specimen("w_pair");
  for (int32_t stated = 0; stated < 2; stated++) {
    sarge_generator *generator = new_generator(1);
    const double start = cpu_seconds();
    OK(sarge_set_cost(generator, stated * COST));
    for (int32_t calls = 0, next = 8000; next < 400000; calls = next, next += next / 8) {
      double sigma = 0;
      double error = 0;
      int32_t trust = 0;
      (void)run_specimen(generator, z, next - calls);
      OK(sarge_result(generator, &sigma, &error, &trust));
      printf("%d %.1f %.3g\n", stated, cpu_seconds() - start + COST * next, error / sigma);
    }
    sarge_destroy(generator);
  }
}

static void print_all(void) {
  printf("| integrand | N | RAMBO's variance | variance | kept | time per call, over RAMBO's | "
         "gain in time |\n"
         "|---|---|---|---|---|---|---|\n");
  for (const specimen *z = zoo; z < zoo + ZOO_SIZE; z++) {
    print_row(z);
  }
  for (const specimen *z = zoo; z < zoo + ZOO_SIZE; z++) {
    if (z->hadrons) {
      print_own_fractions(z);
    }
  }
  print_search(125, false);
  print_search(140, true);
  print_search(140, false);
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    void (*run)(void);
  } modes[] = {{"", print_all},
               {"hard", print_hard},
               {"costly", print_costly},
               {"curve", print_curve},
               {"race", print_race}};
  for (int32_t i = 0; i < COUNT(modes); i++) {
    if (strcmp(argc > 1 ? argv[1] : "", modes[i].name) == 0) {
      modes[i].run();
      return 0;
    }
  }
  (void)fputs("usage: sarge_zoo [hard|costly|curve|race]\n", stderr);
  return 2;
}
