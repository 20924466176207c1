/* Events in light-cone parts, E + pz and E - pz, which keep their digits close to the beams. */
#ifndef SARGE_LIGHT_CONE_H
#define SARGE_LIGHT_CONE_H

#include "base/colour.h"
#include "kernel/proposals/plane.h"
#include "kernel_input/trees.h"

/* Keeps quotients finite where rounding has made something zero. */
#define TINY 0x1p-100

typedef struct {
  vreal plus, minus, px, py;
} vlight;

typedef struct {
  vlight p[SARGE_MAX_SELECTED];
  const vreal *mass;
} vevent;

INLINE vreal light_pt2(vlight p) { return p.px * p.px + p.py * p.py; }

INLINE vlight light_from(vmomentum p, vreal mass) {
  const vreal large = v_at_least(p.e + v_abs(p.pz), TINY);
  const vreal small = v_at_least((mass * mass + (p.px * p.px + p.py * p.py)) / large, TINY);
  const vbits backward = v_less(p.pz, v_splat(0));
  return (vlight){v_select(backward, small, large), v_select(backward, large, small), p.px, p.py};
}

INLINE vmomentum light_to_momentum(vlight p) {
  return (vmomentum){p.px, p.py, 0.5 * (p.plus - p.minus), 0.5 * (p.plus + p.minus)};
}

/* Along z, by the factor e^y. */
INLINE vlight light_boost(vlight p, vreal factor) {
  return (vlight){p.plus * factor, p.minus / factor, p.px, p.py};
}

INLINE vlight light_sum(const vevent *event, uint32_t set) {
  vlight sum = event->p[sarge_first_of(set)];
  for (set &= set - 1; set != 0; set &= set - 1) {
    const vlight *p = &event->p[sarge_first_of(set)];
    sum = (vlight){sum.plus + p->plus, sum.minus + p->minus, sum.px + p->px, sum.py + p->py};
  }
  return sum;
}

INLINE vreal sum_of_masses(const vreal *mass, uint32_t set) {
  vreal sum = mass[sarge_first_of(set)];
  for (set &= set - 1; set != 0; set &= set - 1) {
    sum += mass[sarge_first_of(set)];
  }
  return sum;
}

/* 2 (p_i.p_j - m_i m_j), as a sum of squares. */
INLINE vreal pair_excess(const vevent *event, int32_t i, int32_t j) {
  const vlight a = event->p[i];
  const vlight b = event->p[j];
  const vreal dx = a.px * b.minus - b.px * a.minus;
  const vreal dy = a.py * b.minus - b.py * a.minus;
  const vreal dm = event->mass[i] * b.minus - event->mass[j] * a.minus;
  return (dx * dx + dy * dy + dm * dm) / (a.minus * b.minus);
}

#endif
