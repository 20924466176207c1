/* Candidates when no beam is coloured: the antenna walk along a colour ordering. The chain starts
 * with the colourless particles, and its hub is the last parton. */
#ifndef SARGE_COLOUR_WALK_H
#define SARGE_COLOUR_WALK_H

#include "kernel/proposals/antenna_walk.h"
#include "kernel/proposals/poles.h"

#define COLOUR_WALK_DIMENSION(n) (WALK_INVARIANTS(n) + (n)-2)

typedef struct {
  uint8_t order[SARGE_MAX_LEGS];
  uint32_t hard; /* which of antenna_walk's invariants have no pole */
} colour_chain;

INLINE void colour_chain_of(const sarge_colours *colours, int32_t n, const uint8_t *ring,
                            colour_chain *chain) {
  const int32_t colourless = n - colours->partons;
  for (int32_t i = 0; i < n; i++) {
    chain->order[i] = ring[i < colourless ? i + colours->partons : i - colourless];
  }
  /* A colourless particle has no pole with the hub or with the next particle. Nor has the quark
   * with the hub, its antiquark, unless they are the only partons. */
  const bool open = colours->quark_lines > 0 && colours->partons > 2;
  chain->hard = (1U << (2 * colourless + (open ? 1 : 0))) - 1;
}

INLINE void colour_walk(const sarge_target *target, int32_t n, const colour_chain *chain,
                        const vreal *u, vpoint *point) {
  vreal invariant[WALK_INVARIANTS(SARGE_MAX_SELECTED)];
  poles_draw(target, WALK_INVARIANTS(n), chain->hard, u, invariant);
  antenna_walk(n, invariant, &u[WALK_INVARIANTS(n)], chain->order, point);
}

/* The walk's density at a massless event with invariants s, without its (2/pi)^(n-1). */
INLINE vreal colour_walk_density(const sarge_target *target, int32_t n, const colour_chain *chain,
                                 const vreal *s) {
  const uint8_t *order = chain->order;
  const int32_t hub = order[n - 1];
  vpoles poles = poles_none();
  vreal ring = s[sarge_pair_of(order[0], hub)];
  vreal to_hub = ring;
  poles_add(&poles, to_hub, chain->hard & 1);
  for (int32_t i = 1; i < n - 1; i++) {
    const vreal step = s[sarge_pair_of(order[i - 1], order[i])];
    to_hub = s[sarge_pair_of(order[i], hub)];
    poles_add(&poles, step, chain->hard >> (2 * i - 1) & 1);
    poles_add(&poles, to_hub, chain->hard >> (2 * i) & 1);
    ring *= step;
  }
  return poles_density(target, &poles) / v_at_least(ring * to_hub, 1e-200);
}

#endif
