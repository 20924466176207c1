/* All the patterns of a generator, and the event that is open to feedback. A fit sees past events
 * only, so it biases none. */
#ifndef SARGE_PATTERNS_H
#define SARGE_PATTERNS_H

#include "results/cells.h"
#include "results/fed_batch.h"
#include "results/ledger.h"
#include "results/pattern.h"

#define SARGE_MAX_PATTERNS 256
/* The calls that one event can be made of. */
#define SARGE_MAX_PARTS 32

/* An event that repeats a past one, with one part changed into a probe. */
typedef struct {
  sarge_membership past; /* its `parts` are 0 if no part is repeated */
  sarge_pattern *asker;  /* the pattern of that part, until it is reached; else NULL */
  double
      factor; /* on W, from the weights of parts that had to be moved; 0 if this is no such event */
} sarge_replay;

/* A record of one ends after its last part. */
typedef struct sarge_open_event {
  int32_t parts;     /* 0 if there is no event */
  int32_t probe;     /* the number, from 1, of the part that is one; or 0 */
  bool by_flat_call; /* so the next such call may close it */
  bool counts;       /* feedback had started when it was made */
  bool fed;
  bool failed;         /* some of its feedback was not finite, so all of it counts as zero */
  bool filled;         /* the open cells are this event's */
  int32_t drawn_parts; /* 0 unless it has started with SARGEDRAW: that call, and those that have
                          joined unasked */
  bool is_sealed;      /* its result has been asked for, so no call joins it once it has feedback */
  sarge_replay replay;
  double contribution;
  int64_t entry; /* its number in the ledger, plus 1; or 0 */
  sarge_open_part part[SARGE_MAX_PARTS];
} sarge_open_event;

/* All zeros is a generator that has learnt nothing. */
typedef struct {
  bool started;  /* feedback has been given, so an event without it counts as zero */
  bool restored; /* `started` comes from a file, and no feedback has confirmed it */
  bool frozen;
  bool labels_follow_draws; /* the program picks a process after SARGEDRAW, so that call has none */
  bool has_names;  /* the caller has named its resonances, or said that there are none; not saved */
  uint32_t serial; /* of the last event that was taught */
  uint64_t revision; /* grows whenever a target changes */
  int32_t count;
  sarge_pattern *pattern[SARGE_MAX_PATTERNS + 1]; /* the last place is the pool's */
  sarge_pattern *latest;                          /* that of the last event to be opened */
  sarge_pattern *last_answered;  /* that of the last event to be booked with feedback */
  bool overflowed;               /* that event found no place */
  sarge_maximum process_maximum; /* of all events that have a process */
  sarge_call_order order;
  sarge_ledger ledger;
  sarge_cells cells;
  sarge_fed_batch *batch; /* feedback that has yet to be booked, or NULL */
  sarge_open_event last;
} sarge_patterns;

void sarge_patterns_clear(sarge_patterns *patterns);

/* NULL if there is none. */
sarge_pattern *sarge_patterns_find(const sarge_patterns *patterns, sarge_pattern_key key);

/* If all places are taken, *pattern is the pool for a process, and else NULL. False if memory is
 * short. */
bool sarge_patterns_find_or_add(sarge_patterns *patterns, sarge_pattern_key key,
                                sarge_pattern **pattern);

#endif
