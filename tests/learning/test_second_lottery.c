/* The programs of process_ticket.h, each beside the same program with flat events. Next to none may
 * be wrong and trusted. */
#include "observables.h"
#include "process_ticket.h"
#include "scenario.h"
#include "zoo.h"

#include <stdio.h>

typedef struct {
  const process_ticket *t;
  sarge_generator *generator;
  bool draws; /* its own variables come from sarge_draw */
  uint64_t random;
} player;

/* The fractions and their weight, for a program that makes them from u. */
static double own_fractions(const process_ticket *t, const double u[2], double x[2]) {
  x[0] = x[1] = 1;
  if (radiates(t)) {
    const double range = pow(1 - t->lowest, t->beta);
    x[0] = 1 - pow(u[0] * range, 1 / t->beta);
    return range * (1 + x[0] * x[0]) / 2;
  }
  if (t->family == PARTONS) {
    const double s = pow(t->lowest, u[0]);
    x[0] = pow(s, u[1]);
    x[1] = s / x[0];
    return s * log(t->lowest) * log(s);
  }
  return 1;
}

static double own_numbers(player *run, double u[2]) {
  const int32_t count = run->t->family == PARTONS ? 2 : run->t->variants > 1 || radiates(run->t);
  double weight = 1;
  for (int32_t k = 0; k < count; k++) {
    u[k] = ticket_uniform(&run->random);
  }
  OK(run->draws && count > 0 ? sarge_draw(run->generator, count, u, &weight) : SARGE_OK);
  return weight;
}

static double contribution(player *run) {
  const process_ticket *t = run->t;
  double u[2] = {0, 0};
  double x[2];
  double masses[PROCESS_PARTICLES] = {0};
  momentum given[PROCESS_PARTICLES];
  momentum p[PROCESS_PARTICLES];
  double weight = 0;
  double factor = own_numbers(run, u);
  factor *= own_fractions(t, u, x);
  const int32_t variant = (int32_t)(t->variants * u[0]);
  masses[t->order[0]] = masses[t->order[1]] = t->pair_mass[variant] * t->scale;
  OK(t->family == HADRON
         ? sarge_hadron_event(run->generator, t->n, t->scale, masses, x, given[0], &weight)
         : sarge_event(run->generator, t->n, sqrt(x[0] * x[1]) * t->scale, masses, given[0],
                       &weight));
  const double s = x[0] * x[1];
  if (s < t->lowest) {
    return 0;
  }
  factor *= has_partons(t) ? parton_density(t, log(x[0])) * parton_density(t, log(x[1])) / s : 1;
  for (int32_t i = 0; i < 4 * t->n; i++) {
    p[i / 4][i % 4] = given[t->order[i / 4]][i % 4] / t->scale;
  }
  boost_along_z(t->family == HADRON ? t->n : 0, log(x[1] / x[0]) / 2, p);
  return factor * weight / pow(s * square(t->scale), t->n - 2) * process_integrand(t, p, variant);
}

typedef struct {
  double sigma, error; /* over the true value */
  int32_t trust;
} verdict;

/* Flat events are judged as RAMBO's would be, by the program's own sum. */
static verdict play(player run, int32_t number, int32_t method, double truth) {
  verdict v = {0, 0, 0};
  tally own = {0};
  run.generator = new_generator((uint64_t)number);
  run.random = (uint64_t)number * UINT64_C(0x2545F4914F6CDD1D);
  OK(sarge_set_method(run.generator, method));
  for (int32_t i = 0; i < run.t->calls; i++) {
    const double w = contribution(&run) / truth;
    OK(sarge_learn(run.generator, w));
    tally_add(&own, w);
  }
  OK(sarge_result(run.generator, &v.sigma, &v.error, &v.trust));
  sarge_destroy(run.generator);
  return method == SARGE_METHOD_FLAT ? (verdict){mean_of(own), error_of(own), 0} : v;
}

static bool is_off(verdict v) { return !(fabs(v.sigma - 1) <= fmax(5 * v.error, 1e-3)); }

/* Returns the number of flagged tickets. */
static int32_t play_tickets(int32_t first, int32_t count, int32_t step, bool draws) {
  int32_t wrong = 0;
  int32_t harmed = 0;
  int32_t flagged = 0;
  int32_t flat_off = 0;
  tally pulls = {0};
  for (int32_t number = first; number < first + count * step; number += step) {
    process_ticket t = draw_process(number);
    const double truth = settle_process(&t);
    const verdict v = play((player){.t = &t, .draws = draws}, number, SARGE_METHOD_SELECT, truth);
    const bool flat_is_off = is_off(play((player){.t = &t}, number, SARGE_METHOD_FLAT, truth));
    flat_off += flat_is_off;
    if (v.trust != SARGE_TRUSTED) {
      flagged++;
    } else if (is_off(v)) {
      printf("WRONG %d: N = %d, %d calls; %.5f +- %.5f\n", number, t.n, t.calls, v.sigma, v.error);
      wrong++;
      harmed += !flat_is_off;
    } else {
      tally_add(&pulls, (v.sigma - 1) / hypot(v.error, 2e-5)); /* the quadrature's error */
    }
  }
  printf("of %d: %d wrong and trusted, %d flagged; flat events are off in %d\n", count, wrong,
         flagged, flat_off);
  REQUIRE(pulls.count > 0);
  printf("the other pulls: mean %.2f, width %.2f\n", mean_of(pulls), sqrt(variance_of(pulls)));
  CHECK(wrong <= count / 200 && harmed <= count / 600);
  return flagged;
}

/* A ring, and two arms. */
static void detectors(void) { (void)play_tickets(100 + TWO_ARMS, 2, 1, false); }

static void rings(void) { (void)play_tickets(100 + TAGGER, quick_or_long(3, 60), FAMILIES, false); }

static void as_they_are(void) { (void)play_tickets(100, quick_or_long(FAMILIES, 600), 1, false); }

/* The first five families have variables of their own. */
static void with_drawn_variables(void) {
  const int32_t count = quick_or_long(5, 600);
  CHECK(play_tickets(100, count, 1, true) <= (count + 2) / 3);
}

TEST_MAIN(CASE(detectors), SLOW_CASE(rings), SLOW_CASE(as_they_are),
          SLOW_CASE(with_drawn_variables))
