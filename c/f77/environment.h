/* The seed of a program that never calls SARGESEED. */
#ifndef SARGE_F77_ENVIRONMENT_H
#define SARGE_F77_ENVIRONMENT_H

#include <stdbool.h>
#include <stdint.h>

/* False if SARGE_SEED is not set. Stops the program if it is malformed. */
bool sarge_seed_from_environment(const char *routine, uint64_t *seed);

/* SARGE_SEED, or else 0 with a notice: a hundred jobs would otherwise draw the same events and
 * nobody would know. */
uint64_t sarge_default_seed(const char *routine);

#endif
