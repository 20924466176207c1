/* What is learnt for one n and colour pattern, and the sample of events that it is learnt from. */
#ifndef SARGE_STEPS_MODEL_H
#define SARGE_STEPS_MODEL_H

#include "kernel_input/steps.h"
#include "sampling/settings.h"

#include <stddef.h>

/* Twice the colour code, plus 1 if a cut is given: that changes the rest of the target. */
typedef uint64_t sarge_step_model_key;
_Static_assert(sizeof(sarge_colour_code) < sizeof(sarge_step_model_key),
               "the key needs a bit more");

static inline sarge_step_model_key sarge_step_model_key_of(const sarge_settings *settings,
                                                           int32_t n) {
  return (uint64_t)sarge_colours_for(settings, n) << 1 | (settings->cut.kind != SARGE_NO_CUT);
}

/* Selection normalises the target anew for each ET, so the fit compares only events in the same
 * stratum: half an octave of ET, modulo this. */
#define SARGE_STRATA 32

typedef struct {
  float weight;          /* over the volume of phase space */
  float antenna;         /* the antenna term of the target, averaged over orderings */
  uint32_t contribution; /* the top half of a double: the range matters, the precision not */
} sarge_step_record;

typedef struct {
  sarge_step_model_key key;
  bool fitted; /* if not, the shape is all ones and is not in use */
  sarge_steps shape;
  int64_t interval;  /* between refits; it doubles each time */
  int64_t countdown; /* events until the next refit */

  /* The most recent events, in a ring. The arrays are NULL until there is one. */
  int32_t size, next;
  sarge_step_record *record;
  uint8_t *bin; /* a column of sarge_step_model_capacity bins for each feature, and one of strata */
} sarge_step_model;

#define SARGE_FIRST_INTERVAL 1000

static inline int32_t sarge_step_model_features(const sarge_step_model *model) {
  const int32_t n = sarge_colour_code_n((sarge_colour_code)(model->key >> 1));
  return SARGE_STEP_FEATURES(n);
}

static inline bool sarge_step_model_has_cut(const sarge_step_model *model) {
  return model->key & 1;
}

/* As many events as fit in the sample's memory. */
static inline int32_t sarge_step_model_capacity(const sarge_step_model *model) {
  return 450000 / ((int32_t)sizeof(sarge_step_record) + sarge_step_model_features(model) + 1);
}

static inline uint8_t *sarge_step_model_column(const sarge_step_model *model, int32_t feature) {
  return model->bin + (ptrdiff_t)feature * sarge_step_model_capacity(model);
}

/* A model that knows nothing, or NULL. */
sarge_step_model *sarge_step_model_create(sarge_step_model_key key);
void sarge_step_model_destroy(sarge_step_model *model);

/* Makes room for the sample, unless it has that. */
bool sarge_step_model_allocate_sample(sarge_step_model *model);
void sarge_step_model_drop_sample(sarge_step_model *model);

#endif
