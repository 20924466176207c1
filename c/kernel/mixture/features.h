/* The features that kernel_input/shape.h lists. Any function of the momenta gives unbiased events,
 * so they are found in single precision. */
#ifndef SARGE_FEATURES_H
#define SARGE_FEATURES_H

#include "arithmetic/singles.h"
#include "kernel/proposals/light_cone.h"
#include "kernel_input/shape.h"

/* Vectors of doubles that are measured together, and the vectors of floats that they fill. */
#define SHAPES_AT_ONCE (WIDTH == 4 ? 16 : 8)
#define MEASURED (SHAPES_AT_ONCE / DOUBLES_IN_SINGLE)
/* With light-cone parts of at least this, no product or quotient of two leaves the range. */
#define LEAST_PART 0x1p-56F
#define SINGLE_TINY 0x1p-100F

typedef struct {
  vsingle plus, minus, px, py, mass;
} vrough;

/* A unit vector, and 1 / sin theta. */
typedef struct {
  vsingle x, y, z, cosecant;
} vdirection;

/* Events, with what their features share. That is found when first needed. */
typedef struct {
  int32_t n, count;
  uint32_t with_direction, with_cosecant; /* sets of particles */
  vrough p[MEASURED][SARGE_MAX_SELECTED];
  vdirection direction[MEASURED][SARGE_MAX_SELECTED];
} measured_events;

/* If `count` vectors leave the last one of floats half empty, its first half is repeated. */
static void start_measuring(measured_events *m, int32_t n, int32_t count, const vevent *event) {
  m->n = n;
  m->count = (count + DOUBLES_IN_SINGLE - 1) / DOUBLES_IN_SINGLE;
  m->with_direction = m->with_cosecant = 0;
  for (int32_t first = 0; first < count; first += DOUBLES_IN_SINGLE) {
    const vevent *a = &event[first];
    const vevent *b = first + 1 < count ? a + 1 : a;
    for (int32_t k = 0; k < n; k++) {
      m->p[first / DOUBLES_IN_SINGLE][k] =
          (vrough){single_at_least(single_from(a->p[k].plus, b->p[k].plus), LEAST_PART),
                   single_at_least(single_from(a->p[k].minus, b->p[k].minus), LEAST_PART),
                   single_from(a->p[k].px, b->p[k].px), single_from(a->p[k].py, b->p[k].py),
                   single_from(a->mass[k], b->mass[k])};
    }
  }
}

INLINE vrough rough_sum(const vrough *p, uint32_t set) {
  vrough sum = p[sarge_first_of(set)];
  for (set &= set - 1; set != 0; set &= set - 1) {
    const vrough *one = &p[sarge_first_of(set)];
    sum = (vrough){sum.plus + one->plus, sum.minus + one->minus, sum.px + one->px, sum.py + one->py,
                   sum.mass + one->mass};
  }
  return sum;
}

INLINE vsingle rough_pt2(vrough p) { return p.px * p.px + p.py * p.py; }

static void find_directions(measured_events *m, uint32_t set, bool cosecants) {
  for (uint32_t rest = set & ~m->with_direction; rest != 0; rest &= rest - 1) {
    for (int32_t i = 0, k = sarge_first_of(rest); i < m->count; i++) {
      const vrough p = m->p[i][k];
      const vsingle pz = 0.5F * (p.plus - p.minus);
      const vsingle scale = 1 / single_sqrt(rough_pt2(p) + (pz * pz + SINGLE_TINY));
      m->direction[i][k].x = p.px * scale;
      m->direction[i][k].y = p.py * scale;
      m->direction[i][k].z = pz * scale;
    }
  }
  m->with_direction |= set;
  for (uint32_t rest = cosecants ? set & ~m->with_cosecant : 0; rest != 0; rest &= rest - 1) {
    for (int32_t i = 0; i < m->count; i++) {
      vdirection *d = &m->direction[i][sarge_first_of(rest)];
      d->cosecant = 1 / single_sqrt(d->x * d->x + d->y * d->y + SINGLE_TINY);
    }
  }
  m->with_cosecant |= cosecants ? set : 0;
}

INLINE bool needs_directions(int32_t quantity) {
  return quantity == SARGE_POLAR || quantity == SARGE_ANGLE || quantity == SARGE_SEPARATION;
}

/* Of the set's first particle, or of that and its last. */
INLINE vsingle angular_quantity(const vdirection *direction, int32_t quantity, uint32_t set) {
  const vdirection *a = &direction[sarge_first_of(set)];
  const vdirection *b = &direction[31 - __builtin_clz(set)];
  if (quantity == SARGE_POLAR) {
    return a->x * a->x + a->y * a->y;
  }
  const vsingle dx = a->x - b->x;
  const vsingle dy = a->y - b->y;
  const vsingle dz = a->z - b->z;
  const vsingle opening = 0.5F * (dx * dx + dy * dy + dz * dz);
  return quantity == SARGE_ANGLE ? opening : opening * (a->cosecant * b->cosecant);
}

