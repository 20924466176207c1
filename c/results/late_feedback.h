/* Counts every call once, whenever its feedback comes.
 *
 * The rule: every call up to the newest answered one counts as zero, and feedback amends it.
 * Counting starts with the batch of the first event that is answered. Until some feedback has come
 * late, a single event is answered or not by the time of the next call, and a batch cannot be
 * answered at all, so it does not count. */
#ifndef SARGE_LATE_FEEDBACK_H
#define SARGE_LATE_FEEDBACK_H

#include "results/booking.h"

/* Adds the job's first event to the open one as its next part. The first part follows
 * sarge_close_event. */
void sarge_open_part_of(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                        const sarge_settings *settings, sarge_origin origin);

/* Starts the open event with the numbers of SARGEDRAW. It follows sarge_close_event. */
void sarge_open_draw(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_numbers *numbers,
                     sarge_origin origin);

/* Late feedback will come with these momenta, which are the first that the caller gets. */
void sarge_know_open_event_by(sarge_patterns *patterns, int32_t n, const double *p);

/* Notes the job's first event, which is one of a batch. */
void sarge_enter_batch_event(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                             const sarge_settings *settings, sarge_origin origin, bool is_first);

/* Before any feedback, notes all the job's events at once. False if that must be done one by one.
 */
bool sarge_enter_early_batch(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                             bool is_first);

/* Books the open event, or lets it wait. False if memory is short. */
bool sarge_close_event(sarge_patterns *patterns);
void sarge_drop_open_event(sarge_patterns *patterns);

/* Books and frees patterns->batch. False if memory is short. */
bool sarge_book_batch(sarge_patterns *patterns);

/* After the results were cleared: an earlier event counts if it now gets feedback. */
void sarge_reopen_ledger(sarge_patterns *patterns);

/* The pattern's events that have been made, and are likely to be counted later. */
int64_t sarge_waiting_calls(const sarge_patterns *patterns, const sarge_pattern *pattern);

/* Why it cannot be known how the pattern's calls were meant to count; or NULL. */
const char *sarge_doubt_on_feedback(const sarge_patterns *patterns, const sarge_pattern *pattern);

#endif
