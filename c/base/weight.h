/* Weights beyond the range of a double: with 100 particles, ET enters to the power 196. */
#ifndef SARGE_WEIGHT_H
#define SARGE_WEIGHT_H

#include "base/failure.h"

#include <stdbool.h>
#include <string.h>

/* mantissa * 2^exponent. The mantissa is zero, or positive and normal; the exponent is whole. */
typedef struct {
  double mantissa, exponent;
} sarge_weight;

/* (pi/2)^(n-1) / ((n-1)! (n-2)!) for n = 2 to SARGE_MAX_PARTICLES, at index n. */
void sarge_weight_volumes(sarge_weight *volume);

/* The natural logarithm; minus infinity for zero. */
double sarge_weight_log(sarge_weight weight);

/* log2 of a weight above zero, rounded down. */
static inline int32_t sarge_weight_octave(sarge_weight weight) {
  return (int32_t)(sarge_bits(weight.mantissa) >> 52) - 1023 + (int32_t)weight.exponent;
}

/* a / b, for weights above zero, within 2^-200 and 2^200. */
double sarge_weight_ratio(sarge_weight a, sarge_weight b);

sarge_status sarge_weight_out_of_range(sarge_weight weight, sarge_failure *failure);

static inline sarge_status sarge_weight_value(sarge_weight weight, double *value,
                                              sarge_failure *failure) {
  int64_t bits = 0;
  memcpy(&bits, &weight.mantissa, sizeof bits);
  if (bits != 0) {
    const int64_t shift = (int64_t)weight.exponent;
    const int64_t biased = (bits >> 52) + shift;
    if (biased < 1 || biased > 2046) {
      return sarge_weight_out_of_range(weight, failure);
    }
    bits += shift * (INT64_C(1) << 52);
  }
  memcpy(value, &bits, sizeof bits);
  return SARGE_OK;
}

#endif
