/* What the caller has told a generator. All zeros is the default. */
#ifndef SARGE_SETTINGS_H
#define SARGE_SETTINGS_H

#include "base/colour.h"
#include "kernel_input/target.h"

typedef struct {
  enum { SARGE_NO_CUT, SARGE_ABSOLUTE_CUT, SARGE_RELATIVE_CUT, SARGE_JET_CUT } kind;
  double size;          /* sqrt(s0), y or pT */
  double one_minus_cos; /* of a jet cut's angle */
} sarge_cut;

typedef struct {
  double mass, width;
} sarge_resonance;

typedef struct {
  int32_t count;
  sarge_resonance peak[SARGE_MAX_PEAKS];
} sarge_named_peaks;

/* The library reckons its own costs in nanoseconds of a fast processor. A second of the integrand
 * counts as this many, since most processors are slower. */
#define SARGE_COST_PER_SECOND 5e8
/* A larger cost would change nothing that is worth its time. */
#define SARGE_LARGEST_COST 10.0

typedef struct {
  int32_t method;
  int32_t effort;
  double cost;  /* of the integrand, in seconds; 0 if none is stated */
  int32_t axis; /* 1 to 3, or 0 if none is given */
  sarge_cut cut;
  sarge_colour_code colours[SARGE_MAX_SELECTED + 1]; /* by n */
  sarge_named_peaks named;
  struct {
    bool given;
    int32_t label;
  } process;
} sarge_settings;

/* s0 / et^2, for et > 0. It is 0 without a cut, and at most 2 however high the cut. */
double sarge_cut_fraction(const sarge_cut *cut, double et);

/* The jet cut at that energy; zeros for another kind. */
sarge_jets sarge_jets_at(const sarge_cut *cut, double et);

static inline bool sarge_same_cut(const sarge_cut *a, const sarge_cut *b) {
  return a->kind == b->kind && a->size == b->size && a->one_minus_cos == b->one_minus_cos;
}

static inline sarge_colour_code sarge_colours_for(const sarge_settings *settings, int32_t n) {
  return settings->colours[n] != 0 ? settings->colours[n] : sarge_colour_code_unknown(n);
}

static inline int32_t sarge_beam_axis(const sarge_settings *settings) {
  return settings->axis != 0 ? settings->axis : 3;
}

/* Everything is made with the beams along z. For beams along another axis, x, y and z go round:
 * this is the caller's component for ours. */
static inline int32_t sarge_callers_component(int32_t axis, int32_t ours) {
  return (ours + axis) % 3;
}

/* From ours to the caller's. The axis 3 - axis turns them back. */
void sarge_turn_momenta(int32_t axis, int32_t count, double *p);

#endif
