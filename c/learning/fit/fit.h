/* Refits a model to its sample. */
#ifndef SARGE_FIT_H
#define SARGE_FIT_H

#include "learning/model/target.h"
#include "learning/peaks/leads.h"

typedef struct {
  const sarge_sample *sample;
  int32_t recent;    /* how many of its events come from targets worth comparing with */
  int32_t fresh;     /* and how many of those from the last */
  int64_t calls;     /* since the integrand was new */
  double since_fit;  /* the calls since the last fit, which pay for this one */
  double affordable; /* the events that a costly stage may look at, beyond its least */
  bool anew;         /* the model knows nothing of this integrand, but perhaps its peaks */
  sarge_sampler *sampler;
  const sarge_settings *settings;
  const sarge_leads *leads;
} sarge_fit_request;

typedef struct {
  bool done;     /* if not, too few events had a contribution, or memory was short */
  bool new_peak; /* a peak that matters was found or narrowed */
  double mean;   /* of |contribution| among the recent events */
  double variance,
      expected_variance; /* relative: that of the fresh events, and that of the new model's */
  bool drifts;           /* ET moves slowly through the sample */
} sarge_fit_outcome;

/* `trees` are the model's, before and after; NULL if it uses none, or to have them made again. */
sarge_fit_outcome sarge_fit(sarge_model *model, sarge_trees **trees,
                            const sarge_fit_request *request);

#endif
