#include "scenario.h"

#include "api/generator.h"

#include "check.h"
#include "physics.h"
#include "results/booking.h"

#include <math.h>

double uniform(int64_t *state) { return park_miller(state); }

int32_t choose(int64_t *state, int32_t count) { return (int32_t)(uniform(state) * count); }

/* From 2^low to 2^high. */
static double any_size(int64_t *state, int32_t low, int32_t high) {
  const double mantissa = 1 + uniform(state);
  return ldexp(mantissa, low + choose(state, high - low));
}

static void random_masses(int64_t *state, scenario *s) {
  const int32_t kind = choose(state, 3);
  const double share = kind == 0   ? uniform(state)
                       : kind == 1 ? any_size(state, -60, 0)
                                   : 1 - any_size(state, -50, 0);
  const double zeros = uniform(state);
  double sum = 0;
  for (int32_t i = 0; i < s->n; i++) {
    s->masses[i] = uniform(state) < zeros ? 0 : any_size(state, -8, 0);
    sum += s->masses[i];
  }
  for (int32_t i = 0; i < s->n && sum > 0; i++) {
    s->masses[i] *= share * s->et / sum * (choose(state, 8) == 0 ? -1 : 1);
  }
}

void random_partons(int64_t *state, int32_t n, sarge_generator *generator) {
  static const int32_t codes[] = {21, 21, 21, 1, -1, 22};
  int32_t all[SARGE_MAX_PARTICLES + 2];
  do {
    const bool lepton_beams = choose(state, 2);
    for (int32_t i = 0; i < n + 2; i++) {
      all[i] = i < 2 && lepton_beams ? 11 : codes[choose(state, COUNT(codes))];
    }
  } while (sarge_set_partons(generator, n, all, all + 2) != SARGE_OK);
}

scenario random_scenario(int64_t *state, sarge_generator *generator) {
  static const int32_t methods[] = {0, 0, 0, 0, 1, 1, 2, 3};
  static const int32_t most_particles[] = {4, 6, 13, 99};
  scenario s = {.n = 2};
  s.n += choose(state, most_particles[choose(state, COUNT(most_particles))]);
  s.method = methods[choose(state, COUNT(methods))];
  s.et = any_size(state, -20, 20);
  const bool paper = s.method >= SARGE_METHOD_POLYTOPE;
  if (!paper && choose(state, 3) > 0) {
    random_masses(state, &s);
  }
  const double cut =
      choose(state, 2) ? any_size(state, -14, 1) : any_size(state, paper ? -49 : -70, 1);
  OK(sarge_set_method(generator, s.method));
  OK(sarge_set_cut(generator, paper || choose(state, 3) > 0 ? cut * s.et * s.et : 0));
  OK(sarge_set_effort(generator, choose(state, 4) == 0 ? 0 : 1 + choose(state, 70)));
  random_partons(state, s.n, generator);
  return s;
}

double peaked_integrand(int32_t n, double et, const double *p) {
  const double with_last = invariant(p, p + (ptrdiff_t)4 * (n - 1)) / et / et;
  return 1 / ((with_last + 0.01) * ((p[3] - p[2]) / et + 0.02));
}

sarge_generator *new_generator(uint64_t seed) {
  sarge_generator *generator = sarge_create(seed, 0);
  REQUIRE(generator != NULL);
  return generator;
}

tally train(sarge_generator *generator, int32_t n, double et, const double *masses,
            int32_t events) {
  double p[4 * SARGE_MAX_PARTICLES];
  tally t = {0};
  for (int32_t i = 0; i < events; i++) {
    double weight = 0;
    const sarge_status status = sarge_event(generator, n, et, masses, p, &weight);
    REQUIRE(status == SARGE_OK || status == SARGE_OUT_OF_RANGE);
    weight = weight < 1e300 ? weight * peaked_integrand(n, et, p) : 0;
    OK(sarge_learn(generator, weight));
    tally_call(&t, generator, fmin(weight, 1e100));
  }
  return t;
}

void tally_call(tally *t, const sarge_generator *generator, double contribution) {
  tally_add_controlled(t, contribution, sarge_control_of(&generator->patterns.last));
}

void tally_event(tally *t, sarge_generator *generator, int32_t n, const double *p,
                 double contribution) {
  sarge_ledger *ledger = &generator->patterns.ledger;
  const int64_t number = sarge_ledger_find(ledger, sarge_fingerprint(n, p));
  tally_add_controlled(t, contribution,
                       number >= 0 ? sarge_entry_at(ledger, number)->origin.control : 0);
}

bool was_probe(const sarge_generator *generator) { return generator->patterns.last.probe > 0; }
