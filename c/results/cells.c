#include "results/cells.h"

#include "base/float_state.h"

#include <stdlib.h>

#define FIRST_ROOM 64
#define MOST_CELLS (1 << 26)

static void enter_cell(sarge_cells *cells, int32_t number) {
  uint32_t at = sarge_first_slot(cells, cells->cell[number].name);
  while (cells->slot[at] != 0) {
    at = (at + 1) & (2 * (uint32_t)cells->room - 1);
  }
  cells->slot[at] = number + 1;
}

static bool make_room_for_cells(sarge_cells *cells) {
  const size_t room = cells->room > 0 ? 2 * (size_t)cells->room : FIRST_ROOM;
  sarge_cell *cell = room <= MOST_CELLS ? realloc(cells->cell, room * sizeof *cell) : NULL;
  cells->cell = cell != NULL ? cell : cells->cell;
  int32_t *open = cell != NULL ? realloc(cells->open, room * sizeof *open) : NULL;
  cells->open = open != NULL ? open : cells->open;
  int32_t *slot = open != NULL ? calloc(2 * room, sizeof *slot) : NULL;
  if (slot == NULL) {
    return false;
  }
  free(cells->slot);
  cells->slot = slot;
  cells->room = (int32_t)room;
  for (int32_t number = 0; number < cells->count; number++) {
    enter_cell(cells, number);
  }
  return true;
}

int32_t sarge_add_cell(sarge_cells *cells, sarge_cell_name name, bool of_process) {
  const sarge_cell_name common = {SARGE_ALL_PROCESSES, name.histogram, name.bin};
  const int32_t whole = of_process ? sarge_find_or_add_cell(cells, common, false) : cells->count;
  if (whole < 0 || (!of_process && cells->bins == SARGE_MAX_BINS) ||
      (cells->count == cells->room && !make_room_for_cells(cells))) {
    return -1;
  }
  cells->bins += !of_process;
  cells->cell[cells->count] = (sarge_cell){.name = name, .whole = whole};
  enter_cell(cells, cells->count);
  return cells->count++;
}

/* As the tally's blocks are joined, so are the segments in them. */
static void join_segments(sarge_cell *cell, const sarge_tally *tally) {
  int32_t first_in[SARGE_TALLY_BLOCKS] = {0};
  int32_t kept = 0;
  for (int32_t i = 0; i < cell->segments; i++) {
    int32_t *first = &first_in[sarge_block_of_call(tally, cell->segment[i].call)];
    if (*first > 0) {
      sarge_add_sums(&cell->segment[*first - 1].sums, cell->segment[i].sums);
    } else {
      cell->segment[kept] = cell->segment[i];
      *first = ++kept;
    }
  }
  cell->segments = kept;
}

static bool start_segment(sarge_cell *cell, const sarge_tally *tally, int64_t call) {
  if (cell->newest.sums.passing > 0) {
    if (cell->segments == cell->room) {
      join_segments(cell, tally);
    }
    if (cell->segments == cell->room) {
      const int32_t room = cell->room + cell->room / 2 + 2;
      sarge_segment *segment = realloc(cell->segment, sizeof *segment * (size_t)room);
      if (segment == NULL) {
        return false;
      }
      cell->segment = segment;
      cell->room = room;
    }
    cell->segment[cell->segments++] = cell->newest;
  }
  cell->newest = (sarge_segment){.call = call};
  return true;
}

bool sarge_book_cells(sarge_cells *cells, const sarge_tally *tally, int64_t call, double control,
                      bool is_probe) {
  const int64_t start = tally->calls - tally->block[tally->current].count;
  bool done = true;
  for (int32_t i = 0; i < cells->opened; i++) {
    sarge_cell *cell = &cells->cell[cells->open[i]];
    if (call < start || cell->newest.call < start) {
      done = start_segment(cell, tally, call) && done;
    }
    sarge_add_contribution(&cell->newest.sums, cell->open, control);
    cell->failed += cell->has_failed && !is_probe;
    double *size = &cells->cell[cell->whole].size;
    *size = sarge_add_feedback(true, *size, is_probe ? 0 : sarge_normal_size(cell->open));
  }
  return done;
}

void sarge_drop_open_cells(sarge_cells *cells) {
  while (cells->opened > 0) {
    cells->cell[cells->open[--cells->opened]].is_open = false;
  }
}

void sarge_tally_of_cell(const sarge_cell *cell, const double *open_control, sarge_tally *tally) {
  for (int32_t i = 0; i <= tally->current; i++) {
    tally->block[i] = (sarge_sums){.count = tally->block[i].count};
  }
  for (int32_t i = 0; cell != NULL && i <= cell->segments; i++) {
    const sarge_segment *segment = i < cell->segments ? &cell->segment[i] : &cell->newest;
    sarge_add_sums(&tally->block[sarge_block_of_call(tally, segment->call)], segment->sums);
  }
  tally->failed = cell != NULL ? cell->failed : 0;
  if (cell != NULL && cell->is_open && open_control != NULL) {
    sarge_add_contribution(&tally->block[tally->current], cell->open, *open_control);
  }
}

void sarge_empty_cells(sarge_cells *cells) {
  for (int32_t i = 0; i < cells->count; i++) {
    sarge_cell *cell = &cells->cell[i];
    free(cell->segment);
    *cell = (sarge_cell){.name = cell->name, .whole = cell->whole, .factor = cell->factor};
  }
  cells->opened = 0;
  cells->overflowed = false;
}

void sarge_free_cells(sarge_cells *cells) {
  sarge_empty_cells(cells);
  free(cells->cell);
  free(cells->slot);
  free(cells->open);
  *cells = (sarge_cells){0};
}
