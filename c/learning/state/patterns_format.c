#include "learning/state/patterns_format.h"

#include <float.h>

static void transfer_sums(sarge_codec *c, sarge_sums *sums) {
  sarge_transfer_calls(c, &sums->count);
  sarge_transfer_calls(c, &sums->passing);
  double most = (double)sums->count;
  for (int32_t k = 0; k < 4; k++) {
    most *= (double)(UINT64_C(4) << SARGE_MOST_OCTAVES);
    sarge_transfer_real(c, &sums->power[k], k % 2 == 0 ? -most : 0, most);
  }
}

static void transfer_tally(sarge_codec *c, sarge_tally *tally) {
  sarge_transfer_count(c, &tally->unit, 2046);
  sarge_transfer_count(c, &tally->doublings, 48);
  sarge_transfer_count(c, &tally->current, SARGE_TALLY_PARTS - 1);
  for (int32_t i = 0; i <= tally->current; i++) {
    transfer_sums(c, &tally->part[i]);
  }
  transfer_sums(c, &tally->warm_up);
  transfer_sums(c, &tally->former);
}

static void transfer_maximum(sarge_codec *c, sarge_maximum *maximum) {
  sarge_transfer_real(c, &maximum->value, 0, SARGE_LARGEST_SUM);
  sarge_transfer_count(c, &maximum->count, SARGE_FIRST_STRETCH << SARGE_STRETCH_DOUBLINGS);
  sarge_transfer_count(c, &maximum->doublings, SARGE_STRETCH_DOUBLINGS);
  for (sarge_stretch *stretch = maximum->stretch; stretch < maximum->stretch + 2; stretch++) {
    sarge_transfer_real(c, &stretch->sum, 0, SARGE_LARGEST_SUM);
    for (int32_t rank = 0; rank < SARGE_LARGEST_KEPT; rank++) {
      sarge_transfer_real(c, &stretch->largest[rank], 0, SARGE_LARGEST_SUM);
    }
  }
}

static void transfer_conditions(sarge_codec *c, sarge_conditions *conditions) {
  sarge_transfer_real(c, &conditions->et, 0, DBL_MAX);
  sarge_transfer_real(c, &conditions->mass_sum, 0, DBL_MAX);
  sarge_transfer_real(c, &conditions->cut, 0, DBL_MAX);
  sarge_transfer_count(c, &conditions->axis, 3);
  sarge_transfer_count(c, &conditions->peaks, SARGE_MAX_PEAKS);
}

static void transfer_watch(sarge_codec *c, sarge_watch *watch) {
  transfer_conditions(c, &watch->usual);
  sarge_transfer_count(c, &watch->steady, SARGE_STEADY_CALLS);
  sarge_transfer_count(c, &watch->differing, SARGE_STEADY_CALLS);
  sarge_transfer_count(c, &watch->block.count, SARGE_LONGEST_BLOCK);
  sarge_transfer_count(c, &watch->block.passing, SARGE_LONGEST_BLOCK);
  sarge_transfer_real(c, &watch->block.unit, watch->block.passing > 0 ? 0x1p-900 : 0, 0x1p900);
  sarge_transfer_real(c, &watch->block.sum, 0, 0x1p80);
  sarge_transfer_real(c, &watch->block.squares, 0, 0x1p140);
  sarge_transfer_real(c, &watch->block.largest[0], 0, 0x1p60);
  sarge_transfer_real(c, &watch->block.largest[1], 0, 0x1p60);
  sarge_transfer_real(c, &watch->mean, 0, 0x1p1000);
  sarge_transfer_real(c, &watch->variance, 0, 0x1p100);
  sarge_transfer_count(c, &watch->blocks, SARGE_SETTLING_BLOCKS);
  sarge_transfer_count(c, &watch->noisy, 100);
  sarge_transfer_count(c, &watch->shifted, 100);
}

static sarge_pattern_key key_of_steps(sarge_step_model_key key) {
  return key | (uint64_t)sarge_colour_code_n((sarge_colour_code)(key >> 1)) << SARGE_N_SHIFT;
}

/* The pattern in place i, which reading first makes. NULL if the file is bad. */
static sarge_pattern *pattern_at(sarge_codec *c, sarge_patterns *patterns, int32_t i,
                                 sarge_pattern_key key) {
  sarge_pattern *pattern = patterns->pattern[i];
  sarge_codec_require(c, sarge_key_n(key) >= 2 && sarge_key_n(key) <= SARGE_MAX_PARTICLES &&
                             sarge_patterns_find(patterns, key) == NULL);
  if (pattern == NULL && !c->invalid) {
    (void)sarge_codec_has_memory(c, sarge_patterns_find_or_add(patterns, key, &pattern));
  }
  return pattern;
}

