/* What SARGEFILL gains and costs.
 *
 *   sarge_bins            the time of a fill
 *   sarge_bins spectrum   a steep spectrum after a second each of RAMBO, of SARGELEARN alone, and
 * of SARGEFILL too, for a picture */
#include "efficiency.h"
#include "f77/entry.h"
#include "spectrum.h"
#include "zoo.h"

#include <stdio.h>

void rambo_(int32_t *n, double *et, double *xm, double *p, double *wt);

typedef enum { RAMBO, LEARNING, FILLING, WAYS } way;

/* Stands for a matrix element of 5 microseconds or so. */
static double costly_spectrum(momentum *p) {
  volatile double x = 1;
  for (int32_t i = 0; i < 500; i++) {
    x = sqrt(x + 1);
  }
  return spectrum_integrand(p);
}

/* Lines of: the way, the bin's middle, its value and error, and the true value. Learning alone is
 * spared its warm-up, as the bins of SARGEFILL are. */
static void print_spectrum(way w) {
  tally own[SPECTRUM_BINS] = {{0}};
  int32_t n = 3;
  double et = 1;
  double masses[3] = {0};
  double calls = 0;
  sargereset_();
  for (const double end = cpu_seconds() + 1; (int64_t)calls % 1000 != 0 || cpu_seconds() < end;) {
    momentum p[3];
    double weight = 0;
    w == RAMBO ? rambo_(&n, &et, masses, p[0], &weight) : sarge_(&n, &et, masses, p[0], &weight);
    const int32_t bin = spectrum_bin(p);
    weight *= costly_spectrum(p);
    if (++calls > 8192 * (w == LEARNING) && weight > 0 && bin < SPECTRUM_BINS) {
      tally_add(&own[bin], weight);
    }
    w != RAMBO ? sargelearn_(&weight) : (void)0;
    w == FILLING ? sargefill_(&(int32_t){1}, &bin, &weight) : (void)0;
  }
  for (int32_t bin = 0; bin < SPECTRUM_BINS; bin++) {
    own[bin].count = calls - 8192 * (w == LEARNING);
    toy_result r = {mean_of(own[bin]), error_of(own[bin]), 0};
    w == FILLING ? sargebin_(&(int32_t){1}, &bin, &r.sigma, &r.error, &r.trust) : (void)0;
    printf("%d %.4g %.5g %.3g %.5g\n", w, spectrum_edge(bin + 0.5), r.sigma, r.error,
           spectrum_in(bin));
  }
}

/* Flat events that fill this many histograms of 100 bins. */
static double seconds_per_event(int32_t histograms) {
  enum { EVENTS = 20000 };
  const double start = cpu_seconds();
  for (int32_t i = 0; i < EVENTS; i++) {
    momentum p[3];
    double weight = 0;
    sargeflat_(&(int32_t){3}, &(double){1}, no_masses, p[0], &weight);
    sargelearn_(&weight);
    const int32_t first = (int32_t)(200 * p[0][3]);
    for (int32_t h = 0; h < histograms; h++) {
      sargefill_(&h, &(int32_t){(first + 37 * h) % 100}, &weight);
    }
  }
  return (cpu_seconds() - start) / EVENTS;
}

int main(int argc, char **argv) {
  enum { ROUNDS = 31, HISTOGRAMS = 20 };
  double times[ROUNDS];
  sargeseed_(&(int32_t){1}, &(int32_t){0});
  if (argc > 1 && strcmp(argv[1], "spectrum") == 0) {
    for (way w = RAMBO; w < WAYS; w++) {
      print_spectrum(w);
    }
    return 0;
  }
  for (int32_t round = 0; round < ROUNDS; round++) {
    times[round] = (seconds_per_event(HISTOGRAMS) - seconds_per_event(0)) / HISTOGRAMS;
  }
  printf("A fill takes %.0f ns, with its booking.\n", 1e9 * median_of(times, ROUNDS));
  return 0;
}
