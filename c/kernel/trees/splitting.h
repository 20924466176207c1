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

/* The integrals of a set's mass table below the ends of its room. */
INLINE vrange mass_integrals(const sarge_trees *trees, uint32_t set, int32_t kind, vreal m,
                             vreal room) {
  const sarge_table *table = &trees->table[set][kind];
  if ((trees->varying & set) != 0) {
    return (vrange){table_integral(table, m * m), table_integral(table, m * m + room)};
  }
  return (vrange){v_splat(0), table_integral(table, room)};
}

INLINE vrange table_integrals(const sarge_table *table, vrange range) {
  const bool from_zero = !v_any(v_less(v_splat(0), range.low)); /* as for any massless particle */
  return (vrange){from_zero ? v_splat(0) : table_integral(table, range.low),
                  table_integral(table, range.high)};
}

#endif
