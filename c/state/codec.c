#include "state/codec.h"

uint64_t sarge_transfer(sarge_codec *c, uint64_t value, size_t width, uint64_t low, uint64_t high) {
  if (c->in == NULL) {
    for (size_t i = 0; i < width && c->out != NULL; i++) {
      c->out[c->at + i] = (uint8_t)(value >> (8 * i));
    }
    c->at += width;
    return value;
  }
  sarge_codec_require(c, width <= c->size - c->at);
  value = 0;
  for (size_t i = 0; i < width && !c->invalid; i++) {
    value |= (uint64_t)c->in[c->at++] << (8 * i);
  }
  sarge_codec_require(c, value >= low && value <= high);
  return c->invalid ? low : value;
}

void sarge_skip(sarge_codec *c, size_t bytes) {
  sarge_codec_require(c, bytes <= c->size - c->at);
  c->at += c->invalid ? 0 : bytes;
}

void sarge_transfer_word(sarge_codec *c, uint64_t *word) {
  *word = sarge_transfer(c, *word, 8, 0, UINT64_MAX);
}

void sarge_transfer_flag(sarge_codec *c, bool *flag) { *flag = sarge_transfer(c, *flag, 1, 0, 1); }

void sarge_transfer_count(sarge_codec *c, int32_t *count, int32_t most) {
  *count = (int32_t)sarge_transfer(c, (uint64_t)*count, 4, 0, (uint64_t)most);
}

void sarge_transfer_calls(sarge_codec *c, int64_t *calls) {
  *calls = (int64_t)sarge_transfer(c, (uint64_t)*calls, 8, 0, UINT64_C(1) << 56);
}

void sarge_transfer_real(sarge_codec *c, double *x, double low, double high) {
  *x = sarge_from_bits(sarge_transfer(c, sarge_bits(*x), 8, 0, UINT64_MAX));
  sarge_codec_require(c, sarge_is_finite(*x) && *x >= low && *x <= high);
  *x = c->invalid ? low : *x;
}

/* Positive numbers are ordered as their bits are. */
void sarge_transfer_float(sarge_codec *c, float *x) {
  uint32_t bits = 0;
  memcpy(&bits, x, sizeof bits);
  bits = (uint32_t)sarge_transfer(c, bits, 4, (127U - 100) << 23, (127U + 100) << 23);
  memcpy(x, &bits, sizeof bits);
}

void sarge_transfer_share(sarge_codec *c, float *x) {
  uint32_t bits = 0;
  memcpy(&bits, x, sizeof bits);
  bits = (uint32_t)sarge_transfer(c, bits, 4, 0, 127U << 23);
  sarge_codec_require(c, bits == 0 || bits >= (127U - 10) << 23);
  memcpy(x, &bits, sizeof bits);
}

void sarge_transfer_signed(sarge_codec *c, double *x, double most) {
  sarge_transfer_real(c, x, -most, most);
}

void sarge_transfer_single(sarge_codec *c, float *x, double most) {
  double wide = (double)*x;
  sarge_transfer_signed(c, &wide, most);
  *x = (float)wide;
}

uint32_t sarge_transfer_set(sarge_codec *c, int32_t n, uint32_t set, uint32_t least) {
  return (uint32_t)sarge_transfer(c, set, c->set_bytes, least, sarge_all_of(n));
}
