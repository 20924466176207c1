/* A step function of x >= 0 with its integral, for lanes. */
#ifndef SARGE_TABLE_H
#define SARGE_TABLE_H

#include "arithmetic/lanes.h"

/* Bin b stands in row b % rows and column b / rows. A search first finds the column in row 0, and
 * then goes down it. That needs no gather, since sixteen doubles fit in two AVX-512 registers. */
#define TABLE_COLUMNS 16
enum { TABLE_EDGE, TABLE_BELOW, TABLE_DENSITY, TABLE_FIELDS };

/* Each bin's lower edge, the integral below that, and its density, which is positive. The first
 * edge is 0, and the last bin has no end. */
typedef double sarge_table_row[TABLE_FIELDS][TABLE_COLUMNS];

typedef struct {
  int32_t rows;
  sarge_table_row *row;
} sarge_table;

typedef struct {
  vreal edge, below, density;
} vbin;

#if WIDTH == 8

INLINE vreal table_pick(const double *columns, vbits column) {
  return _mm512_permutex2var_pd(_mm512_loadu_pd(columns), (__m512i)column,
                                _mm512_loadu_pd(columns + 8));
}

/* The last bin whose edge, or whose integral below, is at most x. */
INLINE vbin table_find(const sarge_table *table, int32_t field, vreal x) {
  const double *first = table->row[0][field];
  vbits column = ~v_less(x, v_splat(first[8])) & 8;
#pragma GCC unroll 3
  for (uint64_t step = 4; step > 0; step /= 2) {
    column = (vbits)_mm512_mask_mov_epi64(
        (__m512i)column, _mm512_cmp_pd_mask(table_pick(first, column | step), x, _CMP_LE_OQ),
        (__m512i)(column | step));
  }
  vreal found[TABLE_FIELDS];
  for (int32_t k = 0; k < TABLE_FIELDS; k++) {
    found[k] = table_pick(table->row[0][k], column);
  }
  for (int32_t row = 1; row < table->rows; row++) {
    const __mmask8 reached =
        _mm512_cmp_pd_mask(table_pick(table->row[row][field], column), x, _CMP_LE_OQ);
    for (int32_t k = 0; k < TABLE_FIELDS; k++) {
      found[k] = _mm512_mask_mov_pd(found[k], reached, table_pick(table->row[row][k], column));
    }
  }
  return (vbin){found[TABLE_EDGE], found[TABLE_BELOW], found[TABLE_DENSITY]};
}

#else

INLINE vbin table_find(const sarge_table *table, int32_t field, vreal x) {
  double found[TABLE_FIELDS][WIDTH];
#pragma GCC unroll 4
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    int64_t column = 0;
    int64_t row = 0;
#pragma GCC unroll 4
    for (int64_t step = 8; step > 0; step /= 2) {
      column += step * (table->row[0][field][column + step] <= x[lane]);
    }
    for (int32_t next = 1; next < table->rows; next++) {
      row += table->row[next][field][column] <= x[lane];
    }
    for (int32_t k = 0; k < TABLE_FIELDS; k++) {
      found[k][lane] = table->row[row][k][column];
    }
  }
  return (vbin){v_load(found[TABLE_EDGE], WIDTH), v_load(found[TABLE_BELOW], WIDTH),
                v_load(found[TABLE_DENSITY], WIDTH)};
}

#endif

INLINE vreal table_density(const sarge_table *table, vreal x) {
  return table_find(table, TABLE_EDGE, x).density;
}

/* From 0 to x. */
INLINE vreal table_integral(const sarge_table *table, vreal x) {
  const vbin bin = table_find(table, TABLE_EDGE, x);
  return bin.below + bin.density * (x - bin.edge);
}

INLINE vreal table_inverse(const sarge_table *table, vreal integral) {
  const vbin bin = table_find(table, TABLE_BELOW, integral);
  return bin.edge + (integral - bin.below) / bin.density;
}

#endif
