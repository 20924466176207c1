#include "f77/farewell.h"

#include "base/float_state.h"
#include "f77/environment.h"
#include "f77/stop.h"
#include "f77/warm_start.h"
#include "learning/estimate.h"

#include <stdatomic.h>
#include <stdio.h>

/* Most programs keep a sum of their own, which holds the warm-up. One warning serves for a run. */
static void warn_of_own_sum(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  static atomic_flag warned = ATOMIC_FLAG_INIT;
  const sarge_summary s = sarge_estimate(patterns, pattern, true);
  if ((s.plain_disagrees || s.trust == SARGE_STILL_LEARNING) &&
      !atomic_flag_test_and_set(&warned)) {
    (void)fprintf(
        stderr,
        "SARGE: warning: for N = %d, %s: all calls give %.6g +- %.2g, and those after the "
        "warm-up %.6g +- %.2g. Take the result from SARGERESULT once ITRUST is 0, or set "
        "SARGE_STATE=file and run twice.\n",
        sarge_key_n(pattern->key),
        s.plain_disagrees ? "your own sum is likely to be wrong"
                          : "learning was still finding structure",
        s.plain_mean, s.plain_error, s.mean, s.error);
  }
}

/* A program may end inside a Fortran WRITE, where a flush would wait for ever. Text that stays in
 * C's buffer follows Fortran's output without one. */
void sarge_say_farewell(sarge_generator *generator) {
  const sarge_patterns *patterns = &generator->patterns;
  if (patterns->count > 0 && sarge_report_from_environment()) {
    (void)fputs(sarge_report_text(generator), stdout);
  }
  if (sarge_is_stopping()) {
    return;
  }
  SARGE_QUIET_FLOATS;
  for (int32_t i = 0; i < patterns->count; i++) {
    if (patterns->pattern[i]->key.part == 0 && patterns->pattern[i]->ever_fed) {
      warn_of_own_sum(patterns, patterns->pattern[i]);
    }
  }
  sarge_leave_warm_start(generator);
}
