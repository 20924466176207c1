/* The efficiency table: which processes, which hints, and the variances to stay below. */
#ifndef TEST_EFFICIENCY_H
#define TEST_EFFICIENCY_H

#include "process_run.h"

typedef enum { NO_SETTINGS, LEARNING_ALONE, CUT_AND_PARTONS, ALL_THREE, HINT_SETS } hint_set;

typedef struct {
  const char *process;
  double bound[HINT_SETS]; /* on the relative variance per call; 0 for none */
} efficiency_goal;

enum { EFFICIENCY_GOALS = 10 };
extern const efficiency_goal efficiency_goals[EFFICIENCY_GOALS];

/* Learning is judged on as many calls again, after these. */
#define LEARNING_CALLS 15000

typedef struct {
  tally result;
  double accepted;    /* the share of calls that need the matrix element */
  double unweighting; /* mean over maximum, where events above it hold 0.1% of the cross section */
  double seconds;     /* per call, with the matrix element */
} efficiency;

/* Averages over runs of LEARNING_CALLS with different seeds. An effort of 0 is the default. */
efficiency measure_efficiency(const char *process, hint_set hints, int32_t runs, int32_t effort);

double cpu_seconds(void);

#endif
