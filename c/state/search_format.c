/* The layout of a learner's search, with its table of suspects. Whatever it holds, a probe is a
 * valid event. */
#include "state/layout.h"

#include <float.h>
#include <stdlib.h>

#define MOST_OCTAVES 1e5
#define MOST_STEPS 100

void sarge_transfer_probe(sarge_codec *c, sarge_probe *probe) {
  double exponent = probe->exponent;
  sarge_transfer_real(c, &probe->place, 0, 1e3);
  sarge_transfer_count(c, &probe->lightness, SARGE_LIGHTEST_PROBE);
  sarge_transfer_flag(c, &probe->closes_in);
  sarge_transfer_count(c, &probe->state, SARGE_REJECTED);
  probe->number = (uint32_t)sarge_transfer(c, probe->number, 4, 0, UINT32_MAX);
  sarge_transfer_flag(c, &probe->is_late);
  sarge_transfer_count(c, &probe->answers, MOST_STEPS);
  sarge_transfer_count(c, &probe->zeros, SARGE_MOST_ZEROS);
  sarge_transfer_count(c, &probe->out, SARGE_MOST_ZEROS);
  sarge_transfer_real(c, &probe->et, 0, DBL_MAX);
  sarge_transfer_real(c, &probe->mantissa,
                      probe->state == SARGE_ASKED || probe->state == SARGE_ANSWERED ? 1 : 0, 2);
  sarge_transfer_signed(c, &exponent, 1e4);
  probe->exponent = (int32_t)exponent;
  sarge_transfer_signed(c, &probe->ratio, DBL_MAX);
  sarge_transfer_signed(c, &probe->octaves, MOST_OCTAVES);
  sarge_transfer_signed(c, &probe->excess, MOST_OCTAVES);
}

/* A set that can have a peak. */
static void transfer_peak_set(sarge_codec *c, int32_t n, uint32_t *set) {
  *set = sarge_transfer_set(c, n, *set, 3);
  sarge_codec_require(c, n <= SARGE_MAX_TREE && !sarge_is_single(*set));
}

static void transfer_pair(sarge_codec *c, int32_t n, uint32_t *pair) {
  *pair = sarge_transfer_set(c, n, *pair, 3);
  sarge_codec_require(c, __builtin_popcount(*pair) == 2);
}

static void transfer_mass(sarge_codec *c, double *mass) {
  sarge_transfer_real(c, mass, 0x1p-1000, DBL_MAX);
}

static void transfer_mass_and_width(sarge_codec *c, sarge_resonance *r) {
  transfer_mass(c, &r->mass);
  sarge_transfer_real(c, &r->width, 0, 2 * (r->mass < DBL_MAX / 2 ? r->mass : DBL_MAX / 2));
}

static void transfer_parabola(sarge_codec *c, int32_t n, sarge_parabola_inquiry *own) {
  sarge_transfer_count(c, &own->stage, SARGE_CHECKING);
  transfer_peak_set(c, n, &own->set);
  transfer_mass(c, &own->mass);
  sarge_transfer_signed(c, &own->centre, 100);
  sarge_transfer_real(c, &own->spread, SARGE_LEAST_WIDTH, 1);
  sarge_transfer_count(c, &own->looks_left, SARGE_NARROW_LOOKS - 1);
  sarge_transfer_flag(c, &own->has_stood_out);
  sarge_transfer_flag(c, &own->has_passed);
}

static void transfer_stand(sarge_codec *c, int32_t n, sarge_stand_inquiry *own) {
  transfer_peak_set(c, n, &own->set);
  transfer_mass(c, &own->mass);
  sarge_transfer_real(c, &own->width, SARGE_LEAST_WIDTH, 1);
  sarge_transfer_flag(c, &own->keeps_width);
  sarge_transfer_flag(c, &own->has_shown);
  sarge_transfer_flag(c, &own->on_flanks);
  sarge_transfer_count(c, &own->answers_wanted, MOST_STEPS);
  sarge_transfer_signed(c, &own->top_octaves, MOST_OCTAVES);
  sarge_transfer_real(c, &own->top_excess, 0, MOST_OCTAVES);
  sarge_transfer_signed(c, &own->flank_octaves, MOST_OCTAVES);
}

