/* The ledger: the latest events, by a fingerprint of their momenta. Feedback that comes late finds
 * its event here, and with it the pattern and whether the call has been counted. */
#ifndef SARGE_LEDGER_H
#define SARGE_LEDGER_H

#include "learner/learner.h"

/* It holds the first number of events, and grows to the second while they all wait for feedback. */
#define SARGE_USUAL_LEDGER (1 << 14)
#define SARGE_LARGEST_LEDGER (1 << 18)

/* These numbers stand in state files. */
enum {
  SARGE_WAITING, /* not counted yet */
  SARGE_ZEROED,  /* counted as an event that failed the cuts; feedback may still amend that */
  SARGE_SETTLED, /* counted with its feedback */
  SARGE_ENTRY_STATES
};

typedef struct {
  uint64_t fingerprint;
  int64_t call;                    /* its number in the tally, once it is zeroed */
  struct sarge_open_event *record; /* for its learners, or NULL; the ledger frees it */
  sarge_origin origin;             /* of its first part, with the control of all */
  int32_t link;                    /* how far back the last entry with the same hash lies, or 0 */
  uint16_t pattern;                /* its place */
  uint8_t state;
  bool joins_batch : 1; /* the same call has made the entry before it */
  bool early : 1;       /* a single event, made before the first feedback */
  bool claimed : 1;     /* the batch that is being booked has feedback for it */
} sarge_entry;

/* Calls for which the ledger had no room. Feedback that matches no entry is taken for theirs. */
typedef struct {
  int64_t count, answered;
  int32_t pattern; /* its place plus 1; or 0 if they have several, and so can take no feedback */
  bool is_counted; /* as zeros, from this call of the tally on: */
  int64_t first_call;
} sarge_unrecorded;

/* Entries are numbered through the run. All zeros is an empty ledger. */
typedef struct {
  int64_t oldest, end;
  int32_t capacity; /* a power of 2, or 0 */
  sarge_entry *entry;
  int64_t indexed; /* the entries before this one can be found */
  int64_t *newest; /* by hash: the number of an entry, plus 1; NULL until one is sought */
  sarge_unrecorded unrecorded;

  bool late;                 /* feedback has come for an entry, so an event without any now waits */
  bool cleared;              /* no late feedback has come since the results were cleared */
  int64_t counted_to;        /* with late feedback, no entry before this one waits */
  int64_t taught_to;         /* and the zeros before this one have gone to their learners */
  int64_t longest_wait;      /* in entries, for feedback or between two that got some */
  int64_t longest_amendment; /* the furthest behind `counted_to` that feedback has come */
  int64_t in_flight;         /* entries after the batch that is being booked; else 0 */
  int64_t unanswered;        /* calls without feedback */
  int64_t unmatched;         /* events with feedback that were not found */
  int64_t repeats;           /* events that had been settled, and got feedback again */
} sarge_ledger;

static inline uint64_t sarge_fingerprint(int32_t n, const double *p) {
  return (sarge_bits(p[0]) + (uint64_t)n) * UINT64_C(0x9E3779B97F4A7C15) + sarge_bits(p[4 * n - 2]);
}

static inline sarge_entry *sarge_entry_at(const sarge_ledger *ledger, int64_t number) {
  return &ledger->entry[number & (ledger->capacity - 1)];
}

/* Gives it the usual capacity, or doubles that. False if memory is short. */
bool sarge_ledger_grow(sarge_ledger *ledger);

/* An entry with this fingerprint, or -1. Probes may share one. Then it is the oldest whose feedback
 * is still due; or else the newest that is neither claimed nor settled; or else any. */
int64_t sarge_ledger_find(sarge_ledger *ledger, uint64_t fingerprint);

void sarge_ledger_clear(sarge_ledger *ledger);

#endif
