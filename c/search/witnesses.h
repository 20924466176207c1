/* A witness is a call whose integrand stood far above the target. It stays until the target covers
 * its place, or a peak has been planted there, or asking again no longer finds it. */
#ifndef SARGE_WITNESSES_H
#define SARGE_WITNESSES_H

#include "model/target.h"
#include "search/leads.h"

#define SARGE_MAX_WITNESSES 24

typedef struct {
  double excess; /* what it would contribute under today's target, over the mean */
  double holds;  /* a guess at the share of the integral around it */
  /* Of one that lies on a pole: the set that is first asked whether the peak is in its mass, and
   * how many are yet to be asked. The set is 0 for any other. */
  uint32_t suspect;
  int32_t unasked;
  uint64_t base;          /* the fingerprint of the event that its line went through */
  sarge_past_event event; /* with the weight 1 / T */
  sarge_past_event flank; /* of a pole: the event one width away */
} sarge_witness;

typedef struct {
  int32_t count;
  double lost; /* the most that one has held for which there was no room */
  sarge_witness entry[SARGE_MAX_WITNESSES];
} sarge_witnesses;

typedef struct {
  sarge_lead lead; /* the peak that two witnesses agree on; its set is 0 if none do */
  bool is_sure;    /* no further probe need confirm it */
} sarge_agreement;

/* Unless another witness has seen the same peak. */
sarge_agreement sarge_add_witness(sarge_witnesses *witnesses, const sarge_model *model,
                                  const sarge_witness *witness);

/* No other set need be asked about those that lie on this peak. */
void sarge_assign_witnesses(sarge_witnesses *witnesses, const sarge_lead *lead);

/* After a fit: drops those that the new model explains. */
void sarge_review_witnesses(sarge_witnesses *witnesses, const sarge_model *model,
                            const sarge_trees *trees, sarge_sampler *sampler,
                            const sarge_settings *settings);

/* The worst one that holds more than this relative error, and that so many calls would hardly meet;
 * or NULL. */
const sarge_witness *sarge_worst_witness(const sarge_witnesses *witnesses, double error,
                                         double calls);

/* The mean that they were measured against may have lacked most of the integral. */
void sarge_rescale_witnesses(sarge_witnesses *witnesses, double old_mean, double mean);

#endif
