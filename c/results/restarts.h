/* What becomes of results and learning when the caller clears, freezes, or starts another job or
 * thread. */
#ifndef SARGE_RESTARTS_H
#define SARGE_RESTARTS_H

#include "results/patterns.h"

/* Every call counts from here on. With `next_point`, the integrand may be another. */
void sarge_patterns_clear_results(sarge_patterns *patterns, bool next_point);

void sarge_patterns_freeze(sarge_patterns *patterns);

/* Lets frozen patterns learn again. */
void sarge_patterns_thaw(sarge_patterns *patterns);

/* Whether no learner is still searching, nor was when it was frozen. */
bool sarge_patterns_have_finished(const sarge_patterns *patterns);

/* Starts the results of a new job. Where learning is frozen or finished, every call counts. */
void sarge_patterns_new_job(sarge_patterns *patterns);

/* After a load, a new stream makes it a new job, which learns from its own first feedback on. */
void sarge_patterns_new_stream(sarge_patterns *patterns);

/* Takes over the fitted models of another. False if memory is short. */
bool sarge_patterns_adopt(sarge_patterns *patterns, const sarge_patterns *other);

#endif
