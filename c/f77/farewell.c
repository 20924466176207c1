#include "f77/farewell.h"

#include "base/float_state.h"
#include "base/text.h"
#include "f77/environment.h"
#include "f77/stop.h"
#include "f77/warm_start.h"
#include "platform/platform.h"
#include "results/estimate.h"

#include <stdatomic.h>
#include <stdlib.h>

/* Guarded by the lock. */
static sarge_text last_reports, last_warnings;

static void note_last(sarge_text *text, const char *lines) {
  sarge_lock();
  sarge_append(text, lines);
  sarge_unlock();
}

/* Most programs keep a sum of their own, which holds the warm-up. One warning serves for a run. */
static void warn_of_own_sum(sarge_text *warnings, const sarge_patterns *patterns,
                            const sarge_pattern *pattern) {
  static atomic_flag warned = ATOMIC_FLAG_INIT;
  const sarge_summary s = sarge_estimate(patterns, pattern, true, NULL);
  if ((s.plain_disagrees || s.trust == SARGE_STILL_LEARNING) &&
      !atomic_flag_test_and_set(&warned)) {
    sarge_write(warnings,
                "SARGE: warning: for %s = %d, %s: all calls give %.6g +- %.2g, and those after the "
                "warm-up %.6g +- %.2g. Take the result from SARGERESULT once ITRUST is 0, or set "
                "SARGE_STATE=file and run twice.\n",
                sarge_key_is_draw(pattern->key) ? "K" : "N", sarge_key_n(pattern->key),
                s.plain_disagrees ? "your own sum is likely to be wrong"
                                  : "learning was still finding structure",
                s.plain_mean, s.plain_error, s.mean, s.error);
  }
}

void sarge_say_farewell(sarge_generator *generator) {
  const sarge_patterns *patterns = &generator->patterns;
  (void)sarge_settle_batch(generator);
  if (patterns->count > 0 && sarge_report_from_environment()) {
    note_last(&last_reports, sarge_report_text(generator));
  }
  if (sarge_is_stopping()) {
    return;
  }
  SARGE_QUIET_FLOATS;
  sarge_text warnings = {NULL, 0, false};
  for (int32_t i = 0; i < patterns->count; i++) {
    if (patterns->pattern[i]->key.part == 0 && patterns->pattern[i]->ever_fed &&
        !patterns->pattern[i]->usage.result_taken) {
      warn_of_own_sum(&warnings, patterns, patterns->pattern[i]);
    }
  }
  if (sarge_leave_warm_start(generator) != SARGE_OK) {
    sarge_append(&warnings, "SARGE: warning: SARGE_STATE: ");
    sarge_append(&warnings, sarge_message(generator));
    sarge_append(&warnings, "\n");
  }
  note_last(&last_warnings, warnings.length > 0 ? warnings.start : "");
  free(warnings.start);
}

void sarge_forget_farewells(void) {
  free(last_reports.start);
  free(last_warnings.start);
  last_reports = last_warnings = (sarge_text){NULL, 0, false};
}

void sarge_print_farewells(void) {
  sarge_lock();
  if (last_warnings.length > 0) {
    sarge_write_last(stderr, last_warnings.start);
  }
  if (last_reports.length > 0) {
    sarge_write_last(stdout, last_reports.start);
  }
  sarge_forget_farewells();
  sarge_unlock();
}
