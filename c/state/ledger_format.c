/* The layout of what counts the calls: the order of the processes, and the events that may still
 * get feedback. */
#include "state/layout.h"

#include "results/booking.h"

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

void sarge_transfer_feedback(sarge_codec *c, sarge_open_event *event) {
  sarge_transfer_count(c, &event->parts, SARGE_MAX_PARTS);
  sarge_transfer_count(c, &event->probe, event->parts);
  sarge_transfer_flag(c, &event->by_flat_call);
  sarge_transfer_flag(c, &event->counts);
  sarge_transfer_flag(c, &event->fed);
  sarge_transfer_signed(c, &event->contribution, SARGE_LARGEST_SUM);
}

void sarge_transfer_open_event(sarge_codec *c, const sarge_patterns *patterns,
                               sarge_open_event *event) {
  SARGE_ASSERT(event != NULL);
  sarge_transfer_feedback(c, event);
  sarge_transfer_flag(c, &event->failed);
  sarge_transfer_count(c, &event->drawn_parts, event->parts);
  sarge_transfer_flag(c, &event->is_sealed);
  sarge_transfer_membership(c, &event->replay.past);
  sarge_transfer_reference(c, patterns, &event->replay.asker);
  sarge_transfer_real(c, &event->replay.factor, 0, 0x1p200);
  for (sarge_open_part *part = event->part; part < event->part + event->parts; part++) {
    sarge_transfer_reference(c, patterns, &part->pattern);
    sarge_transfer_flag(c, &part->teaches);
    sarge_transfer_origin(c, &part->origin);
    const bool learns = part->pattern != NULL && sarge_can_learn(part->pattern->key);
    const bool has_numbers = part->pattern != NULL && sarge_can_learn_variables(part->pattern->key);
    sarge_codec_require(c, learns || has_numbers || !part->teaches);
    if (has_numbers && part->teaches) {
      sarge_transfer_numbers(c, sarge_key_n(part->pattern->key), &part->numbers);
    }
    if (learns && part->teaches) {
      sarge_transfer_conditions(c, sarge_key_n(part->pattern->key), &part->conditions);
      sarge_codec_require(c, part->conditions.et > 0);
      sarge_transfer_event(c, sarge_key_n(part->pattern->key), &part->event);
    }
  }
  sarge_codec_require(c, !event->counts || (event->parts > 0 && event->part[0].pattern != NULL));
}

void sarge_transfer_order(sarge_codec *c, int32_t patterns, sarge_call_order *order) {
  sarge_transfer_count(c, &order->current, patterns);
  sarge_transfer_calls(c, &order->length);
  sarge_transfer_calls(c, &order->runs);
  sarge_transfer_calls(c, &order->divisor);
  sarge_transfer_flag(c, &order->varied_order);
  sarge_transfer_flag(c, &order->varied_length);
}

void sarge_keep_read_record(sarge_codec *c, const sarge_patterns *patterns,
                            const sarge_open_event *event, sarge_entry *entry) {
  sarge_codec_require(c, event->parts > 0 &&
                             event->part[0].pattern == patterns->pattern[entry->pattern]);
  entry->record = sarge_record_of(event);
  (void)sarge_codec_has_memory(c, entry->record != NULL);
}

static void transfer_entry(sarge_codec *c, const sarge_patterns *patterns, sarge_entry *entry) {
  sarge_transfer_word(c, &entry->fingerprint);
  sarge_transfer_origin(c, &entry->origin);
  entry->pattern = (uint16_t)sarge_transfer(c, entry->pattern, 2, 0, (uint64_t)patterns->count - 1);
  entry->state = (uint8_t)sarge_transfer(c, entry->state, 1, 0, SARGE_ENTRY_STATES - 1);
  if (entry->state == SARGE_ZEROED) {
    sarge_transfer_calls(c, &entry->call);
  }
  entry->joins_batch = sarge_transfer(c, entry->joins_batch, 1, 0, 1);
  entry->early = sarge_transfer(c, entry->early, 1, 0, 1);
  const bool has_record = sarge_transfer(c, entry->record != NULL, 1, 0, 1);
  if (has_record && c->in == NULL) {
    sarge_transfer_open_event(c, patterns, entry->record);
  } else if (has_record) {
    sarge_open_event event = {.parts = 0};
    sarge_transfer_open_event(c, patterns, &event);
    sarge_keep_read_record(c, patterns, &event, entry);
  }
}

/* Those that may get feedback: with late feedback all within its reach, and else those since the
 * last event that had some. */
static int32_t entries_to_keep(const sarge_patterns *patterns) {
  const sarge_ledger *ledger = &patterns->ledger;
  int64_t first = ledger->late ? ledger->counted_to - 2 * ledger->longest_wait : ledger->end;
  first =
      patterns->last.entry > 0 && patterns->last.entry <= first ? patterns->last.entry - 1 : first;
  while (!ledger->late && !patterns->last.fed && first > ledger->oldest &&
         sarge_entry_at(ledger, first - 1)->state != SARGE_SETTLED) {
    first--;
  }
  return (int32_t)(ledger->end - (first > ledger->oldest ? first : ledger->oldest));
}

void sarge_transfer_entry_number(sarge_codec *c, int64_t end, int32_t count, int64_t *number) {
  int32_t distance = end - *number < count ? (int32_t)(end - *number) : count;
  sarge_transfer_count(c, &distance, count);
  *number = c->in != NULL ? end - distance : *number;
}

int32_t sarge_transfer_entry_count(sarge_codec *c, sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  int32_t count = entries_to_keep(patterns);
  sarge_transfer_count(c, &count, patterns->count > 0 ? SARGE_LARGEST_LEDGER : 0);
  while (c->in != NULL && !c->invalid && ledger->end < count &&
         sarge_codec_has_memory(c, ledger->end < ledger->capacity || sarge_ledger_grow(ledger))) {
    *sarge_entry_at(ledger, ledger->end++) = (sarge_entry){.record = NULL};
  }
  return c->invalid ? 0 : count;
}

static void transfer_unrecorded(sarge_codec *c, int32_t patterns, sarge_unrecorded *unrecorded) {
  sarge_transfer_calls(c, &unrecorded->count);
  sarge_transfer_calls(c, &unrecorded->answered);
  sarge_transfer_count(c, &unrecorded->pattern, patterns);
  sarge_transfer_flag(c, &unrecorded->is_counted);
  sarge_transfer_calls(c, &unrecorded->first_call);
}

void sarge_transfer_ledger(sarge_codec *c, sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  int64_t *const counts[] = {&ledger->longest_wait, &ledger->longest_amendment, &ledger->unanswered,
                             &ledger->unmatched, &ledger->repeats};
  sarge_transfer_order(c, patterns->count, &patterns->order);
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  sarge_transfer_flag(c, &ledger->late);
  sarge_transfer_flag(c, &ledger->cleared);
  transfer_unrecorded(c, patterns->count, &ledger->unrecorded);
  const int32_t count = sarge_transfer_entry_count(c, patterns);
  for (int64_t number = ledger->end - count; number < ledger->end && !c->invalid; number++) {
    transfer_entry(c, patterns, sarge_entry_at(ledger, number));
  }
  sarge_transfer_entry_number(c, ledger->end, count, &ledger->counted_to);
  sarge_transfer_entry_number(c, ledger->end, count, &ledger->taught_to);
  sarge_transfer_entry_number(c, ledger->end, count, &patterns->last.entry);
}
