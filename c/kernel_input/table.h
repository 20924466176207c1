/* A step function of x >= 0 with its integral. */
#ifndef SARGE_TABLE_H
#define SARGE_TABLE_H

#include <stdint.h>

/* Bin b stands in row b % rows and column b / rows. A search first finds the column in row 0, and
 * then goes down it. That needs no gather, since sixteen doubles fit in two AVX-512 registers. */
#define TABLE_COLUMNS 16
enum { TABLE_EDGE, TABLE_BELOW, TABLE_DENSITY, TABLE_FIELDS };

#define TABLE_QUAD 4

/* Each bin's lower edge, the integral below that, and its density, which is positive. The first
 * edge is 0, and the last bin has no end. */
typedef struct {
  double field[TABLE_FIELDS][TABLE_COLUMNS];
  /* The same again for narrower vectors, which go down a column lane by lane: each bin's fields
   * side by side, and in row r the first two fields of the rows 4r + 1 to 4r + 4, or else infinity.
   */
  double bin[TABLE_COLUMNS][TABLE_QUAD];
  double ahead[2][TABLE_COLUMNS][TABLE_QUAD];
} sarge_table_row;

typedef struct {
  int32_t rows;
  sarge_table_row *row;
} sarge_table;

#endif
