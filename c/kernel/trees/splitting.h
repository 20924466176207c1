/* The kinematics of one splitting, which needs no boost. A child takes the share z of its parent's
 * E - pz, and the transverse momentum kT beyond that share of the parent's. In the parent's rest
 * frame z is linear in cos(theta) = 1 - 2u, against the beam along +z:
 *
 *   z = least + u speed,   kT^2 = s speed^2 u (1 - u),   speed = 2 |k| / sqrt(s).
 *
 * The phase space of the splitting is (pi/2) speed du, with a uniform azimuth. */
#ifndef SARGE_SPLITTING_H
#define SARGE_SPLITTING_H

#include "kernel/proposals/light_cone.h"
#include "kernel/trees/table_search.h"

typedef struct {
  vreal speed;
  vreal least[2];
} vsplitting;

/* Written in sums of positive terms, so that a gap lost to rounding only moves the parent's mass by
 * as much. */
INLINE vsplitting splitting_of(vreal parent, vreal a, vreal b) {
  const vreal gap = v_max(parent - a - b, 0x1p-56 * parent);
  const vreal whole = gap + a + b;
  const vreal root = v_sqrt(gap * (whole + a + b) * ((gap + 2 * a) * (gap + 2 * b)));
  const vreal for_a = (gap + b) * (whole + a); /* s - s_a */
  const vreal for_b = (gap + a) * (whole + b);
  const vreal s = whole * whole;
  const vreal under[2] = {for_b + a * a + root, for_a + b * b + root};
  const vreal over_all = 1 / (s * (under[0] * under[1])); /* one division serves three quotients */
  return (vsplitting){
      root * (under[0] * under[1]) * over_all,
      {2 * a * a * (s * under[1]) * over_all, 2 * b * b * (s * under[0]) * over_all}};
}

/* The same with no root to take, if the child on this side has no mass. */
INLINE vsplitting splitting_off_massless(vreal parent, vreal other, int32_t side) {
  const vreal gap = v_max(parent - other, 0x1p-56 * parent);
  const vreal whole = gap + other;
  const vreal over_s = 1 / (whole * whole);
  const vreal least = other * other * over_s;
  return (vsplitting){gap * (whole + other) * over_s,
                      {side == 0 ? v_splat(0) : least, side == 0 ? least : v_splat(0)}};
}

/* The particles that have no mass in any lane. */
INLINE uint32_t massless_particles(int32_t n, const vreal *mass) {
  uint32_t set = 0;
  for (int32_t i = 0; i < n; i++) {
    set |= (uint32_t)!v_any(v_less(v_splat(0), mass[i])) << i;
  }
  return set;
}

/* For children with these sets and masses. */
INLINE vsplitting splitting_into(uint32_t massless, uint32_t set_a, uint32_t set_b, vreal parent,
                                 vreal a, vreal b) {
  if (sarge_is_single(set_b) && (set_b & massless) != 0) {
    return splitting_off_massless(parent, a, 1);
  }
  if (sarge_is_single(set_a) && (set_a & massless) != 0) {
    return splitting_off_massless(parent, b, 0);
  }
  return splitting_of(parent, a, b);
}

typedef struct {
  vreal low, high;
} vrange;

/* The range of s - m^2 for a child whose particles' masses add up to m, if its sister takes `taken`
 * of the parent's mass. */
INLINE vreal mass_room(vreal parent, vreal taken, vreal m) {
  return v_at_least((parent - taken - m) * (parent - taken + m), TINY);
}

/* The range of a child's t = z reach - s, where reach is 2 P.beam of the parent. A table is one of
 * t less the shift. */
typedef struct {
  vrange range;
  vreal shift;
} vtransfer;

/* For the child on this side of the splitting, with this set and mass. That t is for a massless
 * beam. If the beam has the mass m, and keeps it as it scatters, the pole is in t less a shift. The
 * range then starts at low^2 / (m^2 + low), which may be far lower, so `low` needs all its digits.
 */
INLINE vtransfer transfer_range(const sarge_trees *trees, uint32_t set, const vsplitting *splitting,
                                int32_t side, vreal reach, vreal mass, vreal sisters_mass) {
  const uint32_t scattered = sarge_scattered_in(trees, set);
  const vreal least = splitting->least[side];
  vreal low = v_at_least(least * reach - mass * mass, 0);
  vreal shift = v_splat(0);
  if (scattered != 0) {
    const vreal m2 = scattered == set ? mass * mass : sisters_mass * sisters_mass;
    if (scattered != set) { /* then the parent is the whole collision */
      low = m2 * least / (splitting->least[1 - side] + splitting->speed);
    }
    shift = low * m2 / v_at_least(m2 + low, TINY);
    low = v_at_least(low - shift, 0);
  }
  return (vtransfer){{low, low + splitting->speed * reach}, shift};
}

/* What a set's mass table is shifted by, against s - m^2. */
INLINE vreal table_shift(const sarge_trees *trees, uint32_t set, vreal m) {
  return (trees->varying & set) != 0 ? m * m : v_splat(0);
}

/* Ranges for the first parts of a group. */
typedef struct {
  vreal low[PARTS], high[PARTS];
} part_ranges;

/* Replaces both ends by the table's integrals below them. Many ranges start at 0, as does that of t
 * for any massless particle. */
INLINE void integrate_to_ends(const sarge_table *table, int32_t parts, part_ranges *ranges) {
  vbits above_zero = {0};
  FOR_PARTS(k, parts) { above_zero |= v_less(v_splat(0), ranges->low[k]); }
  if (v_any(above_zero)) {
    to_integrals(table, parts, ranges->low);
  }
  to_integrals(table, parts, ranges->high);
}

/* The integrals of a set's mass table below the ends of its room. */
INLINE vrange mass_integrals(const sarge_trees *trees, uint32_t set, int32_t kind, vreal m,
                             vreal room) {
  const vreal shift = table_shift(trees, set, m);
  part_ranges below = {{shift}, {shift + room}};
  integrate_to_ends(&trees->table[set][kind], 1, &below);
  return (vrange){below.low[0], below.high[0]};
}

#endif
