/* The layout of what counts the calls: the order of the processes, and the events that may still
 * get feedback. */
#include "state/patterns_format.h"

#include "results/booking.h"

void sarge_transfer_lateness(sarge_codec *c, sarge_account *account) {
  sarge_lateness *l = &account->lateness;
  int64_t *const counts[] = {&account->early, &account->strays, &account->stint.length,
                             &l->fed,         &l->zeroed,       &l->gaps,
                             &l->skipped,     &l->taught_zeros, &l->misjudged};
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  sarge_transfer_flag(c, &l->in_gap);
  sarge_transfer_count(c, &account->stint.successor, SARGE_MAX_PATTERNS + 1);
}

static void transfer_order(sarge_codec *c, int32_t patterns, sarge_call_order *order) {
  sarge_transfer_count(c, &order->current, patterns);
  sarge_transfer_calls(c, &order->length);
  sarge_transfer_calls(c, &order->stints);
  sarge_transfer_calls(c, &order->divisor);
  sarge_transfer_flag(c, &order->varied_order);
  sarge_transfer_flag(c, &order->varied_length);
}

static void transfer_record(sarge_codec *c, const sarge_patterns *patterns, sarge_entry *entry) {
  bool has_record = entry->record != NULL;
  sarge_transfer_flag(c, &has_record);
  if (has_record && c->in == NULL) {
    sarge_transfer_open_event(c, patterns, entry->record);
  } else if (has_record) {
    sarge_open_event event = {.parts = 0};
    sarge_transfer_open_event(c, patterns, &event);
    sarge_codec_require(c, event.parts > 0 &&
                               event.part[0].pattern == patterns->pattern[entry->pattern]);
    entry->record = sarge_record_of(&event);
    (void)sarge_codec_has_memory(c, entry->record != NULL);
  }
}

static void transfer_entry(sarge_codec *c, const sarge_patterns *patterns, sarge_entry *entry) {
  bool *const flags[] = {&entry->in_batch, &entry->starts_batch, &entry->early,
                         &entry->taught_as_zero};
  sarge_transfer_word(c, &entry->fingerprint);
  sarge_transfer_share(c, &entry->drawn_share);
  entry->pattern = (uint16_t)sarge_transfer(c, entry->pattern, 2, 0, (uint64_t)patterns->count - 1);
  entry->state = (uint8_t)sarge_transfer(c, entry->state, 1, 0, SARGE_ENTRY_STATES - 1);
  if (entry->state == SARGE_ZEROED) {
    sarge_transfer_calls(c, &entry->call);
  }
  for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
    sarge_transfer_flag(c, flags[i]);
  }
  transfer_record(c, patterns, entry);
}

/* Those that may get feedback: with late feedback all within its reach, and else those since the
 * last event that had some. */
static int32_t entries_to_keep(const sarge_patterns *patterns) {
  const sarge_ledger *ledger = &patterns->ledger;
  int64_t first = ledger->late ? ledger->overtaken - 2 * ledger->longest_wait : ledger->end;
  first =
      patterns->last.entry > 0 && patterns->last.entry <= first ? patterns->last.entry - 1 : first;
  while (!ledger->late && !patterns->last.fed && first > ledger->oldest &&
         sarge_entry_at(ledger, first - 1)->state != SARGE_SETTLED) {
    first--;
  }
  return (int32_t)(ledger->end - (first > ledger->oldest ? first : ledger->oldest));
}

/* The number of an entry stands as its distance from the end. */
static void transfer_entry_number(sarge_codec *c, int64_t end, int32_t count, int64_t *number) {
  int32_t distance = end - *number < count ? (int32_t)(end - *number) : count;
  sarge_transfer_count(c, &distance, count);
  *number = c->in != NULL ? end - distance : *number;
}

void sarge_transfer_ledger(sarge_codec *c, sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  int64_t *const counts[] = {&ledger->longest_wait, &ledger->strangers, &ledger->unanswered,
                             &ledger->repeats};
  int32_t count = entries_to_keep(patterns);
  transfer_order(c, patterns->count, &patterns->order);
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  sarge_transfer_flag(c, &ledger->late);
  sarge_transfer_flag(c, &ledger->selective);
  sarge_transfer_flag(c, &ledger->cleared);
  sarge_transfer_count(c, &count, patterns->count > 0 ? SARGE_LARGEST_LEDGER : 0);
  while (c->in != NULL && !c->invalid && ledger->end < count &&
         sarge_codec_has_memory(c, ledger->end < ledger->capacity || sarge_ledger_grow(ledger))) {
    *sarge_entry_at(ledger, ledger->end++) = (sarge_entry){.record = NULL};
  }
  for (int64_t number = ledger->end - count; number < ledger->end && !c->invalid; number++) {
    transfer_entry(c, patterns, sarge_entry_at(ledger, number));
  }
  transfer_entry_number(c, ledger->end, count, &ledger->overtaken);
  transfer_entry_number(c, ledger->end, count, &patterns->last.entry);
  for (int32_t i = 0; i < patterns->count; i++) {
    transfer_entry_number(c, ledger->end, count, &patterns->pattern[i]->taught_to);
  }
}
