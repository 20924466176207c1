#include "ticket.h"

#include "observables.h"
#include "scenario.h"
#include "zoo.h"

#include <stdio.h>

#define PI (TWO_PI / 2)
/* Hadrons collide with at least this share of the collider's s. */
#define LEAST_TAU 0.2

static double between(int64_t *state, double low, double high) {
  return low * pow(high / low, uniform(state));
}

static uint32_t draw_set(int64_t *state, int32_t n) {
  uint32_t set = 0;
  while (__builtin_popcount(set) < 2 || __builtin_popcount(set) == n) {
    set = (uint32_t)choose(state, 1 << n);
  }
  return set;
}

static void draw_terms(ticket *t, int64_t *state, bool broad) {
  t->term[0].set = draw_set(state, t->n);
  t->term[0].mass = t->background == POLE ? between(state, 1e-3, 0.1) : between(state, 0.1, 0.5);
  t->term[0].width = between(state, 0.002, 0.01);
  t->term[0].share = 1;
  for (ticket_term *peak = t->term + 1; peak <= t->term + t->peaks; peak++) {
    peak->set = uniform(state) < 0.5 ? t->term[0].set : draw_set(state, t->n);
    peak->mass = between(state, 0.1, 0.85);
    const double narrow = between(state, t->named ? 1e-10 : 1e-8, 1e-3);
    peak->width = peak->mass * (broad ? 0.03 : narrow);
    peak->share = between(state, 0.01, 1);
    const double strength = 8 * uniform(state) - 4;
    const bool interferes = uniform(state) < 0.5 && !broad;
    peak->interference = interferes ? strength * sqrt(peak->width * peak->mass / peak->share) : 0;
  }
}

static void suit_habit(ticket *t) {
  const bool scans = t->habit == PEAK_COMES_AND_GOES || t->habit == MASS_SCAN;
  if (t->habit == MANY_PROCESSES) {
    t->peaks = 0;
    t->background = SMOOTH;
    t->forward = 0;
    t->n = 3;
    t->calls = 200000;
  } else if (scans || (t->habit >= RANDOM_PROCESSES && t->habit <= CLOSED_PROCESS)) {
    t->peaks = scans ? 1 : t->peaks;
    t->n = t->n < 4 ? t->n : 4;
    t->calls = scans ? 20000 : 150000;
  } else if (t->habit == DECAY_CHAIN || t->habit == HADRONS) { /* the frame moves */
    t->forward = 0;
    t->most_cosine = 1;
    t->calls += 20000;
  }
}

/* Only a function of the momenta shows a peak of which nothing is known. So peaks are named if
 * there is noise, or if ET varies. */
ticket draw_ticket(int32_t number, bool broad) {
  static const int32_t sizes[] = {3, 3, 4, 4, 4, 5, 5, 6};
  int64_t state = 1 + (int64_t)(((uint64_t)number * UINT64_C(0xD1342543DE82EF95)) >> 34);
  ticket t = {.number = number, .n = sizes[choose(&state, COUNT(sizes))]};
  t.scale = between(&state, 0.1, 1e6);
  t.background = (background_kind)choose(&state, BACKGROUNDS);
  t.peaks = (int32_t)(2.6 * uniform(&state) + 0.4);
  t.habit = uniform(&state) < 0.2 ? PLAIN : (habit_kind)choose(&state, HABITS);
  t.noise = uniform(&state) < 0.65 ? QUIET : (noise_kind)(1 + choose(&state, NOISES - 1));
  t.named = uniform(&state) < 0.3 || t.noise != QUIET || t.habit == VARYING_ET ||
            t.habit == LATE_FEEDBACK;
  t.most_cosine = uniform(&state) < 0.5 ? 1 : 0.3 + 0.69 * uniform(&state);
  t.forward = uniform(&state) < 0.6 ? 0 : between(&state, 1e-4, 1);
  t.calls = 20000 * (t.n - 1);
  t.batch = (int32_t)between(&state, 30, TICKET_BATCH);
  suit_habit(&t);
  draw_terms(&t, &state, broad);
  t.skips_zeros = uniform(&state) < 0.5 && t.habit != CLOSED_PROCESS;
  t.batch = t.skips_zeros && uniform(&state) < 0.2 && t.habit == BATCHES ? 1 : t.batch;
  return t;
}

static double shape_of_term(const ticket *t, int32_t k, double s) {
  const ticket_term *m = &t->term[k];
  if (k > 0 || t->background == BROAD_PEAK) {
    return breit_wigner(s, m->mass, m->width) *
           (1 + m->interference * (s - square(m->mass)) / (m->mass * m->width));
  }
  return t->background == SMOOTH ? s + square(m->mass) : s > square(m->mass) ? 1 / s : 0;
}

/* The flat density of x = s / ET^2 for k of n massless particles. x is a product of beta variables,
 * so this is the sum of the residues of its moments. */
static double flat_density(int32_t n, int32_t k, double x) {
  double sum = 0;
  double constant = 1;
  for (int32_t j = k; j < n; j++) {
    constant *= j * (j - 1);
  }
  for (int32_t pole = k - 1; pole < n; pole++) {
    double rest = constant * pow(x, pole - 1);
    double slope = -log(x);
    for (int32_t j = k - 1; j < n; j++) {
      for (int32_t twice = 0; j != pole && twice < 1 + (j >= k && j < n - 1); twice++) {
        rest /= j - pole;
        slope -= 1.0 / (j - pole);
      }
    }
    sum += pole >= k && pole < n - 1 ? rest * slope : rest;
  }
  return sum;
}

