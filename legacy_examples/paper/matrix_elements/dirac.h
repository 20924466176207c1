/* Four-vectors, and Dirac spinors in the chiral basis. */
#ifndef QCD_DIRAC_H
#define QCD_DIRAC_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  double x, y, z, t;
} vector;

static inline double dot(vector a, vector b) {
  return a.t * b.t - a.x * b.x - a.y * b.y - a.z * b.z;
}

/* a + factor b */
static inline vector add(vector a, double factor, vector b) {
  return (vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z, a.t + factor * b.t};
}

static inline vector scale(double factor, vector a) {
  return (vector){factor * a.x, factor * a.y, factor * a.z, factor * a.t};
}

/* A complex number, as its real and imaginary part. */
typedef double number __attribute__((vector_size(16)));

static inline number times_i(number a) { return (number){-a[1], a[0]}; }
static inline number times(number a, number b) { return a[0] * b + a[1] * times_i(b); }
static inline number conjugate(number a) { return (number){a[0], -a[1]}; }

typedef struct {
  number up, down;
} weyl;

/* A massless spinor has only one half. A row spinor is kept as the column of its adjoint. */
typedef struct {
  weyl half[2];
} spinor;

/* Half h of a-slash psi, from the other half of psi: (t -+ a.sigma) psi for h = 0, 1. */
static inline weyl slash(vector a, int32_t h, weyl psi) {
  const double sign = h ? 1 : -1;
  const double x = sign * a.x;
  const double y = sign * a.y;
  const double z = sign * a.z;
  return (weyl){(a.t + z) * psi.up + x * psi.down - y * times_i(psi.down),
                (a.t - z) * psi.down + x * psi.up + y * times_i(psi.up)};
}

static inline weyl add_weyl(weyl a, double factor, weyl b) {
  return (weyl){a.up + factor * b.up, a.down + factor * b.down};
}

/* u(p) for a positive mass and v(p) for a negative one, in one of two spin states. Without mass
 * they are the same, and the spin is the half that is not zero. */
static inline spinor external_spinor(vector p, double mass, int32_t spin) {
  const weyl basis[2] = {{{1, 0}, {0, 0}}, {{0, 0}, {1, 0}}};
  const weyl none = {{0, 0}, {0, 0}};
  spinor psi = {{none, none}};
  if (mass == 0) {
    const bool down = (spin == 1) == (p.z < 0); /* the column with the larger diagonal */
    psi.half[spin] = add_weyl(none, 1 / sqrt(p.t + fabs(p.z)), slash(p, spin, basis[down]));
    return psi;
  }
  const double norm = 1 / sqrt(2 * (p.t + fabs(mass)));
  for (int32_t h = 0; h < 2; h++) {
    const weyl root = add_weyl(slash(p, h, basis[spin]), fabs(mass), basis[spin]);
    psi.half[h] = add_weyl(none, h == 1 && mass < 0 ? -norm : norm, root);
  }
  return psi;
}

typedef struct {
  number x, y, z, t;
} complex_vector;

/* Adds the part of chi-bar gamma^mu psi that comes from half h of both. */
static inline void add_bilinear(complex_vector *sum, int32_t h, weyl chi, weyl psi) {
  const double sign = h ? 1 : -1;
  const number up_up = times(conjugate(chi.up), psi.up);
  const number up_down = times(conjugate(chi.up), psi.down);
  const number down_up = times(conjugate(chi.down), psi.up);
  const number down_down = times(conjugate(chi.down), psi.down);
  sum->t += up_up + down_down;
  sum->x += sign * (up_down + down_up);
  sum->y += sign * times_i(down_up - up_down);
  sum->z += sign * (up_up - down_down);
}

/* One of two real polarisations across the direction of p. */
static inline vector polarisation(vector p, int32_t which) {
  const double across = sqrt(p.x * p.x + p.y * p.y);
  const double cosine = across > 0 ? p.x / across : 1;
  const double sine = across > 0 ? p.y / across : 0;
  if (which == 0) {
    return (vector){-sine, cosine, 0, 0};
  }
  return (vector){cosine * p.z / p.t, sine * p.z / p.t, -across / p.t, 0};
}

#endif
