/* Counts every call once, whenever its feedback comes.
 *
 * A single event without feedback counts as zero. Once feedback has come late, it first waits until
 * a later event has had some. If its own comes after all, the zero is amended. A batch without any
 * feedback does not count, unless the program feeds back only the events that pass its cuts. */
#ifndef SARGE_LATE_FEEDBACK_H
#define SARGE_LATE_FEEDBACK_H

#include "results/booking.h"

/* What the events of a batch have given to one histogram. One block of memory. */
typedef struct sarge_fed_column {
  struct sarge_fed_column *next;
  int32_t histogram;
  int32_t *bins;
  double contributions[];
} sarge_fed_column;

/* Feedback on a batch, as the caller gave it. One block of memory, but for its columns. */
typedef struct sarge_fed_batch {
  int32_t count, n;
  double roots; /* 0 unless the caller has said that the events are hadron collisions */
  double masses[SARGE_MAX_PARTICLES], mass_sum;
  sarge_settings settings;
  int64_t *entry; /* room for each event's number in the ledger */
  double *p, *weights, *contributions;
  sarge_fed_column *columns, **end_of_columns;
} sarge_fed_batch;

/* Adds the job's first event to the open one as its next part. The first part follows
 * sarge_close_event. */
void sarge_open_part_of(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                        const sarge_settings *settings, float drawn_share);

/* For the first part, if the caller gets other momenta than the job had. */
void sarge_know_open_event_by(sarge_patterns *patterns, int32_t n, const double *p);

/* Notes the job's first event, which is one of a batch. */
void sarge_enter_batch_event(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                             const sarge_settings *settings, float drawn_share, bool is_first);

/* Books the open event, or lets it wait. False if memory is short. */
bool sarge_close_event(sarge_patterns *patterns);
void sarge_drop_open_event(sarge_patterns *patterns);

/* Books and frees patterns->batch. False if memory is short. */
bool sarge_book_batch(sarge_patterns *patterns);
void sarge_drop_batch(sarge_patterns *patterns);

/* After the results were cleared: an earlier event counts if it now gets feedback. */
void sarge_reopen_ledger(sarge_patterns *patterns);

/* The pattern's events that have been made, and are likely to be counted later. */
int64_t sarge_waiting_calls(const sarge_patterns *patterns, const sarge_pattern *pattern);

/* Why it cannot be known how the pattern's calls were meant to count; or NULL. */
const char *sarge_doubt_on_feedback(const sarge_patterns *patterns, const sarge_pattern *pattern);

#endif
