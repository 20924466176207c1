/* Vectors of doubles, with WIDTH lanes.
 *
 * Only this file, singles.h and the search in tables know about instruction sets. Every operation
 * here is exact or correctly rounded, and works lane by lane, so code written with them gives the
 * same bits at any width. No operand may be a NaN. */
#ifndef SARGE_LANES_H
#define SARGE_LANES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Only the wide kernels set it. So no other code uses wide registers, even under -march=native. */
#ifndef WIDTH
#define WIDTH 2
#endif

#if WIDTH == 8
#define X86(operation) _mm512_##operation
#elif WIDTH == 4
#define X86(operation) _mm256_##operation
#elif defined(__SSE2__)
#define X86(operation) _mm_##operation
#endif

#if WIDTH > 2
#include <immintrin.h>
#elif defined(X86)
#include <emmintrin.h> /* which compiles twenty times as fast */
#endif

#define INLINE static inline __attribute__((always_inline, unused))
#define NOT_INLINED __attribute__((noinline))
/* Tells the compiler what the checks on input have made sure of. */
#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())

typedef double vreal __attribute__((vector_size(8 * WIDTH)));
/* The bits of a vreal, or a mask: all ones or all zeros in each lane. */
typedef uint64_t vbits __attribute__((vector_size(8 * WIDTH)));

/* While the upper halves of the vector registers are in use, code without AVX runs several times
 * slower on many processors. Compilers clear them only in some cases, and under some flags. So this
 * stands before each call and each return that leaves a kernel. */
INLINE void v_clear_upper_halves(void) {
#if WIDTH > 2
  __asm__ volatile("vzeroupper" ::
                       : "memory", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",
                         "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
#endif
}

INLINE vreal v_splat(double x) { return x - (vreal){0}; }

/* 0, 1, 2, ... */
INLINE vbits v_lane_numbers(void) {
  static const uint64_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
  vbits v;
  memcpy(&v, numbers, sizeof v);
  return v;
}

/* The first `count` values, and the last of them again in any remaining lanes. */
INLINE vreal v_load(const double *values, int32_t count) {
  vreal v = v_splat(values[0]);
  if (count >= WIDTH) {
    memcpy(&v, values, sizeof v);
  } else {
    for (int32_t lane = 1; lane < WIDTH; lane++) {
      v[lane] = values[lane < count ? lane : count - 1];
    }
  }
  return v;
}

/* A whole number below 2^52, as a double. */
INLINE vreal v_from_integer(vbits whole) {
  return (vreal)(whole | (vbits)v_splat(0x1p52)) - 0x1p52;
}

INLINE vbits v_less(vreal a, vreal b) { return (vbits)(a < b); }

INLINE vbits first_lanes(int32_t count) {
  return v_less(v_from_integer(v_lane_numbers()), v_splat(count));
}

INLINE vreal v_select(vbits mask, vreal yes, vreal no) {
  return (vreal)((mask & (vbits)yes) | (~mask & (vbits)no));
}

/* x where the mask is set, else 0. */
INLINE vreal v_where(vbits mask, vreal x) { return (vreal)(mask & (vbits)x); }

INLINE vreal v_abs(vreal x) { return (vreal)((vbits)x & (uint64_t)INT64_MAX); }

INLINE vreal v_min(vreal a, vreal b) {
#ifdef X86
  return X86(min_pd)(a, b);
#else
  return v_select(v_less(a, b), a, b);
#endif
}

INLINE vreal v_max(vreal a, vreal b) {
#ifdef X86
  return X86(max_pd)(a, b);
#else
  return v_select(v_less(b, a), a, b);
#endif
}

INLINE vreal v_at_least(vreal x, double low) { return v_max(x, v_splat(low)); }
INLINE vreal v_at_most(vreal x, double high) { return v_min(x, v_splat(high)); }

INLINE vreal v_sqrt(vreal x) {
#ifdef X86
  return X86(sqrt_pd)(x);
#else
  return (vreal){__builtin_sqrt(x[0]), __builtin_sqrt(x[1])};
#endif
}

INLINE bool v_any(vbits mask) {
#if WIDTH == 8
  return _mm512_movepi64_mask((__m512i)mask) != 0;
#elif defined(X86)
  return X86(movemask_pd)((vreal)mask) != 0;
#else
  return (mask[0] | mask[1]) != 0;
#endif
}

/* Writes a[lane], b[lane], c[lane], d[lane] to the four doubles at out[lane], for every lane. */
INLINE void v_store_transposed(vreal a, vreal b, vreal c, vreal d, double *const out[WIDTH]) {
#ifdef X86
  typedef union {
    vreal all;
    __m128d pair[WIDTH / 2];
  } pairs;
  pairs ab[2]; /* GCC 7 takes no intrinsic's value in an initialiser of these */
  pairs cd[2];
  ab[0].all = X86(unpacklo_pd)(a, b);
  ab[1].all = X86(unpackhi_pd)(a, b);
  cd[0].all = X86(unpacklo_pd)(c, d);
  cd[1].all = X86(unpackhi_pd)(c, d);
#pragma GCC unroll 8
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    _mm_storeu_pd(out[lane], ab[lane % 2].pair[lane / 2]);
    _mm_storeu_pd(out[lane] + 2, cd[lane % 2].pair[lane / 2]);
  }
#else
#pragma GCC unroll 8
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    const double values[4] = {a[lane], b[lane], c[lane], d[lane]};
    memcpy(out[lane], values, sizeof values);
  }
#endif
}

#endif
