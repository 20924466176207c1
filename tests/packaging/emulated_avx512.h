/* The AVX-512 instructions that the kernel names, lane by lane, for a processor without them. */
#ifndef EMULATED_AVX512_H
#define EMULATED_AVX512_H

#include <immintrin.h>
#include <stdint.h>

/* A vector whose lane i has this value. */
#define LANES(type, value)                                                                         \
  type result = {0};                                                                               \
  for (int32_t i = 0; i < 8; i++) {                                                                \
    result[i] = (value);                                                                           \
  }                                                                                                \
  return result

static inline __m512d wide_load(const double *x) { LANES(__m512d, x[i]); }
static inline __m512d wide_min(__m512d a, __m512d b) { LANES(__m512d, a[i] < b[i] ? a[i] : b[i]); }
static inline __m512d wide_max(__m512d a, __m512d b) { LANES(__m512d, a[i] > b[i] ? a[i] : b[i]); }
static inline __m512d wide_sqrt(__m512d x) { LANES(__m512d, __builtin_sqrt(x[i])); }
static inline __m512d wide_low(__m512d a, __m512d b) { LANES(__m512d, i % 2 ? b[i - 1] : a[i]); }
static inline __m512d wide_high(__m512d a, __m512d b) { LANES(__m512d, i % 2 ? b[i] : a[i + 1]); }
static inline __m256 wide_to_singles(__m512d x) { LANES(__m256, (float)x[i]); }
static inline __m512d wide_from_singles(__m256 x) { LANES(__m512d, (double)x[i]); }

static inline __m512d wide_pick(__m512d a, __m512i index, __m512d b) {
  LANES(__m512d, index[i] & 8 ? b[index[i] & 7] : a[index[i] & 7]);
}

static inline __m512i wide_move(__m512i no, __mmask8 mask, __m512i yes) {
  LANES(__m512i, mask >> i & 1 ? yes[i] : no[i]);
}

static inline __mmask8 wide_signs(__m512i x) {
  uint32_t mask = 0;
  for (int32_t i = 0; i < 8; i++) {
    mask |= (uint32_t)(x[i] < 0) << i;
  }
  return (__mmask8)mask;
}

#undef LANES
#undef _mm512_cmp_pd_mask
#define _mm512_loadu_pd wide_load
#define _mm512_min_pd wide_min
#define _mm512_max_pd wide_max
#define _mm512_sqrt_pd wide_sqrt
#define _mm512_unpacklo_pd wide_low
#define _mm512_unpackhi_pd wide_high
#define _mm512_cvtpd_ps wide_to_singles
#define _mm512_cvtps_pd wide_from_singles
#define _mm512_permutex2var_pd wide_pick
#define _mm512_mask_mov_epi64 wide_move
#define _mm512_mask_mov_pd(no, mask, yes) ((__m512d)wide_move((__m512i)(no), mask, (__m512i)(yes)))
#define _mm512_movepi64_mask wide_signs
#define _mm512_cmp_pd_mask(a, b, relation) wide_signs((a)RELATION##relation(b))
#define RELATION_CMP_LE_OQ <=

#endif
