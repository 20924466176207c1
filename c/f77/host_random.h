/* A Fortran FUNCTION RN(IDUMMY) as the generator's source of random numbers. */
#ifndef SARGE_F77_HOST_RANDOM_H
#define SARGE_F77_HOST_RANDOM_H

#include "base/stream.h"
#include "f77/entry.h"

sarge_host sarge_host_from_real8(sarge_real8_random *rn);
sarge_host sarge_host_from_real4(sarge_real4_random *rn);

/* What to try if this host's numbers are bad. */
const char *sarge_host_advice(const sarge_host *host);

#endif
