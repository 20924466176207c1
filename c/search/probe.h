/* One probe, and its answer.
 *
 * With a probability that is fixed beforehand, a call returns a probe with about 2^-32 of the
 * weight that an event would have there. Every other call has its weight raised to make up for
 * that. So any sum stays unbiased, and the probe's feedback over its weight is the integrand at
 * that point. The ledger knows each probe by its number, so feedback may come late and in any
 * order. */
#ifndef SARGE_PROBE_H
#define SARGE_PROBE_H

#include "base/weight.h"

/* A probe is lighter than an event by the first number of octaves, so that the square of its W
 * still fits in single precision. On a peak it is lighter still, until its W is expected to lie
 * the second number below the mean. */
#define SARGE_HEAVIEST_PROBE 32
#define SARGE_NEGLIGIBLE_PROBE 24
#define SARGE_LIGHTEST_PROBE 100
/* The target lacks a place at which an event would contribute 2^this times the mean. */
#define SARGE_EXCESS_OCTAVES 3.3

/* These numbers stand in state files. An answer of 0 is a rejection. */
enum { SARGE_UNASKED, SARGE_ASKED, SARGE_ANSWERED, SARGE_REJECTED };

typedef struct {
  double place; /* on a line, its way; in an inquiry, its set's s over the square of the mass */
  int32_t lightness; /* the octaves by which it weighs less than an event */
  bool closes_in;    /* on a pole of its line */
  int32_t state;

  /* Once it is asked: */
  uint32_t number;
  bool is_late; /* a fit has been made since */
  int32_t answers,
      zeros; /* under noise it is asked several times: its answers, and the zeros since the last */
  int32_t out;     /* the calls with its number whose feedback is yet to come */
  double et;       /* of the first of those, if it belongs to an inquiry */
  double mantissa; /* its weight is mantissa 2^exponent */
  int32_t exponent;

  /* Once it is answered: */
  double ratio;   /* the integrand is ratio 2^-exponent, with all the digits that a logarithm would
                     lose */
  double octaves; /* log2 of the integrand's size */
  double excess;  /* log2 of what it would contribute as an ordinary event, over the mean */
} sarge_probe;

/* 1 / m: the weight of an ordinary event at its place. */
static inline sarge_weight sarge_weight_at_probe(const sarge_probe *probe) {
  return (sarge_weight){probe->mantissa, probe->exponent + probe->lightness};
}

/* Marks the probe as asked under the next number. `weight` is 1 / m, and is made lighter. One that
 * is out already keeps its number and its weight. */
void sarge_ask_probe(sarge_probe *probe, sarge_weight *weight, uint32_t *last_number);

typedef struct {
  uint32_t number;
  double contribution;
  double size, mean; /* what learning makes of it, and of a typical call */
} sarge_answer;

/* Under noise, the largest of several answers counts. */
typedef struct {
  int32_t answers; /* that are wanted */
  int32_t zeros;   /* in a row, after which the cuts are taken to be the cause */
} sarge_patience;

#define SARGE_MOST_ZEROS 128
#define SARGE_ASK_ONCE ((sarge_patience){1, 1})

/* Gives the answer to whichever of these probes has its number. False if none has. A probe that
 * needs more answers is left unasked. */
bool sarge_answer_one(sarge_probe *probe, int32_t count, sarge_answer answer,
                      sarge_patience patience);

/* The place of the first that is not asked, or -1. */
int32_t sarge_unasked_probe(const sarge_probe *probe, int32_t count);

/* The same, or else the place of one that is out, and may go out once more in a call with this ET.
 * Where feedback comes in batches, its answers would otherwise take one batch each. */
int32_t sarge_probe_to_ask(const sarge_probe *probe, int32_t count, sarge_patience patience,
                           double et);

/* At a fit. A probe that has been out since the fit before may never come back. Returns how many
 * are to be asked again. */
int32_t sarge_ask_again(sarge_probe *probe, int32_t count);

/* For a probe at whose place an event may contribute 2^excess times the mean. */
static inline int32_t sarge_lightness_for(double excess) {
  const double octaves = SARGE_NEGLIGIBLE_PROBE + excess;
  return octaves < SARGE_HEAVIEST_PROBE   ? SARGE_HEAVIEST_PROBE
         : octaves > SARGE_LIGHTEST_PROBE ? SARGE_LIGHTEST_PROBE
                                          : (int32_t)octaves;
}

#endif
