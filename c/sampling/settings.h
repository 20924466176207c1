/* What the caller has told a generator. All zeros is the default. */
#ifndef SARGE_SETTINGS_H
#define SARGE_SETTINGS_H

#include "base/colour.h"
#include "kernel_input/target.h"

enum { SARGE_NO_CUT, SARGE_ABSOLUTE_CUT, SARGE_RELATIVE_CUT, SARGE_JET_CUT };

typedef struct {
  int64_t kind;
  double size;          /* sqrt(s0), y or pT */
  double one_minus_cos; /* of a jet cut's angle */
} sarge_cut;

typedef struct {
  double mass, width;
} sarge_resonance;

/* The oldest first. */
typedef struct {
  int32_t count;
  int32_t earlier;    /* those that were named before the results were last cleared */
  int32_t superseded; /* and those of them before which a later point of a scan has named others */
  int32_t serial;     /* changes with each new peak; 0 unless the caller has named some, or none */
  uint64_t digest;    /* of their masses, in any order; 0 for none */
  sarge_resonance peak[SARGE_MAX_PEAKS];
} sarge_named_peaks;

typedef struct {
  int32_t given, label;
} sarge_process;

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
  sarge_process process;
  uint64_t revision; /* grows with every change */
} sarge_settings;

/* The table of settings: a name for each member that is set as a whole, and passed on to other
 * threads as a whole. They are compared as bytes, so they have no padding. */
#define SARGE_SETTINGS(X)                                                                          \
  X(METHOD, method)                                                                                \
  X(CUT, cut) X(EFFORT, effort) X(COST, cost) X(AXIS, axis) X(PEAKS, named) X(PROCESS, process)

#define SARGE_SETTING_NAME(name, member) SARGE_SETTING_##name,
enum {
  SARGE_SETTINGS(SARGE_SETTING_NAME) SARGE_SETTING_PARTONS, /* plus n */
  SARGE_SETTING_COUNT = SARGE_SETTING_PARTONS + SARGE_MAX_SELECTED + 1
};

/* `value` has the type of that member. */
void sarge_change_setting(sarge_settings *settings, int32_t setting, const void *value);
void sarge_copy_setting(sarge_settings *to, int32_t setting, const sarge_settings *from);

/* s0 / et^2, for et > 0. It is 0 without a cut, and at most 2 however high the cut. */
double sarge_cut_fraction(const sarge_cut *cut, double et);

/* The jet cut at that energy; zeros for another kind. */
sarge_jets sarge_jets_at(const sarge_cut *cut, double et);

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
