/* The learnt factor of the target beyond 8 particles, and from state files of format 1: a product
 * of step functions, one for each feature of an event. kernel/selection/step_features.h says what
 * the features are. */
#ifndef SARGE_STEPS_H
#define SARGE_STEPS_H

#include "base/colour.h"

#define SARGE_BINS 64
/* The first features are those in which callers put their cuts. */
#define SARGE_CUT_STEP_FEATURES 5
#define SARGE_STEP_FEATURES(n) (SARGE_CUT_STEP_FEATURES + SARGE_PAIR_COUNT((n) + 2) - 1 + (n))
#define SARGE_MAX_STEP_FEATURES SARGE_STEP_FEATURES(SARGE_MAX_SELECTED)

/* A step's factor is 2^((level - SARGE_LEVEL_ONE) / SARGE_LEVELS_PER_OCTAVE). Whole numbers add
 * up exactly, and 64 of them fit in two AVX-512 registers. */
#define SARGE_LEVEL_ONE 32768
#define SARGE_LEVELS_PER_OCTAVE 1024
/* No level is further than this from SARGE_LEVEL_ONE. */
#define SARGE_LEVEL_RANGE (6 * SARGE_LEVELS_PER_OCTAVE)
/* The product is kept within this many octaves of 1. */
#define SARGE_STEP_OCTAVES 100
/* The norm and the flat factor lie between the inverse of this and this. */
#define SARGE_LARGEST_FACTOR 0x1p100

typedef struct {
  double norm;        /* multiplies the product, so that the target's mean is about 1 */
  double flat_factor; /* multiplies the target's flat term */
  uint16_t level[SARGE_MAX_STEP_FEATURES][SARGE_BINS];
} sarge_steps;

#endif
