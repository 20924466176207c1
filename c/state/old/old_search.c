/* The questions of formats 3 and 4, and the search of format 4. Their leads, known peaks and
 * witnesses become suspects. */
#include "state/old/readers.h"

#include <float.h>

enum { OLD_LEADS = 32, OLD_KNOWN_PEAKS = 64, OLD_THROUGH = 3 };

static size_t probe_bytes(uint32_t version) { return version == 4 ? 54 : 36; }

/* A lead with the mass 0 is an exchange, which the next looks will find again. */
static void read_lead(sarge_codec *c, sarge_learner *learner, bool waits_for_fit) {
  const int32_t n = learner->model->n;
  sarge_set_peak peak = {sarge_transfer_set(c, n, 0, 3), {0, 0}};
  sarge_transfer_real(c, &peak.resonance.mass, 0, n <= SARGE_MAX_TREE ? DBL_MAX / 4 : 0);
  sarge_transfer_real(c, &peak.resonance.width, 0, peak.resonance.mass);
  const bool is_peak =
      !c->invalid && peak.resonance.mass >= 0x1p-1000 && !sarge_is_single(peak.set);
  sarge_suspect *row = is_peak ? sarge_insert_peak(&learner->search.suspects, peak) : NULL;
  if (row != NULL) {
    row->of.peak.was_probed = true;
    row->status = waits_for_fit ? SARGE_CONFIRMED : row->status;
  }
}

static void skip_inquiry(sarge_codec *c, uint32_t version, int32_t n) {
  sarge_skip(c, 42); /* its stage, set, mass, centre, spread and three counts */
  const bool has_event = sarge_read_flag(c);
  sarge_skip(c, 1 + SARGE_PROBES_PER_STEP * probe_bytes(version) + (version == 4 ? 42 : 0));
  sarge_skip(c, has_event ? sarge_stored_event_bytes(n) : 0);
}

void sarge_read_old_questions(sarge_codec *c, uint32_t version, sarge_learner *learner) {
  sarge_search *search = &learner->search;
  const int32_t n = learner->model->n;
  const bool is_urgent = sarge_read_flag(c);
  sarge_skip(c, 8); /* the share of its round */
  sarge_transfer_real(c, &search->mean, 0, DBL_MAX);
  const bool has_looked = sarge_read_flag(c);
  sarge_skip(c, 4); /* the round's next question */
  search->has_looked = !(sarge_read_count(c, INT32_MAX) > 0 && is_urgent) && has_looked;
  sarge_transfer_word(c, &search->draws);
  for (int32_t i = 0; i < n; i++) {
    search->suspects.likeness.alike[i] = sarge_transfer_set(c, n, 0, 0);
  }
  for (int32_t left = sarge_read_count(c, OLD_LEADS); left > 0; left--) {
    read_lead(c, learner, true);
  }
  for (int32_t left = sarge_read_count(c, OLD_KNOWN_PEAKS); left > 0; left--) {
    read_lead(c, learner, false);
    sarge_skip(c, version == 4 ? 4 : 0); /* how often it had gone to a fit */
  }
  for (int32_t left = sarge_read_count(c, SARGE_MAX_INQUIRIES); left > 0; left--) {
    skip_inquiry(c, version, n);
  }
}

static void skip_lines(sarge_codec *c, int32_t n) {
  sarge_skip(c, 4 + ((size_t)(1 + SARGE_MARKS) << n));
  for (int32_t left = sarge_read_count(c, SARGE_MAX_LINES); left > 0; left--) {
    sarge_skip(c, 9 + sarge_stored_event_bytes(n) + 20);
    sarge_skip(c, (size_t)sarge_read_count(c, SARGE_MOST_VALUES) * probe_bytes(4));
  }
}

static void read_witnesses(sarge_codec *c, int32_t n, sarge_suspects *table) {
  sarge_transfer_real(c, &table->lost, 0, 1);
  for (int32_t left = sarge_read_count(c, SARGE_MAX_WITNESSES); left > 0; left--) {
    sarge_witness *w = &sarge_add_suspect(table, SARGE_WITNESS)->of.witness;
    sarge_transfer_real(c, &w->excess, 1, 0x1p210);
    sarge_transfer_real(c, &w->holds, 0, 1);
    w->first_set = (uint32_t)sarge_transfer(c, 0, 1, 0, n <= SARGE_MAX_TREE ? sarge_all_of(n) : 0);
    sarge_skip(c, 4); /* the sets that were yet to be asked */
    sarge_transfer_event(c, n, &w->event);
    if (w->first_set != 0) {
      sarge_transfer_word(c, &w->line);
      sarge_transfer_event(c, n, &w->flank);
    }
  }
}

void sarge_read_format_4_search(sarge_codec *c, sarge_learner *learner) {
  sarge_progress *progress = &learner->search.progress;
  sarge_range *range = &learner->conditions;
  const bool is_through = sarge_read_count(c, OLD_THROUGH) == OLD_THROUGH;
  progress->stage = is_through ? SARGE_TESTED : SARGE_GATHERING;
  sarge_transfer_count(c, &progress->test.kind, SARGE_KINDS - 1);
  sarge_skip(c, 2); /* whether it came from an earlier format, and whether it waited for a fit */
  sarge_transfer_real(c, &progress->share, 0, SARGE_LARGEST_SHARE);
  sarge_transfer_calls(c, &progress->drawn);
  sarge_transfer_calls(c, &progress->passing);
  sarge_transfer_calls(c, &progress->probes);
  learner->search.number = (uint32_t)progress->probes;
  sarge_transfer_real(c, &range->least.et, 0, DBL_MAX);
  sarge_transfer_real(c, &range->most.et, 0, DBL_MAX);
  progress->searched = *range;
  sarge_transfer_real(c, &progress->searched.most.et, 0, DBL_MAX);
  range->least.names = range->most.names = (uint32_t)sarge_transfer(c, 0, 4, 0, UINT32_MAX);
  sarge_transfer_real(c, &progress->test.noise, 0, 1);
  sarge_skip(c, 20); /* the counts of the program's test, and the next name */
  sarge_transfer_count(c, &progress->line_counts.done, 1 << 20);
  sarge_transfer_count(c, &progress->line_counts.rough, 1 << 20);
  if (!is_through) {
    progress->line_counts = (sarge_line_counts){0, 0};
  }
  if (sarge_read_flag(c)) {
    skip_lines(c, learner->model->n);
  }
  read_witnesses(c, learner->model->n, &learner->search.suspects);
}
