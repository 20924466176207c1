#include "learning/steps/model.h"

#include <stdlib.h>

sarge_step_model *sarge_step_model_create(sarge_step_model_key key) {
  sarge_step_model *model = calloc(1, sizeof *model);
  if (model != NULL) {
    model->key = key;
    model->interval = model->countdown = SARGE_FIRST_INTERVAL;
    model->shape.norm = model->shape.flat_factor = 1;
    for (int32_t feature = 0; feature < SARGE_MAX_STEP_FEATURES; feature++) {
      for (int32_t bin = 0; bin < SARGE_BINS; bin++) {
        model->shape.level[feature][bin] = SARGE_LEVEL_ONE;
      }
    }
  }
  return model;
}

void sarge_step_model_destroy(sarge_step_model *model) {
  if (model != NULL) {
    sarge_step_model_drop_sample(model);
    free(model);
  }
}

bool sarge_step_model_allocate_sample(sarge_step_model *model) {
  if (model->record == NULL) {
    const size_t capacity = (size_t)sarge_step_model_capacity(model);
    model->record = calloc(capacity, sizeof *model->record);
    model->bin = calloc(capacity, (size_t)sarge_step_model_features(model) + 1);
    if (model->record == NULL || model->bin == NULL) {
      sarge_step_model_drop_sample(model);
    }
  }
  return model->record != NULL;
}

void sarge_step_model_drop_sample(sarge_step_model *model) {
  free(model->record);
  free(model->bin);
  model->record = NULL;
  model->bin = NULL;
  model->size = model->next = 0;
}
