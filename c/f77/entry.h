/* The Fortran 77 entry points, as C sees them. docs/reference.md describes them. */
#ifndef SARGE_F77_ENTRY_H
#define SARGE_F77_ENTRY_H

#include <stdint.h>

typedef double sarge_real8_random(int32_t *dummy);
typedef float sarge_real4_random(int32_t *dummy);
/* A routine with five arguments never sees the sixth. */
typedef void sarge_rambo_routine(int32_t *n, double *et, double *xm, double *p, double *wt,
                                 int32_t *lw);
typedef double sarge_integrand(const int32_t *n, const double *p);

/* Each routine, in small letters and in capitals, with its parameters and their names. A file
 * name's length is the hidden argument, whose low 32 bits are right whether the compiler passes an
 * int or a size_t. */
#define SARGE_F77_EVENT const int32_t *n, const double *et, const double *xm, double *p, double *wt
#define SARGE_F77_ROUTINES(X)                                                                      \
  X(sarge, SARGE, (SARGE_F77_EVENT), (n, et, xm, p, wt))                                           \
  X(sargeln, SARGELN, (SARGE_F77_EVENT), (n, et, xm, p, wt))                                       \
  X(sargelw, SARGELW, (SARGE_F77_EVENT, const int32_t *lw), (n, et, xm, p, wt, lw))                \
  X(sargeflat, SARGEFLAT, (SARGE_F77_EVENT), (n, et, xm, p, wt))                                   \
  X(sargebatch, SARGEBATCH, (const int32_t *nev, SARGE_F77_EVENT), (nev, n, et, xm, p, wt))        \
  X(sargehadron, SARGEHADRON,                                                                      \
    (const int32_t *n, const double *roots, const double *xm, double *x1, double *x2, double *p,   \
     double *wt),                                                                                  \
    (n, roots, xm, x1, x2, p, wt))                                                                 \
  X(sargedecay, SARGEDECAY,                                                                        \
    (const int32_t *part, const int32_t *n, const double *parent, const double *xm, double *p,     \
     double *wt),                                                                                  \
    (part, n, parent, xm, p, wt))                                                                  \
  X(sargedraw, SARGEDRAW, (const int32_t *k, double *u, double *wu), (k, u, wu))                   \
  X(sargeprocess, SARGEPROCESS, (const int32_t *label), (label))                                   \
  X(sargemethod, SARGEMETHOD, (const int32_t *method), (method))                                   \
  X(sargeseed, SARGESEED, (const int32_t *seed, const int32_t *stream), (seed, stream))            \
  X(sargerng, SARGERNG, (sarge_real8_random * rn), (rn))                                           \
  X(sargerng4, SARGERNG4, (sarge_real4_random * rn), (rn))                                         \
  X(sargecut, SARGECUT, (const double *s0), (s0))                                                  \
  X(sargeycut, SARGEYCUT, (const double *y), (y))                                                  \
  X(sargejetcut, SARGEJETCUT, (const double *pt, const double *theta), (pt, theta))                \
  X(sargepartons, SARGEPARTONS, (const int32_t *n, const int32_t *in, const int32_t *out),         \
    (n, in, out))                                                                                  \
  X(sargeaxis, SARGEAXIS, (const int32_t *axis), (axis))                                           \
  X(sargepeak, SARGEPEAK, (const double *mass, const double *width), (mass, width))                \
  X(sargeresult, SARGERESULT, (double *sigma, double *error, int32_t *trust),                      \
    (sigma, error, trust))                                                                         \
  X(sargeclear, SARGECLEAR, (void), ())                                                            \
  X(sargekeep, SARGEKEEP, (const double *w, double *kept), (w, kept))                              \
  X(sargemaximum, SARGEMAXIMUM, (double *maximum), (maximum))                                      \
  X(sargefill, SARGEFILL, (const int32_t *histogram, const int32_t *bin, const double *w),         \
    (histogram, bin, w))                                                                           \
  X(sargefillbatch, SARGEFILLBATCH,                                                                \
    (const int32_t *nev, const int32_t *histogram, const int32_t *bin, const double *w),           \
    (nev, histogram, bin, w))                                                                      \
  X(sargebin, SARGEBIN,                                                                            \
    (const int32_t *histogram, const int32_t *bin, double *sigma, double *error, int32_t *trust),  \
    (histogram, bin, sigma, error, trust))                                                         \
  X(sargewritebins, SARGEWRITEBINS, (const char *file, uint32_t length), (file, length))           \
  X(sargereport, SARGEREPORT, (void), ())                                                          \
  X(sargelearn, SARGELEARN, (const double *w), (w))                                                \
  X(sargelearnbatch, SARGELEARNBATCH,                                                              \
    (const int32_t *nev, const int32_t *n, const double *xm, const double *p, const double *wt,    \
     const double *w),                                                                             \
    (nev, n, xm, p, wt, w))                                                                        \
  X(sargefreeze, SARGEFREEZE, (void), ())                                                          \
  X(sargesave, SARGESAVE, (const char *file, uint32_t length), (file, length))                     \
  X(sargeload, SARGELOAD, (const char *file, uint32_t length), (file, length))                     \
  X(sargeeffort, SARGEEFFORT, (const int32_t *candidates), (candidates))                           \
  X(sargecost, SARGECOST, (const double *seconds), (seconds))                                      \
  X(sargereset, SARGERESET, (void), ())                                                            \
  X(sargecheck, SARGECHECK,                                                                        \
    (sarge_rambo_routine * rambo, const int32_t *n, const double *et, const double *xm,            \
     sarge_integrand *f, const int32_t *nev, int32_t *verdict),                                    \
    (rambo, n, et, xm, f, nev, verdict))

#pragma GCC visibility push(default)

/* Compilers append one underscore to a name without any, or none at all. Intel Fortran on Windows
 * takes capitals. */
#ifdef _WIN32
#define SARGE_IN_CAPITALS(...) __VA_ARGS__
#else
#define SARGE_IN_CAPITALS(...)
#endif
#define SARGE_F77_DECLARE(name, capitals, parameters, arguments)                                   \
  void name##_ parameters;                                                                         \
  void name parameters;                                                                            \
  SARGE_IN_CAPITALS(void capitals parameters;)
SARGE_F77_ROUTINES(SARGE_F77_DECLARE)

/* The integrand 1, for a SARGECHECK without one. */
sarge_integrand sargeone_, sargeone;
SARGE_IN_CAPITALS(sarge_integrand SARGEONE;)

#pragma GCC visibility pop

#endif
