#include "state/patterns_format.h"

#include <stdlib.h>

void sarge_transfer_powers(sarge_codec *c, sarge_sums *sums) {
  sarge_transfer_calls(c, &sums->count);
  sarge_transfer_calls(c, &sums->passing);
  double most = (double)sums->count;
  for (int32_t k = 0; k < 4; k++) {
    most *= (double)(UINT64_C(1) << SARGE_MOST_OCTAVES);
    sarge_transfer_real(c, &sums->power[k], k % 2 == 0 ? -most : 0, most);
  }
}

void sarge_transfer_maximum(sarge_codec *c, sarge_maximum *maximum) {
  sarge_transfer_real(c, &maximum->value, 0, SARGE_LARGEST_SUM);
  if (c->version >= 4) {
    sarge_transfer_flag(c, &maximum->is_held);
  }
  sarge_transfer_count(c, &maximum->count, SARGE_FIRST_STRETCH << SARGE_STRETCH_DOUBLINGS);
  sarge_transfer_count(c, &maximum->doublings, SARGE_STRETCH_DOUBLINGS);
  for (sarge_stretch *stretch = maximum->stretch; stretch < maximum->stretch + 2; stretch++) {
    sarge_transfer_real(c, &stretch->sum, 0, SARGE_LARGEST_SUM);
    for (int32_t rank = 0; rank < SARGE_LARGEST_KEPT; rank++) {
      sarge_transfer_real(c, &stretch->largest[rank], 0, SARGE_LARGEST_SUM);
    }
  }
}

sarge_pattern *sarge_pattern_at(sarge_codec *c, sarge_patterns *patterns, int32_t i,
                                sarge_pattern_key key) {
  sarge_pattern *pattern = patterns->pattern[i];
  sarge_codec_require(c, sarge_key_n(key) >= 2 && sarge_key_n(key) <= SARGE_MAX_PARTICLES &&
                             sarge_patterns_find(patterns, key) == NULL);
  if (pattern == NULL && !c->invalid) {
    (void)sarge_codec_has_memory(c, sarge_patterns_find_or_add(patterns, key, &pattern));
    sarge_codec_require(c, pattern != NULL && pattern->place == i);
  }
  return pattern;
}

void sarge_transfer_reference(sarge_codec *c, const sarge_patterns *patterns,
                              sarge_pattern **pattern) {
  const sarge_pattern *known = *pattern;
  int32_t place = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    place = patterns->pattern[i] == known ? i + 1 : place;
  }
  sarge_transfer_count(c, &place, patterns->count);
  *pattern = place > 0 ? patterns->pattern[place - 1] : NULL;
}

void sarge_transfer_old_steps(sarge_codec *c, int32_t n, sarge_old_steps **place) {
  const uint64_t range = UINT64_C(6) * SARGE_LEVELS_PER_OCTAVE;
  sarge_old_steps *steps = *place = *place != NULL ? *place : calloc(1, sizeof **place);
  if (!sarge_codec_has_memory(c, steps != NULL)) {
    return;
  }
  sarge_transfer_real(c, &steps->norm, 0x1p-100, 0x1p100);
  sarge_transfer_real(c, &steps->flat_factor, 0x1p-100, 0x1p100);
  for (int32_t i = 0; i < SARGE_STEP_FEATURES(n) * SARGE_STEP_BINS; i++) {
    uint16_t *level = &steps->level[i / SARGE_STEP_BINS][i % SARGE_STEP_BINS];
    *level =
        (uint16_t)sarge_transfer(c, *level, 2, SARGE_LEVEL_ONE - range, SARGE_LEVEL_ONE + range);
  }
}

static void transfer_account(sarge_codec *c, sarge_account *account) {
  sarge_tally *tally = &account->tally;
  int64_t *const counts[] = {&tally->rhythm.fed,           &tally->rhythm.adjacent,
                             &tally->rhythm.since,         &tally->rhythm.period,
                             &account->milestones.warm_up, &account->milestones.peak_adopted,
                             &account->milestones.restart, &account->milestones.last_gain};
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  sarge_codec_require(c, account->milestones.warm_up < INT32_MAX);
  sarge_transfer_count(c, &tally->doublings, 56);
  sarge_transfer_count(c, &tally->current, SARGE_TALLY_BLOCKS - 1);
  tally->calls = 0;
  for (sarge_sums *sums = tally->block; sums <= tally->block + tally->current; sums++) {
    sarge_transfer_count(c, &sums->unit, 2046);
    sarge_transfer_powers(c, sums);
    sarge_codec_require(c, sums->count > 0 || tally->current == 0);
    tally->calls += sums->count;
  }
  sarge_transfer_maximum(c, &account->maximum);
  if (c->version >= 4) {
    sarge_transfer_lateness(c, account);
  }
  if (c->version >= 5) {
    sarge_transfer_calls(c, &tally->failed);
  }
}

