/* The search for peaks that no drawn event may ever meet. No result is trusted before it is
 * through.
 *
 * It first asks twice where past events lay, which tells what kind of program is calling. Then it
 * stands on each named or dormant peak. If the integrand is a function of the momenta, it also lays
 * lines until each range of each set's mass has been passed. A pole on a line becomes a witness,
 * and the sets are asked in turn whose peak it is. */
#ifndef SARGE_SEARCH_H
#define SARGE_SEARCH_H

#include "search/line.h"

/* These numbers stand in state files. */
enum { SARGE_GATHERING, SARGE_TESTING, SARGE_SEEKING, SARGE_THROUGH, SARGE_SEARCH_STAGES };
enum {
  SARGE_UNKNOWN_KIND,
  SARGE_FUNCTION, /* the same momenta give the same integrand */
  SARGE_NOISY,    /* they do not: helicities are sampled, ET varies, or the caller has variables */
  SARGE_DROPS_TINY,   /* probes get no answer */
  SARGE_LACKS_WEIGHT, /* W does not contain WT */
  SARGE_OUT_OF_SCALE, /* the weights of probes would leave the range of a double */
  SARGE_KINDS
};

/* Enough to fill a batch of some thousands. */
#define SARGE_MAX_LINES 32

typedef struct {
  int32_t next;                            /* counts through the passes, the sizes and the sets */
  uint8_t own[SARGE_SETS];                 /* the lines that each set has had */
  uint8_t passed[SARGE_SETS][SARGE_MARKS]; /* how many have passed each of its marks */
  int32_t count;
  sarge_line line[SARGE_MAX_LINES];
} sarge_lines;

/* All zeros is one that gathers its first events. */
typedef struct {
  int32_t stage, kind;
  bool inherited;     /* from a file of a release without a search, whose results stay trusted */
  bool waits_for_fit; /* the last has found a peak, so the next will spare the lines much work */
  double share;       /* of the calls; 0 for that of a first search */
  /* Since it began: drawn events, those with a contribution, probes, and the range of ET. */
  int64_t drawn, passing, probes;
  double least_et, most_et;
  double searched_et; /* the largest when it last went through the names */
  uint32_t names;     /* their digest */

  int32_t repeats, equal, zeros, unweighted; /* pairs that were opened, and their verdicts */
  double noise;                              /* the largest relative difference in an equal one */
  int32_t next_name;                         /* counts through the copies, the peaks and the sets */
  int32_t lines_done, rough_lines;
  sarge_lines *lines; /* NULL unless some are to come */
} sarge_search;

/* For what an earlier release has learnt at energies up to this one. If learning goes on, its
 * search counts in the result, so it takes no more of the calls than an urgent round. */
static inline sarge_search sarge_inherited_search(double et) {
  return (sarge_search){.inherited = true, .share = 0.3, .most_et = et};
}

/* Whether the test of the program is through, and has shown that probes tell something. */
static inline bool sarge_search_can_ask(const sarge_search *search) {
  return search->stage >= SARGE_SEEKING && search->kind < SARGE_DROPS_TINY;
}

/* Where they may, rounds look at the masses of W, Z, Higgs and top, and at those of other sets. */
static inline bool sarge_lines_may_miss(const sarge_search *search) {
  return search->kind == SARGE_NOISY ||
         (search->stage == SARGE_THROUGH && 4 * search->rough_lines > search->lines_done);
}

/* A change of ET by less than this share brings no other peak within reach. */
#define SARGE_SAME_REACH 0.02

/* For a frozen state: whether a call with this energy and these names is one that it was made for.
 */
static inline bool sarge_search_covers(const sarge_search *search, double et, uint32_t names) {
  return et >= search->least_et * (1 - SARGE_SAME_REACH) &&
         et * (1 - SARGE_SAME_REACH) <= search->most_et &&
         (names == 0 || names == search->names || search->inherited);
}

#endif
