/* What the caller has told a generator. All zeros is the default. */
#ifndef SARGE_SETTINGS_H
#define SARGE_SETTINGS_H

#include "base/colour.h"

typedef struct {
  enum { SARGE_NO_CUT, SARGE_ABSOLUTE_CUT, SARGE_RELATIVE_CUT, SARGE_JET_CUT } kind;
  double size;          /* sqrt(s0), y or pT */
  double one_minus_cos; /* of a jet cut's angle */
} sarge_cut;

typedef struct {
  int32_t method;
  int32_t effort;
  sarge_cut cut;
  sarge_colour_code colours[SARGE_MAX_SELECTED + 1]; /* by n */
} sarge_settings;

/* s0 / et^2, for et > 0. It is 0 without a cut, and at most 2 however high the cut. */
double sarge_cut_fraction(const sarge_cut *cut, double et);

static inline sarge_colour_code sarge_colours_for(const sarge_settings *settings, int32_t n) {
  return settings->colours[n] != 0 ? settings->colours[n] : sarge_colour_code_unknown(n);
}

#endif
