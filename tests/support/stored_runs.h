/* The programs that earlier releases ran, with the seed 7, to write the files version3_learning and
 * version4_* of tests/data. Each has the integral 1. */
#ifndef TEST_STORED_RUNS_H
#define TEST_STORED_RUNS_H

#include "toy.h"

enum { STORED_BATCH = 100 };

/* A tenth of it is a narrow peak. */
static inline double stored_peak(momentum *p) {
  return 0.9 * toy_slope(p) + 0.1 * toy_peak(p, 5, 0.6, 1e-7);
}

/* It has a ridge in a quantity that is no set's mass, which adds to the integral. */
static inline double stored_ridge(momentum *p) {
  return toy_slope(p) + 0.1 * breit_wigner(mass2(p, 3) + 0.5 * mass2(p, 5), 0.6, 1e-8);
}

/* Half of the integral is in each of the bins 0 and 1. */
static inline void stored_calls(sarge_generator *generator, int32_t calls,
                                double (*integrand)(momentum *), bool fills) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    OK(sarge_learn(generator, weight * integrand(p)));
    OK(fills ? sarge_fill(generator, 1, p[0][2] > 0, weight * integrand(p)) : SARGE_OK);
  }
}

static inline void stored_chains(sarge_generator *generator, int32_t calls) {
  for (int32_t i = 0; i < calls; i++) {
    momentum pair[2];
    momentum p[3];
    double weight[2];
    OK(sarge_event(generator, 2, 2, (double[2]){1, 0}, pair[0], &weight[0]));
    OK(sarge_decay(generator, 1, 3, pair[0], no_masses, p[0], &weight[1]));
    OK(sarge_learn(generator, weight[0] / (0.75 * TWO_PI / 4) * weight[1] * toy_slope(p)));
  }
}

typedef struct {
  momentum p[STORED_BATCH][3];
  double weights[STORED_BATCH];
} stored_batch;

/* Makes the next batch, and then feeds back those events of the last that pass a cut. */
static inline void stored_pipeline(sarge_generator *generator, int32_t batches, stored_batch *due) {
  for (int32_t round = 0; round < batches; round++) {
    stored_batch last = *due;
    double w[STORED_BATCH];
    int32_t passing = 0;
    OK(sarge_batch(generator, STORED_BATCH, 3, 1, no_masses, due->p[0][0], due->weights));
    for (int32_t i = 0; i < STORED_BATCH; i++) {
      if (last.p[i][2][0] > 0) {
        w[passing] = 2 * last.weights[i] * toy_slope(last.p[i]);
        last.weights[passing] = last.weights[i];
        memmove(last.p[passing++], last.p[i], sizeof *last.p);
      }
    }
    OK(sarge_learn_batch(generator, passing, 3, no_masses, last.p[0][0], last.weights, w));
  }
}

#endif
