/* A small network g(p) > 0, by which the last stage of selection multiplies the target. It has two
 * hidden layers, in single precision: any positive function gives exact weights. */
#ifndef SARGE_NETWORK_H
#define SARGE_NETWORK_H

#include "kernel_input/shape.h"

/* Units in a layer. The first is always 1, and so is the first input: they stand for the biases. */
#define SARGE_HIDDEN 48
#define SARGE_NETWORK_FEATURES 103
#define SARGE_NETWORK_PEAKS 24
#define SARGE_MAX_INPUTS (2 * (1 + SARGE_NETWORK_FEATURES + SARGE_NETWORK_PEAKS))
/* Inputs are kept within this many standard deviations. */
#define SARGE_INPUT_RANGE 6
#define SARGE_LARGEST_INPUT_SCALE 0x1p50
/* g = least + 2^min(output, this) */
#define SARGE_MOST_OUTPUT 7
/* Within this, no sum in the network can overflow. Training cannot reach it. */
#define SARGE_LARGEST_NETWORK_WEIGHT 1000

#define SARGE_MOST_SURVIVOR_GROUPS 4096

typedef float sarge_layer[SARGE_HIDDEN];

/* A row for each input, then one for each unit of the first layer, then that of the output. */
#define SARGE_NETWORK_ROWS(inputs) ((inputs) + SARGE_HIDDEN + 1)
typedef sarge_layer sarge_network_weights[SARGE_NETWORK_ROWS(SARGE_MAX_INPUTS)];

/* The inputs come in pairs: 1 and log T; the logarithm and the root of each feature; and for each
 * peak, at a distance of d widths, log(1 + d^2) and d / sqrt(4 + d^2). */
typedef struct {
  int32_t groups; /* of survivors that it judges for an event; 0 if there is no network */
  double least;
  int32_t features, peaks;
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

#define SARGE_LESSON 64

/* Events for one step of training, which lowers the sum of share (ratio^2 / g + g). That is least
 * where the variance is. */
typedef struct {
  float input[SARGE_LESSON * SARGE_MAX_INPUTS]; /* the events' rows, without gaps */
  double ratio[SARGE_LESSON];                   /* integrand / T */
  double share[SARGE_LESSON];                   /* weight * T */
  float rate;
  sarge_network_weights gradient, momentum, power;
} sarge_lesson;

#endif
