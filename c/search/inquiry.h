/* One question to the integrand, put in steps of two or three probes that differ in one respect. */
#ifndef SARGE_INQUIRY_H
#define SARGE_INQUIRY_H

#include "search/leads.h"
#include "search/probe.h"

/* These numbers stand in state files. */
enum {
  SARGE_COMPARING, /* an event, and the same with a pair exchanged */
  SARGE_LOOKING,   /* a set's s at a known mass, and on either side */
  SARGE_NARROWING, /* the same, closing in on a peak */
  SARGE_CHECKING,  /* the same for another event */
  SARGE_STANDING,  /* a set's s within the width of a peak that is named or dormant */
  SARGE_FLANKING,  /* the same event far outside that width */
  SARGE_REPEATING, /* a past event twice */
  SARGE_RECALLING, /* a witness again */
  SARGE_STAGES
};

#define SARGE_PROBES_PER_STEP 3
/* The background may hide a peak in one event. A wide one shows in outliers sooner or later, but a
 * narrow one does not, so it is sought in this many. */
#define SARGE_NARROW_LOOKS 5

typedef struct {
  int32_t stage;
  uint32_t set;
  double mass;           /* in the caller's unit */
  double centre, spread; /* of the probes' s */
  int32_t steps, misses; /* so far; and those that failed the cuts, or could not be made */
  int32_t looks_left; /* for a narrow peak, should this one find nothing; for a pair, 1 if a faint
                         peak separates it */
  bool has_event;     /* whether `event` is chosen */
  bool convincing;    /* all exchanges have changed nothing, or a peak has once stood far out */
  bool has_shown;     /* drawn events have shown its shape, so it needs no probes on its flanks */
  bool of_search;     /* the search waits for it */
  uint64_t avoided;   /* the fingerprint of an event that would prove nothing, or 0 */
  double least_et;    /* it waits for a call with this energy */
  double highest[2];  /* when standing and flanking: the octaves of the integrand at each */
  double excess;      /* and at the first. Of a witness: what it had. */
  sarge_probe probe[SARGE_PROBES_PER_STEP];
  sarge_past_event event; /* the one that the probes are made of */
} sarge_inquiry;

sarge_inquiry sarge_inquire_about_pair(const sarge_model *model, uint32_t pair, bool may_be_alike);

sarge_inquiry sarge_inquire_about_peak(uint32_t set, sarge_resonance peak);

/* Whether a pole that was seen at this mass of the set is there in other events too. */
sarge_inquiry sarge_inquire_about_owner(const sarge_lead *lead);

/* It needs no search and no parabola, so noise and the peak's shape do not matter. */
sarge_inquiry sarge_inquire_on_peak(uint32_t set, sarge_resonance peak);

static inline int32_t sarge_probes_of(const sarge_inquiry *inquiry) {
  return inquiry->stage == SARGE_COMPARING || inquiry->stage == SARGE_REPEATING
             ? 2
             : SARGE_PROBES_PER_STEP;
}

/* Makes the probe of that number for the job's masses and this energy. False if it cannot be. */
bool sarge_make_probe(sarge_inquiry *inquiry, int32_t number, const sarge_model *model,
                      const sarge_job *job, double et, sarge_past_event *probe);

/* Starts the step again with another event. False if too many have failed. */
bool sarge_try_another_event(sarge_inquiry *inquiry);

/* If it has missed and has many tries left, half of them go to a copy. Tries that are made side by
 * side need fewer batches. Returns whether there is a copy. */
bool sarge_split_inquiry(sarge_inquiry *inquiry, sarge_inquiry *copy);

/* Whether the other probes of this step could tell nothing. */
bool sarge_ends_with_first_answer(const sarge_inquiry *inquiry);

/* Draws the conclusion from a step whose probes are all answered. Returns whether the inquiry goes
 * on. It notes likeness in `leads`, and sets `lead` if the target lacks something. With `thorough`,
 * a pair is looked at in more events. */
bool sarge_conclude_step(sarge_inquiry *inquiry, bool thorough, sarge_leads *leads,
                         sarge_lead *lead);

#endif
