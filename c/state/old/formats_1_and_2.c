/* The patterns of formats 1 and 2. */
#include "state/old/readers.h"

#include "state/old/steps.h"

#include <stdlib.h>

/* Format 2: the parts of a tally, and the bytes of the watch for changes, which starts anew. */
#define OLD_PARTS 16
#define OLD_WATCH_BYTES 116
#define OLD_CONDITIONS_BYTES 32
#define OLD_MODELS 32

/* A step model's sample holds bins and no momenta, so no learner can use it. Returns its key. */
static uint64_t read_step_model(sarge_codec *c, sarge_unconverted **steps) {
  const uint64_t key =
      sarge_transfer(c, 0, 8, UINT64_C(2) << 29, ((SARGE_MAX_SELECTED + UINT64_C(1)) << 29) - 1);
  const int32_t n = sarge_colour_code_n((sarge_colour_code)(key >> 1));
  const int32_t record = 12 + SARGE_STEP_FEATURES(n) + 1;
  bool fitted = false;
  int32_t events = 0;
  sarge_transfer_flag(c, &fitted);
  sarge_skip(c, 16); /* the interval between fits, and its countdown */
  *steps = sarge_read_unconverted(c, n);
  sarge_transfer_count(c, &events, 450000 / record);
  sarge_skip(c, 4 + (size_t)events * (size_t)record);
  if (!fitted) {
    free(*steps);
    *steps = NULL;
  }
  return key | (uint64_t)n << SARGE_N_SHIFT;
}

static void read_block(sarge_codec *c, int32_t unit, sarge_sums *sums) {
  sums->unit = unit;
  sarge_transfer_powers(c, sums);
}

/* The calls before a change, and then the last stretch of the warm-up, go before those that count.
 */
static void read_early_account(sarge_codec *c, sarge_account *account) {
  sarge_tally *tally = &account->tally;
  sarge_sums part[OLD_PARTS + 2] = {{0}};
  int32_t unit = 0;
  int32_t last = 0;
  sarge_transfer_count(c, &unit, 2046);
  sarge_skip(c, 4); /* the length of the parts */
  sarge_transfer_count(c, &last, OLD_PARTS - 1);
  for (int32_t i = 0; i <= last; i++) {
    read_block(c, unit, &part[2 + i]);
  }
  read_block(c, unit, &part[1]);
  read_block(c, unit, &part[0]);
  int32_t blocks = 0;
  for (int32_t i = 0; i <= 2 + last; i++) {
    if (part[i].count > 0) {
      tally->current = blocks;
      tally->block[blocks++] = part[i];
      tally->calls += part[i].count;
    }
  }
  while (tally->calls >> tally->doublings > (int64_t)SARGE_FIRST_BLOCK * SARGE_TALLY_BLOCKS) {
    tally->doublings++;
  }
  const int64_t left_out = part[0].count + part[1].count;
  account->milestones =
      (sarge_milestones){.peak_adopted = left_out, .restart = left_out, .last_gain = left_out};
  sarge_transfer_real(c, &account->maximum.value, 0, SARGE_LARGEST_SUM);
  sarge_transfer_stretches(c, &account->maximum);
}

static void read_early_pattern(sarge_codec *c, sarge_pattern *pattern) {
  bool has_learner = false;
  bool has_steps = false;
  sarge_transfer_flag(c, &pattern->ever_fed);
  sarge_transfer_flag(c, &pattern->last_fed);
  read_early_account(c, &pattern->account);
  sarge_skip(c, OLD_WATCH_BYTES);
  sarge_transfer_flag(c, &has_learner);
  sarge_transfer_flag(c, &has_steps);
  sarge_codec_require(c, !has_learner || (sarge_can_learn(pattern->key) &&
                                          sarge_key_n(pattern->key) <= SARGE_MAX_TREE));
  if (has_learner && !c->invalid) {
    sarge_read_old_learner(c, 2, pattern);
  }
  if (has_steps && !c->invalid) {
    sarge_codec_require(c, read_step_model(c, &pattern->unconverted) == pattern->key.bits);
  }
  if (pattern->learner != NULL && pattern->learner->model->form != SARGE_UNTAUGHT) {
    free(pattern->unconverted); /* a fit had taken over from them */
    pattern->unconverted = NULL;
  }
}

static void read_last_call(sarge_codec *c, uint32_t version, sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  sarge_open_part *part = &last->part[0];
  bool taught = false;
  sarge_transfer_reference(c, patterns, &part->pattern);
  if (part->pattern == NULL) {
    return;
  }
  const sarge_pattern_key key = part->pattern->key;
  last->parts = 1;
  part->origin = SARGE_PLAIN_ORIGIN;
  if (version > 1) {
    sarge_transfer_flag(c, &last->by_flat_call);
    sarge_transfer_flag(c, &last->counts);
    sarge_transfer_flag(c, &taught);
  }
  sarge_skip(c, 1); /* whether it was in a step model's sample */
  sarge_transfer_flag(c, &last->fed);
  sarge_transfer_real(c, &last->contribution, -SARGE_LARGEST_SUM, SARGE_LARGEST_SUM);
  sarge_codec_require(c, !taught || sarge_can_learn(key));
  part->teaches = taught && sarge_key_n(key) <= SARGE_MAX_TREE;
  sarge_skip(c, taught ? OLD_CONDITIONS_BYTES : 0);
  if (part->teaches) {
    sarge_transfer_event(c, sarge_key_n(key), &part->event);
    sarge_complete_conditions(sarge_key_n(key), part);
  }
}

/* Format 1 holds only step models, each of which becomes a pattern. */
void sarge_read_patterns_1_and_2(sarge_codec *c, uint32_t version, sarge_patterns *patterns) {
  int32_t count = 0;
  sarge_transfer_flag(c, &patterns->started);
  sarge_transfer_flag(c, &patterns->frozen);
  sarge_transfer_count(c, &count, version == 1 ? OLD_MODELS : SARGE_MAX_PATTERNS);
  for (int32_t i = 0; i < count && !c->invalid; i++) {
    sarge_unconverted *steps = NULL;
    const uint64_t bits = version == 1
                              ? read_step_model(c, &steps)
                              : sarge_transfer(c, 0, 8, 0, (UINT64_C(1) << SARGE_PROCESS_BIT) - 1);
    sarge_pattern *pattern = sarge_pattern_at(c, patterns, i, (sarge_pattern_key){bits, 0, 0});
    if (pattern == NULL) {
      free(steps);
    } else if (version == 1) {
      pattern->unconverted = steps;
      pattern->ever_fed = true;
    } else {
      read_early_pattern(c, pattern);
    }
  }
  if (version > 1) {
    sarge_transfer_reference(c, patterns, &patterns->latest);
    sarge_transfer_flag(c, &patterns->overflowed);
  }
  read_last_call(c, version, patterns);
  patterns->latest = version > 1 ? patterns->latest : patterns->last.part[0].pattern;
}
