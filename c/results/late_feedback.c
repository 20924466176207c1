#include "results/late_feedback.h"

#include "arithmetic/elementary.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Beyond this many waiting events, further ones are counted but not kept for their learners. */
#define MOST_RECORDS 65536
/* A run of zeros is no chance if cuts would leave one as long less than once in 2^this runs. */
#define UNLIKELY_OCTAVES 30
/* A shorter run than this would not matter. */
#define LEAST_GAP 20
/* Feedback is overdue after twice the longest wait so far, and this many events. */
#define LEAST_OVERDUE 100
/* The ledger's old entries have left the cache, so they are fetched this many calls early. */
#define ENTRIES_AHEAD 4

static sarge_pattern *pattern_of_entry(const sarge_patterns *patterns, const sarge_entry *entry) {
  return patterns->pattern[entry->pattern];
}

static void keep_longest(int64_t *longest, int64_t length) {
  *longest = length > *longest ? length : *longest;
}

static void keep_record(const sarge_ledger *ledger, sarge_entry *entry,
                        const sarge_open_event *event) {
  bool teaches = false;
  for (int32_t i = 0; i < event->parts; i++) {
    teaches = teaches || event->part[i].teaches;
  }
  if (teaches && ledger->end - ledger->counted_to < MOST_RECORDS) {
    entry->record = sarge_record_of(event);
  }
}

static void drop_record(sarge_entry *entry) {
  free(entry->record);
  entry->record = NULL;
}

/* ---- The counting rule ---- */

static void mark_counted(sarge_account *account, sarge_entry *entry, uint8_t state) {
  account->early -= entry->early && account->early > 0;
  entry->early = false;
  entry->state = state;
}

/* An entry that is claimed is counted with its feedback, in a moment. */
static void count_zeros_before(sarge_patterns *patterns, int64_t end) {
  sarge_ledger *ledger = &patterns->ledger;
  for (; ledger->counted_to < end; ledger->counted_to++) {
    sarge_entry *entry = sarge_entry_at(ledger, ledger->counted_to);
    sarge_account *account = &pattern_of_entry(patterns, entry)->account;
    if (entry->state == SARGE_WAITING && !entry->claimed) {
      mark_counted(account, entry, SARGE_ZEROED);
      entry->call = account->tally.calls;
      sarge_tally_add(&account->tally, 0, entry->origin.control, false);
    }
  }
}

static void note_gap(sarge_gaps *gaps, bool is_zero) {
  gaps->answered += !is_zero;
  gaps->zeros += is_zero;
  gaps->gap = is_zero ? gaps->gap + 1 : 0;
  keep_longest(&gaps->longest_gap, gaps->gap);
}

/* A learner cannot unlearn a zero. So it hears of one only when that lies further back than any
 * feedback has yet reached. False if memory is short. */
static bool teach_zeros(sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  bool done = true;
  keep_longest(&ledger->taught_to, ledger->oldest);
  for (; ledger->taught_to < ledger->counted_to - ledger->longest_amendment; ledger->taught_to++) {
    sarge_entry *entry = sarge_entry_at(ledger, ledger->taught_to);
    const bool is_zero = entry->state == SARGE_ZEROED && !entry->claimed;
    if (!sarge_is_probe(entry->origin)) {
      note_gap(&pattern_of_entry(patterns, entry)->account.gaps, is_zero);
    }
    if (is_zero && entry->record != NULL) {
      done = sarge_teach_event(patterns, entry->record) && done;
      drop_record(entry);
    }
  }
  return done;
}

/* Books an event with feedback, after the zeros before it. */
static bool settle(sarge_patterns *patterns, int64_t number, sarge_open_event *event) {
  sarge_ledger *ledger = &patterns->ledger;
  sarge_entry *entry = sarge_entry_at(ledger, number);
  sarge_account *account = &pattern_of_entry(patterns, entry)->account;
  const bool amends = entry->state == SARGE_ZEROED;
  keep_longest(&ledger->longest_wait, number - ledger->counted_to);
  entry->claimed = true;
  count_zeros_before(patterns, number + 1);
  const bool done = teach_zeros(patterns);
  mark_counted(account, entry, SARGE_SETTLED);
  entry->claimed = false;
  ledger->unanswered -= ledger->unanswered > 0;
  return sarge_book_event(patterns, event, amends ? entry->call : -1) && done;
}

