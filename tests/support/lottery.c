#include "lottery.h"

#include "scenario.h"
#include "zoo.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The quadrature behind a ticket is good to this. */
#define TOLERANCE 1e-3

typedef struct {
  ticket t;
  sarge_generator *generator;
  lottery_outcome outcome;
} player;

/* Returns whether the result is wrong and trusted. */
static bool lies(player *run) {
  lottery_outcome *o = &run->outcome;
  OK(sarge_result(run->generator, &o->sigma, &o->error, &o->trust));
  return o->trust == SARGE_TRUSTED && fabs(o->sigma - 1) > fmax(5 * o->error, TOLERANCE);
}

static void name_peaks(player *run) {
  const ticket *t = &run->t;
  if (t->named && t->peaks == 0) { /* the scoreboard's other side may be too old to accept this */
    (void)sarge_add_peak(run->generator, 0, 0);
  }
  for (int32_t k = 1; k <= t->peaks && t->named; k++) {
    OK(sarge_add_peak(run->generator, t->term[k].mass * t->scale, t->term[k].width * t->scale));
  }
}

/* Returns the weight. In a chain, the parent is one of two particles, whose volume is taken out. */
static double next_event(player *run, int32_t energy, momentum *p) {
  const ticket *t = &run->t;
  double weight = 0;
  double first = 1;
  if (t->habit == HADRONS) {
    double x[2];
    OK(sarge_hadron_event(run->generator, t->n, t->scale, no_masses, x, p[0], &weight));
  } else if (t->habit == DECAY_CHAIN) {
    momentum pair[2];
    OK(sarge_event(run->generator, 2, 2 * t->scale, (double[2]){t->scale, 0}, pair[0], &first));
    OK(sarge_decay(run->generator, 1, t->n, pair[0], no_masses, p[0], &weight));
    first /= 0.75 * TWO_PI / 4;
  } else {
    OK(sarge_event(run->generator, t->n, t->energy[energy] * t->scale, no_masses, p[0], &weight));
  }
  return first * weight;
}

static int32_t draw_energy(const ticket *t) {
  const bool varies = t->habit == VARYING_ET || t->habit == LATE_FEEDBACK;
  return varies ? (int32_t)(TICKET_ENERGIES * hidden_uniform()) : 0;
}

static void call(player *run, int32_t calls, int32_t process, double times) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[TICKET_PARTICLES];
    const int32_t energy = draw_energy(&run->t);
    const double weight = next_event(run, energy, p);
    const double w = times * weight * ticket_integrand(&run->t, p, energy, process);
    OK(w != 0 || !run->t.skips_zeros ? sarge_learn(run->generator, w) : SARGE_OK);
  }
}

static void call_in_batches(player *run) {
  static momentum p[TICKET_BATCH * TICKET_PARTICLES];
  static double weights[TICKET_BATCH];
  static double w[TICKET_BATCH];
  const ticket *t = &run->t;
  for (int32_t made = 0; made < t->calls; made += t->batch) {
    if (t->habit == BATCHES) {
      OK(sarge_batch(run->generator, t->batch, t->n, t->scale, no_masses, p[0], weights));
    }
    int32_t kept = 0;
    for (ptrdiff_t i = 0; i < t->batch; i++) {
      const int32_t energy = draw_energy(t);
      weights[kept] = t->habit == BATCHES ? weights[i] : next_event(run, energy, p + t->n * i);
      w[kept] = weights[kept] * ticket_integrand(t, p + t->n * i, energy, 0);
      memmove(p + (ptrdiff_t)t->n * kept, p + t->n * i, sizeof *p * (size_t)t->n);
      kept += w[kept] != 0 || !t->skips_zeros;
    }
    OK(sarge_learn_batch(run->generator, kept, t->n, no_masses, p[0], weights, w));
  }
}

