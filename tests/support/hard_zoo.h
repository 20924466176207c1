/* Integrands in which a part is easily missed: identical particles, faint and very narrow peaks,
 * tight cuts, radiation, and small transverse momenta. Their values come from Monte Carlo with maps
 * written for each. */
#ifndef TEST_HARD_ZOO_H
#define TEST_HARD_ZOO_H

#include "zoo.h"

enum { HARD_ZOO_SIZE = 12 };
extern const specimen hard_zoo[HARD_ZOO_SIZE];

const specimen *find_hard_specimen(const char *name);

#endif
