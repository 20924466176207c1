/* Calls with the same n, method and colours, with or without a cut, for hadrons or not, and with
 * the same part and process, form a pattern. Each has its own result, and learns by itself. */
#ifndef SARGE_PATTERN_H
#define SARGE_PATTERN_H

#include "learner/learner.h"
#include "results/maximum.h"
#include "results/shares.h"
#include "results/summary.h"
#include "variables/variables.h"

typedef struct {
  /* From the lowest: whether there is a cut, the colours, hadrons, the method, n, whether there
   * is a process, and whether the event has started with SARGEDRAW. That call has its count as n.
   */
  uint64_t bits;
  int32_t process;
  int32_t part; /* 0 for a call that starts an event */
} sarge_pattern_key;

enum {
  SARGE_HADRON_BIT = 33,
  SARGE_METHOD_SHIFT = 34,
  SARGE_N_SHIFT = 36,
  SARGE_PROCESS_BIT = 43,
  SARGE_DRAW_BIT = 44,
  SARGE_KEY_BITS = 45
};
_Static_assert(sizeof(sarge_colour_code) == 4 && SARGE_METHOD_BASIC < 4 &&
                   SARGE_MAX_PARTICLES < 128,
               "the fields of a pattern's key do not overlap");

static inline sarge_pattern_key sarge_key_of(const sarge_settings *settings, int32_t method,
                                             int32_t n, bool hadrons) {
  const uint64_t hints = n <= SARGE_MAX_SELECTED ? (uint64_t)sarge_colours_for(settings, n) << 1 |
                                                       (settings->cut.kind != SARGE_NO_CUT)
                                                 : 0;
  return (sarge_pattern_key){
      hints | (uint64_t)hadrons << SARGE_HADRON_BIT | (uint64_t)method << SARGE_METHOD_SHIFT |
          (uint64_t)n << SARGE_N_SHIFT | (uint64_t)settings->process.given << SARGE_PROCESS_BIT,
      settings->process.label, 0};
}

static inline bool sarge_same_key(sarge_pattern_key a, sarge_pattern_key b) {
  return a.bits == b.bits && a.process == b.process && a.part == b.part;
}

static inline int32_t sarge_key_n(sarge_pattern_key key) {
  return (int32_t)(key.bits >> SARGE_N_SHIFT & 127);
}
static inline int32_t sarge_key_method(sarge_pattern_key key) {
  return (int32_t)(key.bits >> SARGE_METHOD_SHIFT & 3);
}
static inline bool sarge_key_hadrons(sarge_pattern_key key) {
  return key.bits >> SARGE_HADRON_BIT & 1;
}
static inline bool sarge_key_has_process(sarge_pattern_key key) {
  return key.bits >> SARGE_PROCESS_BIT & 1;
}

/* Whether the events of both belong to one result. */
static inline bool sarge_keys_share_result(sarge_pattern_key a, sarge_pattern_key b) {
  return sarge_same_key(a, b) ||
         (a.part == 0 && sarge_key_has_process(a) && sarge_key_has_process(b));
}

static inline sarge_pattern_key sarge_key_of_draw(int32_t method, int32_t count,
                                                  sarge_process process) {
  return (sarge_pattern_key){
      (uint64_t)method << SARGE_METHOD_SHIFT | (uint64_t)count << SARGE_N_SHIFT |
          (uint64_t)process.given << SARGE_PROCESS_BIT | UINT64_C(1) << SARGE_DRAW_BIT,
      process.label, 0};
}

static inline bool sarge_key_is_draw(sarge_pattern_key key) {
  return (key.bits >> SARGE_DRAW_BIT & 1) && key.part == 0;
}

static inline bool sarge_can_learn_variables(sarge_pattern_key key) {
  return sarge_key_is_draw(key) && sarge_key_method(key) == SARGE_METHOD_SELECT;
}

/* Momenta, that is. */
static inline bool sarge_can_learn(sarge_pattern_key key) {
  return !sarge_key_is_draw(key) && sarge_key_method(key) == SARGE_METHOD_SELECT &&
         sarge_key_n(key) <= (sarge_key_hadrons(key) ? SARGE_MAX_TREE : SARGE_MAX_SELECTED);
}

