/* The merits of candidates.h once more, in single precision and from the leading bits of the
 * candidates' random numbers. They only choose the winner, whose weight has its exact merit over
 * its rough one. So a fault here raises the variance, and biases nothing.
 *
 * Particles are numbered by their place in the chain, where the merit is the same for any ordering.
 */
#ifndef SARGE_ROUGH_MERIT_H
#define SARGE_ROUGH_MERIT_H

#include "arithmetic/singles.h"
#include "kernel/selection/candidates.h"

/* With more particles, the density leaves the range of a float. */
#define MOST_ROUGH 8
#define ROUGH_BITS 23
/* The cut and the walk's range give way by this factor, which is beyond the errors of rounding. A
 * rough merit that fell on the wrong side of either would be wrong by far. */
#define ROUGH_MARGIN 0.9995
/* Factors and products stop here, so that nothing underflows. */
#define LEAST_FACTOR 0x1p-48F

typedef struct {
  int32_t first_parton;
  uint32_t hard;
  bool closed; /* the last parton is a neighbour of the first */
  float range, lowest, cut, over_cut;
  float ring_unit; /* the walk's density equals the flat one where the ring times this is rho */
  float inside, outside, flat; /* the target's terms over the flat share */
  float most_merit;
} rough_setup;

INLINE bool can_be_rough(const selection_setup *setup, int32_t n) {
  return n <= MOST_ROUGH && setup->target->walks && !setup->massive && !setup->tilts &&
         !sarge_has_coloured_beam(&setup->target->colours);
}

INLINE rough_setup rough_setup_for(const selection_setup *setup, int32_t n,
                                   const colour_chain *chain) {
  const sarge_target *target = setup->target;
  const int32_t hard = __builtin_popcount(chain->hard);
  const double unit = setup->flat_share / setup->walk_share * (hard > 0 ? hard : 1 / LN2) *
                      scalar_power(LN2 * target->range, WALK_INVARIANTS(n) - hard);
  const double inside = v_at_most(v_at_least(v_splat(target->antenna * unit), 0x1p-20), 0x1p40)[0] /
                        setup->flat_share;
  return (rough_setup){n - target->colours.partons,
                       chain->hard,
                       target->colours.quark_lines == 0,
                       (float)target->range,
                       (float)(ROUGH_MARGIN * target->lowest),
                       (float)(ROUGH_MARGIN * target->cut),
                       (float)(1 / target->cut),
                       (float)unit,
                       (float)inside,
                       (float)(target->outside * inside),
                       (float)(target->flat / setup->flat_share),
                       (float)target->most_merit};
}

/* The middle of the interval that a number's leading bits leave. */
INLINE vsingle rough_uniform(vwhole bits) {
  return (vsingle)((bits & ((1 << ROUGH_BITS) - 1)) | 127 << 23) - (1 - 0x1p-24F);
}

typedef struct {
  vsingle z, x, y;
} rough_point;

INLINE vsingle rough_invariant(rough_point a, rough_point b) {
  const vsingle dx = a.x - b.x;
  const vsingle dy = a.y - b.y;
  return (a.z * b.z) * (dx * dx + dy * dy + LEAST_FACTOR);
}

/* These two give the invariants of all pairs at some common scale. `bits` has a vector for each of
 * the numbers that flat_points or colour_walk takes, `step` vectors apart. */
INLINE void rough_flat(int32_t n, const colour_chain *chain, const vwhole *bits, ptrdiff_t step,
                       vsingle *s) {
  rough_point point[MOST_ROUGH];
  for (int32_t j = 0; j < n; j++) {
    const vwhole *own = bits + 4 * step * chain->order[j];
    const vsingle plus_share = rough_uniform(own[0]);
    const vsingle distance = single_sqrt((1 - plus_share) / plus_share);
    const single_pair direction =
        single_angle(rough_uniform(own[step]) + (float)(chain->order[j] * FLAT_OFFSET));
    const vsingle energy =
        -single_log2(rough_uniform(own[2 * step]) * rough_uniform(own[3 * step]));
    point[j] = (rough_point){single_at_least(plus_share * energy, 0x1p-24F),
                             distance * direction.cos, distance * direction.sin};
  }
  for (int32_t j = 1; j < n; j++) {
    for (int32_t i = 0; i < j; i++) {
      s[sarge_pair(i, j)] = rough_invariant(point[i], point[j]);
    }
  }
}

