/* What has been learnt of one integrand. The target that the kernel draws from follows from this
 * alone. Energies are in the model's unit. Beyond SARGE_MAX_TREE particles there are no rules,
 * histograms or peaks, and flat events stand in for the trees. */
#ifndef SARGE_MODEL_H
#define SARGE_MODEL_H

#include "kernel_input/mixture.h"
#include "sampling/settings.h"

#include <stddef.h>
#include <string.h>

#define SARGE_GRID_BINS 128
#define SARGE_GRID_OCTAVES 40

/* The smooth part of a table, on a grid that is fine near 1 and reaches down that many octaves. */
typedef struct {
  float density[SARGE_GRID_BINS];
  /* The chance that a draw lands in a bin, over the bin's integral. Draws have limited ranges. */
  float exposure[SARGE_GRID_BINS];
} sarge_histogram;

/* Densities, exposures, areas and weights lie between the inverse of this and this. */
#define SARGE_LARGEST_DENSITY 0x1p80

#define SARGE_MAX_FOUND 24
#define SARGE_MAX_FOUND_IN_SET 5
#define SARGE_LEAST_WIDTH 2e-13 /* over the centre */

/* Peaks that carry less are mere guesses. */
#define SARGE_LEAST_CARRIED 0.002

/* A Breit-Wigner in the s of a set, on top of both its mass histograms. */
typedef struct {
  uint8_t set;
  bool confirmed;       /* probes have stood on it, so it keeps its events until those measure it */
  int32_t age;          /* in fits */
  double centre, width; /* M^2 and M Gamma */
  double area[2];       /* by the kind of node */
  double carried;       /* its share of the integral */
} sarge_peak;

enum {
  SARGE_UNTAUGHT,   /* events come from the hints */
  SARGE_STAYS_FLAT, /* nothing would beat flat events */
  SARGE_SEARCHING,  /* too few events pass, so the trees look on all scales */
  SARGE_FITTED,
  SARGE_OPENING, /* until the first fit: starting trees, with likely peaks in every set */
  SARGE_FORMS
};

/* As in sarge_mixture. */
typedef struct {
  double tree_weight, antenna_weight, floor;
  int32_t tree_groups, antenna_groups, antenna_run;
  double antenna_cut; /* the root of a learnt s0, for an antenna without one, or 0 */
  double cylinder;    /* as in sarge_mixture */
} sarge_blend;

/* All the groups of candidates that an event takes. */
static inline int32_t sarge_blend_groups(const sarge_blend *blend) {
  return blend->tree_groups + blend->antenna_groups * blend->antenna_run;
}

/* What a report says beyond the model itself. */
typedef struct {
  double flat_variance;
  double below_hint; /* the share of the integral that fails the caller's cut */
  double displaced;  /* the most that a peak may have carried for which there was no room */
  int32_t axis;      /* the one that the integrand shows, or 0 */
} sarge_findings;

/* What the integrand does near the edges of phase space. edges.h has the terms. */
typedef struct {
  double reach;  /* the depth from which tables are level */
  double asks;   /* the share of the integral that lies deeper than that */
  double beyond; /* the share that lies deeper than one call in `calls` goes */
  double calls;
  double fall;  /* the factor by which that share falls in an octave */
  uint32_t set; /* the edge of the deepest event */
} sarge_edges;

/* Flat events of a long run come about this near to an edge, in octaves. */
#define SARGE_USUAL_REACH 20
#define SARGE_UNTRIED_EDGES ((sarge_edges){.reach = SARGE_USUAL_REACH, .calls = 1, .fall = 1})

typedef struct {
  int32_t n;
  bool hadrons;
  int32_t form;
  bool scaleless; /* the energy of the collisions varies widely */
  bool coarse;    /* for a cheap integrand, the kernel gets fewer rules and smaller tables */
  double unit;
  int32_t axis;
  uint32_t varying, scattered[2]; /* as in sarge_trees */
  double depth[2]; /* further octaves in the grids of the scattered beams' t, up to as many again */
  double mass[SARGE_MAX_SELECTED];

  double mirrored[2]; /* as in sarge_trees */
  int32_t peaks;
  sarge_peak peak[SARGE_MAX_FOUND];

  sarge_shape shape;
  sarge_blend blend;
  sarge_network network;
  sarge_findings findings;
  sarge_edges edges;
  int32_t rules;
  sarge_histogram histogram[]; /* by set and kind; then a float for each rule, its probability */
} sarge_model;

/* A factor on what may be lost where rules are pruned and bins are joined. With this one, a call
 * takes up to a tenth less, and a network that is trained on the result makes up for the loss. */
static inline double sarge_coarseness(const sarge_model *model) { return model->coarse ? 4 : 1; }

static inline sarge_histogram *sarge_histogram_of(sarge_model *model, uint32_t set, int32_t kind) {
  return &model->histogram[set * SARGE_TABLES_PER_SET + (uint32_t)kind];
}

static inline float *sarge_probabilities(sarge_model *model) {
  return (float *)sarge_histogram_of(model, 1U << model->n, 0);
}

static inline bool sarge_model_has_trees(const sarge_model *model) {
  return model->n <= SARGE_MAX_TREE;
}

/* Whether its events come from them. */
static inline bool sarge_model_uses_trees(const sarge_model *model) {
  return sarge_model_has_trees(model) && model->form >= SARGE_SEARCHING &&
         model->blend.tree_groups > 0 && model->blend.cylinder == 0;
}

/* The sum of the masses in a set. */
double sarge_model_threshold(const sarge_model *model, uint32_t set);

/* Whether a collision's energy is one that the model's tables can serve. */
static inline bool sarge_model_reaches(const sarge_model *model, double et) {
  return et >= model->unit * 0x1p-16 && et * 0x1p-6 <= model->unit;
}

/* Whether the set can have that mass, in the caller's unit. */
bool sarge_is_in_reach(const sarge_model *model, uint32_t set, double mass);

size_t sarge_model_size(int32_t n);

/* A model whose trees are yet to be started, or NULL. It is one block of memory, for free() and
 * memcpy(). */
sarge_model *sarge_model_create(int32_t n, bool hadrons);

/* In the caller's unit. */
sarge_resonance sarge_resonance_of(const sarge_model *model, const sarge_peak *peak);

/* Two peaks are the same if they overlap, and neither is far wider. */
bool sarge_same_resonance(sarge_resonance a, sarge_resonance b);

/* Whether the first is the second, or a wider guess at it. */
bool sarge_is_guess_at(const sarge_peak *guess, const sarge_peak *peak);

/* The same test, and the same set. */
bool sarge_same_peak(const sarge_peak *a, const sarge_peak *b);

#endif
