#include "model/reshaping.h"

#include "arithmetic/elementary.h"
#include "kernel_input/scouts.h"
#include "model/bins.h"

#include <float.h>

/* The logarithmic part of a starting histogram spans this many octaves. With more, events would
 * come so near to the axis that single precision fails. */
#define STARTING_OCTAVES 16
/* The same where the energy varies widely, or a mass lies below that range. */
#define WIDE_OCTAVES 24
/* The share of that part in a deep table. */
#define DEEP_SHARE 0.8

#define STARTING_MIRROR 0.1

/* In the opening, the area of each likely peak, beside a histogram with the area 1. */
#define LIKELY_AREA 1
/* A mass below this share of ET is taken for a sign of another unit. */
#define LIGHTEST_LIKELY 1e-3
/* The factor beyond a loosened cut. */
#define LOOSE_OUTSIDE 0.5
/* The most that a loosened histogram falls from one bin to the next. */
#define LOOSE_FALL 0.6F
#define LOOSE_NETWORK 0.3 /* its least value, since it knows cuts too */
/* In a full table, a peak gives way if it carries less, or is a guess within this many widths. */
#define MOST_DISPLACED 0.02
#define GUESS_WIDTHS 10

static bool has_light_particle(const sarge_model *model) {
  bool has = false;
  for (int32_t i = 0; i < model->n; i++) {
    has = has || (model->mass[i] > 0 && model->mass[i] < scalar_exp2(-0.5 * SARGE_USUAL_REACH));
  }
  return has;
}

/* Uniform up to `top`, but for a share that is uniform in the logarithm. A deep table has that for
 * all its range. */
static void start_histogram(sarge_model *model, uint32_t set, int32_t kind, double top,
                            double logarithmic) {
  sarge_histogram *histogram = sarge_histogram_of(model, set, kind);
  const double depth = sarge_depth_of(model, set, kind);
  const double octaves = depth > 0 ? SARGE_GRID_OCTAVES + depth
                         : model->scaleless || has_light_particle(model) ? WIDE_OCTAVES
                                                                         : STARTING_OCTAVES;
  const double share = depth > 0 ? DEEP_SHARE : logarithmic;
  const double least = top * scalar_exp2(-octaves);
  double grid[SARGE_GRID_BINS + 1];
  sarge_grid(depth, grid);
  for (int32_t b = 0; b < SARGE_GRID_BINS; b++) {
    const double x = fmax(0.5 * (grid[b] + grid[b + 1]), least);
    histogram->density[b] =
        (float)sarge_within_density((1 - share) / top + share / (LN2 * octaves * x));
    histogram->exposure[b] = grid[b] < top ? 1 : 0x1p-10F;
  }
}

static void give_half(sarge_model *model, sarge_peak *peak) {
  for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
    sarge_bins bins;
    peak->area[kind] = 1 / SARGE_LARGEST_DENSITY;
    sarge_fill_bins(model, peak->set, kind, &bins);
    peak->area[kind] = sarge_within_density(sarge_integral_in_reach(&bins, peak->centre));
  }
}

void sarge_start_trees(sarge_model *model, bool scaleless) {
  model->scaleless = scaleless;
  if (!sarge_model_has_trees(model)) {
    return;
  }
  const uint32_t all = sarge_all_of(model->n);
  const double logarithmic = scaleless ? 0.8 : 0.2;
  for (uint32_t set = 0; set <= all; set++) {
    const double m = (model->varying & set) ? 0 : sarge_model_threshold(model, set);
    const double most = scaleless ? 1 : 1 - sarge_model_threshold(model, all ^ set);
    const double top = fmax(most * most - m * m, 0x1p-30);
    start_histogram(model, set, SARGE_DECAY, top, logarithmic);
    start_histogram(model, set, SARGE_BEAM, top, logarithmic);
    start_histogram(model, set, SARGE_TRANSFER, 1, set == all ? 0 : logarithmic);
  }
  model->mirrored[0] = model->hadrons ? STARTING_MIRROR : 0;
  model->mirrored[1] = model->hadrons ? 0.5 : 0;
  for (int32_t r = 0; r < model->rules; r++) {
    sarge_probabilities(model)[r] = 1;
  }
  for (int32_t i = 0; i < model->peaks; i++) {
    model->peak[i].area[SARGE_DECAY] = model->peak[i].area[SARGE_BEAM] = 1 / SARGE_LARGEST_DENSITY;
  }
  for (int32_t i = 0; i < model->peaks; i++) {
    model->peak[i].age = 0;
    give_half(model, &model->peak[i]);
  }
}