/* That of the pool: the pattern for all processes that have found no place of their own. */
#define SARGE_POOL_KEY                                                                             \
  ((sarge_pattern_key){UINT64_C(1) << SARGE_PROCESS_BIT |                                          \
                           (uint64_t)SARGE_MAX_PARTICLES << SARGE_N_SHIFT |                        \
                           (uint64_t)SARGE_METHOD_FLAT << SARGE_METHOD_SHIFT | 1,                  \
                       0, 0})

/* The calls that a result leaves out when learning starts from nothing. */
int64_t sarge_warm_up_of(sarge_pattern_key key, bool fills);

/* For the report alone, and not saved. */
typedef struct {
  int64_t calls;
  bool takes_feedback; /* from another call before it, as a decay does from the production */
  bool result_taken;   /* the caller has asked for it */
  double inside, fitting, outside; /* CPU seconds */
} sarge_usage;

/* With late feedback: the drawn calls that have had some, and those that have not. */
typedef struct {
  int64_t answered, zeros;
  int64_t gap, longest_gap; /* zeros in a row: the latest, and the most */
} sarge_gaps;

/* What feedback adds up to. */
typedef struct {
  sarge_tally tally;
  sarge_milestones milestones;
  sarge_maximum maximum;
  double size;      /* once bins are filled: the sum of |W| over the drawn events */
  int64_t early;    /* single calls before the first feedback, which the tally lacks */
  int64_t strays;   /* calls of a frozen pattern under conditions that it was not made for */
  int64_t turns;    /* how often feedback has come to it from a pattern with another result */
  int64_t bookings; /* numbers the events that are taught */
  sarge_gaps gaps;
  sarge_run last_run;
} sarge_account;

/* A target in the form of an early release, which state/old/ converts at the pattern's next call.
 * One block of memory. */
typedef struct {
  int32_t size;
  uint8_t bytes[];
} sarge_unconverted;

typedef struct sarge_pattern {
  sarge_pattern_key key;
  int32_t place; /* among the generator's patterns */
  bool ever_fed;
  bool fills;        /* its events have gone to bins */
  bool factors_grow; /* those of its cells had changed much at the last fit */
  bool last_fed;     /* only then is there a fit or a probe, so a target without feedback stays */
  bool has_parts;    /* other calls have joined its events */
  bool fed_in_batch; /* only then do batches hold probes */
  struct sarge_pattern *whole; /* for a part, the pattern whose event it last joined */
  sarge_account account;       /* empty for a part */
  sarge_usage usage;
  sarge_learner *learner;         /* or NULL */
  sarge_variables *variables;     /* in its place, for SARGEDRAW; or NULL */
  sarge_unconverted *unconverted; /* or NULL */
} sarge_pattern;

/* NULL if memory is short. */
sarge_pattern *sarge_pattern_create(sarge_pattern_key key);
void sarge_pattern_destroy(sarge_pattern *pattern);

/* Gives the pattern a learner or variables, unless it has them. False if memory is short. */
bool sarge_pattern_equip(sarge_pattern *pattern);

/* One call of an event. */
typedef struct {
  sarge_pattern *pattern; /* NULL if there was no place for it */
  bool teaches;           /* it has yet to go to the pattern's learner */
  sarge_origin origin;
  sarge_conditions conditions;
  union { /* only if it teaches */
    sarge_past_event event;
    sarge_numbers numbers;
  };
} sarge_open_part;

/* Gives the learner an event or the answer to a probe. `total` is its W, and all parts of its event
 * share `number`. False if memory is short. */
bool sarge_pattern_teach(sarge_pattern *pattern, const sarge_taught_call *call, double total,
                         int64_t number, uint64_t *revision);

/* The same for the numbers of SARGEDRAW. The call has no event. */
bool sarge_pattern_teach_numbers(sarge_pattern *pattern, const sarge_taught_call *call,
                                 sarge_numbers *numbers, double answer, int64_t number);

/* Whether a peak may still be waiting to be found by its learner or in its variables. */
bool sarge_pattern_is_searching(const sarge_pattern *pattern);

/* The pattern whose result its calls belong to. */
static inline sarge_pattern *sarge_whole_of(sarge_pattern *pattern) {
  return pattern->whole != NULL ? pattern->whole : pattern;
}

/* NULL if memory is short. */
sarge_unconverted *sarge_copy_unconverted(const uint8_t *bytes, int32_t size);

/* Takes over what another has fitted, without its sample or its result. False if memory is short.
 */
bool sarge_pattern_adopt(sarge_pattern *pattern, const sarge_pattern *other);

#endif
