/* One description of a layout serves both directions: each field passes through a transfer. Reading
 * checks its range. A bad value comes back as the lowest, so that whatever follows stays in bounds.
 */
#ifndef SARGE_CODEC_H
#define SARGE_CODEC_H

#include "results/patterns.h"

typedef struct {
  uint8_t *out;      /* for writing; with `in` NULL too, only the size is counted */
  const uint8_t *in; /* for reading */
  size_t at, size;
  size_t set_bytes; /* that a set of particles takes */
  bool invalid, no_memory;
} sarge_codec;

/* A little-endian number of `width` bytes. */
uint64_t sarge_transfer(sarge_codec *c, uint64_t value, size_t width, uint64_t low, uint64_t high);

void sarge_transfer_word(sarge_codec *c, uint64_t *word);
void sarge_transfer_flag(sarge_codec *c, bool *flag);
void sarge_transfer_count(sarge_codec *c, int32_t *count, int32_t most);
void sarge_transfer_calls(sarge_codec *c, int64_t *calls);
void sarge_transfer_real(sarge_codec *c, double *x, double low, double high);
/* From 0 to 1. */
void sarge_transfer_share(sarge_codec *c, float *x);
/* Between -most and most. */
void sarge_transfer_signed(sarge_codec *c, double *x, double most);
/* The same for a float, which stands in the file as a double. */
void sarge_transfer_single(sarge_codec *c, float *x, double most);
/* A set of n particles, from `least` on. */
uint32_t sarge_transfer_set(sarge_codec *c, int32_t n, uint32_t set, uint32_t least);
/* For reading only. */
void sarge_skip(sarge_codec *c, size_t bytes);
/* Between 2^-100 and 2^100. */
void sarge_transfer_float(sarge_codec *c, float *x);

static inline void sarge_codec_require(sarge_codec *c, bool holds) {
  c->invalid = c->invalid || (c->in != NULL && !holds);
}

/* Returns `enough`. */
static inline bool sarge_codec_has_memory(sarge_codec *c, bool enough) {
  c->no_memory = c->no_memory || !enough;
  c->invalid = c->invalid || !enough;
  return enough;
}

#endif
