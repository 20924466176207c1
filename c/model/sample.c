#include "model/sample.h"

#include <stdlib.h>

bool sarge_sample_reserve(sarge_sample *sample, int32_t capacity) {
  if (capacity <= sample->capacity) {
    return true;
  }
  const size_t each = sarge_event_bytes(sample->n);
  char *data = calloc(1, (size_t)capacity * each + sizeof(sarge_past_event));
  sarge_fills *fills = sample->fills != NULL ? calloc((size_t)capacity, sizeof *fills) : NULL;
  if (data == NULL || (sample->fills != NULL && fills == NULL)) {
    free(data);
    free(fills);
    return false;
  }
  for (int32_t age = 0; age < sample->size; age++) {
    memcpy(data + (size_t)(sample->size - 1 - age) * each, sarge_past(sample, age), each);
    if (fills != NULL) {
      fills[sample->size - 1 - age] = *sarge_past_fills(sample, age);
    }
  }
  free(sample->data);
  free(sample->fills);
  sample->fills = fills;
  sample->data = data;
  sample->next = sample->size;
  sample->capacity = capacity;
  return true;
}

bool sarge_sample_keep_fills(sarge_sample *sample) {
  sample->fills = calloc((size_t)sample->capacity, sizeof *sample->fills);
  for (int32_t age = 0; age < sample->size && sample->fills != NULL; age++) {
    sarge_past_fills(sample, age)->total = __builtin_fabs(sarge_past(sample, age)->contribution);
  }
  return sample->fills != NULL;
}

/* Serial numbers fall with the age, and may wrap around. */
const sarge_past_event *sarge_find_part(const sarge_sample *sample, uint32_t serial) {
  if (sample->size == 0) {
    return NULL;
  }
  const uint32_t newest = sarge_past(sample, 0)->whole.serial;
  int32_t age = 0;
  for (int32_t count = sample->size; count > 1; count -= count / 2) {
    age += newest - sarge_past(sample, age + count / 2)->whole.serial <= newest - serial ? count / 2
                                                                                         : 0;
  }
  return sarge_past(sample, age)->whole.serial == serial ? sarge_past(sample, age) : NULL;
}
