/* Calls with the same n, method and colours, with or without a cut, and for hadrons or not, form a
 * pattern. Each has its own result, and learns by itself. */
#ifndef SARGE_PATTERN_H
#define SARGE_PATTERN_H

#include "learning/learner.h"
#include "learning/result/maximum.h"
#include "learning/result/tally.h"
#include "learning/steps/model.h"
#include "learning/watch.h"

/* From the lowest bit: a step model's key, hadrons, the method, and n. */
typedef uint64_t sarge_pattern_key;
enum { SARGE_HADRON_BIT = 33, SARGE_METHOD_SHIFT = 34, SARGE_N_SHIFT = 36, SARGE_KEY_BITS = 43 };
_Static_assert(sizeof(sarge_colour_code) == 4 && SARGE_METHOD_BASIC < 4 &&
                   SARGE_MAX_PARTICLES < 128,
               "the fields of a pattern's key do not overlap");

static inline sarge_pattern_key sarge_key_of(const sarge_settings *settings, int32_t method,
                                             int32_t n, bool hadrons) {
  return (n <= SARGE_MAX_SELECTED ? sarge_step_model_key_of(settings, n) : 0) |
         (uint64_t)hadrons << SARGE_HADRON_BIT | (uint64_t)method << SARGE_METHOD_SHIFT |
         (uint64_t)n << SARGE_N_SHIFT;
}

static inline int32_t sarge_key_n(sarge_pattern_key key) { return (int32_t)(key >> SARGE_N_SHIFT); }
static inline int32_t sarge_key_method(sarge_pattern_key key) {
  return (int32_t)(key >> SARGE_METHOD_SHIFT & 3);
}
static inline bool sarge_key_hadrons(sarge_pattern_key key) { return key >> SARGE_HADRON_BIT & 1; }
static inline sarge_step_model_key sarge_key_steps(sarge_pattern_key key) {
  return key & ((UINT64_C(1) << SARGE_HADRON_BIT) - 1);
}

static inline bool sarge_learns_trees(sarge_pattern_key key) {
  return sarge_key_method(key) == SARGE_METHOD_SELECT && sarge_key_n(key) <= SARGE_MAX_TREE;
}

static inline bool sarge_learns_steps(sarge_pattern_key key) {
  return sarge_key_method(key) == SARGE_METHOD_SELECT && !sarge_key_hadrons(key) &&
         sarge_key_n(key) > SARGE_MAX_TREE && sarge_key_n(key) <= SARGE_MAX_SELECTED;
}

/* For the report alone, and not saved. */
typedef struct {
  int64_t calls;
  bool takes_feedback; /* from another call before it, as a decay does from the production */
  double inside, fitting, outside; /* seconds */
} sarge_usage;

typedef struct {
  sarge_pattern_key key;
  bool ever_fed;
  bool last_fed; /* only then is a fit made, so a target without feedback stays as it is */
  sarge_tally tally;
  sarge_maximum maximum;
  sarge_watch watch;
  sarge_usage usage;
  sarge_learner *learner; /* or NULL */
  /* Or NULL. With few particles it comes from a file of format 1, and serves until the first fit.
   */
  sarge_step_model *steps;
} sarge_pattern;

/* NULL if memory is short. */
sarge_pattern *sarge_pattern_create(sarge_pattern_key key);
void sarge_pattern_destroy(sarge_pattern *pattern);

/* Gives the pattern the learner or the step model that it learns with. False if memory is short. */
bool sarge_pattern_equip(sarge_pattern *pattern);

static inline bool sarge_pattern_is_equipped(const sarge_pattern *pattern) {
  return pattern->learner != NULL || (pattern->steps != NULL && sarge_learns_steps(pattern->key));
}

static inline bool sarge_pattern_is_due(const sarge_pattern *pattern, int32_t effort) {
  return pattern->last_fed &&
         (pattern->learner != NULL
              ? sarge_learner_is_due(pattern->learner, effort)
              : sarge_pattern_is_equipped(pattern) && pattern->steps->countdown == 0);
}

void sarge_pattern_fit(sarge_pattern *pattern, sarge_sampler *sampler,
                       const sarge_settings *settings);

/* Acts on the watch's verdict. */
void sarge_pattern_follow(sarge_pattern *pattern, sarge_verdict verdict);

void sarge_pattern_freeze(sarge_pattern *pattern);

/* Takes over what another has fitted, without its sample or its result. False if memory is short.
 */
bool sarge_pattern_adopt(sarge_pattern *pattern, const sarge_pattern *other);

#endif
