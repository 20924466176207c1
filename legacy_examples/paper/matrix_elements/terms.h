/* The colour-ordered terms of an amplitude, and the matrix of their colour sums. */
#ifndef QCD_TERMS_H
#define QCD_TERMS_H

#include "qcd.h"

#include <stdbool.h>

enum { MAX_TERMS = 24 };

/* In e+ e- annihilation the photon couples to the first quark line, which radiates `main`. If
 * there is a second line, `main` holds the virtual gluon that ends on it, as the leg after the
 * last gluon, and that line radiates `left` and `right` on either side of the vertex.
 *
 * With gluons alone, `main` is leg 0 and an order of the others but the last. The colour factor is
 * their nested commutator (Del Duca, Dixon and Maltoni). */
typedef struct {
  int32_t quark[2], antiquark[2]; /* the particles at the ends of each line */
  int32_t main, left, right;      /* the lengths of the words, which follow each other in `leg` */
  uint8_t leg[8];
} term;

typedef struct {
  int32_t lines;  /* of quarks */
  int32_t gluons; /* incoming ones included */
  int32_t count;
  term term[MAX_TERMS];
  double colour[MAX_TERMS][MAX_TERMS]; /* with Fermi's sign, the averages and the symmetry factor */
} term_list;

void list_terms(const qcd_particles *particles, term_list *list);

#endif
