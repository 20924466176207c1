/* Seeded random inputs for property tests: kinematics and settings of every kind. */
#ifndef TEST_SCENARIO_H
#define TEST_SCENARIO_H

#include "sarge.h"
#include "tally.h"

#include <stdbool.h>

typedef struct {
  int32_t n, method;
  double et;
  double masses[SARGE_MAX_PARTICLES];
} scenario;

/* Uniform in (0, 1), and in 0 to count - 1. `state` starts as a positive seed. */
double uniform(int64_t *state);
int32_t choose(int64_t *state, int32_t count);

/* Tries random codes until they conserve colour. */
void random_partons(int64_t *state, int32_t n, sarge_generator *generator);

/* Draws kinematics, and gives the generator random settings that suit them. ET is between 1e-6 and
 * 1e6, and the masses come as close to it as 1e-15. The same state gives the same scenario. */
scenario random_scenario(int64_t *state, sarge_generator *generator);

/* Something peaked to learn from. It uses only exact arithmetic, so it has the same bits anywhere.
 */
double peaked_integrand(int32_t n, double et, const double *p);

/* Stops the test if it fails. */
sarge_generator *new_generator(uint64_t seed);

/* Adds the last single event's contribution, with its control. */
void tally_call(tally *t, const sarge_generator *generator, double contribution);

/* The same for the recent event with these momenta, as from a batch. */
void tally_event(tally *t, sarge_generator *generator, int32_t n, const double *p,
                 double contribution);

/* Whether the last single event was one. */
bool was_probe(const sarge_generator *generator);

/* Makes events with feedback from peaked_integrand, and returns their contributions. */
tally train(sarge_generator *generator, int32_t n, double et, const double *masses, int32_t events);

#endif
