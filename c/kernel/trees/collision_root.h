/* The mass and the rapidity of a hadron collision, from the root's tables and their mirrors. */
#ifndef SARGE_COLLISION_ROOT_H
#define SARGE_COLLISION_ROOT_H

#include "kernel/proposals/fractions.h"
#include "kernel/trees/splitting.h"

/* A table's draw between 0 and `most`, and its density there. */
INLINE vreal table_draw_below(const sarge_table *table, vreal most, vreal u) {
  return v_min(table_inverse(table, u * table_integral(table, most)), most);
}

INLINE vreal table_density_below(const sarge_table *table, vreal most, vreal x) {
  return table_density(table, x) / v_at_least(table_integral(table, most), TINY);
}

#define MIRROR_DIMENSION 4

/* What the mirrors draw replaces the mass and the share, in some lanes. m is the threshold. */
INLINE void draw_mirrors(const sarge_trees *trees, vreal m, vreal collider, const vreal *u,
                         vreal *mass, vreal *share) {
  const vreal room = mass_room(collider, v_splat(0), m);
  const vreal most = room / (collider * collider);
  const vreal lost = table_draw_below(&trees->table[0][SARGE_BEAM], most, u[0]);
  const vreal other = table_draw_below(&trees->table[0][SARGE_TRANSFER], v_splat(1), u[1]);
  *mass = v_select(v_less(u[2], v_splat(trees->mirrored[0])),
                   v_sqrt(m * m + v_at_least((most - lost) * (collider * collider), TINY)), *mass);
  *share = v_select(v_less(u[3], v_splat(trees->mirrored[1])), 1 - other, *share);
}

/* The densities in s and in the share, each from its own table and from its mirror. */
typedef struct {
  vreal mass[2], share[2];
} vcollision;

/* `excess` is s - m^2. */
INLINE vcollision collision_densities(const sarge_trees *trees, vreal m, vreal excess,
                                      vreal collider, vreal share) {
  const uint32_t all = sarge_all_of(trees->n);
  const vreal room = mass_room(collider, v_splat(0), m);
  const vrange below = mass_integrals(trees, all, SARGE_BEAM, m, room);
  vcollision c = {{v_splat(0), v_splat(0)}, {v_splat(0), v_splat(0)}};
  c.mass[0] = (1 - trees->mirrored[0]) / v_at_least(below.high - below.low, TINY) *
              table_density(&trees->table[all][SARGE_BEAM], excess + table_shift(trees, all, m));
  c.share[0] = (1 - trees->mirrored[1]) *
               table_density_below(&trees->table[all][SARGE_TRANSFER], v_splat(1), share);
  if (trees->mirrored[0] > 0) {
    const vreal over = 1 / (collider * collider);
    c.mass[1] = trees->mirrored[0] * over *
                table_density_below(&trees->table[0][SARGE_BEAM], room * over,
                                    v_at_least(room - excess, 0) * over);
    c.share[1] = trees->mirrored[1] *
                 table_density_below(&trees->table[0][SARGE_TRANSFER], v_splat(1), 1 - share);
  }
  return c;
}

#endif
