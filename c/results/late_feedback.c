#include "results/late_feedback.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Beyond this many waiting events, further ones are counted but not kept for their learners. */
#define MOST_RECORDS 65536
/* Cuts would leave at least this many gaps by chance, and not a quarter as many. */
#define TELLING_GAPS 40
/* Feedback is overdue after twice the longest wait so far, and this many events. */
#define LEAST_OVERDUE 100
/* Uncounted calls of a process matter from this share on. */
#define NOTABLE_SHARE 1e-3
/* The ledger's old entries have left the cache, so they are fetched this many calls early. */
#define ENTRIES_AHEAD 4

static sarge_pattern *pattern_of_entry(const sarge_patterns *patterns, const sarge_entry *entry) {
  return patterns->pattern[entry->pattern];
}

static void keep_record(const sarge_ledger *ledger, sarge_entry *entry,
                        const sarge_open_event *event) {
  bool teaches = false;
  for (int32_t i = 0; i < event->parts; i++) {
    teaches = teaches || event->part[i].teaches;
  }
  if (teaches && ledger->end - ledger->overtaken < MOST_RECORDS) {
    entry->record = sarge_record_of(event);
  }
}

static void drop_record(sarge_entry *entry) {
  free(entry->record);
  entry->record = NULL;
}

/* The entry is about to be counted, or to get its feedback. */
static void leave_state(sarge_account *account, sarge_entry *entry, uint8_t state) {
  account->early -= entry->early;
  account->lateness.skipped -= entry->state == SARGE_SKIPPED;
  entry->early = false;
  entry->state = state;
}

static void note_wait(sarge_ledger *ledger, int64_t wait) {
  ledger->longest_wait = wait > ledger->longest_wait ? wait : ledger->longest_wait;
}

/* A later event has had feedback, so those before entry `end` that still wait have failed the cuts.
 */
static void overtake(sarge_patterns *patterns, int64_t end) {
  sarge_ledger *ledger = &patterns->ledger;
  for (; ledger->overtaken < end; ledger->overtaken++) {
    sarge_entry *entry = sarge_entry_at(ledger, ledger->overtaken);
    sarge_account *account = &pattern_of_entry(patterns, entry)->account;
    if (entry->claimed || entry->state != SARGE_WAITING) {
      continue;
    }
    if (entry->in_batch && !ledger->selective) {
      entry->state = SARGE_SKIPPED;
      account->lateness.skipped++;
      continue;
    }
    leave_state(account, entry, SARGE_ZEROED);
    entry->call = account->tally.calls;
    sarge_tally_add(&account->tally, 0, false);
    account->lateness.zeroed++;
    account->lateness.gaps += !account->lateness.in_gap;
    account->lateness.in_gap = true;
  }
}

/* A learner hears of zeros only when its own pattern has had later feedback, and only while most of
 * them turn out to be zeros. False if memory is short. */
static bool teach_zeros(sarge_patterns *patterns, sarge_pattern *pattern, int64_t end) {
  const sarge_ledger *ledger = &patterns->ledger;
  sarge_lateness *lateness = &pattern->account.lateness;
  bool done = true;
  pattern->taught_to = pattern->taught_to > ledger->oldest ? pattern->taught_to : ledger->oldest;
  for (; pattern->taught_to < end; pattern->taught_to++) {
    sarge_entry *entry = sarge_entry_at(ledger, pattern->taught_to);
    if (entry->pattern == pattern->place && entry->state == SARGE_ZEROED && !entry->claimed &&
        entry->record != NULL && 2 * lateness->misjudged <= lateness->taught_zeros) {
      done = sarge_teach_event(patterns, entry->record) && done;
      drop_record(entry);
      entry->taught_as_zero = true;
      lateness->taught_zeros++;
    }
  }
  return done;
}

/* Books an event with feedback, after those that it overtakes. */
static bool settle(sarge_patterns *patterns, int64_t number, sarge_open_event *event) {
  sarge_entry *entry = sarge_entry_at(&patterns->ledger, number);
  sarge_pattern *pattern = pattern_of_entry(patterns, entry);
  sarge_lateness *lateness = &pattern->account.lateness;
  const bool amends = entry->state == SARGE_ZEROED;
  note_wait(&patterns->ledger, number - patterns->ledger.overtaken);
  overtake(patterns, number + (entry->claimed ? 1 : 0));
  const bool done = teach_zeros(patterns, pattern, number);
  lateness->fed++;
  lateness->zeroed -= amends && lateness->zeroed > 0;
  lateness->misjudged += entry->taught_as_zero;
  lateness->in_gap = false;
  leave_state(&pattern->account, entry, SARGE_SETTLED);
  entry->claimed = false;
  return sarge_book_event(patterns, event, amends ? entry->call : -1) && done;
}

