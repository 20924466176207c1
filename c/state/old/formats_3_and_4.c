/* The patterns of formats 3 and 4, and the ledger of format 4. */
#include "state/old/readers.h"

enum { OLD_OUTLIERS = 8 };

static void read_maximum(sarge_codec *c, uint32_t version, sarge_maximum *maximum) {
  sarge_transfer_real(c, &maximum->value, 0, SARGE_LARGEST_SUM);
  maximum->is_held = version == 4 && sarge_read_flag(c);
  sarge_transfer_stretches(c, maximum);
}

/* A freeze before the first late feedback left `early` below zero. */
static void read_account(sarge_codec *c, uint32_t version, sarge_account *account) {
  sarge_transfer_blocks(c, account);
  read_maximum(c, version, &account->maximum);
  if (version == 4) {
    const uint64_t early = sarge_transfer(c, 0, 8, 0, UINT64_MAX);
    account->early = early >> 56 == 0 ? (int64_t)early : 0;
    sarge_transfer_calls(c, &account->strays);
    sarge_transfer_calls(c, &account->last_run.length);
    sarge_skip(c, 6 * 8 + 1); /* how late feedback had come */
    sarge_transfer_count(c, &account->last_run.successor, SARGE_MAX_PATTERNS + 1);
  }
  account->bookings = account->tally.calls;
}

static void read_pattern(sarge_codec *c, uint32_t version, sarge_pattern *pattern) {
  const int32_t n = sarge_key_n(pattern->key);
  sarge_large_call outlier[OLD_OUTLIERS] = {{0}};
  sarge_transfer_flag(c, &pattern->ever_fed);
  sarge_transfer_flag(c, &pattern->last_fed);
  sarge_transfer_flag(c, &pattern->fed_in_batch);
  read_account(c, version, &pattern->account);
  if (!sarge_can_learn(pattern->key)) {
    return;
  }
  for (sarge_large_call *o = outlier; o < outlier + OLD_OUTLIERS; o++) {
    sarge_transfer_real(c, &o->size, 0, SARGE_LARGEST_SUM);
    if (o->size > 0) {
      sarge_transfer_calls(c, &o->number);
      sarge_transfer_event(c, n, &o->event);
    }
  }
  const bool has_learner = sarge_read_flag(c);
  const bool has_steps = sarge_read_flag(c);
  sarge_codec_require(c, !has_steps || !sarge_key_hadrons(pattern->key));
  if (has_learner && !c->invalid) {
    sarge_read_old_learner(c, version, pattern);
  }
  for (const sarge_large_call *o = outlier; o < outlier + OLD_OUTLIERS && pattern->learner != NULL;
       o++) {
    if (sarge_normal_size(o->event.contribution) > 0) {
      sarge_add_suspect(&pattern->learner->search.suspects, SARGE_LARGE_CALL)->of.call = *o;
    }
  }
  if (has_steps && !c->invalid) {
    pattern->unconverted = sarge_read_unconverted(c, n);
  }
}

/* A probe that is still out has no number, so its answer is passed over. */
static void read_open_event(sarge_codec *c, uint32_t version, const sarge_patterns *patterns,
                            sarge_open_event *event) {
  sarge_transfer_feedback(c, event);
  for (sarge_open_part *part = event->part; part < event->part + event->parts; part++) {
    sarge_transfer_reference(c, patterns, &part->pattern);
    sarge_transfer_flag(c, &part->teaches);
    part->origin.drawn_share = event->probe == part - event->part + 1 ? 0.0F : 1.0F;
    if (version == 4) {
      sarge_transfer_share(c, &part->origin.drawn_share);
    }
    const bool learns = part->pattern != NULL && sarge_can_learn(part->pattern->key);
    sarge_codec_require(c, learns || !part->teaches);
    if (learns && part->teaches) {
      sarge_read_old_conditions(c, version, &part->conditions);
      sarge_transfer_event(c, sarge_key_n(part->pattern->key), &part->event);
      sarge_complete_conditions(sarge_key_n(part->pattern->key), part);
    }
  }
  sarge_codec_require(c, !event->counts || (event->parts > 0 && event->part[0].pattern != NULL));
}