INLINE void rough_walk(const rough_setup *rough, int32_t n, const vwhole *bits, ptrdiff_t step,
                       vsingle *s) {
  vsingle drawn[WALK_INVARIANTS(MOST_ROUGH)];
  for (int32_t k = 0; k < WALK_INVARIANTS(n); k++) {
    const vsingle u = rough_uniform(bits[k * step]);
    drawn[k] = (rough->hard >> k & 1) ? u : single_half_power(rough->range * u);
  }
  rough_point point[MOST_ROUGH];
  point[0] = (rough_point){drawn[0], {0}, {0}};
  s[sarge_pair(0, n - 1)] = drawn[0];
  for (int32_t j = 1; j < n - 1; j++) {
    const rough_point from = point[j - 1];
    const vsingle link = s[sarge_pair(j - 1, j)] = drawn[2 * j - 1];
    const vsingle z = s[sarge_pair(j, n - 1)] = drawn[(ptrdiff_t)2 * j];
    const vsingle distance = single_sqrt(link / (from.z * z));
    const single_pair direction =
        single_angle(rough_uniform(bits[(WALK_INVARIANTS(n) + j - 1) * step]));
    point[j] =
        (rough_point){z, from.x + distance * direction.cos, from.y + distance * direction.sin};
    for (int32_t i = 0; i < j - 1; i++) {
      s[sarge_pair(i, j)] = rough_invariant(point[i], point[j]);
    }
  }
}

INLINE vsingle rough_times(vsingle product, vsingle factor) {
  return single_at_least(product * factor, LEAST_FACTOR);
}

/* The rho of poles_density, without its constants. */
INLINE vsingle rough_density(const rough_setup *rough, int32_t n, const vsingle *s) {
  vsingle invariant[WALK_INVARIANTS(MOST_ROUGH)];
  vsingle largest = invariant[0] = s[sarge_pair(0, n - 1)];
  for (ptrdiff_t j = 1; j < n - 1; j++) {
    invariant[2 * j - 1] = s[sarge_pair((int32_t)j - 1, (int32_t)j)];
    invariant[2 * j] = s[sarge_pair((int32_t)j, n - 1)];
    largest = single_max(largest, single_max(invariant[2 * j - 1], invariant[2 * j]));
  }
  const vsingle over_largest = 1 / largest;
  vsingle smallest = largest;
  vsingle hard_product = single_splat(1);
  for (int32_t k = 0; k < WALK_INVARIANTS(n); k++) {
    if (rough->hard >> k & 1) {
      hard_product = rough_times(hard_product,
                                 single_max(invariant[k], largest * LEAST_FACTOR) * over_largest);
    } else {
      smallest = single_min(smallest, invariant[k]);
    }
  }
  const vsingle lowest = largest * rough->lowest;
  const vsingle used = lowest / single_max(smallest, lowest);
  if (rough->hard == 0) {
    return -single_log2(used);
  }
  vsingle power = used;
  for (uint32_t rest = rough->hard >> 1; rest != 0; rest >>= 1) {
    power = rough_times(power, used);
  }
  return hard_product * (1 - power);
}

/* Positive and finite. `ring` is the product of the invariants around the chain, and `over_poles`
 * is that over the target's denominator. */
INLINE vsingle rough_merit(const rough_setup *rough, int32_t n, const vsingle *s) {
  vsingle total = s[0];
  for (int32_t k = 1; k < SARGE_PAIR_COUNT(n); k++) {
    total += s[k];
  }
  vsingle smallest = total;
  for (int32_t j = rough->first_parton + 1; j < n; j++) {
    for (int32_t i = rough->first_parton; i < j; i++) {
      smallest = single_min(smallest, s[sarge_pair(i, j)]);
    }
  }
  const vsingle over_total = 1 / total;
  const vsingle least = total * LEAST_FACTOR;
  vsingle over_poles = single_max(s[sarge_pair(0, n - 1)], least) * over_total;
  vsingle ring = rough->ring_unit * over_poles;
  for (int32_t j = 1; j < n; j++) {
    const vsingle link = single_max(s[sarge_pair(j - 1, j)], least) * over_total;
    ring = rough_times(ring, link);
    over_poles = rough_times(over_poles, j > rough->first_parton
                                             ? single_min(link * rough->over_cut, single_splat(1))
                                             : link);
  }
  if (rough->closed) {
    over_poles *= total / single_max(s[sarge_pair(rough->first_parton, n - 1)], total * rough->cut);
  }
  const vsingle strength = single_select(smallest < total * rough->cut,
                                         single_splat(rough->outside), single_splat(rough->inside));
  const vsingle merit =
      (strength * over_poles + rough->flat * ring) / (ring + rough_density(rough, n, s));
  return single_min(merit, single_splat(rough->most_merit));
}

#endif