static void transfer_inquiry(sarge_codec *c, int32_t n, sarge_inquiry *inquiry) {
  sarge_transfer_count(c, &inquiry->kind, SARGE_INQUIRY_KINDS - 1);
  sarge_transfer_flag(c, &inquiry->is_check);
  sarge_transfer_flag(c, &inquiry->has_noise);
  sarge_transfer_flag(c, &inquiry->is_patient);
  sarge_transfer_count(c, &inquiry->steps, MOST_STEPS);
  sarge_transfer_count(c, &inquiry->misses, MOST_STEPS);
  sarge_transfer_word(c, &inquiry->avoided);
  sarge_transfer_real(c, &inquiry->least_et, 0, DBL_MAX);
  sarge_transfer_real(c, &inquiry->most_et, 0, DBL_MAX);
  if (inquiry->kind == SARGE_EXCHANGE) {
    transfer_pair(c, n, &inquiry->of.exchange.pair);
    sarge_transfer_flag(c, &inquiry->of.exchange.may_be_alike);
    sarge_transfer_flag(c, &inquiry->of.exchange.goes_on_peaks);
    sarge_transfer_flag(c, &inquiry->of.exchange.seeks_images);
  } else if (inquiry->kind == SARGE_PARABOLA) {
    transfer_parabola(c, n, &inquiry->of.parabola);
  } else if (inquiry->kind == SARGE_STAND) {
    transfer_stand(c, n, &inquiry->of.stand);
  } else if (inquiry->kind == SARGE_RECALL) {
    sarge_transfer_signed(c, &inquiry->of.recall.excess, MOST_OCTAVES);
  } else if (inquiry->kind == SARGE_SWEEP) {
    sarge_transfer_count(c, &inquiry->of.sweep.number, SARGE_SWEEPS(n) - 1);
  }
  for (int32_t k = 0; k < sarge_probes_of(inquiry); k++) {
    sarge_transfer_probe(c, &inquiry->probe[k]);
  }
  sarge_transfer_flag(c, &inquiry->has_event);
  if (inquiry->has_event) {
    sarge_transfer_event(c, n, &inquiry->event);
    sarge_transfer_membership(c, &inquiry->event.whole);
  }
}

void sarge_transfer_line_probes(sarge_codec *c, sarge_line *line) {
  sarge_transfer_real(c, &line->octaves, 0, 30);
  sarge_codec_require(c, line->octaves == 0 || line->octaves >= 1);
  sarge_transfer_membership(c, &line->path.base.whole);
  sarge_transfer_real(c, &line->shift, 0, 1);
  sarge_transfer_count(c, &line->round, 100);
  sarge_transfer_count(c, &line->count, SARGE_MOST_VALUES);
  line->unasked = line->unanswered = 0;
  for (sarge_probe *p = line->probe; p < line->probe + line->count; p++) {
    sarge_transfer_probe(c, p);
    sarge_codec_require(c, p->place >= 1e-5 && p->place <= 1 - 1e-5);
    line->unasked += p->state == SARGE_UNASKED;
    line->unanswered += p->state <= SARGE_ASKED;
  }
  sarge_codec_require(c, line->unanswered > 0);
}

static void transfer_line(sarge_codec *c, int32_t n, sarge_line *line) {
  line->path.set = (uint32_t)sarge_transfer(c, line->path.set, 1, 3, sarge_all_of(n));
  sarge_codec_require(c, !sarge_is_single(line->path.set));
  sarge_transfer_event(c, n, &line->path.base);
  sarge_transfer_word(c, &line->base);
  sarge_transfer_line_probes(c, line);
}

static void transfer_lines(sarge_codec *c, int32_t n, sarge_lines *lines) {
  sarge_transfer_flag(c, &lines->has_choices);
  sarge_transfer_count(c, &lines->next, 1 << 20);
  for (uint32_t set = 0; set <= sarge_all_of(n); set++) {
    lines->own[set] = (uint8_t)sarge_transfer(c, lines->own[set], 1, 0, 100);
    for (int32_t k = 0; k < SARGE_MARKS; k++) {
      lines->passed[set][k] = (uint8_t)sarge_transfer(c, lines->passed[set][k], 1, 0, 100);
    }
  }
  sarge_transfer_count(c, &lines->count, SARGE_MAX_LINES);
  for (int32_t i = 0; i < lines->count && !c->invalid; i++) {
    transfer_line(c, n, &lines->line[i]);
  }
}

