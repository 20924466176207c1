#include "zoo.h"

#include "observables.h"
#include "scenario.h"

#include <stdlib.h>

static double feed(sarge_generator *generator, double contribution) {
  OK(contribution != 0 ? sarge_learn(generator, contribution) : SARGE_OK);
  return contribution;
}

double specimen_event(sarge_generator *generator, const specimen *z, momentum *p) {
  double x[2];
  double weight = 0;
  OK(z->hadrons ? sarge_hadron_event(generator, z->n, z->et, z->masses, x, p[0], &weight)
                : sarge_event(generator, z->n, z->et, z->masses, p[0], &weight));
  return feed(generator, weight * z->integrand(p));
}

tally run_specimen(sarge_generator *generator, const specimen *z, int32_t calls) {
  tally t = {0};
  for (int32_t i = 0; i < calls; i++) {
    momentum p[8];
    tally_call(&t, generator, specimen_event(generator, z, p) / z->integral);
  }
  return t;
}

int32_t calls_to_find(double mass, bool named, uint64_t seed, int32_t most) {
  enum { BLOCK = 500 };
  const specimen *z = find_specimen("higgs_on_z");
  sarge_generator *generator = new_generator(seed);
  OK(named ? sarge_add_peak(generator, mass, 0.006) : SARGE_OK);
  int32_t calls = 0;
  for (int32_t on_peak = 0; on_peak < BLOCK / 10 && calls < most; calls += BLOCK) {
    on_peak = 0;
    for (int32_t i = 0; i < BLOCK; i++) {
      momentum p[4];
      double weight = 0;
      OK(sarge_event(generator, 4, z->et, z->masses, p[0], &weight));
      (void)feed(generator, weight * narrow_peak_on_z(p, mass));
      on_peak += fabs(sqrt(mass2(p, 12)) - mass) < 0.012;
    }
  }
  sarge_destroy(generator);
  return calls;
}

own_collision draw_own_collision(double roots) {
  const double tau = pow(1e-6, hidden_uniform());
  return (own_collision){roots * sqrt(tau), log(tau) * (hidden_uniform() - 0.5),
                         tau * log(1e-6) * log(tau)};
}

void boost_along_z(int32_t n, double rapidity, momentum *p) {
  for (int32_t i = 0; i < n; i++) {
    const double plus = (p[i][3] + p[i][2]) * exp(rapidity);
    const double minus = (p[i][3] - p[i][2]) * exp(-rapidity);
    p[i][2] = (plus - minus) / 2;
    p[i][3] = (plus + minus) / 2;
  }
}

tally run_with_own_fractions(sarge_generator *generator, const specimen *z, int32_t calls) {
  tally t = {0};
  for (int32_t i = 0; i < calls; i++) {
    const own_collision c = draw_own_collision(z->et);
    momentum p[8];
    double weight = 0;
    OK(sarge_event(generator, z->n, c.et, z->masses, p[0], &weight));
    boost_along_z(z->n, c.rapidity, p);
    tally_call(&t, generator, feed(generator, c.weight * weight * z->integrand(p)) / z->integral);
  }
  return t;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median_of(double *values, int32_t count) {
  qsort(values, (size_t)count, sizeof *values, ascending);
  return values[count / 2];
}
