/* The features that kernel_input/shape.h lists, and the shape's value. Any function of the momenta
 * gives unbiased events, so digits lost here cost nothing. */
#ifndef SARGE_FEATURES_H
#define SARGE_FEATURES_H

#include "kernel/proposals/light_cone.h"
#include "kernel_input/shape.h"

/* A unit vector, and 1 / sin theta. */
typedef struct {
  vreal x, y, z, cosecant;
} vdirection;

#define SHAPES_AT_ONCE 8

/* Events, with what their features share. That is found when first needed. */
typedef struct {
  int32_t n, count;
  const vevent *event;
  uint32_t with_direction, with_cosecant; /* sets of particles */
  vdirection direction[SHAPES_AT_ONCE][SARGE_MAX_SELECTED];
} measured_events;

INLINE void start_measuring(measured_events *m, int32_t n, int32_t count, const vevent *event) {
  m->n = n;
  m->count = count;
  m->event = event;
  m->with_direction = m->with_cosecant = 0;
}

static void find_directions(measured_events *m, uint32_t set, bool cosecants) {
  for (uint32_t rest = set & ~m->with_direction; rest != 0; rest &= rest - 1) {
    for (int32_t i = 0, k = sarge_first_of(rest); i < m->count; i++) {
      const vmomentum p = light_to_momentum(m->event[i].p[k]);
      const vreal scale = rough_over_sqrt(p.px * p.px + p.py * p.py + (p.pz * p.pz + TINY));
      m->direction[i][k].x = p.px * scale;
      m->direction[i][k].y = p.py * scale;
      m->direction[i][k].z = p.pz * scale;
    }
  }
  m->with_direction |= set;
  for (uint32_t rest = cosecants ? set & ~m->with_cosecant : 0; rest != 0; rest &= rest - 1) {
    for (int32_t i = 0; i < m->count; i++) {
      vdirection *d = &m->direction[i][sarge_first_of(rest)];
      d->cosecant = rough_over_sqrt(d->x * d->x + d->y * d->y + TINY);
    }
  }
  m->with_cosecant |= cosecants ? set : 0;
}

INLINE bool needs_directions(int32_t quantity) {
  return quantity == SARGE_POLAR || quantity == SARGE_ANGLE || quantity == SARGE_SEPARATION;
}

/* Of the set's first particle, or of that and its last. */
INLINE vreal angular_quantity(const vdirection *direction, int32_t quantity, uint32_t set) {
  const vdirection *a = &direction[sarge_first_of(set)];
  const vdirection *b = &direction[31 - __builtin_clz(set)];
  if (quantity == SARGE_POLAR) {
    return a->x * a->x + a->y * a->y;
  }
  const vreal dx = a->x - b->x;
  const vreal dy = a->y - b->y;
  const vreal dz = a->z - b->z;
  const vreal opening = 0.5 * (dx * dx + dy * dy + dz * dz);
  return quantity == SARGE_ANGLE ? opening : opening * (a->cosecant * b->cosecant);
}

INLINE vreal quantity_of(const measured_events *m, int32_t i, int32_t quantity, uint32_t set) {
  if (needs_directions(quantity)) {
    return angular_quantity(m->direction[i], quantity, set);
  }
  const vevent *event = &m->event[i];
  const vlight p = light_sum(event, set);
  vreal sum = v_splat(0);
  switch (quantity) {
  case SARGE_MASS:
    sum = mass_sum(event->mass, set);
    return p.plus * p.minus - light_pt2(p) - sum * sum;
  case SARGE_T:
    for (uint32_t rest = sarge_all_of(m->n) ^ set; rest != 0; rest &= rest - 1) {
      sum += event->p[sarge_first_of(rest)].plus;
    }
    return p.minus * sum + light_pt2(p);
  case SARGE_PT:
    return light_pt2(p);
  case SARGE_RAPIDITY:
    return p.plus / p.minus;
  case SARGE_PLUS:
    return p.plus;
  case SARGE_MINUS:
    return p.minus;
  case SARGE_ENERGY:
    return 0.5 * (p.plus + p.minus) - mass_sum(event->mass, set);
  default:
    for (; set != 0; set &= set - 1) {
      const vreal pt2 = light_pt2(event->p[sarge_first_of(set)]) + TINY;
      sum += pt2 * rough_over_sqrt(pt2);
    }
    return sum;
  }
}

