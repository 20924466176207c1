#include "learning/learning.h"

#include "learning/fit.h"
#include "learning/record.h"

#include <math.h>

void sarge_learning_clear(sarge_learning *learning) {
  for (int32_t i = 0; i < learning->count; i++) {
    sarge_model_destroy(learning->model[i]);
  }
  *learning = (sarge_learning){.revision = learning->revision + 1};
}

static sarge_model *find_model(const sarge_learning *learning, sarge_model_key key) {
  for (int32_t i = 0; i < learning->count; i++) {
    if (learning->model[i]->key == key) {
      return learning->model[i];
    }
  }
  return NULL;
}

/* Leaves *model NULL if all places are taken. Returns false if memory is short. */
static bool find_or_create_model(sarge_learning *learning, sarge_model_key key,
                                 sarge_model **model) {
  *model = find_model(learning, key);
  if (*model != NULL || learning->count == SARGE_MAX_MODELS) {
    return true;
  }
  *model = sarge_model_create(key);
  if (*model == NULL) {
    return false;
  }
  learning->model[learning->count++] = *model;
  return true;
}

const sarge_shape *sarge_learning_shape(const sarge_learning *learning, sarge_model_key key) {
  const sarge_model *model = find_model(learning, key);
  return model != NULL && model->fitted ? &model->shape : NULL;
}

sarge_status sarge_learning_add(sarge_learning *learning, sarge_model_key key, const sarge_job *job,
                                const sarge_target *target, double volume, sarge_path_table *paths,
                                sarge_report *report) {
  sarge_model *model = NULL;
  if (!find_or_create_model(learning, key, &model) ||
      (model != NULL && !sarge_model_allocate_sample(model))) {
    return SARGE_FAIL(report, SARGE_NO_MEMORY, "no memory for learning");
  }
  if (model == NULL) {
    return SARGE_OK;
  }
  /* An event that would leave the sample before the next refit is not worth recording. */
  const int32_t capacity = sarge_model_capacity(model);
  learning->last.model = model;
  learning->last.recorded = model->countdown <= capacity;
  learning->last.fed = false;
  learning->last.sum = 0;
  model->countdown -= model->countdown > 0;
  if (learning->last.recorded) {
    sarge_record_event(model, model->next, job, target, volume, paths);
    model->next = (model->next + 1) % capacity;
    model->size += model->size < capacity;
  }
  return SARGE_OK;
}

static double bounded(double x) { return fmax(fmin(x, SARGE_LARGEST_SUM), -SARGE_LARGEST_SUM); }

void sarge_learning_feed(sarge_learning *learning, double contribution) {
  learning->started = true;
  learning->restored = false;
  learning->last.fed = true;
  sarge_model *model = learning->last.model;
  if (model != NULL && learning->last.recorded) {
    learning->last.sum = bounded(learning->last.sum + bounded(contribution));
    const int32_t newest = (model->next > 0 ? model->next : sarge_model_capacity(model)) - 1;
    model->record[newest].contribution = (uint32_t)(sarge_bits(fabs(learning->last.sum)) >> 32);
  }
}

/* Only an event with feedback sets off a refit, so the target of a caller who gives none stays
 * as it is. */
void sarge_learning_close_event(sarge_learning *learning) {
  sarge_model *model = learning->last.model;
  if (model == NULL) {
    return;
  }
  learning->last.model = NULL;
  if (learning->last.fed && model->countdown == 0) {
    if (sarge_fit(model)) {
      model->fitted = true;
      model->interval *= model->interval < INT64_MAX / 4 ? 2 : 1;
      learning->revision++;
    }
    model->countdown = model->interval;
  }
}

void sarge_learning_freeze(sarge_learning *learning) {
  learning->frozen = true;
  learning->last.model = NULL;
  for (int32_t i = 0; i < learning->count; i++) {
    sarge_model_drop_sample(learning->model[i]);
  }
}

void sarge_learning_new_stream(sarge_learning *learning) {
  if (learning->restored) {
    learning->started = learning->restored = false;
    learning->last.model = NULL;
  }
}

bool sarge_learning_adopt(sarge_learning *learning, const sarge_learning *other) {
  learning->last.model = NULL;
  for (int32_t i = 0; i < other->count; i++) {
    const sarge_model *source = other->model[i];
    sarge_model *model = NULL;
    if (source->fitted && !find_or_create_model(learning, source->key, &model)) {
      return false;
    }
    if (model != NULL) {
      model->fitted = true;
      model->shape = source->shape;
      model->interval = model->countdown = source->interval;
    }
  }
  return true;
}
