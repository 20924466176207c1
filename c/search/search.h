/* The search for peaks that no drawn event may ever meet. No result is trusted before it is
 * through.
 *
 * It first tests what kind of program is calling. Then it checks each suspect. If the integrand is
 * a function of the momenta, it also lays lines until each range of each set's mass has been
 * passed. Once it is through, the suspects are still looked at after each fit. */
#ifndef SARGE_SEARCH_H
#define SARGE_SEARCH_H

#include "search/agenda.h"
#include "search/coverage.h"
#include "search/program_test.h"

/* These numbers stand in state files. */
enum { SARGE_GATHERING, SARGE_TESTING, SARGE_ON_LINES, SARGE_TESTED, SARGE_SEARCH_STAGES };

/* Enough to fill a batch of a thousand with its share of probes. */
#define SARGE_MAX_INQUIRIES 128
/* The share of the calls that are probes while looks are urgent. */
#define SARGE_URGENT_SHARE 0.3
/* The same in a scan, whose points may be so short that its looks never end. */
#define SARGE_SCAN_SHARE 0.1
/* The most that the search takes. It is to be through within the warm-up. */
#define SARGE_LARGEST_SHARE 0.9

/* What starts anew whenever the integrand may be another. All zeros gathers its first events. */
typedef struct {
  int32_t stage;
  double share;                   /* of the calls that are probes; 0 for that of a first search */
  int64_t drawn, passing, probes; /* drawn events, those with a contribution, and its probes */
  sarge_range searched;           /* the conditions for which the suspects were last checked */
  sarge_program_test test;
  bool waits_for_fit; /* the last has found a peak, so the next will spare the lines much work */
  sarge_line_counts line_counts;
  sarge_lines *lines; /* NULL except at SARGE_ON_LINES */
} sarge_progress;

typedef struct {
  double mean;      /* of the calls' sizes; 0 until it is known, or if probes would underflow */
  uint64_t draws;   /* of random numbers */
  uint32_t number;  /* of the last probe */
  uint64_t names;   /* tells which names the table has */
  bool has_choices; /* its events follow SARGEDRAW, so a peak may be there for only some U */
  sarge_progress progress;
  bool has_looked;       /* at the pairs, which is urgent the first time */
  bool looks_are_urgent; /* the result waits for them */
  double look_share;     /* of the calls */
  sarge_agenda agenda;   /* follows from the suspects */
  int32_t inquiries;
  sarge_inquiry inquiry[SARGE_MAX_INQUIRIES];
  sarge_suspects suspects;
} sarge_search;

static inline bool sarge_search_is_on(const sarge_search *search) {
  return search->progress.stage == SARGE_TESTING || search->progress.stage == SARGE_ON_LINES;
}

/* Whether the test of the program is through, and has shown that probes tell something. */
static inline bool sarge_search_can_ask(const sarge_search *search) {
  return search->progress.stage > SARGE_TESTING && search->progress.test.kind < SARGE_DROPS_TINY;
}

static inline bool sarge_has_checks(const sarge_search *search) {
  return search->agenda.has_checks && sarge_search_can_ask(search);
}

/* Whether a call may be a probe. */
static inline bool sarge_has_questions(const sarge_search *search) {
  return sarge_search_is_on(search) || sarge_has_checks(search) || search->inquiries > 0 ||
         (search->look_share > 0 && search->agenda.has_looks);
}

/* Whether lines or checks are yet to be made, or something confirmed is yet to be fitted. */
bool sarge_search_is_pending(const sarge_search *search);

/* The same, or urgent looks. */
bool sarge_has_open_questions(const sarge_search *search);

sarge_search_gaps sarge_gaps_of(const sarge_search *search);

/* Tells the caller's names from those that the table has. It is 0 for none. */
static inline uint64_t sarge_key_of_names(const sarge_named_peaks *named) {
  return named->digest + (uint64_t)named->serial + ((uint64_t)named->superseded << 32);
}

void sarge_search_take_names(sarge_search *search, int32_t n, const sarge_named_peaks *named);

/* The integrand may be another. In a scan, the search keeps pace with the length of its points. */
void sarge_restart_search(sarge_search *search, int32_t n, bool in_scan);

/* Checks the names and the dormant peaks again. False if the search cannot, or not yet. */
bool sarge_check_again(sarge_search *search, int32_t n);

/* Looks at the suspects at once, since the integrand has changed or has shown something new. */
void sarge_look_urgently(sarge_search *search, int32_t n, double share);

/* Notes a drawn event, which is the newest of the sample and has widened `conditions`. With
 * `may_start`, a fit has seen some. */
void sarge_search_hears(sarge_search *search, const sarge_model *model, const sarge_sample *sample,
                        const sarge_range *conditions, const sarge_conditions *call, bool passes,
                        bool may_start);

/* After a fit, which has taken up the confirmed rows, and has found the source's mean. Looks
 * follow, and are urgent if they are the first, or if the fit has found a peak. */
void sarge_search_follows_fit(sarge_search *search, const sarge_probe_source *source,
                              double variance, bool found_peak);

/* Brings the agenda up to date, and moves on if the stage has nothing left to ask or to wait for.
 */
void sarge_advance_search(sarge_search *search, int32_t n);

/* The program has not repeated an event that it was given again. */
void sarge_search_finds_noise(sarge_search *search, int32_t n);

void sarge_close_inquiry(sarge_search *search, sarge_inquiry *inquiry);

/* Asks no more. What was found stays, and a search that was through stays so. */
void sarge_drop_questions(sarge_search *search);

/* Takes over what another has found, and asks anew what that has not finished. */
void sarge_adopt_search(sarge_search *search, const sarge_search *other);

#endif
