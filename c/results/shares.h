/* The order in which a program calls its processes. If it picks them at random, their shares of the
 * calls scatter, and that belongs in the error of their sum. A run is a row of calls of one
 * process. */
#ifndef SARGE_SHARES_H
#define SARGE_SHARES_H

#include <stdbool.h>
#include <stdint.h>

/* What followed the last run of one pattern, and how long that was. Zeros before the first. */
typedef struct {
  int32_t successor; /* a place among the patterns, plus 1 */
  int64_t length;
} sarge_run;

/* All zeros before the first call. */
typedef struct {
  int32_t current; /* as `successor` */
  int64_t length;
  int64_t runs;    /* that have ended */
  int64_t divisor; /* the greatest common one of their lengths */
  bool varied_order, varied_length;
} sarge_call_order;

/* Ends the current run, whose pattern's last one is `last`, and starts that of another. */
void sarge_next_run(sarge_call_order *order, sarge_run *last, int32_t place);

/* How many calls follow from each random pick among this many patterns; 0 if the order is fixed. */
int64_t sarge_calls_per_pick(const sarge_call_order *order, int32_t patterns);

#endif
