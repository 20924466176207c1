/* Probes: calls whose momenta learning has chosen, to ask what no drawn event would tell.
 *
 * With a probability that is fixed beforehand, a call returns a probe with 2^-64 of the weight that
 * an event would have there. Every other call has its weight raised to make up for that. So any sum
 * stays unbiased, and the probe's feedback over its weight is the integrand at that point.
 *
 * A round asks whether any two particles are alike, and whether any set has a peak at a known mass.
 * Feedback is matched by its weight, so it may come late and in any order. */
#ifndef SARGE_QUESTIONS_H
#define SARGE_QUESTIONS_H

#include "learning/model/target.h"
#include "learning/peaks/inquiry.h"

#define SARGE_PROBE_OCTAVES 64
/* Enough to fill a batch of a thousand with its share of probes. */
#define SARGE_MAX_INQUIRIES 128
#define SARGE_MAX_FOLLOWED 64
/* The share of the calls while questions are urgent. */
#define SARGE_URGENT_SHARE 0.3
/* The same in a scan, whose points may be so short that its rounds never end. */
#define SARGE_SCAN_SHARE 0.1

/* All zeros asks nothing. */
typedef struct {
  bool urgent;    /* the result waits for this round */
  double share;   /* of the calls */
  double mean;    /* of |contribution|; 0 until a fit has told it, or if probes would underflow */
  bool has_asked; /* a round has been started */
  int32_t next, left; /* the round's next question, and how many it has yet to go through */
  uint64_t draws;     /* of random numbers */
  sarge_leads leads;
  int32_t followed; /* leads that went to a fit */
  sarge_lead past_lead[SARGE_MAX_FOLLOWED];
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

static inline bool sarge_has_questions(const sarge_questions *questions) {
  return questions->left > 0 || questions->count > 0;
}

static inline bool sarge_has_open_questions(const sarge_questions *questions) {
  return (questions->urgent && sarge_has_questions(questions)) || questions->leads.count > 0;
}

/* The probability that the next call is a probe. */
double sarge_probe_share(const sarge_questions *questions);

/* Puts a probe in the place of the job's event of this number. If there is none to ask after all,
 * the event stays, with a negligible weight. */
void sarge_next_probe(sarge_questions *questions, const sarge_probe_source *source,
                      const sarge_job *job, int32_t number);

/* Returns whether the event was a probe, and takes its feedback if so. */
bool sarge_take_answer(sarge_questions *questions, const sarge_model *model,
                       const sarge_past_event *event);

/* Starts an urgent round, since the integrand has changed or has shown something new. */
void sarge_ask_for_peaks(sarge_questions *questions, int32_t n, double share);

/* After a fit, which has taken up the leads. It starts a round: an urgent one after `news`. */
void sarge_questions_follow_fit(sarge_questions *questions, const sarge_model *model, double mean,
                                double variance, bool news);

void sarge_drop_questions(sarge_questions *questions);

/* Takes over what another has found, and asks anew what that has not finished. */
void sarge_adopt_questions(sarge_questions *questions, const sarge_questions *other);

#endif
