#include "api/stopwatch.h"

#include "platform/platform.h"

#include <math.h>

/* A prime, so that it keeps step with no loop of the caller's. */
#define LONGEST_GAP 509
#define MAY_WAIT 1e-5 /* seconds */

static void start_timing(sarge_stopwatch *watch) {
  watch->cpu = sarge_cpu_seconds();
  const double before = sarge_wall_seconds();
  watch->wall = sarge_wall_seconds();
  watch->wall += watch->wall - before; /* what reading the clock takes */
}

/* The wall clock is the finer one, unless the thread has had to wait. */
static double elapsed(const sarge_stopwatch *watch) {
  const double wall = sarge_wall_seconds() - watch->wall;
  return watch->gap *
         fmax(wall > MAY_WAIT ? fmin(wall, sarge_cpu_seconds() - watch->cpu) : wall, 0);
}

void sarge_stopwatch_enter(sarge_stopwatch *watch, const sarge_patterns *patterns) {
  if (watch->outside && patterns->latest != NULL) {
    patterns->latest->usage.outside += elapsed(watch);
  }
  watch->outside = false;
  if (watch->calls >= watch->next_timed) {
    start_timing(watch);
    watch->revision = patterns->revision;
  }
}

void sarge_stopwatch_leave(sarge_stopwatch *watch, const sarge_patterns *patterns) {
  if (watch->calls < watch->next_timed) {
    return;
  }
  const int64_t gap = watch->calls / 64 < LONGEST_GAP ? watch->calls / 64 | 1 : LONGEST_GAP;
  watch->gap = (double)gap;
  watch->next_timed = watch->calls + gap;
  if (patterns->latest != NULL && patterns->revision == watch->revision) {
    patterns->latest->usage.inside += elapsed(watch);
  }
  watch->outside = true;
  start_timing(watch);
}
