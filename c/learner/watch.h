/* Notices what calls for a fit: an outlier, or a jump in the variance. A drift in the size of the
 * contributions is no change: VEGAS makes one in every iteration. */
#ifndef SARGE_WATCH_H
#define SARGE_WATCH_H

#include "fit/variance.h"
#include "learner/schedule.h"
#include "model/sample.h"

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
  double outlier; /* a contribution above this is one; 0 for none */

  sarge_watch_block block;
  double variance; /* of recent blocks */
  int32_t blocks;
  int32_t noisy; /* blocks in a row that were */
  int32_t jumps; /* each makes the next one need more of those, in case they come round again */
  bool calm;     /* the present target has had a quiet block, so a jump is not its fault */
} sarge_watch;

/* `size` is |contribution|. Only an event with feedback brings news. A jump shows another integrand
 * only under steady conditions. */
sarge_news sarge_watch_event(sarge_watch *watch, double size, double control, bool fed,
                             bool is_steady);

/* Whether the newest `count` events scatter far more than their blocks have. A block leaves out its
 * two largest, and so misses a fault that one event in a thousand meets. */
bool sarge_has_heavy_tail(const sarge_watch *watch, const sarge_sample *sample, int32_t count);

/* A new target is in use, and should have this relative variance and no contribution above
 * `outlier`. */
void sarge_watch_expect(sarge_watch *watch, double variance, double outlier);

#endif
