#include "base/weight.h"

#include "arithmetic/elementary.h"

#include <math.h>

void sarge_weight_volumes(sarge_weight *volume) {
  vwide v = wide_from(v_splat(1));
  for (int32_t n = 2; n <= SARGE_MAX_PARTICLES; n++) {
    v = wide_times(v, v_splat(PI / 2 / (n > 2 ? (n - 1) * (n - 2) : 1)));
    volume[n] = (sarge_weight){v.mantissa[0], v.exponent[0]};
  }
}

double sarge_weight_log(sarge_weight weight) {
  if (weight.mantissa == 0) {
    return -HUGE_VAL;
  }
  const vwide split = wide_times(wide_from(v_splat(1)), v_splat(weight.mantissa));
  return LN2 * (weight.exponent + split.exponent[0] + scalar_log2(split.mantissa[0]));
}

sarge_status sarge_weight_out_of_range(sarge_weight weight, sarge_failure *failure) {
  return SARGE_FAIL(failure, SARGE_OUT_OF_RANGE,
                    "the weight, exp(%.6g), is outside the range of a double, but its logarithm "
                    "is available",
                    sarge_weight_log(weight));
}

double sarge_weight_ratio(sarge_weight a, sarge_weight b) {
  const double octaves = (sarge_weight_log(a) - sarge_weight_log(b)) / LN2;
  return scalar_exp2(octaves < -200 ? -200 : octaves > 200 ? 200 : octaves);
}
