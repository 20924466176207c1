/* The paper's algorithms as it states them, with boosts and rotations, for comparison. */
#ifndef TEST_PAPER_RECIPE_H
#define TEST_PAPER_RECIPE_H

#include "physics.h"

/* BASIC ANTENNA, for given xi_1 = p1.k / p1.p2 and xi_2 = k.p2 / p1.p2. */
void recipe_antenna(const double *p1, const double *p2, double xi1, double xi2, double phi,
                    double *k);

/* QCD ANTENNA at ET = 1, in the fixed order. The polytope is sampled by rejection. */
void recipe_chain(int64_t *state, int32_t n, bool polytope, double xi_max, momentum *p);

/* The logarithms of the xi, in units of log(xi_max): the x of the paper for the polytope. */
void recipe_coordinates(int32_t n, bool polytope, double xi_max, momentum *p, double *x);

bool in_polytope(int32_t size, const double *x);

/* The density of the chain in its fixed order at ET = 1, from the paper's formula. */
double recipe_density(int32_t n, bool polytope, double xi_max, momentum *p);

#endif