/* ---- Entries ---- */

static void leave_unrecorded(sarge_unrecorded *unrecorded, const sarge_pattern *pattern,
                             int32_t count) {
  unrecorded->pattern =
      unrecorded->count == 0 || unrecorded->pattern == pattern->place + 1 ? pattern->place + 1 : 0;
  unrecorded->count += count;
}

static void forget_oldest(sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  sarge_entry *entry = sarge_entry_at(ledger, ledger->oldest++);
  if (ledger->late && ledger->counted_to < ledger->oldest && entry->state == SARGE_WAITING) {
    sarge_unrecorded *unrecorded = &ledger->unrecorded;
    const sarge_pattern *pattern = pattern_of_entry(patterns, entry);
    const int64_t call = pattern->account.tally.calls;
    if (!unrecorded->is_counted || (unrecorded->pattern == pattern->place + 1 &&
                                    unrecorded->first_call + unrecorded->count != call)) {
      *unrecorded = (sarge_unrecorded){.is_counted = true, .first_call = call};
    }
    leave_unrecorded(unrecorded, pattern, 1);
  }
  if (ledger->late) {
    count_zeros_before(patterns, ledger->oldest);
  }
  if (entry->record != NULL) {
    drop_record(entry);
  }
}

static void note_process(sarge_patterns *patterns, sarge_pattern *pattern, int32_t count) {
  sarge_call_order *order = &patterns->order;
  if (order->current != pattern->place + 1) {
    sarge_pattern *before = order->current > 0 ? patterns->pattern[order->current - 1] : pattern;
    sarge_next_run(order, &before->account.last_run, pattern->place);
  }
  order->length += count;
}

/* False if memory is short. */
static bool make_room_for_entry(sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  const bool all_wait = ledger->capacity > 0 &&
                        (ledger->late ? ledger->counted_to <= ledger->oldest + ledger->longest_wait
                                      : sarge_entry_at(ledger, ledger->oldest)->joins_batch);
  if ((ledger->capacity >= (all_wait ? SARGE_LARGEST_LEDGER : SARGE_USUAL_LEDGER) ||
       !sarge_ledger_grow(ledger)) &&
      ledger->capacity > 0) {
    forget_oldest(patterns);
  }
  return ledger->capacity > 0;
}

/* Until the first feedback, only the first calls get entries, so a program that gives none pays
 * nothing. */
static bool takes_entries(const sarge_patterns *patterns) {
  return patterns->started || patterns->ledger.end < SARGE_USUAL_LEDGER;
}

static void note_events(sarge_patterns *patterns, sarge_pattern *pattern, int32_t count) {
  patterns->ledger.unanswered += count;
  if (sarge_key_has_process(pattern->key)) {
    note_process(patterns, pattern, count);
  }
  if (!takes_entries(patterns)) {
    leave_unrecorded(&patterns->ledger.unrecorded, pattern, count);
  }
}

/* NULL if there is no entry. */
static sarge_entry *enter_event(sarge_patterns *patterns, sarge_pattern *pattern,
                                uint64_t fingerprint, sarge_origin origin) {
  sarge_ledger *ledger = &patterns->ledger;
  note_events(patterns, pattern, 1);
  if (!takes_entries(patterns)) {
    return NULL;
  }
  if (ledger->end - ledger->oldest == ledger->capacity && !make_room_for_entry(patterns)) {
    return NULL;
  }
  __builtin_prefetch(sarge_entry_at(ledger, ledger->end + ENTRIES_AHEAD));
  sarge_entry *entry = sarge_entry_at(ledger, ledger->end++);
  *entry = (sarge_entry){
      .fingerprint = fingerprint, .origin = origin, .pattern = (uint16_t)pattern->place};
  return entry;
}

/* For the part that has just been added to the open event. */
static void enter_part(sarge_patterns *patterns, sarge_pattern *pattern, uint64_t fingerprint,
                       sarge_origin origin) {
  sarge_open_event *last = &patterns->last;
  if (last->parts == 1) {
    patterns->latest = pattern;
    patterns->overflowed = pattern == NULL;
  }
  if (pattern == NULL) {
    return;
  }
  pattern->usage.calls++;
  pattern->whole = last->parts > 1 ? patterns->latest : NULL;
  if (pattern->whole != NULL) {
    pattern->whole->has_parts = true;
  }
  if (last->parts == 1) {
    sarge_entry *entry = enter_event(patterns, pattern, fingerprint, origin);
    pattern->account.early += !last->counts;
    if (entry != NULL) {
      last->entry = patterns->ledger.end;
      entry->early = !last->counts;
    }
  } else if (last->entry > patterns->ledger.oldest) {
    sarge_entry_at(&patterns->ledger, last->entry - 1)->origin.control = sarge_control_of(last);
  }
}

