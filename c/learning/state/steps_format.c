/* The layout of a step model, which is the same in both formats. */
#include "learning/state/codec.h"

static void transfer_sample(sarge_codec *c, sarge_step_model *model) {
  const int32_t features = sarge_step_model_features(model);
  const int32_t capacity = sarge_step_model_capacity(model);
  int32_t size = model->size;
  int32_t next = model->next;
  sarge_transfer_count(c, &size, capacity);
  sarge_transfer_count(c, &next, capacity - 1);
  sarge_codec_require(c, size == capacity || next == size);
  if (c->invalid || size == 0) {
    return;
  }
  if (!sarge_codec_has_memory(c, sarge_step_model_allocate_sample(model))) {
    return;
  }
  model->size = size;
  model->next = next;
  for (int32_t i = 0; i < size; i++) {
    sarge_step_record *record = &model->record[i];
    sarge_transfer_float(c, &record->weight);
    sarge_transfer_float(c, &record->antenna);
    record->contribution = (uint32_t)sarge_transfer(c, record->contribution, 4, 0,
                                                    sarge_bits(SARGE_LARGEST_SUM) >> 32);
  }
  for (int32_t feature = 0; feature <= features; feature++) {
    uint8_t *bin = sarge_step_model_column(model, feature);
    for (int32_t i = 0; i < size; i++) {
      bin[i] = (uint8_t)sarge_transfer(c, bin[i], 1, 0,
                                       (feature < features ? SARGE_BINS : SARGE_STRATA) - 1);
    }
  }
}

void sarge_transfer_steps(sarge_codec *c, sarge_step_model **place) {
  const sarge_step_model_key key =
      sarge_transfer(c, *place ? (*place)->key : 0, 8, UINT64_C(2) << 29,
                     ((SARGE_MAX_SELECTED + UINT64_C(1)) << 29) - 1);
  if (*place == NULL) {
    *place = sarge_step_model_create(key);
  }
  sarge_step_model *model = *place;
  if (!sarge_codec_has_memory(c, model != NULL)) {
    return;
  }
  sarge_transfer_flag(c, &model->fitted);
  model->interval = (int64_t)sarge_transfer(c, (uint64_t)model->interval, 8, 1, INT64_MAX / 2);
  model->countdown = (int64_t)sarge_transfer(c, (uint64_t)model->countdown, 8, 0, INT64_MAX / 2);
  sarge_transfer_real(c, &model->shape.norm, 1 / SARGE_LARGEST_FACTOR, SARGE_LARGEST_FACTOR);
  sarge_transfer_real(c, &model->shape.flat_factor, 1 / SARGE_LARGEST_FACTOR, SARGE_LARGEST_FACTOR);
  for (int32_t feature = 0; feature < sarge_step_model_features(model); feature++) {
    for (int32_t bin = 0; bin < SARGE_BINS; bin++) {
      uint16_t *level = &model->shape.level[feature][bin];
      *level = (uint16_t)sarge_transfer(c, *level, 2, SARGE_LEVEL_ONE - SARGE_LEVEL_RANGE,
                                        SARGE_LEVEL_ONE + SARGE_LEVEL_RANGE);
    }
  }
  transfer_sample(c, model);
}
