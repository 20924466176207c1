/* The layout of a learner's search and of its witnesses. */
#include "state/codec.h"

#include <float.h>
#include <stdlib.h>

static void transfer_line(sarge_codec *c, int32_t n, sarge_line *line) {
  line->path.set = (uint32_t)sarge_transfer(c, line->path.set, 1, 3, sarge_all_of(n));
  sarge_transfer_real(c, &line->octaves, 0, 30);
  sarge_codec_require(c, !sarge_is_single(line->path.set) &&
                             (line->octaves == 0 || line->octaves >= 1));
  sarge_transfer_event(c, n, &line->path.base);
  sarge_transfer_word(c, &line->base);
  sarge_transfer_real(c, &line->shift, 0, 1);
  sarge_transfer_count(c, &line->round, 100);
  sarge_transfer_count(c, &line->count, SARGE_MOST_VALUES);
  line->unasked = line->unanswered = 0;
  for (sarge_probe *p = line->probe; p < line->probe + line->count; p++) {
    sarge_transfer_probe(c, p);
    sarge_codec_require(c, p->s >= 1e-5 && p->s <= 1 - 1e-5 &&
                               (p->state != SARGE_ANSWERED || p->mark >= 1));
    line->unasked += p->state == SARGE_UNASKED;
    line->unanswered += p->state <= SARGE_ASKED;
  }
  sarge_codec_require(c, line->unanswered > 0);
}

static void transfer_lines(sarge_codec *c, int32_t n, sarge_lines *lines) {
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

static void transfer_witnesses(sarge_codec *c, int32_t n, sarge_witnesses *witnesses) {
  sarge_transfer_real(c, &witnesses->lost, 0, 1);
  sarge_transfer_count(c, &witnesses->count, SARGE_MAX_WITNESSES);
  for (sarge_witness *w = witnesses->entry; w < witnesses->entry + witnesses->count; w++) {
    sarge_transfer_real(c, &w->excess, 1, 0x1p210);
    sarge_transfer_real(c, &w->holds, 0, 1);
    w->suspect =
        (uint32_t)sarge_transfer(c, w->suspect, 1, 0, n <= SARGE_MAX_TREE ? sarge_all_of(n) : 0);
    sarge_transfer_count(c, &w->unasked, w->suspect != 0 ? 1 << n : 0);
    sarge_transfer_event(c, n, &w->event);
    if (w->suspect != 0) {
      sarge_transfer_word(c, &w->base);
      sarge_transfer_event(c, n, &w->flank);
    }
  }
}

void sarge_transfer_search(sarge_codec *c, int32_t n, sarge_questions *questions) {
  sarge_search *search = &questions->search;
  int32_t *const counts[] = {&search->repeats,    &search->equal,     &search->zeros,
                             &search->unweighted, &search->next_name, &search->lines_done,
                             &search->rough_lines};
  bool has_lines = search->lines != NULL;
  sarge_transfer_count(c, &search->stage, SARGE_SEARCH_STAGES - 1);
  sarge_transfer_count(c, &search->kind, SARGE_KINDS - 1);
  sarge_transfer_flag(c, &search->inherited);
  sarge_transfer_flag(c, &search->waits_for_fit);
  sarge_transfer_real(c, &search->share, 0, SARGE_LARGEST_SHARE);
  sarge_transfer_calls(c, &search->drawn);
  sarge_transfer_calls(c, &search->passing);
  sarge_transfer_calls(c, &search->probes);
  sarge_transfer_real(c, &search->least_et, 0, DBL_MAX);
  sarge_transfer_real(c, &search->most_et, 0, DBL_MAX);
  sarge_transfer_real(c, &search->searched_et, 0, DBL_MAX);
  search->names = (uint32_t)sarge_transfer(c, search->names, 4, 0, UINT32_MAX);
  sarge_transfer_real(c, &search->noise, 0, 1);
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_count(c, counts[i], 1 << 20);
  }
  sarge_transfer_flag(c, &has_lines);
  sarge_codec_require(c, !has_lines || (n <= SARGE_MAX_TREE && search->stage == SARGE_SEEKING));
  if (has_lines && !c->invalid &&
      (c->in == NULL ||
       sarge_codec_has_memory(c, (search->lines = calloc(1, sizeof *search->lines)) != NULL))) {
    transfer_lines(c, n, search->lines);
  }
  transfer_witnesses(c, n, &questions->witnesses);
}