void sarge_open_part_of(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                        const sarge_settings *settings, sarge_origin origin) {
  sarge_add_part(patterns, &patterns->last, pattern, job, settings, origin);
  enter_part(patterns, pattern, sarge_fingerprint(job->n, job->p), origin);
}

void sarge_open_draw(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_numbers *numbers,
                     sarge_origin origin) {
  sarge_add_numbers(patterns, &patterns->last, pattern, numbers, origin);
  enter_part(patterns, pattern, sarge_bits(numbers->variable[0].u), origin);
}

void sarge_know_open_event_by(sarge_patterns *patterns, int32_t n, const double *p) {
  if (patterns->last.entry > patterns->ledger.oldest) {
    sarge_entry_at(&patterns->ledger, patterns->last.entry - 1)->fingerprint =
        sarge_fingerprint(n, p);
  }
}

void sarge_enter_batch_event(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                             const sarge_settings *settings, sarge_origin origin, bool is_first) {
  if (pattern == NULL) {
    return;
  }
  pattern->usage.calls++;
  sarge_entry *entry = enter_event(patterns, pattern, sarge_fingerprint(job->n, job->p), origin);
  if (entry == NULL) {
    return;
  }
  entry->joins_batch = !is_first;
  if (patterns->ledger.late && !patterns->frozen) {
    sarge_open_event event;
    sarge_empty_event(&event);
    event.by_flat_call = false;
    sarge_add_part(patterns, &event, pattern, job, settings, origin);
    keep_record(&patterns->ledger, entry, &event);
  }
}

bool sarge_enter_early_batch(sarge_patterns *patterns, sarge_pattern *pattern, const sarge_job *job,
                             bool is_first) {
  sarge_ledger *ledger = &patterns->ledger;
  const int64_t room = SARGE_USUAL_LEDGER - ledger->end;
  if (pattern == NULL || patterns->started ||
      (room > 0 && (room < job->count || ledger->capacity == 0))) {
    return false;
  }
  pattern->usage.calls += job->count;
  note_events(patterns, pattern, job->count);
  for (ptrdiff_t i = 0; i < job->count && room > 0; i++) {
    *sarge_entry_at(ledger, ledger->end++) =
        (sarge_entry){.fingerprint = sarge_fingerprint(job->n, job->p + i * 4 * job->n),
                      .origin = {.drawn_share = 1, .control = job->controls[i]},
                      .pattern = (uint16_t)pattern->place,
                      .joins_batch = !is_first || i > 0};
  }
  return true;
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
    ledger->unanswered -= last->fed && ledger->unanswered > 0;
    done = sarge_book_event(patterns, last, -1);
  }
  if (last->filled) {
    sarge_drop_open_cells(&patterns->cells);
  }
  sarge_empty_event(last);
  return done;
}

/* ---- Feedback on a batch ---- */

enum { UNMATCHED = -1, REPEAT = -2 };

/* If the first feedback reaches the entries before the unrecorded calls, those are the rest of its
 * batch. Otherwise some of them were test points, and none can count. */
static void count_unrecorded(sarge_patterns *patterns) {
  sarge_unrecorded *unrecorded = &patterns->ledger.unrecorded;
  sarge_account *account = &patterns->pattern[unrecorded->pattern - 1]->account;
  unrecorded->is_counted = true;
  unrecorded->first_call = account->tally.calls;
  account->early -= account->early < unrecorded->count ? account->early : unrecorded->count;
  for (int64_t i = 0; i < unrecorded->count; i++) {
    sarge_tally_add(&account->tally, 0, 0, false);
  }
}

