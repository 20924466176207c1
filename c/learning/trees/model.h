/* What has been learnt of one integrand with up to SARGE_MAX_TREE particles. The trees that the
 * kernel draws from follow from this alone. Energies are in the model's unit. */
#ifndef SARGE_MODEL_H
#define SARGE_MODEL_H

#include "kernel_input/mixture.h"
#include "sampling/settings.h"

#include <stddef.h>

#define SARGE_GRID_BINS 128

/* The smooth part of a table, on a grid that is fine near 1 and reaches down to 2^-40. */
typedef struct {
  float density[SARGE_GRID_BINS];
  /* The chance that a draw lands in a bin, over the bin's integral. Draws have limited ranges. */
  float exposure[SARGE_GRID_BINS];
} sarge_histogram;

/* Densities, exposures, areas and weights lie between the inverse of this and this. */
#define SARGE_LARGEST_DENSITY 0x1p80

#define SARGE_MAX_FOUND 24
#define SARGE_MAX_FOUND_IN_SET 5
#define SARGE_LEAST_WIDTH 1e-8 /* over the centre */

/* A Breit-Wigner in the s of a set, on top of both its mass histograms. */
typedef struct {
  uint8_t set;
  int32_t age;          /* in fits */
  double centre, width; /* M^2 and M Gamma */
  double area[2];       /* by the kind of node */
  double carried;       /* its share of the integral */
} sarge_peak;

enum {
  SARGE_UNTAUGHT,   /* events come from the hints */
  SARGE_STAYS_FLAT, /* nothing would beat flat events */
  SARGE_SEARCHING,  /* nothing is known, but trees look for what flat events would miss */
  SARGE_FITTED,
  SARGE_FORMS
};

/* As in sarge_mixture. */
typedef struct {
  double tree_weight, antenna_weight, floor;
  int32_t tree_groups, antenna_groups, antenna_run;
  double antenna_cut; /* the root of a learnt s0, for an antenna without one, or 0 */
} sarge_blend;

/* All the groups of candidates that an event takes. */
static inline int32_t sarge_blend_groups(const sarge_blend *blend) {
  return blend->tree_groups + blend->antenna_groups * blend->antenna_run;
}

/* What a report says beyond the model itself. */
typedef struct {
  double flat_variance;
  double noise;      /* the share of the variance that unlimited effort would remove */
  double below_hint; /* the share of the integral that fails the caller's cut */
  int32_t axis;      /* the one that the integrand shows, or 0 */
} sarge_findings;

typedef struct {
  int32_t n;
  bool hadrons;
  int32_t form;
  double unit;
  int32_t axis;
  uint32_t varying; /* as in sarge_trees */
  double mass[SARGE_MAX_TREE];

  /* Scouts are small shares of the mass tables where peaks are likely. While scouting, they are
   * larger, and no rule is pruned. */
  bool scouting;
  sarge_named_peaks named;    /* in the caller's units */
  double suspect[SARGE_SETS]; /* the s of an event far above its target, or 0 */
  int32_t peaks;
  sarge_peak peak[SARGE_MAX_FOUND];

  sarge_shape shape;
  sarge_blend blend;
  int32_t tree_losses, antenna_losses; /* fits in a row at which the other was far better */
  bool flat_is_final;
  sarge_findings findings;

  int32_t rules;
  sarge_histogram histogram[]; /* by set and kind; then a float for each rule, its probability */
} sarge_model;

static inline sarge_histogram *sarge_histogram_of(sarge_model *model, uint32_t set, int32_t kind) {
  return &model->histogram[set * SARGE_TABLES_PER_SET + (uint32_t)kind];
}

static inline float *sarge_probabilities(sarge_model *model) {
  return (float *)sarge_histogram_of(model, 1U << model->n, 0);
}

/* The sum of the masses in a set. */
double sarge_model_threshold(const sarge_model *model, uint32_t set);

/* Whether a collision's energy is one that the model's tables can serve. */
static inline bool sarge_model_reaches(const sarge_model *model, double et) {
  return et >= model->unit * 0x1p-16 && et * 0x1p-6 <= model->unit;
}

size_t sarge_model_size(int32_t n);

/* An untaught model, or NULL. It is one block of memory, for free() and memcpy(). */
sarge_model *sarge_model_create(int32_t n, bool hadrons);

/* Gives the rules and the histograms their starting values, for the model's masses. With
 * `scaleless` the energy varies widely. Peaks are planted again. */
void sarge_model_start_trees(sarge_model *model, bool scaleless);

bool sarge_same_peak(const sarge_peak *a, const sarge_peak *b);

/* Adds a peak with half of its histograms. Returns NULL if there is no room. */
sarge_peak *sarge_model_plant(sarge_model *model, uint32_t set, double centre, double width);

#endif
