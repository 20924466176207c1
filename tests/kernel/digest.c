/* Prints a checksum of many events, some after learning, to compare compilers and machines. */
#include "check.h"
#include "learning/state/state_format.h"
#include "physics.h"
#include "scenario.h"

#include <stdio.h>

int main(void) {
  int64_t state = 31;
  int64_t host = 1;
  uint32_t digest = 0;
  for (int32_t i = 0; i < 400; i++) {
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
