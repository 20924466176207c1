/* Vectors of floats, with twice the lanes of those in lanes.h, and the same promise of equal bits.
 */
#ifndef SARGE_SINGLES_H
#define SARGE_SINGLES_H

#include "arithmetic/lanes.h"

/* It needs no more alignment than a float, so any array of those can be seen as vectors. */
typedef float vsingle __attribute__((vector_size(8 * WIDTH), aligned(4), may_alias));

INLINE vsingle single_sqrt(vsingle x) {
#ifdef X86
  return X86(sqrt_ps)(x);
#else
  return (vsingle){__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]),
                   __builtin_sqrtf(x[3])};
#endif
}

#endif
