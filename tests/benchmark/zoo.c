/* The zoo with feedback and no hint: variance, unweighting, and CPU time to a given error against
 * the plain RAMBO of the examples. Then how long a narrow peak takes to be found.
 *
 *   sarge_zoo [curve]    curve: instead, the masses of higgs_on_z call by call, for a picture */
#include "zoo.h"
#include "efficiency.h"
#include "observables.h"
#include "scenario.h"

#include <stdio.h>
#include <string.h>

void rambo_(int32_t *n, double *et, double *xm, double *p, double *wt);

enum { SEEDS = 5, WARM_UP = 30000, TIMED = 1000000 };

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

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "curve") == 0) {
    print_curve();
    return 0;
  }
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
  return 0;
}
