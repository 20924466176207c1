/* Elementary functions for lanes. libm is no use here: its last bits change with the processor.
 * The polynomials interpolate at Chebyshev nodes, and are summed by Estrin's scheme to keep the
 * chains of dependent operations short. tests/arithmetic/test_lanes.c enforces the stated errors.
 */
#ifndef SARGE_ELEMENTARY_H
#define SARGE_ELEMENTARY_H

#include "arithmetic/lanes.h"

#define PI 3.14159265358979323846
#define LN2 0.693147180559945309417

/* x less the whole number nearest to it, for |x| < 2^31, in any rounding mode. That number stands
 * in the lowest bits of `whole`. The shift leaves 20 bits of the fraction, which are rounded by
 * hand. */
INLINE vreal v_fraction(vreal x, vbits *whole) {
  const double shift = 0x1.8p32;
  *whole = ((vbits)(x + shift) + (1 << 19)) >> 20;
  return x - ((vreal)(*whole << 20) - shift);
}

/* c[0] + c[1] x + c[2] x^2 + c[3] x^3 */
INLINE vreal v_cubic(const double *c, vreal x, vreal x2) {
  return (c[0] + c[1] * x) + (c[2] + c[3] * x) * x2;
}

/* 2^x for |x| <= 1020. Relative error below 5e-16. */
INLINE vreal v_exp2(vreal x) {
  static const double c[] = {1.0,
                             0.6931471805599453,
                             0.24022650695910158,
                             0.055504108664821625,
                             0.009618129107587256,
                             0.001333355814640647,
                             0.00015403530463724353,
                             1.5252733841556773e-05,
                             1.3215432535912375e-06,
                             1.0178057087733941e-07,
                             7.074194297288521e-09,
                             4.4558179083360645e-10};
  vbits whole;
  const vreal f = v_fraction(x, &whole);
  const vreal f2 = f * f;
  const vreal f4 = f2 * f2;
  const vreal sum = v_cubic(c, f, f2) + (v_cubic(c + 4, f, f2) + v_cubic(c + 8, f, f2) * f4) * f4;
  return (vreal)((vbits)sum + (whole << 52));
}

/* Splits a positive normal x into a mantissa in [sqrt(1/2), sqrt(2)) and a power of two.
 * Zero comes out as 2^-1023. */
INLINE vreal v_split(vreal x, vreal *exponent) {
  const vbits one = (vbits)v_splat(1);
  const vbits biased = ((vbits)x + (one - (vbits)v_splat(0.70710678118654752))) >> 52;
  *exponent = v_from_integer(biased) - 1023;
  return (vreal)((vbits)x + one - (biased << 52));
}

/* log2(x) for a positive normal x, from the series of atanh. Relative error below 7e-16. */
INLINE vreal v_log2(vreal x) {
  static const double c[] = {2.8853900817779268,  0.9617966939259898, 0.5770780163455187,
                             0.41219858584125485, 0.3205985348761017, 0.26233435456331544,
                             0.22091302908679103, 0.21365953362798235};
  vreal exponent;
  const vreal m = v_split(x, &exponent);
  const vreal t = (m - 1) / (m + 1);
  const vreal w = t * t;
  const vreal w2 = w * w;
  return exponent + t * (v_cubic(c, w, w2) + v_cubic(c + 4, w, w2) * (w2 * w2));
}

typedef struct {
  vreal cos, sin;
} vangle;

/* Cosine and sine of 2 pi `turns`, for |turns| < 1e6. Absolute error below 4e-16. */
INLINE vangle v_angle(vreal turns) {
  static const double s[] = {1.5707963267948966,    -0.6459640975062443,   0.07969262624604301,
                             -0.004681754132340976, 0.0001604411507421909, -3.59864335298231e-06,
                             5.633933781537854e-08};
  static const double c[] = {1.0,
                             -1.2337005501361513,
                             0.25366950789986475,
                             -0.02086348073494657,
                             0.000919259950041661,
                             -2.520013526428479e-05,
                             4.6552961874867623e-07};
  vbits quadrant;
  const vreal r = v_fraction(4 * turns, &quadrant);
  const vreal w = r * r;
  const vreal w2 = w * w;
  const vreal w4 = w2 * w2;
  const vreal sin = r * (v_cubic(s, w, w2) + ((s[4] + s[5] * w) + s[6] * w2) * w4);
  const vreal cos = v_cubic(c, w, w2) + ((c[4] + c[5] * w) + c[6] * w2) * w4;

  /* An odd quadrant swaps the two; bit 1 of the quadrant, or of the next one, is the sign. */
  const vbits odd = -(quadrant & 1);
  return (vangle){(vreal)((vbits)v_select(odd, sin, cos) ^ (((quadrant + 1) & 2) << 62)),
                  (vreal)((vbits)v_select(odd, cos, sin) ^ ((quadrant & 2) << 62))};
}

/* x^power for power >= 0. */
INLINE vreal v_power(vreal x, int32_t power) {
  vreal result = (power & 1) ? x : v_splat(1);
  for (power >>= 1; power > 0; power >>= 1) {
    x *= x;
    if (power & 1) {
      result *= x;
    }
  }
  return result;
}

/* The same functions for one number. */
INLINE double scalar_exp2(double x) { return v_exp2(v_splat(x))[0]; }
INLINE double scalar_log2(double x) { return v_log2(v_splat(x))[0]; }
INLINE double scalar_log(double x) { return LN2 * scalar_log2(x); }
INLINE double scalar_power(double x, int32_t power) { return v_power(v_splat(x), power)[0]; }

/* mantissa * 2^exponent: weights of many particles leave the range of a double. */
typedef struct {
  vreal mantissa, exponent;
} vwide;

INLINE vwide wide_from(vreal x) { return (vwide){x, v_splat(0)}; }

/* a x^power, for x > 0 and power <= 1000. */
INLINE vwide wide_times_power(vwide a, vreal x, int32_t power) {
  vreal exponent;
  const vreal mantissa = v_power(v_split(x, &exponent), power);
  return (vwide){a.mantissa * mantissa, a.exponent + exponent * (double)power};
}

INLINE vwide wide_times(vwide a, vreal x) { return wide_times_power(a, x, 1); }

#endif