INLINE void find_extremes(const measured_events *m, int32_t quantity, sarge_feature feature,
                          vreal *value) {
  const bool pairs =
      quantity == SARGE_MASS || quantity == SARGE_ANGLE || quantity == SARGE_SEPARATION;
  const bool least = feature.reduction == SARGE_LEAST;
  for (int32_t i = 0; i < m->count; i++) {
    value[i] = v_splat(least ? 1 / TINY : 0);
  }
  for (uint32_t rest = feature.set; rest != 0; rest &= rest - 1) {
    const uint32_t one = rest & -rest;
    for (uint32_t others = pairs ? rest ^ one : one; others != 0; others &= others - 1) {
      for (int32_t i = 0; i < m->count; i++) {
        const vreal own = quantity_of(m, i, quantity, one | (others & -others));
        value[i] = least ? v_min(value[i], own) : v_max(value[i], own);
      }
    }
  }
}

INLINE void find_quantity(measured_events *m, int32_t quantity, sarge_feature feature,
                          vreal *value) {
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
  for (int32_t i = 0; i < m->count && feature.reduction == SARGE_RELATIVE; i++) {
    const vlight all = light_sum(&m->event[i], sarge_all_of(m->n));
    value[i] /= quantity == SARGE_RAPIDITY ? all.plus / all.minus : all.plus * all.minus;
  }
}

/* Each quantity has code of its own, in which the compiler drops the sums that it does not need. */
static void find_feature(measured_events *m, sarge_feature feature, vreal *value) {
#pragma GCC unroll 16
  for (int32_t quantity = 0; quantity < SARGE_QUANTITIES; quantity++) {
    if (quantity == feature.quantity) {
      find_quantity(m, quantity, feature, value);
    }
  }
}

INLINE vreal term_octaves(const sarge_term *term, vreal logarithm) {
  vreal part[2] = {v_splat(0), v_splat(0)};
#pragma GCC unroll 8
  for (int32_t k = 0; k < SARGE_KNOTS; k++) {
    part[k % 2] += term->bend[k] * v_at_least(logarithm, term->knot[k]);
  }
  return part[0] + part[1];
}

static void shape_values(const sarge_shape *shape, int32_t n, int32_t count, const vevent *event,
                         vreal *value) {
  vreal feature[SHAPES_AT_ONCE];
  measured_events m;
  start_measuring(&m, n, count, event);
  for (int32_t i = 0; i < count; i++) {
    value[i] = v_splat(shape->offset);
  }
  for (int32_t k = 0; k < shape->terms; k++) {
    find_feature(&m, shape->term[k].feature, feature);
    for (int32_t i = 0; i < count; i++) {
      value[i] += term_octaves(&shape->term[k], rough_log2(feature[i]));
    }
  }
  vbits fails[SHAPES_AT_ONCE];
  for (int32_t i = 0; i < count; i++) {
    value[i] = v_exp2(v_at_most(v_at_least(value[i], -SARGE_SHAPE_OCTAVES), SARGE_SHAPE_OCTAVES));
    fails[i] = (vbits){0};
  }
  for (int32_t k = 0; k < shape->cuts; k++) {
    const sarge_learnt_cut *cut = &shape->cut[k];
    find_feature(&m, cut->feature, feature);
    for (int32_t i = 0; i < count; i++) {
      fails[i] |= v_less(cut->sign * rough_log2(feature[i]), v_splat(cut->threshold));
    }
  }
  for (int32_t i = 0; i < count; i++) {
    value[i] *= v_select(fails[i], v_splat(shape->outside), v_splat(1));
  }
}

#endif
