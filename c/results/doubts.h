/* What learning knows against a result. It is trusted only if the search for peaks was complete, or
 * the caller has named them. */
#ifndef SARGE_RESULTS_DOUBTS_H
#define SARGE_RESULTS_DOUBTS_H

#include "results/patterns.h"

/* For one part of a result that has this many calls. */
sarge_doubt sarge_doubt_on_search(const sarge_patterns *patterns, const sarge_pattern *pattern,
                                  int64_t calls);

/* Flags a trusted result if what the part has seen, and its target lacks, may be more than the
 * error. */
void sarge_weigh_findings(const sarge_pattern *pattern, sarge_summary *s);

/* At most 1. */
double sarge_relative_error(const sarge_summary *s);

/* The witness of the pattern that speaks most against that result, or NULL. */
const sarge_witness *sarge_witness_against(const sarge_pattern *pattern, const sarge_summary *s);

#endif
