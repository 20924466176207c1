/* One probe, and its answer.
 *
 * With a probability that is fixed beforehand, a call returns a probe with about 2^-32 of the
 * weight that an event would have there. Every other call has its weight raised to make up for
 * that. So any sum stays unbiased, and the probe's feedback over its weight is the integrand at
 * that point. Feedback is matched by its weight, so it may come late and in any order. */
#ifndef SARGE_PROBE_H
#define SARGE_PROBE_H

#include <stdbool.h>
#include <stdint.h>

/* A probe is lighter than an event by the first number of octaves, so that the square of its W
 * still fits in single precision. On a peak it is lighter still, until its W is expected to lie
 * the second number below the mean. */
#define SARGE_HEAVIEST_PROBE 32
#define SARGE_NEGLIGIBLE_PROBE 24
#define SARGE_LIGHTEST_PROBE 100
/* The target lacks a place at which an event would contribute 2^this times the mean. */
#define SARGE_EXCESS_OCTAVES 3.3

/* These numbers stand in state files. */
enum { SARGE_UNASKED, SARGE_ASKED, SARGE_ANSWERED, SARGE_REJECTED };

typedef struct {
  double s;          /* over the square of its inquiry's mass; on a line, its way */
  double mark;       /* the mantissa of its weight, by which its feedback is known */
  double octaves;    /* log2 of the integrand */
  double excess;     /* log2 of what it would contribute as an ordinary event, over the mean */
  int32_t lightness; /* the octaves by which it weighs less than an event */
  int32_t state;     /* rejected if the answer is 0 */
  bool closes_in;    /* on a pole of its line */
  bool is_late;      /* a fit has been made since it was asked */
  /* With all their digits, which a logarithm would lose: the weight is mark 2^exponent, and the
   * integrand is ratio 2^-exponent. */
  int32_t exponent;
  double ratio;
} sarge_probe;

/* For a probe at whose place an event may contribute 2^excess times the mean. */
static inline int32_t sarge_lightness_for(double excess) {
  const double octaves = SARGE_NEGLIGIBLE_PROBE + excess;
  return octaves < SARGE_HEAVIEST_PROBE   ? SARGE_HEAVIEST_PROBE
         : octaves > SARGE_LIGHTEST_PROBE ? SARGE_LIGHTEST_PROBE
                                          : (int32_t)octaves;
}

#endif