/* Feedback on the oldest entry would now be taken for that on another program's event. */
static void forget_oldest(sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  sarge_entry *entry = sarge_entry_at(ledger, ledger->oldest++);
  if (ledger->late && ledger->overtaken < ledger->oldest) {
    overtake(patterns, ledger->oldest);
    ledger->unanswered += entry->state == SARGE_ZEROED;
  }
  if (entry->early) {
    const sarge_pattern_key key = pattern_of_entry(patterns, entry)->key;
    ledger->unanswered += sarge_key_has_process(key) || sarge_key_hadrons(key);
  }
  if (entry->record != NULL) {
    drop_record(entry);
  }
}

/* NULL if memory is short. */
static sarge_entry *enter_event(sarge_patterns *patterns, sarge_pattern *pattern,
                                const sarge_job *job, float drawn_share) {
  sarge_ledger *ledger = &patterns->ledger;
  sarge_call_order *order = &patterns->order;
  if (sarge_key_has_process(pattern->key)) {
    if (order->current != pattern->place + 1) {
      sarge_pattern *before = order->current > 0 ? patterns->pattern[order->current - 1] : pattern;
      sarge_next_stint(order, &before->account.stint, pattern->place);
    }
    order->length++;
  }
  if (ledger->end - ledger->oldest == ledger->capacity) {
    const bool all_wait =
        ledger->late && ledger->overtaken <= ledger->oldest + ledger->longest_wait;
    if (ledger->capacity >= (all_wait ? SARGE_LARGEST_LEDGER : SARGE_USUAL_LEDGER) ||
        !sarge_ledger_grow(ledger)) {
      if (ledger->capacity == 0) {
        return NULL;
      }
      forget_oldest(patterns);
    }
  }
  __builtin_prefetch(sarge_entry_at(ledger, ledger->end + ENTRIES_AHEAD));
  sarge_entry *entry = sarge_entry_at(ledger, ledger->end++);
  *entry = (sarge_entry){.fingerprint = sarge_fingerprint(job->n, job->p),
                         .drawn_share = drawn_share,
                         .pattern = (uint16_t)pattern->place};
  return entry;
}

void sarge_open_part_of(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                        const sarge_settings *settings, float drawn_share) {
  sarge_open_event *last = &patterns->last;
  sarge_add_part(patterns, last, pattern, job, settings, drawn_share);
  if (last->parts == 1) {
    patterns->latest = pattern;
    patterns->overflowed = pattern == NULL;
    sarge_entry *entry = pattern != NULL ? enter_event(patterns, pattern, job, drawn_share) : NULL;
    if (entry != NULL) {
      last->entry = patterns->ledger.end;
      pattern->account.early += entry->early = !last->counts;
    }
  }
  if (pattern != NULL) {
    pattern->usage.calls++;
    pattern->whole = last->parts > 1 ? patterns->latest : NULL;
  }
}

void sarge_know_open_event_by(sarge_patterns *patterns, int32_t n, const double *p) {
  if (patterns->last.entry > 0) {
    sarge_entry_at(&patterns->ledger, patterns->last.entry - 1)->fingerprint =
        sarge_fingerprint(n, p);
  }
}

void sarge_enter_batch_event(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                             const sarge_settings *settings, float drawn_share, bool is_first) {
  sarge_entry *entry = pattern != NULL ? enter_event(patterns, pattern, job, drawn_share) : NULL;
  if (entry == NULL) {
    return;
  }
  entry->in_batch = true;
  entry->starts_batch = is_first;
  if (patterns->ledger.selective) {
    sarge_open_event event;
    sarge_empty_event(&event);
    event.by_flat_call = false;
    sarge_add_part(patterns, &event, pattern, job, settings, drawn_share);
    keep_record(&patterns->ledger, entry, &event);
  }
}

void sarge_drop_open_event(sarge_patterns *patterns) {
  sarge_drop_open_cells(&patterns->cells);
  sarge_empty_event(&patterns->last);
}

bool sarge_close_event(sarge_patterns *patterns) {
  sarge_open_event *last = &patterns->last;
  sarge_ledger *ledger = &patterns->ledger;
  sarge_entry *entry =
      last->entry > ledger->oldest ? sarge_entry_at(ledger, last->entry - 1) : NULL;
  bool done = true;
  if (last->counts && entry != NULL && ledger->late) {
    if (last->fed) {
      done = settle(patterns, last->entry - 1, last);
    } else {
      keep_record(ledger, entry, last);
    }
  } else if (last->counts) {
    if (entry != NULL) {
      entry->state = last->fed ? SARGE_SETTLED : SARGE_ZEROED;
      entry->call = last->part[0].pattern->account.tally.calls;
    }
    ledger->unanswered += !last->fed && !ledger->late;
    done = sarge_book_event(patterns, last, -1);
  }
  if (last->filled) {
    sarge_drop_open_cells(&patterns->cells);
  }
  sarge_empty_event(last);
  return done;
}

