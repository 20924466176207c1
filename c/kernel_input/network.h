/* A small network g(p) > 0, by which the last stage of selection multiplies the target. It has two
 * hidden layers, in single precision: any positive function gives exact weights. */
#ifndef SARGE_NETWORK_H
#define SARGE_NETWORK_H

#include "kernel_input/shape.h"

#include <stddef.h>

/* The units in a layer are a multiple of the first number, up to the second. The first unit is
 * always 1, and so is the first input: they stand for the biases. */
#define SARGE_FEWEST_UNITS 16
#define SARGE_MOST_UNITS 48
#define SARGE_NETWORK_FEATURES 103
#define SARGE_NETWORK_PEAKS 24
#define SARGE_MAX_INPUTS (2 * (1 + SARGE_NETWORK_FEATURES + SARGE_NETWORK_PEAKS))
/* Inputs are kept within this many standard deviations. */
#define SARGE_INPUT_RANGE 6
#define SARGE_LARGEST_INPUT_SCALE 0x1p50
/* g = least + 2^min(output, most_output), which is this during training. */
#define SARGE_MOST_OUTPUT 7
/* Within this, no sum in the network can overflow. Training cannot reach it. */
#define SARGE_LARGEST_NETWORK_WEIGHT 1000

#define SARGE_MOST_SURVIVOR_GROUPS 4096

/* A weight for each unit: from each input, from each unit of the first layer, and to the output. */
#define SARGE_NETWORK_WEIGHTS(inputs, units) (((inputs) + (units) + 1) * (units))
typedef float sarge_network_weights[SARGE_NETWORK_WEIGHTS(SARGE_MAX_INPUTS, SARGE_MOST_UNITS)];

/* The inputs come in pairs: 1 and log T; the logarithm and the root of each feature; and for each
 * peak, at a distance of d widths, log(1 + d^2) and d / sqrt(4 + d^2). */
typedef struct {
  int32_t groups; /* of survivors that it judges for an event; 0 if there is no network */
  double least, most_output;
  int32_t units, features, peaks;
  sarge_feature feature[SARGE_NETWORK_FEATURES];
  struct {
    uint8_t set;
    double centre, width;
  } peak[SARGE_NETWORK_PEAKS];
  float mean[SARGE_MAX_INPUTS], scale[SARGE_MAX_INPUTS]; /* an input is (x - mean) scale */
  sarge_network_weights weight;
} sarge_network;

static inline int32_t sarge_network_inputs(const sarge_network *network) {
  return 2 * (1 + network->features + network->peaks);
}

/* Element (r, k) stands at start[r * row + k * column]. */
typedef struct {
  const float *start;
  ptrdiff_t row, column;
} sarge_matrix;

#define SARGE_LESSON 64

/* Events for one step of training, which lowers the sum of share (ratio^2 / g + g). That is least
 * where the variance is. */
typedef struct {
  float input[SARGE_LESSON * SARGE_MAX_INPUTS]; /* each input for all the events */
  double ratio[SARGE_LESSON];                   /* integrand / T */
  double share[SARGE_LESSON];                   /* weight * T */
  float rate, decay;                            /* of the weights, over the rate */
  sarge_network_weights gradient, momentum, power;
} sarge_lesson;

#endif
