/* Refits a model to its sample. */
#ifndef SARGE_FIT_H
#define SARGE_FIT_H

#include "learning/trees/model.h"
#include "learning/trees/sample.h"
#include "sampling/pilot.h"

typedef struct {
  const sarge_sample *sample;
  int32_t recent; /* how many of its events come from targets worth comparing with */
  int32_t fresh;  /* and how many of those from the last */
  int64_t calls;  /* since the integrand was new */
  bool anew;      /* the model knows nothing of this integrand, but perhaps its peaks */
  sarge_sampler *sampler;
  const sarge_settings *settings;
} sarge_fit_request;

typedef struct {
  bool done;          /* if not, too few events had a contribution, or memory was short */
  bool new_structure; /* a peak that matters was found or narrowed */
  double mean;        /* of |contribution| among the recent events */
  double variance,
      expected_variance; /* relative: that of the fresh events, and that of the new model's */
} sarge_fit_outcome;

/* Likely peaks are scouted for this many calls. */
#define SARGE_SCOUTING_CALLS 9000

sarge_fit_outcome sarge_fit(sarge_model *model, const sarge_fit_request *request);

/* The model's target for the job's first event. An effort of 0 is the model's own. */
void sarge_mixture_for(const sarge_model *model, const sarge_trees *trees, sarge_sampler *sampler,
                       const sarge_settings *settings, const sarge_job *job, int32_t effort,
                       sarge_mixture *mixture);

#endif
