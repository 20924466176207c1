/* Prints a checksum of many events, some after learning, to compare compilers and machines.
 * With the argument "short" it makes fewer, for emulators. */
#include "check.h"
#include "physics.h"
#include "scenario.h"
#include "state/state_format.h"

#include <stdio.h>
#include <string.h>

/* With peaks, cuts, antennas, hadron beams or a network to learn, in exact arithmetic. */
static uint32_t learnt_digest(int32_t variant) {
  const double masses[4] = {0, 0, variant % 2 * 4.7, 0};
  sarge_generator *generator = new_generator(1);
  OK(sarge_set_cost(generator, variant == 3 ? 4e-4 : 0));
  double out[4 * 4 + 3] = {0};
  double *p = out + 3;
  for (int32_t event = 0; event < (variant == 3 ? 4000 : 2600); event++) {
    OK(variant == 2 ? sarge_hadron_event(generator, 4, 500, masses, out + 1, p, out)
                    : sarge_event(generator, 4, 500, masses, p, out));
    const double off_peak = variant > 0 ? invariant(p, p + 4) - 8300 : invariant(p, p + 8) + 100;
    const bool passes = p[8] * p[8] + p[9] * p[9] > 100;
    OK(sarge_learn(generator,
                   passes * out[0] * peaked_integrand(4, 500, p) / (off_peak * off_peak + 5e4)));
  }
  sarge_destroy(generator);
  return sarge_checksum((const uint8_t *)out, sizeof out);
}

int main(int argc, char **argv) {
  const bool is_short = argc > 1 && strcmp(argv[1], "short") == 0;
  int64_t state = 31;
  int64_t host = 1;
  uint32_t digest = learnt_digest(0);
  if (!is_short) {
    digest += 3 * learnt_digest(1) + 5 * learnt_digest(2) + 7 * learnt_digest(3);
  }
  for (int32_t i = 0; i < (is_short ? 60 : 400); i++) {
    sarge_generator *generator = new_generator((uint64_t)i);
    const scenario s = random_scenario(&state, generator);
    sarge_set_random(generator, i % 4 == 0 ? park_miller : NULL, &host);
    train(generator, s.n, s.et, s.masses, i % 10 == 1 && s.n <= 6 ? 1100 : 0);
    for (int32_t event = 0; event < 5; event++) {
      double p[4 * SARGE_MAX_PARTICLES + 1];
      OK(sarge_event_log(generator, s.n, s.et, s.masses, p + 1, p));
      digest = 31 * digest + sarge_checksum((const uint8_t *)p, sizeof *p * (size_t)(4 * s.n + 1));
    }
    sarge_destroy(generator);
  }
  printf("%08x\n", digest);
  return 0;
}
