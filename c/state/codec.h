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
  uint32_t version; /* of the format; only the latest is written */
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
/* Passes over fields of an earlier format. */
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

/* Makes the pattern's learner if it reads one, and leaves it there even if it turns out bad. */
void sarge_transfer_learner(sarge_codec *c, sarge_pattern *pattern);
void sarge_transfer_questions(sarge_codec *c, int32_t n, sarge_questions *questions);
void sarge_transfer_search(sarge_codec *c, int32_t n, sarge_questions *questions);
void sarge_transfer_probe(sarge_codec *c, sarge_probe *probe);
void sarge_transfer_conditions(sarge_codec *c, sarge_conditions *conditions);
void sarge_transfer_event(sarge_codec *c, int32_t n, sarge_past_event *event);

#endif
