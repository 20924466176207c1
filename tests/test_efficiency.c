/* Every entry of the efficiency table has the right cross section, and a variance within bounds. */
#include "efficiency.h"

static void check_column(hint_set hints, int32_t runs) {
  for (int32_t i = 0; i < EFFICIENCY_GOALS; i++) {
    const efficiency_goal *goal = &efficiency_goals[i];
    if (goal->bound[hints] > 0) {
      const reference row = find_reference(goal->process, 0);
      const tally result = measure_efficiency(goal->process, hints, runs, 0).result;
      context("%s", goal->process);
      CHECK_NEAR(reference_pull(&row, result), 0, MOST_SIGMAS);
      CHECK_BELOW(relative_variance(result), goal->bound[hints]);
    }
  }
}

static void no_settings(void) { check_column(NO_SETTINGS, quick_or_long(10, 100)); }
static void learning_alone(void) { check_column(LEARNING_ALONE, quick_or_long(2, 10)); }
static void cut_and_partons(void) { check_column(CUT_AND_PARTONS, quick_or_long(2, 20)); }
static void all_three(void) { check_column(ALL_THREE, quick_or_long(2, 10)); }

TEST_MAIN(CASE(no_settings), CASE(learning_alone), CASE(cut_and_partons), CASE(all_three))
