/* Closed forms and quadrature for the tests' expected values. None of it uses the library. */
#ifndef TEST_PHYSICS_H
#define TEST_PHYSICS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TWO_PI 6.283185307179586476925

static const double no_masses[100] = {0};

/* px, py, pz, E */
typedef double momentum[4];

/* 2 p.q */
static inline double invariant(const double *p, const double *q) {
  return 2 * (p[3] * q[3] - p[0] * q[0] - p[1] * q[1] - p[2] * q[2]);
}

/* The smallest 2 p.q among the particles, and against the beams if wanted. */
double smallest_invariant(int32_t n, const double *p, bool with_beams);

/* The largest violation of conservation, over et, and of a mass shell, over et^2. Infinite if a
 * component is not finite or an energy is negative. */
double kinematic_error(int32_t n, double et, const double *masses, const double *p);

double log_massless_volume(int32_t n, double et);
/* By nested quadrature over two-body decays. It is quick for up to five particles. */
double phase_space_volume(int32_t n, double et, const double *masses);

/* The integrand of the cross section for e+ e- -> q qbar g, in closed form, with the cut s0. */
double three_jet_integrand(const double *p, double s0);

/* Its integral at 100 GeV, by quadrature, for the paper's tau. SIGMA is that at tau = 0.01. */
enum { THREE_JET_POINTS = 4 };
#define SIGMA 6.344985e-6
static const struct {
  double tau, sigma;
} three_jets[THREE_JET_POINTS] = {
    {0.5, 1.796866e-7}, {0.1, 1.678620e-6}, {0.05, 2.775554e-6}, {0.01, SIGMA}};

/* The generator of the reference files, with its state at `state`. */
double park_miller(void *state);

#endif
