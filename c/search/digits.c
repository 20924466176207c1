#include "search/digits.h"

#include "arithmetic/elementary.h"

#include <math.h>

/* If all twins agree to this, the reach grows by a step. */
#define GOOD_DIGITS 1e-3
/* If any differ by more than this, it shrinks by a step. */
#define NO_DIGITS 0.05

/* Poles need this much of it in any case. */
#define LEAST_REACH 8

/* Once the reach is final, it is tested again only after it has had to shrink. */
bool sarge_start_digits_test(sarge_edge_tests *tests, const sarge_edges *edges) {
  const bool has_shrunk =
      tests->worst > NO_DIGITS && edges->reach == tests->reach && edges->reach > LEAST_REACH;
  if (edges->asks <= SARGE_ASKING_SHARE || edges->reach >= SARGE_GRID_OCTAVES ||
      (tests->is_final && !has_shrunk)) {
    return false;
  }
  tests->answers = 0;
  tests->worst = 0;
  return true;
}

/* Their event has had a contribution, so a twin without an answer was not finite, or has no digit.
 */
static double difference_of(const sarge_probe twin[2]) {
  if (twin[0].state != SARGE_ANSWERED || twin[1].state != SARGE_ANSWERED ||
      (twin[0].ratio < 0) != (twin[1].ratio < 0)) {
    return 1;
  }
  return fmin(LN2 * fabs(twin[0].octaves - twin[1].octaves), 1);
}

bool sarge_note_twins(sarge_edge_tests *tests, const sarge_edges *edges,
                      const sarge_probe twin[2]) {
  if (tests->answers == SARGE_TWINS_PER_TEST) {
    return false;
  }
  tests->worst = fmax(tests->worst, difference_of(twin));
  if (++tests->answers < SARGE_TWINS_PER_TEST) {
    return false;
  }
  tests->is_final = tests->is_final || tests->worst > GOOD_DIGITS;
  const double step = !tests->is_final           ? SARGE_REACH_STEP
                      : tests->worst > NO_DIGITS ? -SARGE_REACH_STEP
                                                 : 0;
  tests->reach = fmin(fmax(edges->reach + step, LEAST_REACH), SARGE_GRID_OCTAVES);
  tests->spoilt = fmax(tests->spoilt, tests->worst > GOOD_DIGITS ? tests->worst * edges->asks : 0);
  return step != 0;
}

double sarge_doubt_at_edge(const sarge_edge_tests *tests, const sarge_edges *edges, double calls) {
  return fmax(sarge_share_beyond(edges, calls), tests->spoilt);
}