static void transfer_pattern(sarge_codec *c, sarge_pattern *pattern, int32_t *models) {
  bool has_learner = pattern->learner != NULL;
  bool has_steps = pattern->steps != NULL;
  sarge_transfer_flag(c, &pattern->ever_fed);
  sarge_transfer_flag(c, &pattern->last_fed);
  transfer_tally(c, &pattern->tally);
  transfer_maximum(c, &pattern->maximum);
  transfer_watch(c, &pattern->watch);
  sarge_transfer_flag(c, &has_learner);
  sarge_transfer_flag(c, &has_steps);
  *models += has_learner || has_steps;
  sarge_codec_require(c, *models <= SARGE_MAX_MODELS &&
                             (!has_learner || sarge_learns_trees(pattern->key)));
  if (has_learner && !c->invalid) {
    sarge_transfer_learner(c, pattern->key, &pattern->learner);
  }
  if (has_steps && !c->invalid) {
    sarge_transfer_steps(c, &pattern->steps);
    sarge_codec_require(c, c->invalid || key_of_steps(pattern->steps->key) == pattern->key);
  }
}

/* As its place from 1, or 0 for NULL. */
static void transfer_reference(sarge_codec *c, const sarge_patterns *patterns,
                               sarge_pattern **pattern) {
  int32_t place = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    place = patterns->pattern[i] == *pattern ? i + 1 : place;
  }
  sarge_transfer_count(c, &place, patterns->count);
  *pattern = place > 0 ? patterns->pattern[place - 1] : NULL;
}

static bool has_step_record(const sarge_pattern *pattern) {
  return pattern->steps != NULL && pattern->steps->size > 0;
}

static void transfer_open_event(sarge_codec *c, sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  transfer_reference(c, patterns, &last->pattern);
  if (last->pattern == NULL) {
    return;
  }
  const sarge_pattern_key key = last->pattern->key;
  sarge_transfer_flag(c, &last->by_flat_call);
  sarge_transfer_flag(c, &last->counts);
  sarge_transfer_flag(c, &last->teaches);
  sarge_transfer_flag(c, &last->recorded);
  sarge_transfer_flag(c, &last->fed);
  sarge_transfer_real(c, &last->event.contribution, -SARGE_LARGEST_SUM, SARGE_LARGEST_SUM);
  sarge_codec_require(c, !last->recorded || has_step_record(last->pattern));
  if (last->teaches) {
    sarge_codec_require(c, sarge_learns_trees(key) || sarge_learns_steps(key));
    transfer_conditions(c, &last->conditions);
  }
  if (last->teaches && sarge_learns_trees(key)) {
    sarge_transfer_event(c, sarge_key_n(key), &last->event);
  }
}

void sarge_transfer_patterns(sarge_codec *c, sarge_patterns *patterns) {
  int32_t count = patterns->count;
  int32_t models = 0;
  sarge_transfer_flag(c, &patterns->started);
  sarge_transfer_flag(c, &patterns->frozen);
  sarge_transfer_count(c, &count, SARGE_MAX_PATTERNS);
  for (int32_t i = 0; i < count && !c->invalid; i++) {
    const sarge_pattern_key key =
        sarge_transfer(c, patterns->pattern[i] ? patterns->pattern[i]->key : 0, 8, 0,
                       (UINT64_C(1) << SARGE_KEY_BITS) - 1);
    sarge_pattern *pattern = pattern_at(c, patterns, i, key);
    if (pattern != NULL) {
      transfer_pattern(c, pattern, &models);
    }
  }
  transfer_reference(c, patterns, &patterns->latest);
  sarge_transfer_flag(c, &patterns->overflowed);
  transfer_open_event(c, patterns);
}

void sarge_read_patterns_of_format_1(sarge_codec *c, sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  int32_t count = 0;
  sarge_transfer_flag(c, &patterns->started);
  sarge_transfer_flag(c, &patterns->frozen);
  sarge_transfer_count(c, &count, SARGE_MAX_MODELS);
  for (int32_t i = 0; i < count && !c->invalid; i++) {
    sarge_step_model *steps = NULL;
    sarge_transfer_steps(c, &steps);
    sarge_pattern *pattern =
        c->invalid ? NULL : pattern_at(c, patterns, i, key_of_steps(steps->key));
    if (pattern == NULL) {
      sarge_step_model_destroy(steps);
    } else {
      pattern->steps = steps;
      pattern->ever_fed = true;
    }
  }
  transfer_reference(c, patterns, &last->pattern);
  if (last->pattern != NULL) {
    patterns->latest = last->pattern;
    sarge_transfer_flag(c, &last->recorded);
    sarge_transfer_flag(c, &last->fed);
    sarge_transfer_real(c, &last->event.contribution, -SARGE_LARGEST_SUM, SARGE_LARGEST_SUM);
    sarge_codec_require(c, !last->recorded || has_step_record(last->pattern));
    last->counts = last->teaches = sarge_learns_steps(last->pattern->key);
  }
}
