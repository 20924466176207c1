/* Lets a pattern's learner catch up before a call, and notes what that means for the result. */
#ifndef SARGE_FITTING_H
#define SARGE_FITTING_H

#include "results/patterns.h"

void sarge_fit_pattern(sarge_patterns *patterns, sarge_pattern *pattern, sarge_sampler *sampler,
                       const sarge_settings *settings);

/* Fits the variables of SARGEDRAW if that is due. `pattern` may be NULL. */
void sarge_catch_up_variables(sarge_patterns *patterns, sarge_pattern *pattern);

/* Passes on the caller's names, opens the model, and makes a fit if that is due. `pattern` may be
 * NULL. */
static inline void sarge_catch_up(sarge_patterns *patterns, sarge_pattern *pattern,
                                  sarge_sampler *sampler, const sarge_settings *settings) {
  if (pattern == NULL || pattern->learner == NULL || patterns->frozen) {
    return;
  }
  sarge_learner *learner = pattern->learner;
  if (learner->search.names != sarge_key_of_names(&settings->named)) {
    sarge_search_take_names(&learner->search, learner->model->n, &settings->named);
  }
  if (pattern->last_fed && learner->model->form == SARGE_UNTAUGHT) {
    patterns->revision += sarge_learner_open(learner, settings);
  }
  if (pattern->last_fed && sarge_learner_is_due(learner, settings)) {
    sarge_fit_pattern(patterns, pattern, sampler, settings);
  }
}

#endif