static void transfer_witness(sarge_codec *c, int32_t n, sarge_witness *w) {
  sarge_transfer_real(c, &w->excess, 1, 0x1p210);
  sarge_transfer_real(c, &w->holds, 0, 1);
  sarge_transfer_event(c, n, &w->event);
  w->first_set = sarge_transfer_set(c, n <= SARGE_MAX_TREE ? n : 0, w->first_set, 0);
  if (w->first_set != 0) {
    w->sets_asked = (uint32_t)sarge_transfer(c, w->sets_asked, 4, 0, UINT32_MAX);
    sarge_transfer_word(c, &w->line);
    sarge_transfer_event(c, n, &w->flank);
  }
}

void sarge_transfer_edge_tests(sarge_codec *c, sarge_edge_tests *tests) {
  sarge_transfer_count(c, &tests->answers, SARGE_TWINS_PER_TEST);
  sarge_transfer_real(c, &tests->worst, 0, 1);
  sarge_transfer_real(c, &tests->reach, 0, SARGE_GRID_OCTAVES);
  sarge_transfer_flag(c, &tests->is_final);
  sarge_transfer_real(c, &tests->spoilt, 0, 1);
}

static void transfer_suspect(sarge_codec *c, int32_t n, sarge_suspect *row) {
  sarge_transfer_count(c, &row->kind, SARGE_SUSPECT_KINDS - 1);
  const bool has_looks = row->kind <= SARGE_PAIR;
  const bool has_checks = row->kind != SARGE_PAIR && row->kind != SARGE_LARGE_CALL;
  sarge_transfer_count(c, &row->status,
                       row->kind == SARGE_PEAK || row->kind == SARGE_PAIR || row->kind == SARGE_EDGE
                           ? SARGE_STATUSES - 1
                           : 0);
  sarge_transfer_count(c, &row->checks_left, has_checks ? 1 << 16 : 0);
  sarge_transfer_count(c, &row->looks_left, has_looks ? 1 << 16 : 0);
  sarge_transfer_count(c, &row->next_look, 1 << 16);
  sarge_transfer_count(c, &row->fits, MOST_STEPS);
  sarge_transfer_calls(c, &row->last_asked);
  switch (row->kind) {
  case SARGE_NAME:
    sarge_codec_require(c, n <= SARGE_MAX_TREE);
    transfer_mass_and_width(c, &row->of.name.resonance);
    sarge_transfer_count(c, &row->of.name.origin, SARGE_NAME_ORIGINS - 1);
    break;
  case SARGE_PEAK:
    transfer_peak_set(c, n, &row->of.peak.at.set);
    transfer_mass_and_width(c, &row->of.peak.at.resonance);
    sarge_transfer_flag(c, &row->of.peak.was_probed);
    sarge_transfer_flag(c, &row->of.peak.has_carried);
    break;
  case SARGE_PAIR:
    transfer_pair(c, n, &row->of.pair);
    break;
  case SARGE_WITNESS:
    transfer_witness(c, n, &row->of.witness);
    break;
  case SARGE_BEAMS:
    break;
  case SARGE_EDGE:
    sarge_transfer_edge_tests(c, &row->of.edge);
    break;
  default:
    sarge_transfer_calls(c, &row->of.call.number);
    sarge_transfer_real(c, &row->of.call.size, 0, SARGE_LARGEST_SUM);
    sarge_transfer_event(c, n, &row->of.call.event);
    sarge_codec_require(c, sarge_normal_size(row->of.call.event.contribution) > 0);
  }
}

