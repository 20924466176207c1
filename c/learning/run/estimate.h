/* The result of a pattern's events, with all that its learners have to say about trusting it. */
#ifndef SARGE_ESTIMATE_H
#define SARGE_ESTIMATE_H

#include "learning/run/patterns.h"

/* For a pattern that starts events, with the open one. If it has a process, and with
 * `all_processes`, this is the result of all events that have one. */
sarge_summary sarge_estimate(const sarge_patterns *patterns, const sarge_pattern *pattern,
                             bool all_processes);

#endif
