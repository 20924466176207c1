/* The result of a pattern's events, or of all processes, with every reason not to trust it. */
#ifndef SARGE_ESTIMATE_H
#define SARGE_ESTIMATE_H

#include "results/doubts.h"

/* Whether the first pattern's events belong to the result that is asked for after the second's. */
static inline bool sarge_shares_result(const sarge_pattern *other, const sarge_pattern *pattern) {
  return sarge_keys_share_result(other->key, pattern->key);
}

/* For a pattern that starts events, with the open one. If it has a process, and with
 * `all_processes`, this is the result of all events that have one. It is the total if `bin` is
 * NULL, and the pattern in that name is ignored. */
sarge_summary sarge_estimate(const sarge_patterns *patterns, const sarge_pattern *pattern,
                             bool all_processes, const sarge_cell_name *bin);

/* What one of the pattern's large calls would contribute under today's targets of all its parts. */
double sarge_size_of_call_today(const sarge_patterns *patterns, const sarge_pattern *pattern,
                                const sarge_large_call *call);

#endif
