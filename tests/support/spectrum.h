/* A steep spectrum with a closed form: the s of a pair among three massless particles at ET = 1,
 * as 1 / s^3 from 0.001 on. Its bins span seven decades. */
#ifndef TEST_SPECTRUM_H
#define TEST_SPECTRUM_H

#include "toy.h"

enum { SPECTRUM_BINS = 20 };
#define SPECTRUM_START 1e-3

/* Bins count from 0, and are even in ln s. */
static inline double spectrum_edge(double bin) {
  return pow(SPECTRUM_START, 1 - bin / SPECTRUM_BINS);
}

static inline int32_t spectrum_bin(momentum *p) {
  return (int32_t)floor(SPECTRUM_BINS * (1 - log(fmax(mass2(p, 3), 1e-9)) / log(SPECTRUM_START)));
}

static inline double spectrum_integrand(momentum *p) {
  const double s = mass2(p, 3);
  return s > SPECTRUM_START ? square(SPECTRUM_START) / (s * s * s * TOY_VOLUME) : 0;
}

/* From the start of this bin on. */
static inline double spectrum_above(int32_t bin) {
  return square(SPECTRUM_START * (1 / spectrum_edge(bin) - 1));
}

static inline double spectrum_in(int32_t bin) {
  return spectrum_above(bin) - spectrum_above(bin + 1);
}

#endif
