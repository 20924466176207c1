/* The maximum for unweighting: about 0.1% of the recent cross section lies above it. */
#ifndef SARGE_MAXIMUM_H
#define SARGE_MAXIMUM_H

#include <stdbool.h>
#include <stdint.h>

#define SARGE_LARGEST_KEPT 64
/* The last two stretches of events count. They double in length a few times. */
#define SARGE_FIRST_STRETCH 8192
#define SARGE_STRETCH_DOUBLINGS 2

typedef struct {
  double sum;                         /* scaled down */
  double largest[SARGE_LARGEST_KEPT]; /* in falling order */
} sarge_stretch;

typedef struct {
  double value; /* 0 until there are events */
  bool is_held; /* it came from a state file, and stays, so that all jobs from that file agree */
  int32_t count, doublings;
  sarge_stretch stretch[2]; /* the current one first */
} sarge_maximum;

void sarge_maximum_add(sarge_maximum *maximum, double size);

/* Drops the events. The value stays until there are new ones. */
static inline void sarge_maximum_forget(sarge_maximum *maximum) {
  *maximum = (sarge_maximum){.value = maximum->value, .is_held = maximum->is_held};
}

static inline void sarge_adopt_maximum(sarge_maximum *maximum, const sarge_maximum *other) {
  maximum->value = other->value;
  maximum->is_held = other->is_held;
}

#endif
