/* The ledger: the latest events, by a fingerprint of their momenta. Feedback that comes late finds
 * its event here, and with it the pattern and whether the call has been counted. */
#ifndef SARGE_LEDGER_H
#define SARGE_LEDGER_H

#include "base/failure.h"

/* It holds the first number of events. Once feedback has come late, it grows to the second. */
#define SARGE_USUAL_LEDGER (1 << 14)
#define SARGE_LARGEST_LEDGER (1 << 18)

/* These numbers stand in state files. */
enum {
  SARGE_WAITING, /* not counted yet */
  SARGE_ZEROED,  /* counted as an event that failed the cuts; feedback may still amend that */
  SARGE_SKIPPED, /* in a batch that has had no feedback, so not counted unless some comes */
  SARGE_SETTLED, /* counted with its feedback */
  SARGE_ENTRY_STATES
};

typedef struct {
  uint64_t fingerprint;
  int64_t call;                    /* its number in the tally, once it is zeroed */
  struct sarge_open_event *record; /* for its learners, or NULL; the ledger frees it */
  int32_t link;                    /* how far back the last entry with the same hash lies, or 0 */
  float drawn_share;               /* as in sarge_open_part */
  uint16_t pattern;                /* its place */
  uint8_t state;
  bool in_batch, starts_batch;
  bool early;   /* made before the first feedback */
  bool claimed; /* the batch that is being booked has feedback for it */
  bool taught_as_zero;
} sarge_entry;

/* Entries are numbered through the run. All zeros is an empty ledger. */
typedef struct {
  int64_t oldest, end;
  int32_t capacity; /* a power of 2, or 0 */
  sarge_entry *entry;
  int64_t indexed; /* the entries before this one can be found */
  int64_t *newest; /* by hash: the number of an entry, plus 1; NULL until one is sought */

  bool late;            /* feedback has come for an entry, so an event without any now waits */
  bool selective;       /* a batch has had feedback for some of its events only */
  bool cleared;         /* no late feedback has come since the results were cleared */
  int64_t overtaken;    /* with late feedback, no entry before this one waits */
  int64_t longest_wait; /* in entries, for feedback or between two that got some */
  int64_t in_flight;    /* entries after the batch that is being booked; else 0 */
  int64_t strangers;    /* events with feedback that were not found */
  int64_t unanswered;   /* single events that a stranger may have been, to its harm */
  int64_t repeats;      /* events that had been settled, and got feedback again */
} sarge_ledger;

static inline uint64_t sarge_fingerprint(int32_t n, const double *p) {
  return (sarge_bits(p[0]) + (uint64_t)n) * UINT64_C(0x9E3779B97F4A7C15) + sarge_bits(p[4 * n - 2]);
}

static inline sarge_entry *sarge_entry_at(const sarge_ledger *ledger, int64_t number) {
  return &ledger->entry[number & (ledger->capacity - 1)];
}

/* Doubles the capacity. False if memory is short. */
bool sarge_ledger_grow(sarge_ledger *ledger);

/* The newest entry with this fingerprint that is neither claimed nor settled; or else one that is;
 * or else -1. */
int64_t sarge_ledger_find(sarge_ledger *ledger, uint64_t fingerprint);

void sarge_ledger_clear(sarge_ledger *ledger);

#endif