/* Each kind keeps to its own limit, so that there is room for all others. */
static void transfer_suspects(sarge_codec *c, int32_t n, sarge_suspects *table) {
  int32_t room[SARGE_SUSPECT_KINDS] = {[SARGE_NAME] = SARGE_LIKELY_NAMES,
                                       [SARGE_PEAK] = SARGE_MAX_SUSPECTED_PEAKS,
                                       [SARGE_PAIR] = SARGE_PAIR_COUNT(n),
                                       [SARGE_WITNESS] = SARGE_MAX_WITNESSES,
                                       [SARGE_LARGE_CALL] = SARGE_MAX_LARGE_CALLS,
                                       [SARGE_BEAMS] = 1,
                                       [SARGE_EDGE] = 1};
  sarge_transfer_calls(c, &table->clock);
  sarge_transfer_real(c, &table->lost, 0, 1);
  sarge_transfer_real(c, &table->least_call, 0, SARGE_LARGEST_SUM);
  for (int32_t i = 0; i < n; i++) {
    table->likeness.alike[i] = sarge_transfer_set(c, n, table->likeness.alike[i], 0);
  }
  sarge_transfer_count(c, &table->count, SARGE_MAX_SUSPECTS);
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (c->in != NULL) {
      memset(row, 0, sizeof *row);
    }
    transfer_suspect(c, n, row);
    const bool is_callers =
        row->kind == SARGE_NAME &&
        row->of.name.origin != SARGE_LIKELY_NAME; /* those are replaced as a whole */
    sarge_codec_require(c, is_callers || room[row->kind]-- > 0);
  }
  sarge_codec_require(c, sarge_count_suspects(table, SARGE_NAME) <=
                             SARGE_LIKELY_NAMES + SARGE_MAX_PEAKS);
}

void sarge_transfer_program_test(sarge_codec *c, sarge_program_test *test) {
  int32_t *const counts[] = {&test->repeats, &test->equal, &test->zeros, &test->unweighted};
  sarge_transfer_count(c, &test->kind, SARGE_KINDS - 1);
  sarge_transfer_real(c, &test->noise, 0, 1);
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_count(c, counts[i], 1 << 20);
  }
}

static void transfer_progress(sarge_codec *c, int32_t n, sarge_progress *progress) {
  sarge_transfer_count(c, &progress->stage, SARGE_SEARCH_STAGES - 1);
  sarge_transfer_real(c, &progress->share, 0, SARGE_LARGEST_SHARE);
  sarge_transfer_calls(c, &progress->drawn);
  sarge_transfer_calls(c, &progress->passing);
  sarge_transfer_calls(c, &progress->probes);
  sarge_transfer_range(c, n, &progress->searched);
  sarge_transfer_flag(c, &progress->waits_for_fit);
  sarge_transfer_program_test(c, &progress->test);
  sarge_transfer_count(c, &progress->line_counts.done, 1 << 20);
  sarge_transfer_count(c, &progress->line_counts.rough, 1 << 20);
  sarge_codec_require(c, progress->stage != SARGE_ON_LINES || n <= SARGE_MAX_TREE);
  if (progress->stage == SARGE_ON_LINES && !c->invalid &&
      (c->in == NULL ||
       sarge_codec_has_memory(c, (progress->lines = calloc(1, sizeof *progress->lines)) != NULL))) {
    transfer_lines(c, n, progress->lines);
  }
}

void sarge_transfer_search(sarge_codec *c, int32_t n, sarge_search *search) {
  sarge_transfer_real(c, &search->mean, 0, DBL_MAX);
  sarge_transfer_word(c, &search->draws);
  search->number = (uint32_t)sarge_transfer(c, search->number, 4, 0, UINT32_MAX);
  sarge_transfer_word(c, &search->names);
  transfer_progress(c, n, &search->progress);
  sarge_transfer_flag(c, &search->has_choices);
  sarge_transfer_flag(c, &search->has_looked);
  sarge_transfer_flag(c, &search->looks_are_urgent);
  sarge_transfer_real(c, &search->look_share, 0, SARGE_LARGEST_SHARE);
  sarge_transfer_flag(c, &search->agenda.has_checks);
  sarge_transfer_flag(c, &search->agenda.has_looks);
  sarge_transfer_count(c, &search->inquiries, SARGE_MAX_INQUIRIES);
  for (int32_t i = 0; i < search->inquiries; i++) {
    transfer_inquiry(c, n, &search->inquiry[i]);
  }
  transfer_suspects(c, n, &search->suspects);
}
