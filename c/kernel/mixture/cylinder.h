/* Events with limited transverse momenta, after S. Jadach, Comput. Phys. Commun. 9 (1975) 297. The
 * pT are Gaussian, each narrow or wide by chance, and add up to 0. The rapidities are uniform over
 * a span Y, which the energy sets. With G the density of the pT, an event has the density
 *
 *   G 2^(n-1) E (sum of 2 pz y) / (n (n-1) Y^(n-1)).
 *
 * A draw whose transverse masses leave no energy fails, so that integrates to less than 1. */
#ifndef SARGE_CYLINDER_H
#define SARGE_CYLINDER_H

#include "arithmetic/random.h"
#include "kernel/proposals/light_cone.h"

/* The two Gaussians' mean pT^2, over the cylinder's. Together they are close to exp(-a pT). */
#define NARROW_GAUSSIAN 0.55
#define WIDE_GAUSSIAN 2.05
#define WIDE_CHANCE 0.3
/* They are taken to fall no further than this, so that no product of them underflows. */
#define GAUSSIAN_OCTAVES 75
/* The transverse masses leave at least this share of the energy, or Y would have no digits. */
#define LEAST_ROOM 0x1p-20
#define MOST_SPAN_STEPS 60
#define SPAN_TOLERANCE 0x1p-48

INLINE vreal transverse_mass(const vevent *event, int32_t i) {
  return v_sqrt(event->mass[i] * event->mass[i] + light_pt2(event->p[i]) + TINY * TINY);
}

/* Each particle takes up the sum in proportion to its Gaussian's variance. */
static void draw_transverse(int32_t n, double mean_pt2, vrandom *random, vevent *event) {
  vreal variance[SARGE_MAX_SELECTED];
  vreal sum[3] = {{0}, {0}, {0}};
  for (int32_t i = 0; i < n; i++) {
    variance[i] = mean_pt2 * v_select(v_less(random_uniform(random), v_splat(WIDE_CHANCE)),
                                      v_splat(WIDE_GAUSSIAN), v_splat(NARROW_GAUSSIAN));
    const vreal size = v_sqrt(-LN2 * variance[i] * v_log2(random_uniform(random)));
    const vangle angle = v_angle(random_uniform(random));
    sum[0] += event->p[i].px = size * angle.cos;
    sum[1] += event->p[i].py = size * angle.sin;
    sum[2] += variance[i];
  }
  for (int32_t i = 0; i < n; i++) {
    event->p[i].px -= variance[i] / sum[2] * sum[0];
    event->p[i].py -= variance[i] / sum[2] * sum[1];
  }
}

/* The particles' places along the span, of which one is 0 and one is 1. */
static void draw_places(int32_t n, vrandom *random, vreal *place) {
  vreal low = v_splat(1);
  vreal high = v_splat(0);
  for (int32_t i = 0; i < n; i++) {
    place[i] = random_uniform(random);
    low = v_min(low, place[i]);
    high = v_max(high, place[i]);
  }
  for (int32_t i = 0; i < n; i++) {
    place[i] = (place[i] - low) / v_at_least(high - low, TINY);
  }
}

/* Returns the lanes that have not failed. The logarithm of the squared energy is convex in the
 * span, so Newton's method finds that from above. */
static vbits cylinder_event(int32_t n, double mean_pt2, vreal et, vrandom *random, vevent *event) {
  vreal place[SARGE_MAX_SELECTED];
  vreal mt[SARGE_MAX_SELECTED];
  vreal all = v_splat(0);
  vreal lightest = et;
  draw_transverse(n, mean_pt2, random, event);
  draw_places(n, random, place);
  for (int32_t i = 0; i < n; i++) {
    all += mt[i] = transverse_mass(event, i);
    lightest = v_min(lightest, mt[i]);
  }
  const vbits fits = v_less(all, (1 - LEAST_ROOM) * et);
  vreal span = 2 * v_log2(et / lightest); /* in octaves */
  vreal plus = et;
  vreal minus = et;
  vbits open = fits;
  for (int32_t step = 0; step == 0 || (step < MOST_SPAN_STEPS && v_any(open)); step++) {
    vreal moment[2] = {{0}, {0}};
    plus = minus = v_splat(0);
    for (int32_t i = 0; i < n; i++) {
      const vreal boost = v_exp2(span * place[i]);
      plus += event->p[i].plus = mt[i] * boost;
      minus += event->p[i].minus = mt[i] / boost;
      moment[0] += event->p[i].plus * place[i];
      moment[1] += event->p[i].minus * place[i];
    }
    const vreal excess = v_log2((plus / et) * (minus / et));
    open &= v_less(v_splat(SPAN_TOLERANCE), excess);
    span -= v_where(open, excess / v_at_least(moment[0] / plus - moment[1] / minus, TINY));
  }
  for (int32_t i = 0; i < n; i++) {
    event->p[i].plus *= et / plus;
    event->p[i].minus *= et / minus;
  }
  return fits & ~open;
}

/* G, summed over which particles are wide. term[k] has k of those. */
static vreal transverse_density(int32_t n, double mean_pt2, const vevent *event) {
  static const double variance[2] = {NARROW_GAUSSIAN, WIDE_GAUSSIAN};
  static const double chance[2] = {1 - WIDE_CHANCE, WIDE_CHANCE};
  vreal term[SARGE_MAX_SELECTED + 1] = {v_splat(1)};
  for (int32_t i = 0; i < n; i++) {
    vreal gaussian[2];
    for (int32_t wide = 0; wide < 2; wide++) {
      const vreal octaves = light_pt2(event->p[i]) / (LN2 * variance[wide] * mean_pt2);
      gaussian[wide] =
          chance[wide] / variance[wide] * v_exp2(-v_at_most(octaves, GAUSSIAN_OCTAVES));
    }
    for (int32_t k = i + 1; k >= 0; k--) {
      term[k] = term[k] * gaussian[0] + (k > 0 ? term[k - 1] * gaussian[1] : v_splat(0));
    }
  }
  vreal sum = v_splat(0);
  for (int32_t k = 0; k <= n; k++) {
    sum += ((n - k) * variance[0] + k * variance[1]) * term[k];
  }
  return sum / scalar_power(PI * mean_pt2, n - 1);
}

static vreal cylinder_density(int32_t n, double mean_pt2, const vevent *event) {
  const vreal et = light_sum(event, sarge_all_of(n)).plus;
  vreal low = v_splat(0); /* at rest, some rapidities are on either side of 0 */
  vreal high = v_splat(0);
  vreal moment = v_splat(0);
  vreal all = v_splat(0);
  for (int32_t i = 0; i < n; i++) {
    const vreal y = 0.5 * LN2 * v_log2(event->p[i].plus / event->p[i].minus);
    low = v_min(low, y);
    high = v_max(high, y);
    moment += (event->p[i].plus - event->p[i].minus) * y;
    all += transverse_mass(event, i);
  }
  const vreal along =
      et * moment / (n * (n - 1)) * v_power(2 / v_at_least(high - low, LEAST_ROOM), n - 1);
  return v_where(v_less(all, (1 - LEAST_ROOM) * et),
                 along * transverse_density(n, mean_pt2, event));
}

#endif