static void start_counting(sarge_patterns *patterns, int64_t earliest) {
  sarge_ledger *ledger = &patterns->ledger;
  sarge_unrecorded *unrecorded = &ledger->unrecorded;
  while (earliest > ledger->oldest && sarge_entry_at(ledger, earliest)->joins_batch) {
    earliest--;
  }
  ledger->counted_to = ledger->taught_to = earliest;
  if (patterns->started || unrecorded->pattern == 0) {
    *unrecorded = (sarge_unrecorded){0};
  } else {
    count_unrecorded(patterns);
  }
}

/* Finds the batch's events in the ledger. */
static void claim_entries(sarge_patterns *patterns, const sarge_fed_batch *batch) {
  sarge_ledger *ledger = &patterns->ledger;
  int64_t earliest = ledger->end;
  int64_t latest = ledger->counted_to;
  for (ptrdiff_t i = 0; i < batch->count; i++) {
    const int64_t number =
        sarge_ledger_find(ledger, sarge_fingerprint(batch->n, batch->p + i * 4 * batch->n));
    sarge_entry *entry = number >= 0 ? sarge_entry_at(ledger, number) : NULL;
    batch->entry[i] = entry == NULL                                     ? UNMATCHED
                      : entry->claimed || entry->state == SARGE_SETTLED ? REPEAT
                                                                        : number;
    ledger->repeats += batch->entry[i] == REPEAT;
    if (entry != NULL && batch->entry[i] >= 0) {
      entry->claimed = true;
      earliest = number < earliest ? number : earliest;
      keep_longest(&latest, number);
    }
    if (entry != NULL && number < ledger->taught_to) { /* it was no gap after all */
      pattern_of_entry(patterns, entry)->account.gaps = (sarge_gaps){0};
    }
  }
  if (earliest == ledger->end) {
    return;
  }
  if (!ledger->late || (ledger->cleared && earliest < ledger->counted_to)) {
    start_counting(patterns, earliest);
  }
  ledger->late = true;
  ledger->cleared = false;
  keep_longest(&ledger->longest_wait, ledger->end - earliest);
  keep_longest(&ledger->longest_amendment, ledger->counted_to - earliest);
  ledger->in_flight = ledger->end - latest - 1;
}

/* Makes an event from what the caller has passed. The energy of the one before is kept if only
 * rounding tells them apart. Without the collider's energy, a collision teaches nothing. */
static void event_from_batch(sarge_patterns *patterns, const sarge_fed_batch *batch, ptrdiff_t i,
                             sarge_pattern *pattern, sarge_origin origin, sarge_open_event *event) {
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
  sarge_add_part(patterns, event, pattern, &job, &batch->settings, origin);
}

/* Nobody knows which of the unrecorded calls it was. Steps of the golden ratio spread such feedback
 * evenly over them. */
static bool book_unrecorded(sarge_patterns *patterns, sarge_open_event *event) {
  sarge_unrecorded *unrecorded = &patterns->ledger.unrecorded;
  const double place =
      (double)((uint64_t)unrecorded->answered++ * UINT64_C(0x9E3779B97F4A7C15) >> 11) * 0x1p-53;
  return unrecorded->is_counted ? sarge_book_event(patterns, event,
                                                   unrecorded->first_call +
                                                       (int64_t)(place * (double)unrecorded->count))
                                : sarge_teach_event(patterns, event);
}

/* The pattern of the unrecorded calls, if they can take this feedback; or else NULL. */
static sarge_pattern *unrecorded_pattern(const sarge_patterns *patterns, int32_t n) {
  const sarge_unrecorded *unrecorded = &patterns->ledger.unrecorded;
  sarge_pattern *pattern = unrecorded->pattern > 0 && unrecorded->answered < unrecorded->count
                               ? patterns->pattern[unrecorded->pattern - 1]
                               : NULL;
  return pattern != NULL && sarge_key_n(pattern->key) == n ? pattern : NULL;
}

