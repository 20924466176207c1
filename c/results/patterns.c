#include "results/patterns.h"

#include <stdlib.h>

void sarge_patterns_clear(sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern_destroy(patterns->pattern[i]);
  }
  sarge_ledger_clear(&patterns->ledger);
  sarge_free_cells(&patterns->cells);
  sarge_free_batch(patterns->batch);
  *patterns = (sarge_patterns){.revision = patterns->revision + 1};
}

sarge_pattern *sarge_patterns_find(const sarge_patterns *patterns, sarge_pattern_key key) {
  for (int32_t i = 0; i < patterns->count; i++) {
    if (sarge_same_key(patterns->pattern[i]->key, key)) {
      return patterns->pattern[i];
    }
  }
  return NULL;
}

bool sarge_patterns_find_or_add(sarge_patterns *patterns, sarge_pattern_key key,
                                sarge_pattern **pattern) {
  *pattern = sarge_patterns_find(patterns, key);
  if (*pattern == NULL && patterns->count >= SARGE_MAX_PATTERNS) {
    if (!sarge_key_has_process(key) || key.part > 0) {
      return true;
    }
    key = SARGE_POOL_KEY;
    *pattern = patterns->pattern[SARGE_MAX_PATTERNS];
  }
  if (*pattern != NULL) {
    return true;
  }
  *pattern = patterns->pattern[patterns->count] = sarge_pattern_create(key);
  if (*pattern != NULL) {
    (*pattern)->place = patterns->count++;
    (*pattern)->account.milestones.warm_up = patterns->frozen ? 0 : sarge_warm_up_of(key, false);
  }
  return *pattern != NULL;
}
