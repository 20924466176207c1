#include "search/probe.h"

#include "arithmetic/elementary.h"

#include <math.h>

void sarge_ask_probe(sarge_probe *probe, sarge_weight *weight, uint32_t *last_number) {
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
      p->state = p->answers < patience.answers && p->zeros < patience.zeros ? SARGE_UNASKED
                 : p->answers > 0                                           ? SARGE_ANSWERED
                                                                            : SARGE_REJECTED;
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

int32_t sarge_ask_again(sarge_probe *probe, int32_t count) {
  int32_t lost = 0;
  for (sarge_probe *p = probe; p < probe + count; p++) {
    lost += p->state == SARGE_ASKED && p->is_late;
    p->state = p->state == SARGE_ASKED && p->is_late ? SARGE_UNASKED : p->state;
    p->is_late = p->state == SARGE_ASKED;
  }
  return lost;
}
