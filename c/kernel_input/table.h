/* A step function of x >= 0 with its integral. Each bin has its lower edge, the integral below
 * that, and its density, which is positive. The first edge is 0, and the last bin has no end.
 *
 * A table holds its bins three times, so that no kind of vector needs a gather to search them. */
#ifndef SARGE_TABLE_H
#define SARGE_TABLE_H

#include <stddef.h>
#include <stdint.h>

enum { TABLE_EDGE, TABLE_BELOW, TABLE_DENSITY, TABLE_OVER_DENSITY, TABLE_FIELDS };

/* In their order. */
typedef struct {
  double field[TABLE_FIELDS];
} sarge_table_bin;

/* For AVX-512, where sixteen doubles fit in two registers. Bin b stands in row b % rows and column
 * b / rows. A search first finds the column in row 0, and then goes down it. */
#define TABLE_COLUMNS 16
typedef struct {
  double field[TABLE_FIELDS][TABLE_COLUMNS];
} sarge_table_row;

/* For AVX2, the same with half as many columns and twice as many lines, for the edges and for the
 * integrals. A key is the leading 32 bits of its double, less 1. */
#define TABLE_KEYS (TABLE_COLUMNS / 2)
typedef struct {
  int32_t key[TABLE_KEYS];
} sarge_table_line;

typedef struct {
  int32_t rows;
  void *memory; /* the lines, the bins and the rows */
} sarge_table;

#define TABLE_BYTES_PER_ROW                                                                        \
  (4 * sizeof(sarge_table_line) + TABLE_COLUMNS * sizeof(sarge_table_bin) + sizeof(sarge_table_row))

static inline sarge_table_line *sarge_table_lines(const sarge_table *table, int32_t field) {
  return (sarge_table_line *)table->memory + (ptrdiff_t)2 * field * table->rows;
}

static inline sarge_table_bin *sarge_table_bins(const sarge_table *table) {
  return (sarge_table_bin *)sarge_table_lines(table, TABLE_DENSITY);
}

static inline sarge_table_row *sarge_table_rows(const sarge_table *table) {
  return (sarge_table_row *)(sarge_table_bins(table) + (ptrdiff_t)TABLE_COLUMNS * table->rows);
}

#endif