static void call_processes(player *run) {
  const ticket *t = &run->t;
  const int32_t count = t->habit == MANY_PROCESSES ? 300 : 3;
  for (int32_t i = 0; i < t->calls; i++) {
    const int32_t k = t->habit == PROCESSES_IN_BLOCKS ? i / (t->calls / count)
                                                      : (int32_t)(count * hidden_uniform());
    sarge_set_process(run->generator, k);
    call(run, 1, k, t->habit == CLOSED_PROCESS ? k : 2.0 * (k + 1) / (count + 1));
  }
}

static void scan(player *run) {
  ticket *t = &run->t;
  const ticket_term first = t->term[1];
  const int32_t points = t->habit == MASS_SCAN ? 20 : 11;
  for (int32_t point = 0; point < points && (point == 0 || !lies(run)); point++) {
    t->term[1].mass = first.mass * (t->habit == MASS_SCAN ? 1 - 0.03 * point : 1);
    t->term[1].share = t->habit == MASS_SCAN || point % 2 == 0 ? first.share : 0;
    sarge_clear_results(run->generator);
    normalise_ticket(t, 1, 1);
    name_peaks(run);
    call(run, t->calls, 0, 1);
  }
}

/* A first job trains, and a second starts from its file. A stale one was frozen at another ET. */
static void start_from_file(player *run) {
  ticket *t = &run->t;
  const double et = t->habit == STALE_STATE ? 0.6 : 1;
  char path[64];
  (void)snprintf(path, sizeof path, "lottery-%ld.sarge", (long)getpid());
  normalise_ticket(t, et, et);
  call(run, t->calls, 0, 1);
  if (t->habit == STALE_STATE) {
    sarge_freeze(run->generator);
  }
  OK(sarge_save(run->generator, path));
  sarge_destroy(run->generator);
  run->generator = new_generator(0);
  name_peaks(run);
  OK(sarge_load(run->generator, path));
  REQUIRE(remove(path) == 0);
  sarge_seed(run->generator, (uint64_t)t->number, 1);
  normalise_ticket(t, 1, 1);
  call(run, t->calls / 2, 0, 1);
}

static void play(player *run) {
  const ticket *t = &run->t;
  switch (t->habit) {
  case UNTIL_TRUSTED:
    for (int32_t made = 0; made < t->calls && (made == 0 || run->outcome.trust != 0); made += 500) {
      call(run, 500, 0, 1);
      (void)lies(run);
    }
    break;
  case BATCHES:
  case LATE_FEEDBACK:
    call_in_batches(run);
    break;
  case RANDOM_PROCESSES:
  case PROCESSES_IN_BLOCKS:
  case CLOSED_PROCESS:
  case MANY_PROCESSES:
    call_processes(run);
    break;
  case PEAK_COMES_AND_GOES:
  case MASS_SCAN:
    scan(run);
    break;
  case WARM_START:
  case STALE_STATE:
    start_from_file(run);
    break;
  case EARLY_FREEZE:
    call(run, 3 * t->batch, 0, 1);
    sarge_freeze(run->generator);
    call(run, t->calls / 2, 0, 1);
    break;
  default:
    call(run, t->calls, 0, 1);
  }
}

lottery_outcome play_ticket(ticket t) {
  player run = {.t = t, .generator = new_generator((uint64_t)t.number)};
  const bool varies = t.habit == VARYING_ET || t.habit == LATE_FEEDBACK;
  if (t.habit == HADRONS) {
    normalise_for_hadrons(&run.t);
  } else {
    normalise_ticket(&run.t, varies ? 0.55 : 1, varies ? 1.3 : 1);
  }
  name_peaks(&run);
  play(&run);
  run.outcome.verdict = lies(&run)                                                     ? WRONG
                        : run.outcome.trust != SARGE_TRUSTED && t.habit < EARLY_FREEZE ? FLAGGED
                                                                                       : RIGHT;
  sarge_destroy(run.generator);
  return run.outcome;
}
