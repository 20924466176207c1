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
