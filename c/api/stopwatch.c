#include "api/stopwatch.h"

#include "platform/platform.h"

#include <math.h>

/* A prime, so that it keeps step with no loop of the caller's. */
#define LONGEST_GAP 251

static double elapsed(const sarge_stopwatch *watch) {
  return watch->gap * fmax(sarge_seconds() - watch->since - watch->overhead, 0);
}

void sarge_stopwatch_enter(sarge_stopwatch *watch, const sarge_patterns *patterns) {
  if (watch->outside && patterns->latest != NULL) {
    patterns->latest->usage.outside += elapsed(watch);
  }
  watch->outside = false;
  if (watch->calls >= watch->next_timed) {
    const double before = sarge_seconds();
    watch->since = sarge_seconds();
    watch->overhead = watch->since - before;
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
  watch->since = sarge_seconds();
}
