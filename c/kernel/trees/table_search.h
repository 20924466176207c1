/* A table's values for lanes, with a search of its own for each kind of vector. */
#ifndef SARGE_TABLE_SEARCH_H
#define SARGE_TABLE_SEARCH_H

#include "arithmetic/lanes.h"
#include "kernel_input/table.h"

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
  const double *first = table->row[0].field[field];
  vbits column = ~v_less(x, v_splat(first[8])) & 8;
#pragma GCC unroll 3
  for (uint64_t step = 4; step > 0; step /= 2) {
    column = (vbits)_mm512_mask_mov_epi64(
        (__m512i)column, _mm512_cmp_pd_mask(table_pick(first, column | step), x, _CMP_LE_OQ),
        (__m512i)(column | step));
  }
  vreal found[TABLE_FIELDS];
  for (int32_t k = 0; k < TABLE_FIELDS; k++) {
    found[k] = table_pick(table->row[0].field[k], column);
  }
  for (int32_t row = 1; row < table->rows; row++) {
    const __mmask8 reached =
        _mm512_cmp_pd_mask(table_pick(table->row[row].field[field], column), x, _CMP_LE_OQ);
    for (int32_t k = 0; k < TABLE_FIELDS; k++) {
      found[k] =
          _mm512_mask_mov_pd(found[k], reached, table_pick(table->row[row].field[k], column));
    }
  }
  return (vbin){found[TABLE_EDGE], found[TABLE_BELOW], found[TABLE_DENSITY]};
}

#else

/* How many of four ascending values are at most x. */
INLINE int64_t table_passed(const double *quad, double x) {
#if WIDTH == 4
  return __builtin_popcount((uint32_t)_mm256_movemask_pd((vreal)(v_load(quad, WIDTH) <= x)));
#else
  return (quad[0] <= x) + (quad[1] <= x) + (quad[2] <= x) + (quad[3] <= x);
#endif
}

#if WIDTH == 4
INLINE vreal load_halves(const double *high, const double *low) {
  return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}
#endif

INLINE vbin table_gather(const double *const bin[WIDTH]) {
#if WIDTH == 4
  const vreal even = load_halves(bin[2], bin[0]);
  const vreal odd = load_halves(bin[3], bin[1]);
  const vreal edge = _mm256_unpacklo_pd(even, odd);
  const vreal below = _mm256_unpackhi_pd(even, odd);
  const vreal density =
      _mm256_unpacklo_pd(load_halves(bin[2] + 2, bin[0] + 2), load_halves(bin[3] + 2, bin[1] + 2));
  return (vbin){edge, below, density};
#else
  return (vbin){{bin[0][0], bin[1][0]}, {bin[0][1], bin[1][1]}, {bin[0][2], bin[1][2]}};
#endif
}

INLINE vbin table_find(const sarge_table *table, int32_t field, vreal x) {
  const sarge_table_row *rows = table->row;
  vbits passed[2] = {{0}, {0}};
#pragma GCC unroll 16
  for (int32_t k = 1; k < TABLE_COLUMNS; k++) {
    passed[k % 2] -= (vbits)(v_splat(rows->field[field][k]) <= x);
  }
  const vbits column = passed[0] + passed[1];
  int64_t row[WIDTH] = {0};
  for (int32_t r = 0; TABLE_QUAD * r + 1 < table->rows; r++) {
#pragma GCC unroll 4
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      row[lane] += table_passed(rows[r].ahead[field][column[lane]], x[lane]);
    }
  }
  const double *bin[WIDTH];
#pragma GCC unroll 4
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    bin[lane] = rows[row[lane]].bin[column[lane]];
  }
  return table_gather(bin);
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
