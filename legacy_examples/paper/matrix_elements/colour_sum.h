/* Sums over colour in SU(3), with Tr(T^a T^b) = delta^ab / 2. */
#ifndef QCD_COLOUR_SUM_H
#define QCD_COLOUR_SUM_H

#include <stdbool.h>
#include <stdint.h>

enum { TRACE = -1, INTERNAL_GLUON = 6 };

/* A product of generators from a quark to an antiquark (particles 0 to 3), or a TRACE. */
typedef struct {
  int32_t from, to;
  int32_t length;
  int32_t gluon[6]; /* 0 to 5, or INTERNAL_GLUON, which stands twice in the same tensor */
} colour_chain;

typedef struct {
  int32_t count;
  colour_chain chain[2];
} colour_tensor;

/* The sum of a times the conjugate of b. Between traces, the -1/N terms of the Fierz identity are
 * left out: they cancel in any amplitude of gluons alone. */
double colour_sum(const colour_tensor *a, const colour_tensor *b);

#endif
