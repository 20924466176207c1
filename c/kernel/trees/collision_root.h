/* The mass and the rapidity of a hadron collision, from the root's tables and their mirrors. */
#ifndef SARGE_COLLISION_ROOT_H
#define SARGE_COLLISION_ROOT_H

#include "kernel/proposals/fractions.h"
#include "kernel/trees/splitting.h"

/* What all collisions at one energy share: the range of s - m^2 above the threshold m, and each
 * table's integral in its range. */
typedef struct {
  vreal collider, m, room;
  vrange masses;
  vreal shares;
  vreal most_lost, losses, other_shares; /* of the mirrors */
} vroot;

INLINE vroot root_at(const sarge_trees *trees, vreal m, vreal collider) {
  const uint32_t all = sarge_all_of(trees->n);
  const vreal room = mass_room(collider, v_splat(0), m);
  vroot root = {collider,
                m,
                room,
                mass_integrals(trees, all, SARGE_BEAM, m, room),
                table_integral(&trees->table[all][SARGE_TRANSFER], v_splat(1)),
                room / (collider * collider),
                room,
                room};
  if (trees->mirrored[0] > 0) {
    root.losses = table_integral(&trees->table[0][SARGE_BEAM], root.most_lost);
    root.other_shares = table_integral(&trees->table[0][SARGE_TRANSFER], v_splat(1));
  }
  return root;
}

#define MIRROR_DIMENSION 4

/* What the mirrors draw replaces the mass and the share, in some lanes. */
INLINE void draw_mirrors(const sarge_trees *trees, const vroot *root, const vreal *u, vreal *mass,
                         vreal *share) {
  const vreal lost =
      v_min(table_inverse(&trees->table[0][SARGE_BEAM], u[0] * root->losses), root->most_lost);
  const vreal other =
      v_at_most(table_inverse(&trees->table[0][SARGE_TRANSFER], u[1] * root->other_shares), 1);
  const vreal excess =
      v_at_least((root->most_lost - lost) * (root->collider * root->collider), TINY);
  *mass = v_select(v_less(u[2], v_splat(trees->mirrored[0])), v_sqrt(root->m * root->m + excess),
                   *mass);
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
  const vroot root = root_at(trees, m, collider);
  vcollision c = {{v_splat(0), v_splat(0)}, {v_splat(0), v_splat(0)}};
  c.mass[0] = (1 - trees->mirrored[0]) / v_at_least(root.masses.high - root.masses.low, TINY) *
              table_density(&trees->table[all][SARGE_BEAM], excess + table_shift(trees, all, m));
  c.share[0] = (1 - trees->mirrored[1]) / v_at_least(root.shares, TINY) *
               table_density(&trees->table[all][SARGE_TRANSFER], share);
  if (trees->mirrored[0] > 0) {
    const vreal over = 1 / (collider * collider);
    c.mass[1] =
        trees->mirrored[0] * over / v_at_least(root.losses, TINY) *
        table_density(&trees->table[0][SARGE_BEAM], v_at_least(root.room - excess, 0) * over);
    c.share[1] = trees->mirrored[1] / v_at_least(root.other_shares, TINY) *
                 table_density(&trees->table[0][SARGE_TRANSFER], 1 - share);
  }
  return c;
}

#endif
