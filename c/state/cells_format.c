/* The layout of the caller's histograms, and of what the samples keep of them. */
#include "state/layout.h"

#include <stdlib.h>

static void transfer_integer(sarge_codec *c, int32_t *x) {
  *x = (int32_t)sarge_transfer(c, (uint32_t)*x, 4, 0, UINT32_MAX);
}

/* Its sums are bounded as if all its events had been counted. */
static void transfer_segment(sarge_codec *c, sarge_segment *segment) {
  sarge_sums sums = segment->sums;
  sums.count = sums.passing;
  sarge_transfer_calls(c, &segment->call);
  sarge_transfer_count(c, &sums.unit, 2046);
  sarge_transfer_powers(c, &sums);
  sums.count = 0;
  segment->sums = sums;
}

static void transfer_cell(sarge_codec *c, sarge_cell *cell) {
  int32_t segments = cell->segments;
  sarge_transfer_real(c, &cell->size, 0, SARGE_LARGEST_SUM);
  sarge_transfer_real(c, &cell->factor, 0, 0x1p200);
  transfer_segment(c, &cell->newest);
  sarge_transfer_count(c, &segments, 4 * SARGE_TALLY_BLOCKS);
  if (c->in != NULL && segments > 0 &&
      sarge_codec_has_memory(c, (cell->segment = calloc((size_t)segments, sizeof *cell->segment)) !=
                                    NULL)) {
    cell->room = cell->segments = segments;
  }
  for (int32_t i = 0; i < cell->segments && cell->segment != NULL; i++) {
    transfer_segment(c, &cell->segment[i]);
  }
}

/* The cell of a whole bin stands before those of its processes, so each keeps its number. */
static bool transfer_cell_name(sarge_codec *c, sarge_patterns *patterns, int32_t number) {
  sarge_cells *cells = &patterns->cells;
  sarge_cell_name name = c->in == NULL ? cells->cell[number].name : (sarge_cell_name){0, 0, 0};
  name.pattern =
      (int32_t)sarge_transfer(c, (uint64_t)name.pattern + 1, 2, 0, (uint64_t)patterns->count) - 1;
  transfer_integer(c, &name.histogram);
  transfer_integer(c, &name.bin);
  if (c->in != NULL) {
    const bool of_process =
        name.pattern >= 0 && sarge_key_has_process(patterns->pattern[name.pattern]->key);
    sarge_codec_require(c, !c->invalid && sarge_find_cell(cells, name) < 0 &&
                               sarge_add_cell(cells, name, of_process) == number);
  }
  return !c->invalid;
}

static void transfer_fills(sarge_codec *c, int32_t cells, sarge_sample *sample) {
  bool has_fills = sample->fills != NULL;
  sarge_transfer_flag(c, &has_fills);
  sarge_codec_require(c, !has_fills || sample->capacity > 0);
  if (!has_fills || c->invalid ||
      (c->in != NULL && !sarge_codec_has_memory(c, sarge_sample_keep_fills(sample)))) {
    return;
  }
  for (int32_t age = 0; age < sample->size && !c->invalid; age++) {
    sarge_fills *fills = sarge_past_fills(sample, age);
    sarge_transfer_real(c, &fills->total, 0, SARGE_LARGEST_SUM);
    sarge_transfer_real(c, &fills->rest, 0, SARGE_LARGEST_SUM);
    sarge_transfer_count(c, &fills->count, cells > 0 ? SARGE_KEPT_FILLS : 0);
    for (int32_t i = 0; i < fills->count; i++) {
      sarge_transfer_count(c, &fills->cell[i], cells - 1);
      sarge_transfer_real(c, &fills->size[i], 0, SARGE_LARGEST_SUM);
    }
  }
}

static void transfer_open_cells(sarge_codec *c, sarge_patterns *patterns) {
  sarge_cells *cells = &patterns->cells;
  int32_t opened = cells->opened;
  sarge_transfer_count(c, &opened, patterns->last.fed ? cells->count : 0);
  patterns->last.filled = opened > 0;
  for (int32_t i = 0; i < opened && !c->invalid; i++) {
    int32_t number = c->in == NULL ? cells->open[i] : 0;
    sarge_transfer_count(c, &number, cells->count - 1);
    double open = cells->cell[number].open;
    sarge_transfer_real(c, &open, -SARGE_LARGEST_SUM, SARGE_LARGEST_SUM);
    (void)(c->in != NULL && sarge_fill_cell(cells, cells->cell[number].name, false, open));
  }
}

void sarge_transfer_cell_sums(sarge_codec *c, sarge_patterns *patterns) {
  sarge_cells *cells = &patterns->cells;
  int32_t count = cells->count;
  sarge_transfer_flag(c, &cells->overflowed);
  sarge_transfer_count(c, &count, INT32_MAX);
  for (int32_t i = 0; i < count && transfer_cell_name(c, patterns, i); i++) {
    transfer_cell(c, &cells->cell[i]);
  }
  transfer_open_cells(c, patterns);
  for (int32_t i = 0; i < patterns->count && !c->invalid; i++) {
    sarge_pattern *pattern = patterns->pattern[i];
    sarge_transfer_flag(c, &pattern->fills);
    sarge_transfer_flag(c, &pattern->factors_grow);
    sarge_transfer_real(c, &pattern->account.size, 0, SARGE_LARGEST_SUM);
    if (pattern->learner != NULL) {
      transfer_fills(c, cells->count, &pattern->learner->sample);
    }
  }
}

void sarge_transfer_cells(sarge_codec *c, sarge_patterns *patterns) {
  sarge_transfer_cell_sums(c, patterns);
  for (int32_t i = 0; i < patterns->cells.count; i++) {
    sarge_cell *cell = &patterns->cells.cell[i];
    sarge_transfer_calls(c, &cell->failed);
    sarge_transfer_flag(c, &cell->has_failed);
    for (int32_t k = 0; k <= cell->segments; k++) {
      sarge_transfer_mixed_sums(c,
                                k < cell->segments ? &cell->segment[k].sums : &cell->newest.sums);
    }
  }
}
