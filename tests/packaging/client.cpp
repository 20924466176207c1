// The three-jet example through the header, from C++ or from C.
#include <sarge.h>

#include <math.h>
#include <stdio.h>

static double invariant(const double *p, const double *q) {
  return 2 * (p[3] * q[3] - p[0] * q[0] - p[1] * q[1] - p[2] * q[2]);
}

int main(void) {
  const double masses[3] = {0, 0, 0};
  const int32_t events = 200000;
  double sum = 0;
  double squares = 0;
  sarge_generator *generator = sarge_create(1, 0);
  for (int32_t i = 0; i < events; i++) {
    double p[12];
    double w = 0;
    if (sarge_event(generator, 3, 100, masses, p, &w) != SARGE_OK) {
      return 1;
    }
    const double s13 = invariant(p, p + 8);
    const double s23 = invariant(p + 4, p + 8);
    if (fmin(invariant(p, p + 4), fmin(s13, s23)) >= 100.0 / 3) {
      w *= 32 * (p[3] * p[3] + p[2] * p[2] + p[7] * p[7] + p[6] * p[6]) / (s13 * s23);
      w /= 2e4 * pow(8 * atan(1.0), 5);
      sum += w;
      squares += w * w;
    }
  }
  sarge_destroy(generator);
  printf("SARGE %s: %g +- %g\n", sarge_version(), sum / events,
         sqrt(squares - sum * sum / events) / events);
  return 0;
}