static bool book_one_of_batch(sarge_patterns *patterns, const sarge_fed_batch *batch, int32_t i) {
  const int64_t number = batch->entry[i];
  sarge_entry *entry = number >= 0 ? sarge_entry_at(&patterns->ledger, number) : NULL;
  sarge_pattern *pattern =
      entry != NULL ? pattern_of_entry(patterns, entry) : unrecorded_pattern(patterns, batch->n);
  const bool is_unmatched = pattern == NULL;
  const sarge_pattern_key key =
      sarge_key_of(&batch->settings, batch->settings.method, batch->n, batch->roots > 0);
  if (is_unmatched && !sarge_patterns_find_or_add(patterns, key, &pattern)) {
    return false;
  }
  patterns->ledger.unmatched += is_unmatched;
  patterns->latest = pattern;
  patterns->overflowed = pattern == NULL;
  if (pattern == NULL) {
    return true;
  }
  sarge_open_event *event =
      entry != NULL && entry->record != NULL ? entry->record : &patterns->last;
  if (event == &patterns->last) {
    event_from_batch(patterns, batch, i, pattern,
                     entry != NULL ? entry->origin : SARGE_PLAIN_ORIGIN, event);
  }
  pattern->usage.calls += is_unmatched;
  pattern->fed_in_batch = true;
  sarge_feed_event(patterns, event, batch->contributions[i]);
  for (const sarge_fed_column *c = batch->columns; c != NULL; c = c->next) {
    (void)(sarge_bits(c->contributions[i]) << 1 != 0 &&
           sarge_fill_event(patterns, event, c->histogram, c->bins[i], c->contributions[i]));
  }
  const bool done = entry != NULL  ? settle(patterns, number, event)
                    : is_unmatched ? sarge_book_event(patterns, event, -1)
                                   : book_unrecorded(patterns, event);
  if (entry != NULL) {
    drop_record(entry);
  }
  sarge_drop_open_event(patterns);
  return done;
}

bool sarge_book_batch(sarge_patterns *patterns) {
  sarge_fed_batch *batch = patterns->batch;
  bool done = true;
  claim_entries(patterns, batch);
  patterns->started = true;
  for (int32_t i = 0; i < batch->count; i++) {
    done = (batch->entry[i] == REPEAT || book_one_of_batch(patterns, batch, i)) && done;
  }
  patterns->ledger.in_flight = 0;
  sarge_free_batch(batch);
  patterns->batch = NULL;
  return done;
}

void sarge_reopen_ledger(sarge_patterns *patterns) {
  sarge_ledger *ledger = &patterns->ledger;
  for (int64_t number = ledger->oldest; number < ledger->end; number++) {
    sarge_entry *entry = sarge_entry_at(ledger, number);
    entry->state = SARGE_WAITING;
    entry->early = false;
  }
  ledger->counted_to = ledger->taught_to = ledger->end;
  ledger->cleared = true;
  ledger->unmatched = ledger->unanswered = ledger->repeats = 0;
  ledger->unrecorded = patterns->started ? (sarge_unrecorded){0} : ledger->unrecorded;
}

/* ---- Doubts ---- */

int64_t sarge_waiting_calls(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const sarge_ledger *ledger = &patterns->ledger;
  int64_t count = 0;
  for (int64_t number = ledger->counted_to; ledger->late && number < ledger->end; number++) {
    const sarge_entry *entry = sarge_entry_at(ledger, number);
    count += entry->pattern == pattern->place && entry->state == SARGE_WAITING;
  }
  return count;
}

/* The other zeros tell how often the cuts reject an event. */
static bool has_unlikely_gap(const sarge_gaps *gaps) {
  const double other_zeros = (double)(gaps->zeros - gaps->longest_gap + 1);
  const double per_zero = scalar_log2(other_zeros / (other_zeros + (double)gaps->answered));
  return gaps->longest_gap >= LEAST_GAP &&
         scalar_log2((double)gaps->answered + 1) + (double)gaps->longest_gap * per_zero <
             -UNLIKELY_OCTAVES;
}

const char *sarge_doubt_on_feedback(const sarge_patterns *patterns, const sarge_pattern *pattern) {
  const sarge_ledger *ledger = &patterns->ledger;
  if (ledger->repeats > 0) {
    return "some events were fed back twice, and only the first time counts";
  }
  if (ledger->unmatched > 0 && ledger->unanswered > 0) {
    return "a batch of feedback had unknown momenta, while other events got none: pass P as it "
           "came";
  }
  if (has_unlikely_gap(&pattern->account.gaps)) {
    return "long runs of events got no feedback, and count as zero: feed back zeros too";
  }
  if (ledger->late && ledger->end - ledger->counted_to > 2 * ledger->longest_wait + LEAST_OVERDUE &&
      sarge_waiting_calls(patterns, pattern) > 0) {
    return "the last events have had no feedback for long, and are not counted";
  }
  return NULL;
}
