/* Colour-ordered off-shell currents, each computed once and then remembered.
 *
 * A word is a list of legs: gluons, or a virtual gluon that ends on a second quark line. All
 * momenta are outgoing. A state has one bit for the polarisation of each gluon, and a current has
 * a value for each state of its own legs. Polarisations are linear, so gluon currents are real. */
#ifndef QCD_CURRENTS_H
#define QCD_CURRENTS_H

#include "dirac.h"

enum { MAX_LEGS = 5, MAX_STATES = 1 << MAX_LEGS, MAX_WORDS = 326, WORD_CODES = 7776 };

typedef struct {
  const uint8_t *leg;
  int32_t length;
} word;

static inline word part_of(word w, int32_t from, int32_t to) {
  return (word){w.leg + from, to - from};
}

/* Steps through the states within a mask, from the mask itself down to 0. */
#define EACH_STATE(state, mask)                                                                    \
  for (int32_t state = (mask); (state) >= 0; (state) = (state) ? ((state)-1) & (mask) : -1)

typedef struct {
  vector momentum;
  int32_t mask;
  vector value[MAX_STATES];
} gluon_current;

typedef struct {
  vector momentum;
  int32_t mask;
  spinor value[MAX_STATES / 2];
} quark_current;

typedef struct {
  gluon_current leg[MAX_LEGS];
  quark_current end[2]; /* the quark and the antiquark of the line */
  double mass;
  int32_t first_half, last_half; /* of the spinors that are not zero */

  /* The words met since `forget`: gluon currents, then those of the two ends. */
  int32_t count[3];
  uint16_t place[3][WORD_CODES], code[3][MAX_WORDS];
  gluon_current gluon[MAX_WORDS];
  quark_current quark[2][MAX_WORDS / 4];
} currents;

/* To be called when a leg has changed. */
void forget(currents *c);

void set_gluon(currents *c, int32_t leg, vector momentum);
void set_quark_line(currents *c, double mass, vector quark, int32_t quark_spin, vector antiquark,
                    int32_t antiquark_spin);

/* The sum of the vertices that join a word of two or more legs, without the propagator. */
void join_gluons(currents *c, word w, gluon_current *joined);

/* Adds psi-bar gamma^mu psi to sum[state], with the words radiated on the quark's and on the
 * antiquark's side. Returns the total momentum, and the mask of the states. */
vector add_line_current(currents *c, word left, word right, complex_vector *sum, int32_t *mask);

#endif
