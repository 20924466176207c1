/* Makes a proposal for a better model, from the present one and its sample. */
#ifndef SARGE_FIT_H
#define SARGE_FIT_H

#include "model/confirmed.h"
#include "model/target.h"

typedef struct {
  const sarge_sample *sample;
  int32_t recent;    /* how many of its events come from targets worth comparing with */
  int32_t fresh;     /* and how many of those from the last */
  int64_t calls;     /* since the integrand was new */
  double affordable; /* the events that a costly stage may look at, beyond its least */
  bool anew;         /* the model knows nothing of this integrand, but perhaps its peaks */
  sarge_sampler *sampler;
  const sarge_settings *settings;
  const sarge_confirmed *confirmed;
} sarge_fit_request;

typedef struct {
  bool done;     /* if not, too few events had a contribution, or memory was short */
  bool kept;     /* the present model has beaten the proposal */
  bool new_peak; /* a peak that matters was found or narrowed */
  bool took_confirmed;
  double mean; /* of |contribution| among the recent events */
  /* Relative variances: of the fresh events, of the new model's, and of those without a network. */
  double variance, expected_variance, plain_variance;
  bool drifts; /* ET moves slowly through the sample */
} sarge_fit_outcome;

typedef struct {
  sarge_model *model; /* for the caller to free; NULL if the present one is to stay */
  sarge_fit_outcome outcome;
} sarge_proposal;

/* `trees` are the present model's; NULL if it uses none. */
sarge_proposal sarge_fit(const sarge_model *present, const sarge_trees *trees,
                         const sarge_fit_request *request);

#endif
