/* The CPU time inside and outside single calls, for the report. Only a sample of the calls is
 * timed, as the clock takes as long as a flat event. */
#ifndef SARGE_STOPWATCH_H
#define SARGE_STOPWATCH_H

#include "results/patterns.h"

typedef struct {
  int64_t calls, next_timed;
  double gap;        /* the calls that the timed one stands for */
  double cpu, wall;  /* when it began, or ended */
  uint64_t revision; /* of the learning: fits are timed by themselves */
  bool outside;      /* the caller is being timed */
} sarge_stopwatch;

void sarge_stopwatch_enter(sarge_stopwatch *watch, const sarge_patterns *patterns);
void sarge_stopwatch_leave(sarge_stopwatch *watch, const sarge_patterns *patterns);

/* Counts a call. If this is true, both of the above are to be called. */
static inline bool sarge_stopwatch_is_due(sarge_stopwatch *watch) {
  return ++watch->calls >= watch->next_timed || watch->outside;
}

#endif
