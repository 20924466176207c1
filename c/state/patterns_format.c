/* The layout of all that a generator has learnt. */
#include "state/layout.h"

sarge_pattern *sarge_pattern_at(sarge_codec *c, sarge_patterns *patterns, int32_t i,
                                sarge_pattern_key key) {
  sarge_pattern *pattern = patterns->pattern[i];
  const bool is_draw = sarge_key_is_draw(key);
  sarge_codec_require(c, sarge_key_n(key) >= (is_draw ? 1 : 2) &&
                             sarge_key_n(key) <=
                                 (is_draw ? SARGE_MAX_VARIABLES : SARGE_MAX_PARTICLES) &&
                             sarge_patterns_find(patterns, key) == NULL);
  if (pattern == NULL && !c->invalid) {
    (void)sarge_codec_has_memory(c, sarge_patterns_find_or_add(patterns, key, &pattern));
    sarge_codec_require(c, pattern != NULL && pattern->place == i);
  }
  return pattern;
}

sarge_pattern *sarge_transfer_key(sarge_codec *c, sarge_patterns *patterns, int32_t i) {
  sarge_pattern_key key = patterns->pattern[i] ? patterns->pattern[i]->key : (sarge_pattern_key){0};
  key.bits = sarge_transfer(c, key.bits, 8, 0, (UINT64_C(1) << SARGE_KEY_BITS) - 1);
  key.process = (int32_t)sarge_transfer(c, (uint32_t)key.process, 4, 0, UINT32_MAX);
  sarge_transfer_count(c, &key.part, INT32_MAX);
  return sarge_pattern_at(c, patterns, i, key);
}

/* Its bytes stay as its own release has written them. */
static void transfer_unconverted(sarge_codec *c, sarge_pattern *pattern) {
  int32_t size = pattern->unconverted != NULL ? pattern->unconverted->size : 0;
  sarge_transfer_count(c, &size, sarge_key_hadrons(pattern->key) ? 0 : INT32_MAX);
  if (c->in != NULL && size > 0) {
    sarge_skip(c, (size_t)size);
    (void)(c->invalid || sarge_codec_has_memory(c, (pattern->unconverted = sarge_copy_unconverted(
                                                        c->in + c->at - size, size)) != NULL));
  }
  for (int32_t i = 0; c->in == NULL && pattern->unconverted != NULL && i < size; i++) {
    (void)sarge_transfer(c, pattern->unconverted->bytes[i], 1, 0, UINT8_MAX);
  }
}

static void transfer_pattern(sarge_codec *c, sarge_pattern *pattern) {
  bool has_learnt = pattern->learner != NULL || pattern->variables != NULL;
  sarge_transfer_flag(c, &pattern->ever_fed);
  sarge_transfer_flag(c, &pattern->last_fed);
  sarge_transfer_flag(c, &pattern->fed_in_batch);
  sarge_transfer_flag(c, &pattern->has_parts);
  sarge_transfer_account(c, &pattern->account);
  if (sarge_can_learn(pattern->key) || sarge_can_learn_variables(pattern->key)) {
    sarge_transfer_flag(c, &has_learnt);
  }
  if (has_learnt && !c->invalid && sarge_codec_has_memory(c, sarge_pattern_equip(pattern))) {
    if (pattern->variables != NULL) {
      sarge_transfer_variables(c, pattern->variables);
    } else {
      sarge_transfer_learner(c, pattern->learner);
    }
  }
  if (sarge_can_learn(pattern->key)) {
    transfer_unconverted(c, pattern);
  }
}

void sarge_transfer_links(sarge_codec *c, sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->count && patterns->pattern[i] != NULL; i++) {
    sarge_transfer_reference(c, patterns, &patterns->pattern[i]->whole);
  }
  sarge_transfer_reference(c, patterns, &patterns->latest);
  sarge_transfer_flag(c, &patterns->overflowed);
}

void sarge_transfer_patterns(sarge_codec *c, sarge_patterns *patterns) {
  int32_t count = patterns->count;
  sarge_transfer_flag(c, &patterns->started);
  sarge_transfer_flag(c, &patterns->frozen);
  sarge_transfer_flag(c, &patterns->labels_follow_draws);
  patterns->serial = (uint32_t)sarge_transfer(c, patterns->serial, 4, 0, UINT32_MAX);
  sarge_transfer_count(c, &count, SARGE_MAX_PATTERNS + 1);
  for (int32_t i = 0; i < count && !c->invalid; i++) {
    sarge_pattern *pattern = sarge_transfer_key(c, patterns, i);
    if (pattern != NULL) {
      transfer_pattern(c, pattern);
    }
  }
  sarge_transfer_links(c, patterns);
  sarge_transfer_reference(c, patterns, &patterns->last_answered);
  sarge_transfer_maximum(c, &patterns->process_maximum);
  sarge_transfer_open_event(c, patterns, &patterns->last);
  if (!c->invalid) {
    sarge_transfer_ledger(c, patterns);
    sarge_transfer_cells(c, patterns);
  }
}