void sarge_start_anew(sarge_model *model, const sarge_past_event *event, const sarge_range *range) {
  const double least = range->least.et;
  const double most = range->most.et;
  const double unit = least < most ? 1.5 * most : most;
  model->peaks = model->form == SARGE_OPENING ? 0 : model->peaks;
  sarge_change_unit(model, unit);
  model->varying = sarge_varying_masses(range, model->n);
  model->scattered[0] = model->scattered[1] = 0;
  for (int32_t i = 0; i < model->n; i++) {
    model->mass[i] = event->particle[i][3] / unit;
  }
  model->form = SARGE_UNTAUGHT;
  model->shape.cuts = model->shape.terms = 0;
  model->depth[0] = model->depth[1] = 0;
  model->edges = SARGE_UNTRIED_EDGES;
  sarge_start_trees(model, model->hadrons || 2 * least < most);
}

void sarge_drop_shape(sarge_model *model, int32_t form) {
  model->form = form;
  model->shape.cuts = model->shape.terms = 0;
  model->shape.offset = 0;
  model->blend = (sarge_blend){
      .tree_weight = 1 - SARGE_FLAT_SCOUTS, .floor = SARGE_FLAT_SCOUTS, .tree_groups = 1};
}

bool sarge_open_model(sarge_model *model, const sarge_past_event *event,
                      const sarge_resonance *likely, int32_t count) {
  double threshold = 0;
  for (int32_t i = 0; i < model->n; i++) {
    threshold += event->particle[i][3];
  }
  sarge_peak peak[SARGE_MAX_FOUND_IN_SET];
  int32_t peaks = 0;
  for (const sarge_resonance *r = likely; r < likely + count && peaks < SARGE_MAX_FOUND_IN_SET;
       r++) {
    if (r->mass < event->et - threshold && r->mass > LIGHTEST_LIKELY * event->et) {
      const double s = (r->mass / event->et) * (r->mass / event->et);
      peak[peaks++] = (sarge_peak){.set = 1,
                                   .centre = s,
                                   .width = s * (r->width / r->mass),
                                   .area = {LIKELY_AREA, LIKELY_AREA}};
    }
  }
  if (peaks > 0) {
    sarge_start_anew(model, event, &(sarge_range){.least.et = event->et, .most.et = event->et});
    sarge_drop_shape(model, SARGE_OPENING);
    memcpy(model->peak, peak, sizeof *peak * (size_t)(model->peaks = peaks));
  }
  return peaks > 0;
}

/* While no event has hit a narrow peak, its tails are taken for wider ones nearby. */
static bool is_beside(const sarge_peak *a, const sarge_peak *b) {
  return a != b && a->set == b->set &&
         fabs(a->centre - b->centre) < GUESS_WIDTHS * fmax(a->width, b->width);
}

static bool stands_alone(const sarge_model *model, const sarge_peak *peak,
                         const sarge_peak *newest) {
  bool alone = !is_beside(peak, newest);
  for (const sarge_peak *other = model->peak; other < model->peak + model->peaks; other++) {
    alone = alone && !is_beside(peak, other);
  }
  return alone;
}

static int32_t peaks_in_set(const sarge_model *model, uint32_t set) {
  int32_t count = 0;
  for (int32_t i = 0; i < model->peaks; i++) {
    count += model->peak[i].set == set;
  }
  return count;
}

bool sarge_has_room_for_peaks(const sarge_model *model) {
  bool has_room = model->peaks < SARGE_MAX_FOUND;
  for (int32_t i = 0; i < model->peaks; i++) {
    has_room = has_room && peaks_in_set(model, model->peak[i].set) < SARGE_MAX_FOUND_IN_SET;
  }
  return has_room;
}

/* One that probes have stood on makes no room for a guess elsewhere. */
static bool may_give_way(const sarge_peak *old, const sarge_peak *newest) {
  return (is_beside(old, newest) && old->width > newest->width) ||
         (old->age > 0 && old->carried < MOST_DISPLACED && (newest->confirmed || !old->confirmed));
}

/* The peak in whose place a new one goes: the same one, or if there is no room, the one that
 * has shown the least. Else a new place, or NULL. */
