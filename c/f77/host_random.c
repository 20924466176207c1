#include "f77/host_random.h"

#include <math.h>

/* The context of a host is the function itself, which POSIX lets a data pointer hold. */
typedef union {
  void *context;
  sarge_real8_random *real8;
  sarge_real4_random *real4;
} function;

/* RN may write to its argument, and may take it for a wider type. It always starts as 1, because
 * some generators restart when it is not positive. */
typedef struct {
  _Alignas(16) int32_t word[4];
} dummy;

static double call_real8(void *context) {
  dummy argument = {{1}};
  return (function){context}.real8(argument.word);
}

/* Half of a REAL*8 can be any bit pattern, and converting a signalling NaN would trap. */
static double call_real4(void *context) {
  dummy argument = {{1}};
  const float value = (function){context}.real4(argument.word);
  uint32_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  const uint32_t exponent = bits >> 23 & 0xFF;
  if (exponent == 0) {
    return sarge_from_bits(bits & INT32_MAX); /* zero stays zero, and a subnormal a subnormal */
  }
  return exponent == 0xFF ? (double)NAN : (double)value;
}

sarge_host sarge_host_from_real8(sarge_real8_random *rn) {
  return (sarge_host){call_real8, (function){.real8 = rn}.context};
}

sarge_host sarge_host_from_real4(sarge_real4_random *rn) {
  return (sarge_host){call_real4, (function){.real4 = rn}.context};
}

const char *sarge_host_advice(const sarge_host *host) {
  return host->uniform == call_real4
             ? "if RN is REAL*8, call SARGERNG, as also under -ff2c; if its argument is its state, "
               "wrap it"
             : "if RN is REAL*4, call SARGERNG4; if its argument is its state, wrap it";
}
