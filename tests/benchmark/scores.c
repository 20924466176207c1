/* One side of the scoreboard: runs a fixed set of integrands, and prints a line for each run. It
 * uses only calls that every release since 1.2 has, so it links with any of them.
 *
 *   sarge_scores [SEEDS [NAME...]]
 *
 * SCORE_COST in the environment is stated as the cost of each integrand, but not of the tickets.
 *
 * The columns are: name, variance at the end, CPU seconds, calls to the first trusted
 * result, whether it ends flagged, and whether it ends wrong and trusted. */
#include "efficiency.h"
#include "hard_zoo.h"
#include "lottery.h"
#include "scenario.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CALLS = 100000, FROZEN_CALLS = 40000, BLOCK = 1000, TICKETS_PER_SEED = 8 };

static const char *const processes[] = {"qqg", "qqgg", "qqQQ", "gg3"};

/* An integrand of either kind. */
typedef struct {
  const specimen *z;
  const char *process;
} subject;

static void make_calls(subject s, process_run *run, sarge_generator *generator, int32_t calls) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[8];
    const double w = s.z != NULL ? specimen_event(generator, s.z, p) : next_contribution(run);
    OK(s.z == NULL && w > 0 ? sarge_learn(generator, w) : SARGE_OK);
  }
}

/* By the error of the result, over further calls with the target as it is. */
static double final_variance(subject s, process_run *run, sarge_generator *generator) {
  lottery_outcome o;
  sarge_freeze(generator);
  sarge_clear_results(generator);
  make_calls(s, run, generator, FROZEN_CALLS);
  OK(sarge_result(generator, &o.sigma, &o.error, &o.trust));
  return FROZEN_CALLS * (o.error / o.sigma) * (o.error / o.sigma);
}

static void score_run(subject s, uint64_t seed) {
  const double start = cpu_seconds();
  process_run run = {.generator = NULL};
  if (s.z == NULL) {
    run = start_run(find_reference(s.process, 0), seed);
  }
  sarge_generator *generator = s.z != NULL ? new_generator(seed) : run.generator;
  const char *cost = getenv("SCORE_COST"); // NOLINT(concurrency-mt-unsafe): one thread
  OK(sarge_set_cost(generator, cost != NULL ? strtod(cost, NULL) : 0));
  const double truth = s.z != NULL ? s.z->integral : run.row.sigma;
  const double doubt = s.z != NULL ? s.z->error : run.row.relative_error * truth;

  lottery_outcome o = {.trust = SARGE_TOO_FEW_EVENTS};
  int32_t until_trusted = CALLS;
  for (int32_t calls = BLOCK; calls <= CALLS; calls += BLOCK) {
    make_calls(s, &run, generator, BLOCK);
    OK(sarge_result(generator, &o.sigma, &o.error, &o.trust));
    until_trusted = o.trust == SARGE_TRUSTED && calls < until_trusted ? calls : until_trusted;
  }
  const bool is_off = fabs(o.sigma - truth) > 5 * hypot(o.error, doubt) + 1e-9 * truth;
  const double seconds = cpu_seconds() - start;
  printf("%s %g %g %d %d %d\n", s.z != NULL ? s.z->name : s.process,
         final_variance(s, &run, generator), seconds, until_trusted, o.trust != SARGE_TRUSTED,
         o.trust == SARGE_TRUSTED && is_off);
  if (s.z != NULL) {
    sarge_destroy(generator);
  } else {
    end_run(&run);
  }
}

/* An earlier release stops at a long scan of masses, or at 300 processes. */
static void score_tickets(int32_t count) {
  for (int32_t number = 1; count > 0; number++) {
    const ticket t = draw_ticket(number, false);
    if (t.habit != MASS_SCAN && t.habit != MANY_PROCESSES) {
      const double start = cpu_seconds();
      const lottery_outcome o = play_ticket(t);
      printf("lottery - %g - %d %d\n", cpu_seconds() - start, o.verdict == FLAGGED,
             o.verdict == WRONG);
      count--;
    }
  }
}

static bool is_wanted(const char *name, int argc, char **argv) {
  bool wanted = argc <= 2;
  for (int32_t k = 2; k < argc; k++) {
    wanted = wanted || strcmp(argv[k], name) == 0;
  }
  return wanted;
}

int main(int argc, char **argv) {
  const int32_t seeds = argc > 1 ? (int32_t)strtol(argv[1], NULL, 10) : 4;
  for (int32_t i = 0; i < ZOO_SIZE + HARD_ZOO_SIZE + COUNT(processes); i++) {
    const int32_t process = i - ZOO_SIZE - HARD_ZOO_SIZE;
    const subject s = i < ZOO_SIZE ? (subject){&zoo[i], zoo[i].name}
                      : process < 0
                          ? (subject){&hard_zoo[i - ZOO_SIZE], hard_zoo[i - ZOO_SIZE].name}
                          : (subject){NULL, processes[process]};
    for (int32_t seed = 1; seed <= seeds && is_wanted(s.process, argc, argv); seed++) {
      score_run(s, 100 + (uint64_t)seed);
    }
  }
  score_tickets(is_wanted("lottery", argc, argv) ? TICKETS_PER_SEED * seeds : 0);
  return 0;
}