static sarge_peak *place_for(sarge_model *model, sarge_peak newest) {
  sarge_peak *const end = model->peak + model->peaks;
  const int32_t in_set = peaks_in_set(model, newest.set);
  for (sarge_peak *old = model->peak; old < end; old++) {
    if (sarge_same_peak(old, &newest)) {
      return old;
    }
  }
  if (model->peaks < SARGE_MAX_FOUND && in_set < SARGE_MAX_FOUND_IN_SET) {
    model->peaks++;
    *end = newest;
    return end;
  }
  sarge_peak *weakest = NULL;
  for (sarge_peak *old = model->peak; old < end; old++) {
    const bool frees_room = old->set == newest.set || in_set < SARGE_MAX_FOUND_IN_SET;
    if (frees_room && may_give_way(old, &newest) &&
        (weakest == NULL ||
         old->carried + old->confirmed < weakest->carried + weakest->confirmed)) {
      weakest = old;
    }
  }
  if (weakest != NULL && stands_alone(model, weakest, &newest)) {
    model->findings.displaced =
        fmax(model->findings.displaced,
             fmax(weakest->carried, weakest->confirmed * SARGE_LEAST_CARRIED));
  }
  return weakest;
}

sarge_peak *sarge_plant_peak(sarge_model *model, sarge_peak found) {
  sarge_peak *peak = place_for(model, found);
  if (peak != NULL) {
    const sarge_peak old = *peak;
    *peak = (sarge_peak){
        .set = found.set, .centre = found.centre, .width = found.width, .carried = old.carried};
    peak->confirmed = found.confirmed || (old.confirmed && sarge_same_peak(&old, peak));
    give_half(model, peak);
  }
  return peak;
}

static void loosen_histogram(float density[SARGE_GRID_BINS]) {
  for (int32_t up = 1, down = SARGE_GRID_BINS - 2; down >= 0; up++, down--) {
    density[up] = fmaxf(density[up], LOOSE_FALL * density[up - 1]);
    density[down] = fmaxf(density[down], LOOSE_FALL * density[down + 1]);
  }
}

bool sarge_cut_has_given_way(const sarge_shape *before, const sarge_shape *shape) {
  bool has = false;
  for (const sarge_learnt_cut *old = before->cut; old < before->cut + before->cuts; old++) {
    for (const sarge_learnt_cut *cut = shape->cut; cut < shape->cut + shape->cuts; cut++) {
      has = has || (memcmp(&old->feature, &cut->feature, sizeof old->feature) == 0 &&
                    old->sign == cut->sign && 2 * cut->extreme < old->extreme + old->threshold);
    }
  }
  return has;
}

void sarge_loosen_cuts(sarge_model *model) {
  model->network.least = fmax(model->network.least, LOOSE_NETWORK);
  if (model->form != SARGE_FITTED || model->shape.cuts == 0) {
    return;
  }
  model->shape.outside = LOOSE_OUTSIDE;

  for (int32_t i = 0; model->rules > 0 && i < SARGE_TABLES_PER_SET << model->n; i++) {
    loosen_histogram(model->histogram[i].density);
  }
}

void sarge_change_unit(sarge_model *model, double unit) {
  const double factor =
      sarge_model_reaches(model, unit) ? (model->unit / unit) * (model->unit / unit) : 0;
  for (int32_t i = 0; i < model->peaks; i++) {
    sarge_peak *peak = &model->peak[i];
    peak->centre *= factor;
    peak->width *= factor;
    if (peak->centre < 0x1p-60 || peak->centre > 1) {
      model->peak[i--] = model->peak[--model->peaks];
    }
  }
  model->unit = unit;
}

/* The network knows where the peaks were, and after a large step the terms may do more harm than
 * good. */
void sarge_rescale_model(sarge_model *model, const sarge_conditions *from,
                         const sarge_conditions *to) {
  sarge_change_unit(model, fmin(to->et * fmax(model->unit / from->et, 1), DBL_MAX));
  for (int32_t i = 0; i < model->n; i++) {
    model->mass[i] = to->mass[i] / model->unit;
  }
  model->network.groups = 0;
  if (!sarge_is_small_step(model->n, from, to)) {
    model->shape.terms = model->shape.cuts = 0;
    model->shape.offset = 0;
  }
  sarge_loosen_cuts(model);
}

void sarge_forget_all_but_peaks(sarge_model *model) {
  model->network.groups = 0;
  if (model->form == SARGE_FITTED && (model->peaks > 0 || model->hadrons)) {
    model->blend.floor = 1;
    model->shape.cuts = 0;
  } else {
    model->peaks = model->form == SARGE_OPENING ? 0 : model->peaks;
    model->form = SARGE_UNTAUGHT;
  }
}
