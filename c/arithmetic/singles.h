/* Vectors of floats, for functions that may be rough. As in lanes.h, every operation is exact or
 * correctly rounded, so the bits are the same at any width. */
#ifndef SARGE_SINGLES_H
#define SARGE_SINGLES_H

#include "arithmetic/lanes.h"

/* Lanes: never more than a group of candidates. They hold this many vectors of doubles. */
#if WIDTH == 2
#define SINGLES 4
#define X86_SINGLE(operation) _mm_##operation
#else
#define SINGLES 8
#define X86_SINGLE(operation) _mm256_##operation
#endif
#define DOUBLES_IN_SINGLE (SINGLES / WIDTH)

typedef float vsingle __attribute__((vector_size(4 * SINGLES)));
/* The bits of a vsingle, or a mask. */
typedef int32_t vwhole __attribute__((vector_size(4 * SINGLES)));
/* For any place in an array of floats. */
typedef vsingle vsingle_view __attribute__((aligned(4), may_alias));

INLINE vsingle single_splat(float x) { return x - (vsingle){0}; }

/* Rounds toward zero. GCC has no __builtin_convertvector before version 9. */
INLINE vwhole whole_from(vsingle x) {
#ifdef X86
  return (vwhole)X86_SINGLE(cvttps_epi32)(x);
#else
  return (vwhole){(int32_t)x[0], (int32_t)x[1], (int32_t)x[2], (int32_t)x[3]};
#endif
}

INLINE vsingle single_from_whole(vwhole x) {
#if SINGLES == 8
  return _mm256_cvtepi32_ps((__m256i)x);
#elif defined(X86)
  return _mm_cvtepi32_ps((__m128i)x);
#else
  return (vsingle){(float)x[0], (float)x[1], (float)x[2], (float)x[3]};
#endif
}

/* The second is ignored where the first fills all lanes. */
INLINE vsingle single_from(vreal first, vreal second) {
#if WIDTH == 8
  (void)second;
  return _mm512_cvtpd_ps(first);
#elif WIDTH == 4
  return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm256_cvtpd_ps(first)),
                              _mm256_cvtpd_ps(second), 1);
#else
  return (vsingle){(float)first[0], (float)first[1], (float)second[0], (float)second[1]};
#endif
}

/* The way back, for the first or the second. */
INLINE vreal single_part(vsingle x, int32_t part) {
#if WIDTH == 8
  (void)part;
  return _mm512_cvtps_pd(x);
#elif WIDTH == 4
  return _mm256_cvtps_pd(part == 0 ? _mm256_castps256_ps128(x) : _mm256_extractf128_ps(x, 1));
#else
  return (vreal){(double)x[2 * part], (double)x[2 * part + 1]};
#endif
}

INLINE vsingle single_select(vwhole mask, vsingle yes, vsingle no) {
  return (vsingle)((mask & (vwhole)yes) | (~mask & (vwhole)no));
}

INLINE vsingle single_min(vsingle a, vsingle b) {
#ifdef X86
  return X86_SINGLE(min_ps)(a, b);
#else
  return single_select(a < b, a, b);
#endif
}

INLINE vsingle single_max(vsingle a, vsingle b) {
#ifdef X86
  return X86_SINGLE(max_ps)(a, b);
#else
  return single_select(b < a, a, b);
#endif
}

INLINE vsingle single_at_least(vsingle x, float low) { return single_max(x, single_splat(low)); }

INLINE vsingle single_within(vsingle x, float most) {
  return single_min(single_at_least(x, -most), single_splat(most));
}

INLINE vsingle single_sqrt(vsingle x) {
#ifdef X86
  return X86_SINGLE(sqrt_ps)(x);
#else
  return (vsingle){__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]),
                   __builtin_sqrtf(x[3])};
#endif
}

/* c[0] + c[1] x + c[2] x^2 + c[3] x^3 */
INLINE vsingle single_cubic(const float *c, vsingle x) {
  return (c[0] + c[1] * x) + (c[2] + c[3] * x) * (x * x);
}

/* 2^-x for 0 <= x < 120. Relative error below 4e-6. */
INLINE vsingle single_half_power(vsingle x) {
  static const float c[] = {0.99999804F, -0.69304893F, 0.2394306F, -0.053213118F, 0.0068351547F};
  const vwhole whole = whole_from(x);
  const vsingle f = x - single_from_whole(whole);
  return (vsingle)((vwhole)(c[0] + f * single_cubic(c + 1, f)) - (whole << 23));
}

/* log2(x) for a positive normal x. Relative error below 1e-6. */
INLINE vsingle single_log2(vsingle x) {
  static const float c[] = {2.8853904F, 0.96158891F, 0.5957614F};
  const vwhole exponent = ((vwhole)x - (vwhole)single_splat(0.70710678F)) >> 23;
  const vsingle m = (vsingle)((vwhole)x - exponent * (1 << 23));
  const vsingle t = (m - 1) / (m + 1);
  const vsingle w = t * t;
  return single_from_whole(exponent) + t * (c[0] + w * (c[1] + w * c[2]));
}

typedef struct {
  vsingle cos, sin;
} single_pair;

/* Cosine and sine of 2 pi `turns`, for 0 <= turns < 16, from those of the half angle. Absolute
 * error below 2e-5. */
INLINE single_pair single_angle(vsingle turns) {
  static const float s[] = {3.1415903F, -5.1674058F, 2.5440002F, -0.559435F};
  static const float c[] = {0.9999932F, -4.9339313F, 4.0412123F, -1.2219365F};
  const vwhole whole = whole_from(turns + 0.5F);
  const vsingle r = turns - single_from_whole(whole);
  const vsingle sin = r * single_cubic(s, r * r);
  const vsingle twice = sin + sin;
  return (single_pair){1 - twice * sin, twice * single_cubic(c, r * r)};
}

/* Between two powers of 2, a parabola with this bow stands in for the logarithm and its inverse. */
#define ROUGH_BOW 0.3466F

/* log2(x) to within 0.008, or -100 if that is more. */
INLINE vsingle rough_log2(vsingle x) {
  const vwhole bits = (vwhole)single_at_least(x, 0x1p-100F);
  const vsingle straight = single_from_whole(bits - (127 << 23)) * 0x1p-23F;
  const vsingle off_middle = (vsingle)((bits & ((1 << 23) - 1)) | 127 << 23) - 1.5F;
  return (straight + ROUGH_BOW / 4) - ROUGH_BOW * (off_middle * off_middle);
}

/* 2^x to within 0.4%, for |x| < 32. */
INLINE vsingle rough_exp2(vsingle x) {
  const vwhole whole = whole_from(x + 32);
  const vsingle f = (x + 32) - single_from_whole(whole);
  return (vsingle)((whole + (127 - 32)) << 23) * (1 + f * (1 - ROUGH_BOW + ROUGH_BOW * f));
}

#endif