/* A pair's is a sum of squares, as in pair_excess, so that it keeps its digits close to a pole. */
INLINE vsingle rough_excess(const vrough *p, uint32_t set) {
  if (!sarge_is_single(set & (set - 1))) {
    const vrough sum = rough_sum(p, set);
    return sum.plus * sum.minus - rough_pt2(sum) - sum.mass * sum.mass;
  }
  const vrough *a = &p[sarge_first_of(set)];
  const vrough *b = &p[31 - __builtin_clz(set)];
  const vsingle dx = a->px * b->minus - b->px * a->minus;
  const vsingle dy = a->py * b->minus - b->py * a->minus;
  const vsingle dm = a->mass * b->minus - b->mass * a->minus;
  return (dx * dx + dy * dy + dm * dm) / (a->minus * b->minus);
}

/* The rest of the event has the same pT. That of a single particle has all its digits. */
INLINE vsingle rough_transfer(const vrough *p, uint32_t set, uint32_t rest) {
  const vrough own = rough_sum(p, set);
  if (rest == 0) {
    return rough_pt2(own);
  }
  const vrough other = rough_sum(p, rest);
  return own.minus * other.plus + (sarge_is_single(rest) ? rough_pt2(other) : rough_pt2(own));
}

INLINE vsingle quantity_of(const measured_events *m, int32_t i, int32_t quantity, uint32_t set) {
  if (needs_directions(quantity)) {
    return angular_quantity(m->direction[i], quantity, set);
  }
  const vrough p = rough_sum(m->p[i], set);
  vsingle sum = single_splat(0);
  switch (quantity) {
  case SARGE_MASS:
    return rough_excess(m->p[i], set);
  case SARGE_T:
    return rough_transfer(m->p[i], set, sarge_all_of(m->n) ^ set);
  case SARGE_PT:
    return rough_pt2(p);
  case SARGE_RAPIDITY:
    return p.plus / p.minus;
  case SARGE_PLUS:
    return p.plus;
  case SARGE_MINUS:
    return p.minus;
  case SARGE_PLUS_LEFT:
    return 1 - p.plus;
  case SARGE_MINUS_LEFT:
    return 1 - p.minus;
  case SARGE_MASS_LEFT:
    return 1 - p.plus * p.minus;
  case SARGE_LEFT_RATIO:
    return single_at_least(1 - p.plus, 0x1p-24F) / single_at_least(1 - p.minus, 0x1p-24F);
  case SARGE_ENERGY:
    return 0.5F * (p.plus + p.minus) - p.mass;
  default:
    for (; set != 0; set &= set - 1) {
      sum += single_sqrt(rough_pt2(m->p[i][sarge_first_of(set)]));
    }
    return sum;
  }
}

INLINE void find_extremes(const measured_events *m, int32_t quantity, sarge_feature feature,
                          vsingle *value) {
  const bool pairs =
      quantity == SARGE_MASS || quantity == SARGE_ANGLE || quantity == SARGE_SEPARATION;
  const bool least = feature.reduction == SARGE_LEAST;
  for (int32_t i = 0; i < m->count; i++) {
    value[i] = single_splat(least ? 1 / SINGLE_TINY : 0);
  }
  for (uint32_t rest = feature.set; rest != 0; rest &= rest - 1) {
    const uint32_t one = rest & -rest;
    for (uint32_t others = pairs ? rest ^ one : one; others != 0; others &= others - 1) {
      for (int32_t i = 0; i < m->count; i++) {
        const vsingle own = quantity_of(m, i, quantity, one | (others & -others));
        value[i] = least ? single_min(value[i], own) : single_max(value[i], own);
      }
    }
  }
}

INLINE void find_quantity(measured_events *m, int32_t quantity, sarge_feature feature,
                          vsingle *value) {
  if (needs_directions(quantity)) {
    find_directions(m, feature.set, quantity == SARGE_SEPARATION);
  }
  if (feature.reduction == SARGE_LEAST || feature.reduction == SARGE_MOST) {
    find_extremes(m, quantity, feature, value);
    return;
  }
  for (int32_t i = 0; i < m->count; i++) {
    value[i] = quantity_of(m, i, quantity, feature.set);
  }
}

/* Each quantity has code of its own, in which the compiler drops the sums that it does not need. */
INLINE void find_feature(measured_events *m, sarge_feature feature, vsingle *value) {
#pragma GCC unroll 16
  for (int32_t quantity = 0; quantity < SARGE_QUANTITIES; quantity++) {
    if (quantity == feature.quantity) {
      find_quantity(m, quantity, feature, value);
    }
  }
  for (int32_t i = 0; i < m->count && feature.reduction == SARGE_RELATIVE; i++) {
    const vrough all = rough_sum(m->p[i], sarge_all_of(m->n));
    const vsingle own =
        feature.quantity == SARGE_RAPIDITY ? all.plus / all.minus : all.plus * all.minus;
    value[i] = single_within(value[i], 1 / LEAST_PART) / single_at_least(own, LEAST_PART);
  }
}

/* Several in one call, since the return costs as much as a simple feature. */
static void find_features(measured_events *m, const sarge_feature *features, int32_t count,
                          vsingle (*value)[MEASURED]) {
  for (int32_t k = 0; k < count; k++) {
    find_feature(m, features[k], value[k]);
  }
}

#endif
