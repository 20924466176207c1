/* Candidates when a beam is coloured. The hub is the beam along -z, so that z = E + pz, and the
 * beam along +z is a point with z = 1 at the origin. Without the hub, the ring is a line of n + 1
 * points and n edges. The walk steps along all edges but one, and momentum conservation decides
 * where the points beyond that edge lie. */
#ifndef SARGE_BEAM_WALK_H
#define SARGE_BEAM_WALK_H

#include "arithmetic/random.h"
#include "kernel/proposals/plane.h"
#include "kernel/proposals/poles.h"

#define BEAM_WALK_DIMENSION(n) (3 * (n) + 4)

/* An edge without a pole is this much more likely to be the one left out. */
#define SKIP_HARD 4

typedef struct {
  uint8_t leg[SARGE_MAX_LEGS]; /* edge e joins leg[e] and leg[e + 1] */
  int32_t beam;                /* the place of the beam along +z */
  uint32_t hard;               /* which edges have no pole */
  int32_t skip_total;
} beam_line;

INLINE int32_t skip_weight(const beam_line *line, int32_t edge) {
  return (line->hard >> edge & 1) ? SKIP_HARD : 1;
}

INLINE void beam_line_of(const sarge_colours *colours, int32_t n, const uint8_t *ring,
                         beam_line *line) {
  const bool closed = colours->quark_lines == 0 && colours->partons == n + 2;
  *line = (beam_line){.hard = 0};
  int32_t at = 0;
  for (int32_t i = 0; i < n + 2; i++) {
    at = ring[i] == n + 1 ? i : at;
  }
  for (int32_t i = 0; i <= n; i++) {
    at = at == n + 1 ? 0 : at + 1;
    line->leg[i] = ring[at];
    line->beam = ring[at] == n ? i : line->beam;
    if (i < n) {
      line->hard |= (uint32_t)(!closed && at + 1 >= colours->partons) << i;
      line->skip_total += skip_weight(line, i);
    }
  }
}

/* The z of the outgoing particles, with sum 1. The largest and the smallest differ by a factor
 * e^r, with density e^(r/2) over the range; the logarithms of the others are uniform between.
 * Without that tilt to large r, the poles against the beams would be missed. */
INLINE void beam_fractions(const sarge_target *target, int32_t n, const vreal *u, vpoint *point) {
  const vreal spread = 2 * v_log2(1 + u[n] * target->beam_scale);
  const vreal largest = random_choice(u[n + 1], n);
  vreal smallest = random_choice(u[n + 2], n - 1);
  smallest += v_where(~v_less(smallest, largest), v_splat(1));
  vreal sum = v_splat(0);
  for (int32_t i = 0; i < n; i++) {
    const vreal depth = v_select((vbits)(smallest == (double)i), v_splat(1), u[i]);
    point[i].z = v_exp2(-spread * v_where((vbits)(largest != (double)i), depth));
    sum += point[i].z;
  }
  const vreal over_sum = 1 / sum;
  for (int32_t i = 0; i < n; i++) {
    point[i].z *= over_sum;
  }
}

