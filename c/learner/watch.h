/* Notices what calls for a fit: an outlier, a jump in the variance, or a step in the arguments or
 * the hints. A drift of ET, or of the size of the contributions, is no change: VEGAS makes both in
 * every iteration. */
#ifndef SARGE_WATCH_H
#define SARGE_WATCH_H

#include "fit/variance.h"
#include "learner/schedule.h"
#include "model/sample.h"

/* What the caller has said about an event. */
typedef struct {
  double et, mass_sum, cut;
  int32_t axis, peaks; /* the serial number of the named ones */
  uint32_t names;      /* and their digest */
} sarge_conditions;

#define SARGE_STEADY_CALLS 1500
/* No block is judged before this many. */
#define SARGE_SETTLING_BLOCKS 6
#define SARGE_LONGEST_BLOCK 4096
#define SARGE_MOST_JUMPS 1000

typedef struct {
  int32_t count, passing;
  double unit;
  sarge_scatter scatter; /* of the passing events */
} sarge_watch_block;

typedef struct {
  sarge_conditions usual;
  int32_t steady, differing; /* calls with those, and since then with others */
  double outlier;            /* a contribution above this is one; 0 for none */

  sarge_watch_block block;
  double variance; /* of recent blocks */
  int32_t blocks;
  int32_t noisy; /* blocks in a row that were */
  int32_t jumps; /* each makes the next one need more of those, in case they come round again */
  bool calm;     /* the present target has had a quiet block, so a jump is not its fault */
} sarge_watch;

/* `size` is |contribution|. Only an event with feedback brings news. */
sarge_news sarge_watch_event(sarge_watch *watch, const sarge_conditions *conditions, double size,
                             bool fed);

/* Whether the newest `count` events scatter far more than their blocks have. A block leaves out its
 * two largest, and so misses a fault that one event in a thousand meets. */
bool sarge_has_heavy_tail(const sarge_watch *watch, const sarge_sample *sample, int32_t count);

/* A new target is in use, and should have this relative variance and no contribution above
 * `outlier`. */
void sarge_watch_expect(sarge_watch *watch, double variance, double outlier);

#endif
