/* A program with three massless particles at ET = 1, whose integrands have closed forms. */
#ifndef TEST_TOY_H
#define TEST_TOY_H

#include "observables.h"
#include "scenario.h"

#include <string.h>

#define TOY_VOLUME (TWO_PI * TWO_PI / 32)

typedef struct {
  double sigma, error;
  int32_t trust;
} toy_result;

/* The s of a pair has the flat density 2 (1 - s). So this has the integral 1, at any ET. */
static inline double toy_slope(momentum *p) {
  const double s = mass2(p, 7);
  return 3 * mass2(p, 3) / (s * s * TOY_VOLUME);
}

/* So has a narrow peak, to about its width. */
static inline double toy_peak(momentum *p, uint32_t pair, double mass, double width) {
  return breit_wigner(mass2(p, pair), mass, width) / (2 * (1 - mass * mass) * TOY_VOLUME);
}

/* Returns the weight. */
static inline double toy_event(sarge_generator *generator, momentum *p) {
  double weight = 0;
  OK(sarge_event(generator, 3, 1, no_masses, p[0], &weight));
  return weight;
}

/* Feeds back the slope, times a factor. */
static inline void toy_calls(sarge_generator *generator, int32_t calls, double factor) {
  for (int32_t i = 0; i < calls; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    OK(sarge_learn(generator, factor * weight * toy_slope(p)));
  }
}

static inline toy_result toy_result_of(sarge_generator *generator) {
  toy_result r = {0, 0, -1};
  OK(sarge_result(generator, &r.sigma, &r.error, &r.trust));
  return r;
}

static inline bool toy_reports(sarge_generator *generator, const char *text) {
  return strstr(sarge_report_text(generator), text) != NULL;
}

static inline bool is_right(toy_result r, double expected) {
  return fabs(r.sigma - expected) < MOST_SIGMAS * r.error + 1e-3 * fabs(expected);
}

/* Right, trusted, and good to 5%. */
static inline bool is_sound(toy_result r, double expected) {
  return is_right(r, expected) && r.trust == SARGE_TRUSTED && r.error < 0.05 * fabs(expected);
}

#endif
