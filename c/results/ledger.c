#include "results/ledger.h"

#include "base/stream.h"

#include <stdlib.h>

bool sarge_ledger_grow(sarge_ledger *ledger) {
  const int32_t capacity = ledger->capacity > 0 ? 2 * ledger->capacity : SARGE_USUAL_LEDGER;
  sarge_entry *entry = malloc(sizeof *entry * (size_t)capacity);
  if (entry == NULL) {
    return false;
  }
  for (int64_t number = ledger->oldest; number < ledger->end; number++) {
    entry[number & (capacity - 1)] = *sarge_entry_at(ledger, number);
  }
  free(ledger->entry);
  free(ledger->newest);
  ledger->entry = entry;
  ledger->capacity = capacity;
  ledger->newest = NULL;
  ledger->indexed = ledger->oldest;
  return true;
}

static int64_t *newest_like(const sarge_ledger *ledger, uint64_t fingerprint) {
  return &ledger->newest[sarge_scramble(fingerprint) & (uint64_t)(ledger->capacity - 1)];
}

/* Only a program with late feedback pays for this. False if memory is short. */
static bool index_entries(sarge_ledger *ledger) {
  if (ledger->newest == NULL &&
      (ledger->newest = calloc((size_t)ledger->capacity, sizeof *ledger->newest)) == NULL) {
    return false;
  }
  ledger->indexed = ledger->indexed > ledger->oldest ? ledger->indexed : ledger->oldest;
  for (; ledger->indexed < ledger->end; ledger->indexed++) {
    sarge_entry *entry = sarge_entry_at(ledger, ledger->indexed);
    int64_t *newest = newest_like(ledger, entry->fingerprint);
    entry->link = *newest > ledger->oldest ? (int32_t)(ledger->indexed + 1 - *newest) : 0;
    *newest = ledger->indexed + 1;
  }
  return true;
}

int64_t sarge_ledger_find(sarge_ledger *ledger, uint64_t fingerprint) {
  int64_t open = -1;
  int64_t taken = -1;
  if (ledger->capacity == 0 || !index_entries(ledger)) {
    return -1;
  }
  for (int64_t number = *newest_like(ledger, fingerprint) - 1; number >= ledger->oldest;) {
    const sarge_entry *entry = sarge_entry_at(ledger, number);
    if (entry->fingerprint == fingerprint) {
      const bool is_open = !entry->claimed && entry->state != SARGE_SETTLED;
      const bool is_due = entry->state == SARGE_WAITING && number >= ledger->counted_to;
      open = is_open && (open < 0 || is_due) ? number : open;
      taken = number;
    }
    number = entry->link > 0 ? number - entry->link : -1;
  }
  return open >= 0 ? open : taken;
}

void sarge_ledger_clear(sarge_ledger *ledger) {
  for (int64_t number = ledger->oldest; number < ledger->end; number++) {
    free(sarge_entry_at(ledger, number)->record);
  }
  free(ledger->entry);
  free(ledger->newest);
  *ledger = (sarge_ledger){0};
}