/* Of a term over flat events, by the tanh-sinh rule on each side of its mass. */
static double flat_mean(const ticket *t, int32_t k, double et) {
  enum { STEPS = 1600 };
  const double edge[3] = {0, fmin(square(t->term[k].mass / et), 1), 1};
  const double step = 6.2 / STEPS;
  double sum = 0;
  for (int32_t i = 0; i < 2 * STEPS; i++) {
    const double *side = &edge[i / STEPS];
    const double u = (i % STEPS + 0.5) * step - 3.1;
    const double v = PI / 2 * sinh(u);
    const double gap = (side[1] - side[0]) / (1 + exp(2 * fabs(v)));
    const double x = u < 0 ? side[0] + gap : side[1] - gap;
    if (x > side[0] && x < side[1]) {
      sum += shape_of_term(t, k, x * et * et) *
             flat_density(t->n, __builtin_popcount(t->term[k].set), x) * (side[1] - side[0]) * PI /
             4 * cosh(u) / square(cosh(v)) * step;
    }
  }
  return sum;
}

/* It has the mean 1 over all angles. */
static double angular_factor(const ticket *t, double cosine) {
  const double c = t->most_cosine;
  const double top = 1 + t->forward;
  return fabs(cosine) > c ? 0
         : t->forward > 0 ? (top - c) * (top + c) / c / square(top - cosine)
                          : 1 / c;
}

/* A peak has its share at the energy 1. */
void normalise_ticket(ticket *t, double lowest, double highest) {
  for (int32_t e = 0; e < (lowest < highest ? TICKET_ENERGIES : 1); e++) {
    double total = 0;
    t->energy[e] = lowest + (highest - lowest) * e / (TICKET_ENERGIES - 1);
    for (int32_t k = 0; k <= t->peaks; k++) {
      t->factor[e][k] = t->term[k].share / flat_mean(t, k, 1);
      total += t->factor[e][k] * flat_mean(t, k, t->energy[e]);
    }
    for (int32_t k = 0; k <= t->peaks; k++) {
      t->factor[e][k] /= total * exp(log_massless_volume(t->n, t->energy[e] * t->scale));
    }
  }
}

/* dx1 dx2 is -ln(tau) dtau, and the volume grows as tau^(n - 2). */
void normalise_for_hadrons(ticket *t) {
  enum { POINTS = 100 };
  double total = 0;
  normalise_ticket(t, 1, 1);
  for (int32_t i = 0; i < POINTS * (t->peaks + 1); i++) {
    const int32_t k = i / POINTS;
    const double tau = LEAST_TAU + (1 - LEAST_TAU) * (i % POINTS + 0.5) / POINTS;
    total -= t->factor[0][k] * flat_mean(t, k, sqrt(tau)) * pow(tau, t->n - 2) * log(tau) *
             (1 - LEAST_TAU) / POINTS;
  }
  for (int32_t k = 0; k <= t->peaks; k++) {
    t->factor[0][k] /= total * exp(log_massless_volume(t->n, t->scale));
  }
}

double ticket_integrand(const ticket *t, momentum *p, int32_t energy, int32_t process) {
  const uint32_t all = (1U << t->n) - 1;
  const double u = hidden_uniform();
  double f = 0;
  if (t->habit == HADRONS && mass2(p, all) < LEAST_TAU * square(t->scale)) {
    return 0;
  }
  for (int32_t k = 0; k <= t->peaks; k++) {
    const uint32_t moved = t->term[k].set << process % t->n;
    const double s = mass2(p, (moved | moved >> t->n) & all) / square(t->scale);
    f += t->factor[energy][k] * shape_of_term(t, k, s) *
         (k > 0 && t->noise == PEAK_IN_A_QUARTER ? 4 * (u < 0.25) : 1);
  }
  const double noise = t->noise == FACTOR  ? 0.1 + 2.7 * u * u
                       : t->noise == ZEROS ? 3 * (u < 1.0 / 3)
                                           : 1;
  return f * angular_factor(t, p[0][2] / p[0][3]) * noise;
}

const char *describe_ticket(const ticket *t) {
  static const char *const backgrounds[] = {"smooth", "a pole", "a broad peak"};
  static const char *const noises[] = {"no noise", "a random factor", "random zeros",
                                       "peaks in a quarter of the calls"};
  static const char *const habits[] = {"plain",
                                       "until trusted",
                                       "varying ET",
                                       "batches",
                                       "late feedback",
                                       "a decay chain",
                                       "hadrons",
                                       "random processes",
                                       "processes in blocks",
                                       "a closed process",
                                       "a peak comes and goes",
                                       "a mass scan",
                                       "a warm start",
                                       "an early freeze",
                                       "a stale state",
                                       "300 processes"};
  static char line[256];
  int32_t length =
      snprintf(line, sizeof line, "ticket %d: %s, N = %d, %s, %s, %s", t->number, habits[t->habit],
               t->n, backgrounds[t->background], noises[t->noise], t->named ? "named" : "unnamed");
  for (const ticket_term *peak = t->term + 1; peak <= t->term + t->peaks; peak++) {
    length += snprintf(line + length, sizeof line - (size_t)length, ", width %.0e with %.2f",
                       peak->width / peak->mass, peak->share);
  }
  return line;
}