static void transfer_outliers(sarge_codec *c, int32_t n, sarge_outliers *outliers) {
  for (sarge_outlier *o = outliers->entry; o < outliers->entry + SARGE_OUTLIERS; o++) {
    sarge_transfer_real(c, &o->size, 0, SARGE_LARGEST_SUM);
    if (o->size > 0) {
      sarge_transfer_calls(c, &o->call);
      sarge_transfer_event(c, n, &o->event);
    }
  }
  sarge_find_least_outlier(outliers);
}

static void transfer_pattern(sarge_codec *c, sarge_pattern *pattern) {
  const int32_t n = sarge_key_n(pattern->key);
  bool has_learner = pattern->learner != NULL;
  bool has_steps = pattern->old_steps != NULL;
  sarge_transfer_flag(c, &pattern->ever_fed);
  sarge_transfer_flag(c, &pattern->last_fed);
  sarge_transfer_flag(c, &pattern->fed_in_batch);
  transfer_account(c, &pattern->account);
  if (!sarge_can_learn(pattern->key)) {
    return;
  }
  transfer_outliers(c, n, &pattern->outliers);
  sarge_transfer_flag(c, &has_learner);
  sarge_transfer_flag(c, &has_steps);
  sarge_codec_require(c, !has_steps || !sarge_key_hadrons(pattern->key));
  if (has_learner && !c->invalid) {
    sarge_transfer_learner(c, pattern);
  }
  if (has_steps && !c->invalid) {
    sarge_transfer_old_steps(c, n, &pattern->old_steps);
  }
}

void sarge_transfer_open_event(sarge_codec *c, const sarge_patterns *patterns,
                               sarge_open_event *last) {
  sarge_transfer_count(c, &last->parts, SARGE_MAX_PARTS);
  sarge_transfer_count(c, &last->probe, last->parts);
  sarge_transfer_flag(c, &last->by_flat_call);
  sarge_transfer_flag(c, &last->counts);
  sarge_transfer_flag(c, &last->fed);
  if (c->version >= 5) {
    sarge_transfer_flag(c, &last->failed);
  }
  sarge_transfer_real(c, &last->contribution, -SARGE_LARGEST_SUM, SARGE_LARGEST_SUM);
  for (sarge_open_part *part = last->part; part < last->part + last->parts; part++) {
    sarge_transfer_reference(c, patterns, &part->pattern);
    sarge_transfer_flag(c, &part->teaches);
    if (c->version >= 4) {
      sarge_transfer_share(c, &part->drawn_share);
    } else {
      part->drawn_share = last->probe == part - last->part + 1 ? 0.0F : 1.0F;
    }
    const bool learns = part->pattern != NULL && sarge_can_learn(part->pattern->key);
    sarge_codec_require(c, learns || !part->teaches);
    if (learns && part->teaches) {
      sarge_transfer_conditions(c, &part->conditions);
      sarge_transfer_event(c, sarge_key_n(part->pattern->key), &part->event);
    }
  }
  sarge_codec_require(c, !last->counts || (last->parts > 0 && last->part[0].pattern != NULL));
}

void sarge_transfer_patterns(sarge_codec *c, sarge_patterns *patterns) {
  int32_t count = patterns->count;
  sarge_transfer_flag(c, &patterns->started);
  sarge_transfer_flag(c, &patterns->frozen);
  sarge_transfer_count(c, &count, SARGE_MAX_PATTERNS + (c->version >= 4));
  for (int32_t i = 0; i < count && !c->invalid; i++) {
    sarge_pattern_key key =
        patterns->pattern[i] ? patterns->pattern[i]->key : (sarge_pattern_key){0};
    key.bits = sarge_transfer(c, key.bits, 8, 0, (UINT64_C(1) << SARGE_KEY_BITS) - 1);
    key.process = (int32_t)sarge_transfer(c, (uint32_t)key.process, 4, 0, UINT32_MAX);
    sarge_transfer_count(c, &key.part, INT32_MAX);
    sarge_pattern *pattern = sarge_pattern_at(c, patterns, i, key);
    if (pattern != NULL) {
      transfer_pattern(c, pattern);
    }
  }
  for (int32_t i = 0; i < patterns->count && patterns->pattern[i] != NULL; i++) {
    sarge_transfer_reference(c, patterns, &patterns->pattern[i]->whole);
  }
  sarge_transfer_reference(c, patterns, &patterns->latest);
  sarge_transfer_flag(c, &patterns->overflowed);
  if (c->version < 4) { /* their common sums, which now follow from those of each */
    sarge_account processes = {.early = 0};
    transfer_account(c, &processes);
    patterns->process_maximum = processes.maximum;
  } else {
    sarge_transfer_maximum(c, &patterns->process_maximum);
  }
  sarge_transfer_open_event(c, patterns, &patterns->last);
  if (c->version >= 4 && !c->invalid) {
    sarge_transfer_ledger(c, patterns);
    sarge_transfer_cells(c, patterns);
  }
}