/* One that was skipped, in a batch without feedback, waits. */
static void read_entry(sarge_codec *c, const sarge_patterns *patterns, sarge_entry *entry) {
  static const uint8_t state[] = {SARGE_WAITING, SARGE_ZEROED, SARGE_WAITING, SARGE_SETTLED};
  sarge_transfer_word(c, &entry->fingerprint);
  sarge_transfer_share(c, &entry->origin.drawn_share);
  entry->pattern = (uint16_t)sarge_transfer(c, 0, 2, 0, (uint64_t)patterns->count - 1);
  entry->state = state[sarge_transfer(c, 0, 1, 0, sizeof state - 1)];
  if (entry->state == SARGE_ZEROED) {
    sarge_transfer_calls(c, &entry->call);
  }
  const bool in_batch = sarge_read_flag(c);
  entry->joins_batch = !sarge_read_flag(c) && in_batch;
  entry->early = sarge_read_flag(c);
  sarge_skip(c, 1); /* whether it had been taught as a zero */
  if (sarge_read_flag(c)) {
    sarge_open_event event = {.parts = 0};
    read_open_event(c, 4, patterns, &event);
    sarge_keep_read_record(c, patterns, &event, entry);
  }
}

static void read_ledger(sarge_codec *c, sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  int64_t *const counts[] = {&ledger->longest_wait, &ledger->unmatched, &ledger->unanswered,
                             &ledger->repeats};
  sarge_transfer_order(c, patterns->count, &patterns->order);
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  ledger->unmatched = ledger->unanswered > 0 ? ledger->unmatched : 0; /* they had done no harm */
  sarge_transfer_flag(c, &ledger->late);
  sarge_skip(c, 1); /* whether batches were fed back in part */
  sarge_transfer_flag(c, &ledger->cleared);
  const int32_t count = sarge_transfer_entry_count(c, patterns);
  for (int64_t number = 0; number < count && !c->invalid; number++) {
    read_entry(c, patterns, sarge_entry_at(ledger, number));
  }
  sarge_transfer_entry_number(c, ledger->end, count, &ledger->counted_to);
  sarge_transfer_entry_number(c, ledger->end, count, &patterns->last.entry);
  sarge_skip(c, 4 * (size_t)patterns->count); /* how far each had been taught its zeros */
  ledger->taught_to = ledger->counted_to;
}

/* Format 4 took other parts, and some kinds of late feedback, for noise. So the test is made again.
 */
static void doubt_noise(const sarge_patterns *patterns, sarge_learner *learner) {
  if (!patterns->frozen && learner != NULL && learner->search.progress.test.kind == SARGE_NOISY) {
    sarge_restart_search(&learner->search, learner->model->n, false);
  }
}

void sarge_read_patterns_3_and_4(sarge_codec *c, uint32_t version, sarge_patterns *patterns) {
  sarge_transfer_flag(c, &patterns->started);
  sarge_transfer_flag(c, &patterns->frozen);
  const int32_t count = sarge_read_count(c, SARGE_MAX_PATTERNS + (version == 4));
  for (int32_t i = 0; i < count && !c->invalid; i++) {
    sarge_pattern *pattern = sarge_transfer_key(c, patterns, i);
    sarge_codec_require(c, pattern == NULL || !sarge_key_is_draw(pattern->key));
    if (pattern != NULL) {
      read_pattern(c, version, pattern);
      doubt_noise(patterns, pattern->learner);
    }
  }
  sarge_transfer_links(c, patterns);
  if (version == 3) { /* the processes' common sums, which follow from those of each */
    sarge_transfer_blocks(c, &(sarge_account){.early = 0});
  }
  read_maximum(c, version, &patterns->process_maximum);
  read_open_event(c, version, patterns, &patterns->last);
  if (version == 4 && !c->invalid) {
    read_ledger(c, patterns);
    sarge_transfer_cell_sums(c, patterns);
  }
}
