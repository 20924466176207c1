/* The layout of past events, and of what is known of a call. */
#include "state/layout.h"

#include <float.h>
#include <math.h>

void sarge_transfer_event(sarge_codec *c, int32_t n, sarge_past_event *event) {
  sarge_transfer_real(c, &event->et, DBL_MIN, DBL_MAX);
  sarge_transfer_real(c, &event->weight.mantissa, DBL_MIN, DBL_MAX);
  sarge_transfer_signed(c, &event->weight.exponent, 1e6);
  sarge_transfer_signed(c, &event->contribution, SARGE_LARGEST_SUM);
  for (int32_t i = 0; i < n; i++) {
    for (int32_t k = 0; k < 3; k++) {
      sarge_transfer_signed(c, &event->particle[i][k], 2 * fmin(event->et, DBL_MAX / 2));
    }
    sarge_transfer_real(c, &event->particle[i][3], 0, event->et);
  }
}

void sarge_transfer_membership(sarge_codec *c, sarge_membership *whole) {
  whole->serial = (uint32_t)sarge_transfer(c, whole->serial, 4, 0, UINT32_MAX);
  whole->parts = (uint8_t)sarge_transfer(c, whole->parts, 1, 0, SARGE_MAX_PARTS);
  sarge_transfer_flag(c, &whole->is_blurred);
}

void sarge_transfer_conditions(sarge_codec *c, int32_t n, sarge_conditions *conditions) {
  sarge_transfer_real(c, &conditions->et, 0, DBL_MAX);
  for (int32_t i = 0; i < n; i++) {
    sarge_transfer_real(c, &conditions->mass[i], 0, DBL_MAX);
  }
  sarge_transfer_real(c, &conditions->cut, 0, DBL_MAX);
  sarge_transfer_count(c, &conditions->axis, 3);
  conditions->names = (uint32_t)sarge_transfer(c, conditions->names, 4, 0, UINT32_MAX);
}

void sarge_transfer_range(sarge_codec *c, int32_t n, sarge_range *range) {
  sarge_transfer_conditions(c, n, &range->least);
  sarge_transfer_conditions(c, n, &range->most);
}

void sarge_transfer_origin(sarge_codec *c, sarge_origin *origin) {
  sarge_transfer_share(c, &origin->drawn_share);
  origin->probe = (uint32_t)sarge_transfer(c, origin->probe, 4, 0, UINT32_MAX);
  sarge_transfer_signed(c, &origin->control, SARGE_LARGEST_CONTROL);
}

/* The oldest event first. */
void sarge_transfer_events(sarge_codec *c, int32_t capacity, sarge_sample *sample) {
  int32_t size = sample->size;
  sarge_transfer_count(c, &size, capacity);
  if (c->in != NULL && sarge_codec_has_memory(c, sarge_sample_reserve(sample, capacity))) {
    sample->next = sample->size = size;
  }
  for (int32_t age = sample->size - 1; age >= 0 && !c->invalid; age--) {
    sarge_transfer_event(c, sample->n, sarge_past(sample, age));
  }
}

void sarge_transfer_sample(sarge_codec *c, sarge_sample *sample) {
  int32_t capacity = sample->capacity;
  sarge_transfer_count(c, &capacity, sarge_sample_capacity(sample->n, SARGE_SAMPLE_GROWTH));
  sarge_transfer_events(c, capacity, sample);
}
