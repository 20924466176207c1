/* The learnt factor Phi of the target: sharp cuts, times a product of smooth functions. Each is a
 * function of one feature of the event, through a rough logarithm to the base 2. */
#ifndef SARGE_SHAPE_H
#define SARGE_SHAPE_H

#include <stdint.h>

/* These numbers stand in state files. */
enum {
  SARGE_MASS,       /* s - m^2 of a set */
  SARGE_T,          /* -(P - beam)^2 of a set, for the beam along +z */
  SARGE_PT,         /* pT^2 of a set */
  SARGE_RAPIDITY,   /* (E + pz) / (E - pz) of a set */
  SARGE_ENERGY,     /* E - m of a set */
  SARGE_POLAR,      /* sin^2 theta of a particle, which is 1 / cosh^2 eta */
  SARGE_ANGLE,      /* 1 - cos of the angle in a pair */
  SARGE_SEPARATION, /* cosh(Delta eta) - cos(Delta phi) of a pair, which is about Delta R^2 / 2 */
  SARGE_SUM_PT,     /* the scalar sum of pT over a set */
  SARGE_PLUS,       /* E + pz of a set; for all of them it gives x1 */
  SARGE_MINUS,      /* E - pz */
  SARGE_PLUS_LEFT,  /* the unit of energy less E + pz; for all of them it gives 1 - x1 */
  SARGE_MINUS_LEFT,
  SARGE_MASS_LEFT,  /* the square of that unit less s, which gives 1 - x1 x2 */
  SARGE_LEFT_RATIO, /* (1 - x1) / (1 - x2). With the last, it is what the trees' tables follow. */
  SARGE_QUANTITIES
};

/* The quantity of the set as a whole; the extreme one among its particles or its pairs; or the
 * first over the event's s, or for a rapidity over the event's own. */
enum { SARGE_WHOLE, SARGE_LEAST, SARGE_MOST, SARGE_RELATIVE, SARGE_REDUCTIONS };

typedef struct {
  uint8_t quantity, reduction;
  uint16_t set;
} sarge_feature;

typedef struct {
  sarge_feature feature;
  double sign;      /* 1 for a lower limit, -1 for an upper one */
  double threshold; /* events with less of sign * logarithm fail */
  double extreme;   /* the least that an event with a contribution has had */
} sarge_learnt_cut;

#define SARGE_KNOTS 8

/* Adds sum of bend * max(logarithm, knot) to log2 Phi. The bends add up to 0, so that is a line of
 * straight pieces, and level beyond the outer knots. */
typedef struct {
  sarge_feature feature;
  float knot[SARGE_KNOTS], bend[SARGE_KNOTS];
} sarge_term;

#define SARGE_MAX_CUTS 48
#define SARGE_MAX_TERMS 24
/* The terms and their offset are kept within this many octaves of 0. */
#define SARGE_SHAPE_OCTAVES 10

typedef struct {
  int32_t cuts, terms;
  double outside; /* the factor for an event that fails a cut */
  double offset;
  sarge_learnt_cut cut[SARGE_MAX_CUTS];
  sarge_term term[SARGE_MAX_TERMS];
} sarge_shape;

#endif
