/* All that probes ask: the search, and rounds of inquiries. A round asks whether any two particles
 * are alike, and whether any set has a peak at a known mass. */
#ifndef SARGE_QUESTIONS_H
#define SARGE_QUESTIONS_H

#include "search/inquiry.h"
#include "search/known_peaks.h"
#include "search/search.h"
#include "search/witnesses.h"

/* Enough to fill a batch of a thousand with its share of probes. */
#define SARGE_MAX_INQUIRIES 128
/* The share of the calls while a round is urgent. */
#define SARGE_URGENT_SHARE 0.3
/* The same in a scan, whose points may be so short that its rounds never end. */
#define SARGE_SCAN_SHARE 0.1
/* The most that the search takes. It is to be through within the warm-up. */
#define SARGE_LARGEST_SHARE 0.9

typedef struct {
  bool urgent;        /* the result waits for it */
  bool has_asked;     /* one has been started */
  double share;       /* of the calls */
  int32_t next, left; /* its next question, and how many it has yet to go through */
} sarge_round;

/* All zeros asks nothing. */
typedef struct {
  double mean;    /* of |contribution|; 0 until it is known, or if probes would underflow */
  uint64_t draws; /* of random numbers */
  sarge_round round;
  sarge_search search;
  sarge_leads leads;
  sarge_known_peaks known;
  sarge_witnesses witnesses;
  int32_t count;
  sarge_inquiry inquiry[SARGE_MAX_INQUIRIES];
} sarge_questions;

/* What a probe is made from. */
typedef struct {
  const sarge_model *model;
  const sarge_trees *trees;
  const sarge_sample *sample;
  sarge_sampler *sampler;
  const sarge_settings *settings;
} sarge_probe_source;

static inline bool sarge_search_is_on(const sarge_search *search) {
  return search->stage == SARGE_TESTING || search->stage == SARGE_SEEKING;
}

static inline bool sarge_has_questions(const sarge_questions *questions) {
  return sarge_search_is_on(&questions->search) ||
         (questions->round.share > 0 && (questions->round.left > 0 || questions->count > 0));
}

static inline bool sarge_search_is_pending(const sarge_questions *questions) {
  const sarge_search *search = &questions->search;
  return sarge_search_is_on(search) || (search->stage == SARGE_GATHERING && !search->inherited) ||
         questions->leads.count > 0;
}

static inline bool sarge_has_open_questions(const sarge_questions *questions) {
  return (questions->round.urgent && sarge_has_questions(questions)) ||
         sarge_search_is_pending(questions);
}

/* ---- questions.c ---- */

/* The probability that the next call, which has this energy, is a probe. */
double sarge_probe_share(const sarge_questions *questions, int32_t n, double et);

/* Puts a probe in the place of the job's event of this number. If there is none to ask after all,
 * the event stays, with a negligible weight. */
void sarge_next_probe(sarge_questions *questions, const sarge_probe_source *source,
                      const sarge_job *job, int32_t number);

/* Returns whether the event was a probe, and takes its feedback if so. `size` is what learning
 * makes of that. */
bool sarge_take_answer(sarge_questions *questions, const sarge_model *model,
                       const sarge_past_event *event, double size);

/* After a fit, which has taken up the leads. It starts a round: an urgent one if it is the first,
 * or if the fit has found a peak. */
void sarge_questions_follow_fit(sarge_questions *questions, const sarge_probe_source *source,
                                double mean, double variance, bool found_peak);

/* A fit has put `model` in the place of `before`. */
void sarge_ask_for_dropped_peaks(sarge_questions *questions, const sarge_model *before,
                                 const sarge_model *model);

/* Asks no more. What was found stays, and so does the stage of the search. */
void sarge_drop_questions(sarge_questions *questions);

/* Takes over what another has found, and asks anew what that has not finished. */
void sarge_adopt_questions(sarge_questions *questions, const sarge_questions *other);

/* A recent event with a contribution, or NULL. A remote one lies where the target is low, so that
 * no other peak hides a faint one. */
const sarge_past_event *sarge_draw_past_event(sarge_questions *questions,
                                              const sarge_probe_source *source, bool remote,
                                              uint64_t avoided);

/* Whether probes have room below the weights and the contributions. */
bool sarge_can_probe(const sarge_model *model, double mean);

/* ---- rounds.c ---- */

/* Starts an urgent round, since the integrand has changed or has shown something new. */
void sarge_ask_for_peaks(sarge_questions *questions, int32_t n, double share);
void sarge_start_round(sarge_questions *questions, int32_t n, bool urgent, double share);

/* Goes to the round's next question. False if that is not worth asking. */
bool sarge_open_round_question(sarge_questions *questions, const sarge_probe_source *source,
                               sarge_inquiry *inquiry);

/* Whether the set can have that mass. */
bool sarge_is_in_reach(const sarge_model *model, uint32_t set, double mass);

/* ---- search.c ---- */

/* The integrand may be another. In a scan, the search keeps pace with the length of its points. */
void sarge_restart_search(sarge_questions *questions, int32_t n, bool in_scan);

/* Goes through the named and the dormant peaks again. False if the search cannot, or not yet. */
bool sarge_ask_for_names(sarge_search *search);

/* Notes a drawn event, which is the newest of the sample. With `may_start`, a fit has seen some. */
void sarge_search_hears(sarge_questions *questions, const sarge_model *model,
                        const sarge_sample *sample, const sarge_past_event *event, uint32_t names,
                        bool may_start);

/* For a kind of program that probes tell nothing of. */
void sarge_give_up_search(sarge_questions *questions, int32_t kind);

bool sarge_search_has_question(const sarge_questions *questions, int32_t n);

/* Goes to the search's next question, if it has one. False if that is not worth asking. */
bool sarge_open_search_question(sarge_questions *questions, const sarge_probe_source *source,
                                sarge_inquiry *inquiry);

/* For one that repeats or recalls. Returns whether it goes on. */
bool sarge_conclude_repeat(sarge_questions *questions, const sarge_model *model,
                           sarge_inquiry *inquiry);

/* Moves on if the stage has nothing left to ask or to wait for. */
void sarge_advance_search(sarge_questions *questions, const sarge_model *model);

void sarge_follow_up(sarge_questions *questions, const sarge_model *model, const sarge_lead *lead);

/* ---- coverage.c ---- */

bool sarge_has_lines_left(const sarge_lines *lines, int32_t n);

/* Opens a line for the next set that needs one, if any does. */
void sarge_open_line(sarge_questions *questions, const sarge_probe_source *source);

/* For a line whose probes are all answered. It may be closed, and its place taken by another. */
void sarge_conclude_line(sarge_questions *questions, const sarge_model *model, sarge_line *line);

#endif
