#include "search/probe.h"

#include "arithmetic/elementary.h"

#include <math.h>

/* Within this factor of ET, a probe is so much the same that one weight serves. */
#define SAME_ENERGY 1.05

void sarge_ask_probe(sarge_probe *probe, sarge_weight *weight, uint32_t *last_number) {
  if (probe->state == SARGE_ASKED) {
    *weight = (sarge_weight){probe->mantissa, probe->exponent};
    probe->out++;
    return;
  }
  probe->out = 1;
  weight->exponent -= probe->lightness;
  probe->mantissa = sarge_from_bits((sarge_bits(weight->mantissa) << 12 >> 12) | sarge_bits(1));
  probe->exponent = sarge_weight_octave(*weight);
  probe->state = SARGE_ASKED;
  probe->number = *last_number = *last_number % UINT32_MAX + 1;
}

static void keep_largest_answer(sarge_probe *probe, sarge_answer answer) {
  const double ratio = answer.contribution / probe->mantissa;
  const double octaves = scalar_log2(fabs(ratio)) - probe->exponent;
  if (probe->answers++ == 0 || octaves > probe->octaves) {
    probe->ratio = ratio;
    probe->octaves = octaves;
    probe->excess =
        scalar_log2(fmax(answer.size, 0x1p-1000)) + probe->lightness - scalar_log2(answer.mean);
  }
}

bool sarge_answer_one(sarge_probe *probe, int32_t count, sarge_answer answer,
                      sarge_patience patience) {
  for (sarge_probe *p = probe; p < probe + count; p++) {
    if (p->number == answer.number && p->state == SARGE_ASKED) {
      const bool passes = fabs(answer.contribution) > 0x1p-1000;
      if (passes) {
        keep_largest_answer(p, answer);
      }
      p->zeros = passes ? 0 : p->zeros + 1;
      p->out -= p->out > 0;
      if (p->answers >= patience.answers || p->zeros >= patience.zeros) {
        p->state = p->answers > 0 ? SARGE_ANSWERED : SARGE_REJECTED;
      } else if (p->out == 0) {
        p->state = SARGE_UNASKED;
      }
      return true;
    }
  }
  return false;
}

int32_t sarge_unasked_probe(const sarge_probe *probe, int32_t count) {
  for (int32_t k = 0; k < count; k++) {
    if (probe[k].state == SARGE_UNASKED) {
      return k;
    }
  }
  return -1;
}

/* While it gets only zeros, it goes out twice as often in each batch. */
int32_t sarge_probe_to_ask(const sarge_probe *probe, int32_t count, sarge_patience patience,
                           double et) {
  const int32_t unasked = sarge_unasked_probe(probe, count);
  for (int32_t k = 0; k < count && unasked < 0; k++) {
    const sarge_probe *p = &probe[k];
    if (p->state == SARGE_ASKED && (p->out < patience.answers - p->answers || p->out < p->zeros) &&
        et / SAME_ENERGY < p->et && p->et / SAME_ENERGY < et) {
      return k;
    }
  }
  return unasked;
}

int32_t sarge_ask_again(sarge_probe *probe, int32_t count) {
  int32_t lost = 0;
  for (sarge_probe *p = probe; p < probe + count; p++) {
    lost += p->state == SARGE_ASKED && p->is_late;
    p->state = p->state == SARGE_ASKED && p->is_late ? SARGE_UNASKED : p->state;
    p->is_late = p->state == SARGE_ASKED;
  }
  return lost;
}