/* `point` has room for the beam, at index n. */
INLINE void beam_walk(const sarge_target *target, int32_t n, const beam_line *line, const vreal *u,
                      vpoint *point) {
  vreal invariant[SARGE_MAX_SELECTED];
  poles_draw(target, n, line->hard, u, invariant);
  beam_fractions(target, n, &u[2 * n + 1], point);
  point[n].z = v_splat(1);

  /* after[i] marks the lanes in which place i lies after the edge left out. */
  vbits after[SARGE_MAX_LEGS];
  after[0] = (vbits){0};
  const vreal pick = u[2 * n + 0] * (double)line->skip_total;
  vpoint here = {point[line->leg[0]].z, v_splat(0), v_splat(0)};
  point[line->leg[0]] = here;
  for (int32_t e = 0, passed = 0; e < n; e++) {
    passed += skip_weight(line, e);
    after[e + 1] = ~v_less(v_splat(passed), pick);
    const vreal z = point[line->leg[e + 1]].z;
    const vbits stepped = ~(after[e] ^ after[e + 1]);
    here = plane_step(here, z, v_where(stepped, invariant[e] / (here.z * z)), u[n + e]);
    point[line->leg[e + 1]] = here;
  }

  const vpoint origin = point[n];
  vpoint excess = {v_splat(0), v_splat(0), v_splat(0)}; /* z beyond the edge, and the total pT */
  for (int32_t i = 0; i <= n; i++) {
    vpoint *a = &point[line->leg[i]];
    a->x -= origin.x;
    a->y -= origin.y;
    excess.z += v_where(after[i] ^ after[line->beam], a->z);
    excess.x += a->z * a->x;
    excess.y += a->z * a->y;
  }
  const vreal over_z = 1 / excess.z;
  for (int32_t i = 0; i <= n; i++) {
    const vbits beyond = after[i] ^ after[line->beam];
    point[line->leg[i]].x -= v_where(beyond, excess.x * over_z);
    point[line->leg[i]].y -= v_where(beyond, excess.y * over_z);
  }
}

/* The density of beam_fractions, over prod z^2. */
INLINE vreal beam_fraction_density(const sarge_target *target, int32_t n, const vreal *z) {
  vreal largest = z[0];
  vreal smallest = z[0];
  vreal product = z[0];
  for (int32_t i = 1; i < n; i++) {
    largest = v_max(largest, z[i]);
    smallest = v_min(smallest, z[i]);
    product *= z[i];
  }
  const vreal ratio = largest / v_at_least(smallest, TINY_INVARIANT);
  const vreal r = v_at_least(LN2 * v_log2(ratio), 1e-9);
  const vreal norm = 2 * target->beam_scale * n * (n - 1) * v_power(r, n - 2);
  return v_where(v_less(ratio * target->lowest, v_splat(1)),
                 v_sqrt(ratio) / v_at_least(norm * product * product, 1e-280));
}

/* The walk's density at a massless event with invariants s, without its (2/pi)^(n-1):
 *
 *   rho_z / (prod z^2 prod D_e) sum_k pi_k Z_k^2 D_k rho(edges other than k)
 *
 * where D_e = s_e / (z z') is the squared length of an edge, pi_k the chance to leave out edge k,
 * and Z_k the sum of z beyond it. */
INLINE vreal beam_walk_density(const sarge_target *target, int32_t n, const beam_line *line,
                               const vreal *s) {
  const vreal *plus = &s[sarge_pair(0, n + 1)];
  vreal z[SARGE_MAX_LEGS];
  vreal edge[SARGE_MAX_SELECTED];
  vreal beyond[SARGE_MAX_SELECTED];
  for (int32_t i = 0; i <= n; i++) {
    z[i] = plus[line->leg[i]]; /* for the beam, s between the two beams is its z = 1 */
  }
  const int32_t beam = line->beam;
  ASSUME(beam >= 0 && beam <= n);
  vreal sum = v_splat(0);
  for (int32_t e = 0; e < beam; e++) {
    beyond[e] = sum += z[e];
  }
  sum = v_splat(0);
  for (int32_t e = n - 1; e >= beam; e--) {
    beyond[e] = sum += z[e + 1];
  }
  for (int32_t e = 0; e < n; e++) {
    edge[e] = s[sarge_pair_of(line->leg[e], line->leg[e + 1])];
  }

  vreal lengths = v_splat(1);
  sum = v_splat(0);
  for (int32_t k = 0; k < n; k++) {
    vpoles poles = poles_none();
    for (int32_t e = 0; e < n; e++) {
      if (e != k) {
        poles_add(&poles, edge[e], line->hard >> e & 1);
      }
    }
    const vreal length = edge[k] / v_at_least(z[k] * z[k + 1], TINY_INVARIANT * TINY_INVARIANT);
    lengths *= length;
    sum += (double)skip_weight(line, k) * beyond[k] * beyond[k] * length *
           poles_density(target, &poles);
  }
  return beam_fraction_density(target, n, plus) *
         (sum / v_at_least((double)line->skip_total * lengths, 1e-100));
}

#endif
