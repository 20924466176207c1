/* The caller's histograms. A cell is one of their bins, for the events of one pattern. A bin that
 * processes fill has one more cell, for all of them together. */
#ifndef SARGE_CELLS_H
#define SARGE_CELLS_H

#include "results/tally.h"

/* The `pattern` of a cell for all processes. */
#define SARGE_ALL_PROCESSES (-1)

typedef struct {
  int32_t pattern; /* its place */
  int32_t histogram, bin;
} sarge_cell_name;

/* What a cell got within the block of its pattern's tally that holds this call. The tally has the
 * count. */
typedef struct {
  int64_t call;
  sarge_sums sums;
} sarge_segment;

typedef struct {
  sarge_cell_name name;
  int32_t whole;   /* the cell of the whole bin, which may be itself */
  bool is_open;    /* the open event has filled it */
  bool has_failed; /* with a number that is not finite, so with zero */
  double open;     /* with this */
  int64_t failed;  /* the events that have done so */
  double size;     /* of the whole bin: the sum of the sizes of what drawn events gave */
  double factor;   /* on what an event gives, for learning; 0 until there has been one */
  sarge_segment newest;
  int32_t segments, room;
  sarge_segment *segment; /* the older ones, in any order */
} sarge_cell;

/* All zeros has none. */
typedef struct {
  int32_t count, room;
  int32_t bins;
  bool overflowed; /* a fill was turned away */
  sarge_cell *cell;
  int32_t *slot; /* twice `room` of them, by hash: a cell's number plus 1 */
  int32_t opened;
  int32_t *open; /* the cells of the open event */
} sarge_cells;

static inline uint32_t sarge_first_slot(const sarge_cells *cells, sarge_cell_name name) {
  const uint64_t mixed = ((uint64_t)(uint32_t)name.histogram << 32 | (uint32_t)name.bin) +
                         (uint64_t)name.pattern * UINT64_C(0x94D049BB133111EB);
  return (uint32_t)((mixed ^ mixed >> 29) * UINT64_C(0x9E3779B97F4A7C15) >> 32) &
         (2 * (uint32_t)cells->room - 1);
}

/* Its number, or -1. */
static inline int32_t sarge_find_cell(const sarge_cells *cells, sarge_cell_name name) {
  if (cells->room == 0) {
    return -1;
  }
  for (uint32_t at = sarge_first_slot(cells, name);;
       at = (at + 1) & (2 * (uint32_t)cells->room - 1)) {
    const int32_t number = cells->slot[at] - 1;
    const sarge_cell_name *own = number < 0 ? &name : &cells->cell[number].name;
    if (own->bin == name.bin && own->histogram == name.histogram && own->pattern == name.pattern) {
      return number;
    }
  }
}

/* For a name that has none. Returns -1 if memory is short or there are too many bins. */
int32_t sarge_add_cell(sarge_cells *cells, sarge_cell_name name, bool of_process);

static inline int32_t sarge_find_or_add_cell(sarge_cells *cells, sarge_cell_name name,
                                             bool of_process) {
  const int32_t number = sarge_find_cell(cells, name);
  return number >= 0 ? number : sarge_add_cell(cells, name, of_process);
}

/* Adds to what the open event has given. False if there can be no such cell. */
static inline bool sarge_fill_cell(sarge_cells *cells, sarge_cell_name name, bool of_process,
                                   double contribution) {
  const int32_t number = sarge_find_or_add_cell(cells, name, of_process);
  if (number < 0) {
    cells->overflowed = true;
    return false;
  }
  sarge_cell *cell = &cells->cell[number];
  cell->has_failed = (cell->is_open && cell->has_failed) || !sarge_is_finite(contribution);
  cell->open = cell->has_failed ? 0 : sarge_add_feedback(cell->is_open, cell->open, contribution);
  if (!cell->is_open) {
    cell->is_open = true;
    cells->open[cells->opened++] = number;
  }
  return true;
}

/* Books the open event, which is that call of the tally. False if memory is short. */
bool sarge_book_cells(sarge_cells *cells, const sarge_tally *tally, int64_t call, double control,
                      bool is_probe);

void sarge_drop_open_cells(sarge_cells *cells);

/* Replaces the contributions in a tally of the cell's pattern by those of the cell, which may be
 * NULL. The last call is the open event, with this control, unless that is NULL. */
void sarge_tally_of_cell(const sarge_cell *cell, const double *open_control, sarge_tally *tally);

/* Keeps the bins and their factors. */
void sarge_empty_cells(sarge_cells *cells);
void sarge_free_cells(sarge_cells *cells);

#endif
