#include "learning/model/sample.h"

#include <stdlib.h>

bool sarge_sample_reserve(sarge_sample *sample, int32_t capacity) {
  if (capacity <= sample->capacity) {
    return true;
  }
  const size_t each = sarge_event_bytes(sample->n);
  char *data = calloc(1, (size_t)capacity * each + sizeof(sarge_past_event));
  if (data == NULL) {
    return false;
  }
  for (int32_t age = 0; age < sample->size; age++) {
    memcpy(data + (size_t)(sample->size - 1 - age) * each, sarge_past(sample, age), each);
  }
  free(sample->data);
  sample->data = data;
  sample->next = sample->size;
  sample->capacity = capacity;
  return true;
}
