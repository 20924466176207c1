/* Variance per call and CPU time to 1%, for ten processes with their exact matrix elements.
 *
 *   sarge_efficiency [PROCESS]   the table, at the default effort
 *   sarge_efficiency costly      the variance after SARGECOST(1D-3), with no hint
 *   sarge_efficiency scan        CPU time to 1% with cut and partons, against the effort */
#include "efficiency.h"
#include "physics.h"

#include <string.h>

void rambo_(int32_t *n, double *et, double *xm, double *p, double *wt);

/* Per call, with the matrix element; and the share of calls that need it. */
static efficiency time_rambo(const char *process) {
  process_run run = start_run(find_reference(process, 0), 1);
  qcd_particles particles = *run.particles;
  const int32_t calls = 20000;
  efficiency e = {.accepted = 0};
  const double start = cpu_seconds();
  for (int32_t i = 0; i < calls; i++) {
    rambo_(&particles.n, &run.row.et, particles.masses, run.p, &run.weight);
    e.accepted += (integrand_of(&run) > 0 ? 1.0 : 0.0) / calls;
  }
  e.seconds = (cpu_seconds() - start) / calls;
  end_run(&run);
  return e;
}

static void print_table(const char *only) {
  static const char *const names[HINT_SETS] = {"no settings", "learning alone", "cut and partons",
                                               "all three"};
  printf("| process | hints | variance | matrix elements to 1%% | unweighting | us per call | "
         "seconds to 1%% | gain in time |\n|---|---|---|---|---|---|---|---|\n");
  for (int32_t i = 0; i < EFFICIENCY_GOALS; i++) {
    const efficiency_goal *goal = &efficiency_goals[i];
    if (only != NULL && strcmp(only, goal->process) != 0) {
      continue;
    }
    /* A flat run of practical length underrates its variance, so that is the reference value. */
    const double flat_variance = find_reference(goal->process, 0).flat_variance;
    const efficiency flat = time_rambo(goal->process);
    printf("| %s | RAMBO | %.0f | %.0f | | %.1f | %.3g | |\n", goal->process, flat_variance,
           1e4 * flat_variance * flat.accepted, 1e6 * flat.seconds,
           1e4 * flat_variance * flat.seconds);
    for (hint_set hints = NO_SETTINGS; hints < HINT_SETS; hints++) {
      if (goal->bound[hints] > 0) {
        const efficiency e = measure_efficiency(goal->process, hints, hints ? 6 : 30, 0);
        const double v = relative_variance(e.result);
        printf("| | %s | %.3g | %.0f | %.2g%% | %.1f | %.3g | %.0f |\n", names[hints], v,
               1e4 * v * e.accepted, 100 * e.unweighting, 1e6 * e.seconds, 1e4 * v * e.seconds,
               flat_variance * flat.seconds / (v * e.seconds));
        (void)fflush(stdout);
      }
    }
  }
}

static void print_scan(void) {
  static const int32_t efforts[] = {0, 16, 32, 64, 128, 256, 512, 1024, 2048};
  printf("Milliseconds to 1%%:\n\n| process | default |");
  for (int32_t k = 1; k < COUNT(efforts); k++) {
    printf(" %d |", efforts[k]);
  }
  printf("\n|---|---|---|---|---|---|---|---|---|---|\n");
  for (int32_t i = 0; i < EFFICIENCY_GOALS; i++) {
    printf("| %s |", efficiency_goals[i].process);
    for (int32_t k = 0; k < COUNT(efforts); k++) {
      const efficiency e =
          measure_efficiency(efficiency_goals[i].process, CUT_AND_PARTONS, 2, efforts[k]);
      printf(" %.1f |", 1e7 * relative_variance(e.result) * e.seconds);
      (void)fflush(stdout);
    }
    printf("\n");
  }
}

static void print_costly(void) {
  static const char *const processes[] = {"qqQQ", "qqQQg", "gg3"};
  enum { CALLS = 70000 };
  for (int32_t i = 0; i < COUNT(processes); i++) {
    process_run run = start_run(find_reference(processes[i], 0), 1);
    OK(sarge_set_cost(run.generator, 1e-3));
    (void)integrate(&run, CALLS, true);
    const tally t = integrate(&run, CALLS / 2, true);
    printf("%s: variance %.2g, pull %.1f\n", processes[i], relative_variance(t),
           reference_pull(&run.row, t));
    end_run(&run);
  }
}

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "scan") == 0) {
    print_scan();
  } else if (argc > 1 && strcmp(argv[1], "costly") == 0) {
    print_costly();
  } else {
    print_table(argc > 1 ? argv[1] : NULL);
  }
  return 0;
}
