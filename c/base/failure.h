/* Error messages, and tests on input that raise no floating-point exception. */
#ifndef SARGE_FAILURE_H
#define SARGE_FAILURE_H

#include "sarge.h"

#include <stdbool.h>
#include <string.h>

#ifdef __MINGW32__
#define SARGE_PRINTF gnu_printf /* as _POSIX_C_SOURCE selects there */
#else
#define SARGE_PRINTF printf
#endif

typedef struct {
  char message[512];
} sarge_failure;

__attribute__((format(SARGE_PRINTF, 2, 3), cold)) void sarge_explain(sarge_failure *failure,
                                                                     const char *format, ...);

/* Stores the message, and has the value of the status. */
#define SARGE_FAIL(failure, status, ...)                                                           \
  (sarge_explain(failure, __VA_ARGS__), (sarge_status)(status))

/* Returns from the calling function if the call fails. */
#define SARGE_TRY(call)                                                                            \
  do {                                                                                             \
    const sarge_status status_ = (call);                                                           \
    if (status_ != SARGE_OK) {                                                                     \
      return status_;                                                                              \
    }                                                                                              \
  } while (0)

/* States what a function relies on, and no input can break. It is checked in every build, since
 * going on would give wrong numbers. */
#define SARGE_ASSERT(condition)                                                                    \
  ((condition) ? (void)0 : sarge_abort(#condition, __FILE__, __LINE__))

__attribute__((cold)) _Noreturn void sarge_abort(const char *condition, const char *file,
                                                 int32_t line);

static inline sarge_status sarge_check_array(const void *array, const char *name,
                                             sarge_failure *failure) {
  return array != NULL
             ? SARGE_OK
             : SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "the pointer to the %s is NULL", name);
}

static inline uint64_t sarge_bits(double x) {
  uint64_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

static inline double sarge_from_bits(uint64_t bits) {
  double x = 0;
  memcpy(&x, &bits, sizeof x);
  return x;
}

/* A comparison with a NaN would stop a host that traps invalid operations, so these read bits. */
static inline bool sarge_is_finite(double x) {
  return (sarge_bits(x) & INT64_MAX) < 0x7FF0000000000000;
}

/* Whether 0 <= x <= high, with -0 taken for 0. */
static inline bool sarge_is_within(double x, double high) {
  return sarge_bits(x) <= sarge_bits(high) || (sarge_bits(x) << 1) == 0;
}

#endif
