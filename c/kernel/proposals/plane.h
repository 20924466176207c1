/* A massless event as weighted points in a plane, which is how all the generators here make one.
 *
 * Particle i has a weight z and a position y = (x, y). Once the centroid is at the origin, with
 * Z = sum z and W = sum z |y|^2, the light-cone momenta
 *
 *   E + pz = z / Z,   E - pz = z |y|^2 / W,   (px, py) = z y / sqrt(Z W)
 *
 * are massless and sum to (0, 0, 0, 1), and s_ij = z_i z_j |y_i - y_j|^2 / (Z W). Shifting and
 * scaling the plane are the boosts into the rest frame, and lose no digits. */
#ifndef SARGE_PLANE_H
#define SARGE_PLANE_H

#include "arithmetic/elementary.h"

typedef struct {
  vreal z, x, y;
} vpoint;

typedef struct {
  vreal over_z, over_w; /* 1/Z and 1/W */
} vscale;

typedef struct {
  vreal px, py, pz, e;
} vmomentum;

/* A particle along -z is a point at infinity with z |y|^2 = 1. This one is far enough. */
INLINE vpoint plane_infinity(void) {
  return (vpoint){v_splat(0x1p-800), v_splat(0x1p400), v_splat(0)};
}

/* The point of weight z that lies at a given squared distance from another. */
INLINE vpoint plane_step(vpoint from, vreal z, vreal distance2, vreal turns) {
  const vreal distance = v_sqrt(distance2);
  const vangle direction = v_angle(turns);
  return (vpoint){z, from.x + distance * direction.cos, from.y + distance * direction.sin};
}

/* Moves the centroid to the origin. */
INLINE vscale plane_centre(int32_t n, vpoint *point) {
  ASSUME(n >= 2);
  vpoint sum = {point[0].z, point[0].z * point[0].x, point[0].z * point[0].y};
  for (int32_t i = 1; i < n; i++) {
    sum.z += point[i].z;
    sum.x += point[i].z * point[i].x;
    sum.y += point[i].z * point[i].y;
  }
  const vreal over_z = 1 / sum.z;
  const vreal centre_x = sum.x * over_z;
  const vreal centre_y = sum.y * over_z;
  vreal w = v_splat(0x1p-900); /* never zero */
  for (int32_t i = 0; i < n; i++) {
    point[i].x -= centre_x;
    point[i].y -= centre_y;
    w += point[i].z * (point[i].x * point[i].x + point[i].y * point[i].y);
  }
  return (vscale){over_z, 1 / w};
}

/* Moves the heaviest point to the origin. The centroid is then near it, however far the points had
 * strayed, so that rounding cannot spoil the centring. */
INLINE void plane_anchor(int32_t n, vpoint *point) {
  vpoint heaviest = point[0];
  for (int32_t i = 1; i < n; i++) {
    const vbits heavier = v_less(heaviest.z, point[i].z);
    heaviest = (vpoint){v_max(heaviest.z, point[i].z), v_select(heavier, point[i].x, heaviest.x),
                        v_select(heavier, point[i].y, heaviest.y)};
  }
  for (int32_t i = 0; i < n; i++) {
    point[i].x -= heaviest.x;
    point[i].y -= heaviest.y;
  }
}

INLINE vreal plane_plus(vpoint a, vscale scale) { return a.z * scale.over_z; }

INLINE vreal plane_minus(vpoint a, vscale scale) {
  return a.z * (a.x * a.x + a.y * a.y) * scale.over_w;
}

/* 2 p_a.p_b */
INLINE vreal plane_invariant(vpoint a, vpoint b, vscale scale) {
  const vreal dx = a.x - b.x;
  const vreal dy = a.y - b.y;
  return b.z * (dx * dx + dy * dy) * (a.z * (scale.over_z * scale.over_w));
}

INLINE void plane_momenta(int32_t n, const vpoint *point, vscale scale, vmomentum *p) {
  const vreal transverse = v_sqrt(scale.over_z * scale.over_w);
  for (int32_t i = 0; i < n; i++) {
    const vreal plus = plane_plus(point[i], scale);
    const vreal minus = plane_minus(point[i], scale);
    p[i] = (vmomentum){point[i].z * point[i].x * transverse, point[i].z * point[i].y * transverse,
                       0.5 * (plus - minus), 0.5 * (plus + minus)};
  }
}

INLINE void plane_finish(int32_t n, vpoint *point, vmomentum *p) {
  plane_anchor(n, point);
  plane_momenta(n, point, plane_centre(n, point), p);
}

/* A polar angle with uniform cosine. */
INLINE vangle polar_angle(vreal u) { return (vangle){2 * u - 1, 2 * v_sqrt(u * (1 - u))}; }

INLINE void rotate(vreal *a, vreal *b, vangle by) {
  const vreal turned = *a * by.cos - *b * by.sin;
  *b = *a * by.sin + *b * by.cos;
  *a = turned;
}

/* An event that is symmetric about z becomes isotropic by a tilt about y and a spin about z. */
INLINE void orient(int32_t n, vmomentum *p, vangle tilt, vangle spin) {
  for (int32_t i = 0; i < n; i++) {
    rotate(&p[i].pz, &p[i].px, tilt);
    rotate(&p[i].px, &p[i].py, spin);
  }
}

#endif
