/* Notices that the integrand has changed: from a step in the arguments or the hints, or from a jump
 * in the variance. */
#ifndef SARGE_WATCH_H
#define SARGE_WATCH_H

#include <stdbool.h>
#include <stdint.h>

/* What the caller has said about an event. */
typedef struct {
  double et, mass_sum, cut;
  int32_t axis, peaks;
} sarge_conditions;

#define SARGE_STEADY_CALLS 1500
/* No block is judged before this many. */
#define SARGE_SETTLING_BLOCKS 6
#define SARGE_LONGEST_BLOCK 4096

typedef struct {
  sarge_conditions usual;
  int32_t steady, differing; /* calls with those, and since then with others */

  struct {
    int32_t count, passing;
    double unit, sum, squares, largest[2];
  } block;
  double mean, variance; /* of recent blocks */
  int32_t blocks;
  int32_t noisy, shifted; /* blocks in a row that were */
} sarge_watch;

typedef enum {
  SARGE_UNCHANGED,
  SARGE_RESCALED, /* the shape may be the same, but older contributions do not compare */
  SARGE_CHANGED
} sarge_verdict;

/* `size` is |contribution|. Only an event with feedback brings a verdict. */
sarge_verdict sarge_watch_event(sarge_watch *watch, const sarge_conditions *conditions, double size,
                                bool fed);

/* A new target is in use, and should have this relative variance. */
void sarge_watch_expect(sarge_watch *watch, double variance);

#endif
