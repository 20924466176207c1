/* Every entry of the efficiency table has the right cross section, and a variance within bounds. */
#include "efficiency.h"

static void check_column(hint_set hints, int32_t runs) {
  for (int32_t i = 0; i < EFFICIENCY_GOALS; i++) {
    const efficiency_goal *goal = &efficiency_goals[i];
    const reference row = find_reference(goal->process, 0);
    /* The quick run leaves out the processes with costly matrix elements. */
    const qcd_particles *particles = qcd_find(goal->process);
    const int32_t partons = particles->n + (particles->incoming[0] == 21 ? 2 : 0);
    if (goal->bound[hints] > 0 && partons <= quick_or_long(4, 6)) {
      const tally result = measure_efficiency(goal->process, hints, runs, 0).result;
      context("%s", goal->process);
      CHECK_NEAR(reference_pull(&row, result), 0, MOST_SIGMAS);
      CHECK_BELOW(relative_variance(result), goal->bound[hints]);
    }
  }
}

static void no_settings(void) { check_column(NO_SETTINGS, quick_or_long(6, 100)); }
static void learning_alone(void) { check_column(LEARNING_ALONE, quick_or_long(1, 10)); }
static void cut_and_partons(void) { check_column(CUT_AND_PARTONS, quick_or_long(1, 20)); }
static void all_three(void) { check_column(ALL_THREE, quick_or_long(1, 10)); }

/* The one reference row that is in neither this table nor the paper's. */
static void two_gluons(void) {
  process_run run = start_run(find_reference("gg2", 0), 1);
  give_cut(&run);
  give_partons(&run);
  const tally result = integrate(&run, quick_or_long(20000, 1000000), false);
  CHECK_NEAR(reference_pull(&run.row, result), 0, MOST_SIGMAS);
  end_run(&run);
}

TEST_MAIN(CASE(two_gluons), CASE(no_settings), SLOW_CASE(learning_alone), CASE(cut_and_partons),
          SLOW_CASE(all_three))
