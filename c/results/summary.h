/* Reads a tally: which calls count, their mean and its error, and whether to trust those.
 *
 * Which calls count is settled before they are made, since any rule that looks at their
 * contributions biases the mean. The one exception is a peak that was adopted: the calls before it
 * could not measure it. All else that learning knows can only raise a doubt. */
#ifndef SARGE_SUMMARY_H
#define SARGE_SUMMARY_H

#include "results/tally.h"

/* No result is trusted with fewer calls. */
#define SARGE_LEAST_EVENTS 500

/* Calls are numbered as in the tally. All zeros lets every call count. */
typedef struct {
  int64_t warm_up;      /* left out, but no more than half of a run, and no less than a sixteenth */
  int64_t peak_adopted; /* the calls before the last one: a doubt, unless they are left out */
  int64_t restart;      /* the same for the last one that ended the warm-up */
  int64_t last_gain;    /* the calls before the last large gain: these may well be too low */
  int64_t pause_from, pause_to; /* a second warm-up, after learning has started anew; again no more
                                   than half of the calls since */
} sarge_milestones;

typedef struct {
  double mean, error;
  double variance; /* of one event, over the squared mean */
  int64_t count;
  int64_t failed; /* among all calls: those whose feedback was not finite */
  int32_t trust;
  const char *why; /* more than the trust says, or NULL */
  int32_t culprit; /* in a sum over processes, the place of the pattern that has raised the flag,
                      plus 1 */
  double plain_mean, plain_error; /* of all calls, as the caller's own sum gives them */
  bool plain_disagrees;
} sarge_summary;

/* A reason not to trust a result. */
typedef struct {
  int32_t trust;
  const char *why;
} sarge_doubt;

/* `largest_call` is the largest size that a call has had, and would have under today's target too.
 * `doubt` is what the learners and the ledger have to say. */
sarge_summary sarge_summarise(const sarge_tally *tally, const sarge_milestones *milestones,
                              sarge_doubt doubt, double largest_call);

#endif
