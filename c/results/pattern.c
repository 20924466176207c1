#include "results/pattern.h"

#include "base/float_state.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The calls that learning takes with up to four particles. Each further one doubles that, up to
 * MOST_DOUBLINGS, and the fractions of hadrons count as one. */
#define WARM_UP 8192
#define MOST_DOUBLINGS 3
/* The target takes several fits more to reach far tails. */
#define WARM_UP_OF_BINS 32768
#define WARM_UP_STEP 1024
#define LONGEST_WARM_UP (1 << 18)
/* An outlier of this many times the mean outlives its result. */
#define LEAST_WITNESS 30

int64_t sarge_warm_up_of(sarge_pattern_key key, bool fills) {
  if (!sarge_can_learn(key)) {
    return 0;
  }
  const int32_t doublings = sarge_key_n(key) + sarge_key_hadrons(key) - 4;
  return ((int64_t)WARM_UP << (doublings < 0                ? 0
                               : doublings > MOST_DOUBLINGS ? MOST_DOUBLINGS
                                                            : doublings)) +
         (fills ? WARM_UP_OF_BINS : 0);
}

sarge_pattern *sarge_pattern_create(sarge_pattern_key key) {
  sarge_pattern *pattern = calloc(1, sizeof *pattern);
  if (pattern != NULL) {
    pattern->key = key;
  }
  return pattern;
}

void sarge_pattern_destroy(sarge_pattern *pattern) {
  if (pattern != NULL) {
    sarge_learner_destroy(pattern->learner);
    free(pattern->old_steps);
    free(pattern);
  }
}

bool sarge_pattern_equip(sarge_pattern *pattern) {
  if (pattern->learner == NULL) {
    pattern->learner =
        sarge_learner_create(sarge_key_n(pattern->key), sarge_key_hadrons(pattern->key));
  }
  return pattern->learner != NULL;
}

/* Calls among which many are probes have a large variance, so the warm-up lasts through the first
 * search. */
static void extend_warm_up(sarge_pattern *pattern) {
  int64_t *warm_up = &pattern->account.milestones.warm_up;
  const int64_t left = *warm_up - pattern->account.tally.calls;
  if (left > 0 && pattern->learner->questions.search.stage != SARGE_GATHERING &&
      left < WARM_UP_STEP && *warm_up < LONGEST_WARM_UP &&
      sarge_has_open_questions(&pattern->learner->questions)) {
    *warm_up += WARM_UP_STEP;
  }
}

bool sarge_pattern_teach(sarge_pattern *pattern, const sarge_taught_call *call,
                         uint64_t *revision) {
  const bool fed = call->fed;
  if (pattern->learner == NULL && (!fed || !sarge_pattern_equip(pattern))) {
    return !fed;
  }
  sarge_news news = SARGE_NO_NEWS;
  pattern->last_fed = fed;
  if (!sarge_learner_teach(pattern->learner, call, &news)) {
    return false;
  }
  extend_warm_up(pattern);
  if (news == SARGE_CHANGED) {
    pattern->account.maximum.is_held = false;
    sarge_maximum_forget(&pattern->account.maximum);
    ++*revision;
  }
  return true;
}

void sarge_pattern_review_outliers(sarge_pattern *pattern, sarge_sampler *sampler,
                                   const sarge_settings *settings) {
  const sarge_learner *learner = pattern->learner;
  sarge_outliers *outliers = &pattern->outliers;
  for (sarge_outlier *o = outliers->entry; o < outliers->entry + SARGE_OUTLIERS; o++) {
    if (o->size > 0 && sarge_model_reaches(learner->model, o->event.et)) {
      const sarge_weight today =
          sarge_typical_weight(learner->model, learner->trees, sampler, settings, &o->event);
      o->size = fabs(o->event.contribution) * fmin(sarge_weight_ratio(today, o->event.weight), 1);
    }
  }
  sarge_find_least_outlier(outliers);
}

void sarge_pattern_keep_outliers(sarge_pattern *pattern) {
  const sarge_tally *tally = &pattern->account.tally;
  const double mean =
      fabs(sarge_summarise(tally, &pattern->account.milestones, (sarge_doubt){0, NULL}, 0).mean);
  sarge_learner *learner = pattern->learner;
  const double scale = learner != NULL ? fmax(mean, learner->questions.mean) : 0;
  for (const sarge_outlier *o = pattern->outliers.entry;
       o < pattern->outliers.entry + SARGE_OUTLIERS && learner != NULL && scale > 0; o++) {
    const double own = fabs(o->event.contribution);
    if (o->size / LEAST_WITNESS > scale && own * 0x1p-200 < scale) {
      sarge_witness w = {.excess = o->size / scale,
                         .holds = fmin(o->size / scale / (double)tally->calls, 1),
                         .event = o->event};
      w.event.weight.mantissa = fmax(w.event.weight.mantissa * (o->size / own), DBL_MIN);
      (void)sarge_add_witness(&learner->questions.witnesses, learner->model, &w);
    }
  }
}

bool sarge_pattern_adopt(sarge_pattern *pattern, const sarge_pattern *other) {
  sarge_adopt_maximum(&pattern->account.maximum, &other->account.maximum);
  pattern->fills = pattern->fills || other->fills;
  if (other->old_steps != NULL && pattern->old_steps == NULL) {
    if ((pattern->old_steps = malloc(sizeof *other->old_steps)) == NULL) {
      return false;
    }
    *pattern->old_steps = *other->old_steps;
  }
  if (other->learner != NULL && other->learner->model->form != SARGE_UNTAUGHT) {
    if (!sarge_pattern_equip(pattern)) {
      return false;
    }
    sarge_learner_adopt(pattern->learner, other->learner);
  }
  return true;
}