/* Whether the entry still waits, while its neighbour in one batch has feedback. */
static bool is_left_out_of_batch(const sarge_ledger *ledger, int64_t number, int64_t later) {
  return number >= ledger->oldest && number < ledger->end &&
         sarge_entry_at(ledger, later)->in_batch && !sarge_entry_at(ledger, later)->starts_batch &&
         !sarge_entry_at(ledger, number)->claimed &&
         sarge_entry_at(ledger, number)->state == SARGE_WAITING;
}

enum { STRANGER = -1, REPEAT = -2 };

/* Finds the batch's events in the ledger. */
static void claim_entries(sarge_ledger *ledger, const sarge_fed_batch *batch) {
  int64_t earliest = ledger->end;
  int64_t latest = ledger->overtaken;
  for (ptrdiff_t i = 0; i < batch->count; i++) {
    const int64_t number =
        sarge_ledger_find(ledger, sarge_fingerprint(batch->n, batch->p + i * 4 * batch->n));
    sarge_entry *entry = number >= 0 ? sarge_entry_at(ledger, number) : NULL;
    batch->entry[i] = entry == NULL                                     ? STRANGER
                      : entry->claimed || entry->state == SARGE_SETTLED ? REPEAT
                                                                        : number;
    ledger->strangers += batch->entry[i] == STRANGER;
    ledger->repeats += batch->entry[i] == REPEAT;
    if (entry != NULL && batch->entry[i] >= 0) {
      entry->claimed = true;
      earliest = number < earliest ? number : earliest;
      latest = number > latest ? number : latest;
    }
  }
  if (earliest == ledger->end) {
    return;
  }
  if (!ledger->late || (ledger->cleared && earliest < ledger->overtaken)) {
    ledger->overtaken = earliest;
  }
  ledger->late = true;
  ledger->cleared = false;
  note_wait(ledger, ledger->end - earliest);
  ledger->in_flight = ledger->end - latest - 1;
  /* What follows the latest may yet come, as the rest of a batch that is fed back in pieces. */
  for (int32_t i = 0; i < batch->count && !ledger->selective; i++) {
    const int64_t number = batch->entry[i];
    ledger->selective =
        number >= 0 && (is_left_out_of_batch(ledger, number - 1, number) ||
                        (number < latest && is_left_out_of_batch(ledger, number + 1, number + 1)));
  }
}

/* Makes an event from what the caller has passed. The energy of the one before is kept if only
 * rounding tells them apart. Without the collider's energy, a collision teaches nothing. */
static void event_from_batch(sarge_patterns *patterns, const sarge_fed_batch *batch, ptrdiff_t i,
                             sarge_pattern *pattern, float drawn_share, sarge_open_event *event) {
  const sarge_sample *sample = pattern->learner != NULL ? &pattern->learner->sample : NULL;
  sarge_job job = {.n = batch->n,
                   .count = 1,
                   .masses = batch->masses,
                   .mass_sum = batch->mass_sum,
                   .p = batch->p + i * 4 * batch->n};
  double sum[4] = {0};
  for (int32_t k = 0; k < 4 * batch->n; k++) {
    sum[k % 4] += job.p[k];
  }
  const double before = sample != NULL && sample->size > 0 ? sarge_past(sample, 0)->et : 0;
  const bool at_rest = fabs(sum[0]) + fabs(sum[1]) + fabs(sum[2]) < 1e-5 * sum[3];
  const double et = sarge_key_hadrons(pattern->key)          ? batch->roots
                    : !at_rest                               ? 0
                    : fabs(sum[3] - before) > 1e-12 * sum[3] ? sum[3]
                                                             : before;
  sarge_weight weight = {batch->weights[i] >= DBL_MIN && et >= DBL_MIN ? batch->weights[i] : 0, 0};
  job.et = &et;
  job.weights = &weight;
  sarge_empty_event(event);
  sarge_add_part(patterns, event, pattern, &job, &batch->settings, drawn_share);
}

