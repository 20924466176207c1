/* Underflow is harmless here and happens in any fit, but a host may trap it, or report its flag
 * when it stops. So each block that can underflow has SARGE_QUIET_FLOATS, which holds to its end.
 * Overflow, division by zero and invalid operations never happen, and are left in sight so that
 * tests can show that.
 */
#ifndef SARGE_FLOAT_STATE_H
#define SARGE_FLOAT_STATE_H

#include "base/failure.h"

#ifdef __SSE2_MATH__
#include <xmmintrin.h>

typedef uint32_t sarge_float_state;
/* The flags for subnormal operands, underflow and rounding. Their masks stand 7 bits higher. */
#define SARGE_QUIET_FLAGS UINT32_C(0x32)

static inline sarge_float_state sarge_quieten_floats(void) {
  const uint32_t host = _mm_getcsr();
  if ((~host & SARGE_QUIET_FLAGS << 7) != 0) {
    _mm_setcsr(host | SARGE_QUIET_FLAGS << 7);
  }
  __asm__ volatile("" ::: "memory");
  return host;
}

/* Writing the register is slow, so the flag for rounding stays, as after any arithmetic. */
static inline void sarge_restore_floats(const sarge_float_state *host) {
  __asm__ volatile("" ::: "memory");
  const uint32_t now = _mm_getcsr();
  const uint32_t wanted = *host | (now & ~UINT32_C(0x12) & 0x3F);
  if (now != wanted) {
    _mm_setcsr(wanted);
  }
}

#else
#include <fenv.h>

typedef fenv_t sarge_float_state;

static inline sarge_float_state sarge_quieten_floats(void) {
  fenv_t host;
  (void)feholdexcept(&host);
  return host;
}

static inline void sarge_restore_floats(const sarge_float_state *host) {
  (void)feclearexcept(FE_UNDERFLOW | FE_INEXACT);
  (void)feupdateenv(host);
}

#endif

#define SARGE_QUIET_FLOATS                                                                         \
  __attribute__((cleanup(sarge_restore_floats), unused)) const sarge_float_state host_floats =     \
      sarge_quieten_floats()

/* |x|, or 0 for a subnormal number, which no operation could touch without raising a flag. */
static inline double sarge_normal_size(double x) {
  const uint64_t size = sarge_bits(x) & INT64_MAX;
  return sarge_from_bits(size >> 52 != 0 ? size : 0);
}

#endif
