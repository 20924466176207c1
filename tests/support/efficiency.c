#include "efficiency.h"

#include "scenario.h"

#include <stdlib.h>
#include <time.h>

const efficiency_goal efficiency_goals[EFFICIENCY_GOALS] = {
    {"qqg", {7, 0.5, 0.20, 0.10}},    {"qqgg", {22, 0.9, 0.30, 0.10}},
    {"qqggg", {50, 1.2, 0.35, 0.16}}, {"qqgggg", {0, 0, 0.50, 0}},
    {"qqQQ", {30, 1.8, 4.5, 1.2}},    {"qqQQg", {0, 3.2, 5.5, 1.8}},
    {"ttg", {0, 0, 0.45, 0}},         {"ttgg", {0, 0, 0.90, 0}},
    {"gg3", {0, 6, 0.12, 0}},         {"gg4", {0, 0, 0.20, 0}},
};

double cpu_seconds(void) {
  struct timespec now;
  REQUIRE(clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) == 0);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int descending(const void *a, const void *b) {
  return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

static double unweighting_efficiency(double *contributions, int32_t count, tally result) {
  qsort(contributions, (size_t)count, sizeof *contributions, descending);
  int32_t i = 0;
  double above = contributions[0];
  while (above < 1e-3 * result.sum) {
    above += contributions[++i];
  }
  return mean_of(result) / contributions[i];
}

efficiency measure_efficiency(const char *process, hint_set hints, int32_t runs, int32_t effort) {
  const bool learn = hints == LEARNING_ALONE || hints == ALL_THREE;
  const int32_t count = runs * LEARNING_CALLS;
  double *contributions = calloc((size_t)count, sizeof *contributions);
  REQUIRE(contributions != NULL);
  efficiency e = {.accepted = 0};
  for (int32_t seed = 0; seed < runs; seed++) {
    process_run run = start_run(find_reference(process, 0), (uint64_t)seed + 1);
    OK(sarge_set_effort(run.generator, effort));
    if (hints >= CUT_AND_PARTONS) {
      give_cut(&run);
      give_partons(&run);
    }
    (void)integrate(&run, learn ? LEARNING_CALLS : 1, learn);
    const double start = cpu_seconds();
    for (int32_t i = 0; i < LEARNING_CALLS; i++) {
      const double contribution = integrate(&run, 1, learn).sum;
      contributions[seed * LEARNING_CALLS + i] = contribution;
      tally_call(&e.result, run.generator, contribution);
      e.accepted += (contribution > 0 ? 1.0 : 0.0) / count;
    }
    e.seconds += (cpu_seconds() - start) / count;
    end_run(&run);
  }
  e.unweighting = unweighting_efficiency(contributions, count, e.result);
  free(contributions);
  return e;
}