static bool book_one_of_batch(sarge_patterns *patterns, const sarge_fed_batch *batch, int32_t i) {
  const int64_t number = batch->entry[i];
  sarge_entry *entry = number >= 0 ? sarge_entry_at(&patterns->ledger, number) : NULL;
  sarge_pattern *pattern = entry != NULL ? pattern_of_entry(patterns, entry) : NULL;
  const sarge_pattern_key key =
      sarge_key_of(&batch->settings, batch->settings.method, batch->n, batch->roots > 0);
  if (entry == NULL && !sarge_patterns_find_or_add(patterns, key, &pattern)) {
    return false;
  }
  patterns->latest = pattern;
  patterns->overflowed = pattern == NULL;
  if (pattern == NULL) {
    return true;
  }
  sarge_open_event *event =
      entry != NULL && entry->record != NULL ? entry->record : &patterns->last;
  if (event == &patterns->last) {
    event_from_batch(patterns, batch, i, pattern, entry != NULL ? entry->drawn_share : 1, event);
  }
  pattern->usage.calls += entry == NULL || entry->in_batch;
  pattern->fed_in_batch = true;
  sarge_feed_event(patterns, event, batch->contributions[i]);
  for (const sarge_fed_column *c = batch->columns; c != NULL; c = c->next) {
    (void)(sarge_bits(c->contributions[i]) << 1 != 0 &&
           sarge_fill_event(patterns, event, c->histogram, c->bins[i], c->contributions[i]));
  }
  const bool done =
      entry != NULL ? settle(patterns, number, event) : sarge_book_event(patterns, event, -1);
  if (entry != NULL) {
    drop_record(entry);
  }
  sarge_drop_open_event(patterns);
  return done;
}

bool sarge_book_batch(sarge_patterns *patterns) {
  sarge_fed_batch *batch = patterns->batch;
  bool done = true;
  patterns->started = true;
  claim_entries(&patterns->ledger, batch);
  for (int32_t i = 0; i < batch->count; i++) {
    done = (batch->entry[i] == REPEAT || book_one_of_batch(patterns, batch, i)) && done;
  }
  patterns->ledger.in_flight = 0;
  sarge_drop_batch(patterns);
  return done;
}

void sarge_drop_batch(sarge_patterns *patterns) {
  for (sarge_fed_column *c = patterns->batch != NULL ? patterns->batch->columns : NULL,
                        *next = NULL;
       c != NULL; c = next) {
    next = c->next;
    free(c);
  }
  free(patterns->batch);
  patterns->batch = NULL;
}

void sarge_reopen_ledger(sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  for (int64_t number = ledger->oldest; number < ledger->end; number++) {
    sarge_entry *entry = sarge_entry_at(ledger, number);
    entry->state = SARGE_WAITING;
    entry->early = entry->taught_as_zero = false;
  }
  ledger->overtaken = ledger->end;
  ledger->cleared = true;
  ledger->strangers = ledger->unanswered = ledger->repeats = 0;
}

static int64_t count_waiting(const sarge_ledger *ledger, const sarge_pattern *pattern,
                             bool with_batches) {
  int64_t count = 0;
  for (int64_t number = ledger->overtaken; ledger->late && number < ledger->end; number++) {
    const sarge_entry *entry = sarge_entry_at(ledger, number);
    count += entry->pattern == pattern->place && entry->state == SARGE_WAITING &&
             (with_batches || !entry->in_batch);
  }
  return count;
}

int64_t sarge_waiting_calls(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  return count_waiting(&patterns->ledger, pattern, true);
}

const char *sarge_doubt_on_feedback(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const sarge_ledger *ledger = &patterns->ledger;
  const sarge_lateness *l = &pattern->account.lateness;
  const bool has_process = sarge_key_has_process(pattern->key);
  const double by_chance = (double)l->fed * (double)l->zeroed / (double)(l->fed + l->zeroed + 1);
  if (ledger->repeats > 0) {
    return "some events were fed back twice, and only the first time counts";
  }
  if (ledger->strangers > 0 && ledger->unanswered > 0) {
    return "a batch of feedback had unknown momenta, while single events got none: pass P as it "
           "came";
  }
  if (by_chance > TELLING_GAPS && 4 * (double)l->gaps < by_chance) {
    return "long runs of events got no feedback, and count as zero: feed back zeros too";
  }
  if (has_process && (double)l->skipped > NOTABLE_SHARE * (double)pattern->account.tally.calls) {
    return "batches of a process got no feedback, so its share of the calls is unknown";
  }
  if (ledger->late && ledger->end - ledger->overtaken > 2 * ledger->longest_wait + LEAST_OVERDUE &&
      count_waiting(ledger, pattern, has_process) > 0) {
    return "the last events have had no feedback for long, and are not counted";
  }
  return NULL;
}
