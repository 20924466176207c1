/* A table's values for lanes, with a search of its own for each kind of vector. */
#ifndef SARGE_TABLE_SEARCH_H
#define SARGE_TABLE_SEARCH_H

#include "arithmetic/singles.h"
#include "kernel_input/table.h"

typedef struct {
  vreal edge, below, density, over_density;
} vbin;

#if WIDTH == 8

INLINE vreal table_pick(const double *columns, vbits column) {
  return _mm512_permutex2var_pd(_mm512_loadu_pd(columns), (__m512i)column,
                                _mm512_loadu_pd(columns + 8));
}

/* The last bin whose edge, or whose integral below, is at most x. */
INLINE vbin table_find(const sarge_table *table, int32_t field, vreal x) {
  const sarge_table_row *rows = sarge_table_rows(table);
  const double *first = rows[0].field[field];
  vbits column = ~v_less(x, v_splat(first[8])) & 8;
#pragma GCC unroll 3
  for (uint64_t step = 4; step > 0; step /= 2) {
    column = (vbits)_mm512_mask_mov_epi64(
        (__m512i)column, _mm512_cmp_pd_mask(table_pick(first, column | step), x, _CMP_LE_OQ),
        (__m512i)(column | step));
  }
  vreal found[TABLE_FIELDS];
  for (int32_t k = 0; k < TABLE_FIELDS; k++) {
    found[k] = table_pick(rows[0].field[k], column);
  }
  for (int32_t row = 1; row < table->rows; row++) {
    const __mmask8 reached =
        _mm512_cmp_pd_mask(table_pick(rows[row].field[field], column), x, _CMP_LE_OQ);
    for (int32_t k = 0; k < TABLE_FIELDS; k++) {
      found[k] = _mm512_mask_mov_pd(found[k], reached, table_pick(rows[row].field[k], column));
    }
  }
  return (vbin){found[TABLE_EDGE], found[TABLE_BELOW], found[TABLE_DENSITY],
                found[TABLE_OVER_DENSITY]};
}

#elif WIDTH == 4

INLINE __m256i keys_passed(const int32_t *keys, __m256i column, vreal x) {
  return _mm256_cmpgt_epi32(
      (__m256i)x, _mm256_permutevar8x32_epi32(_mm256_loadu_si256((const __m256i *)keys), column));
}

INLINE vreal load_halves(const double *high, const double *low) {
  return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

INLINE vbin table_gather(const double *const bin[WIDTH]) {
  const vreal even[2] = {load_halves(bin[2], bin[0]), load_halves(bin[2] + 2, bin[0] + 2)};
  const vreal odd[2] = {load_halves(bin[3], bin[1]), load_halves(bin[3] + 2, bin[1] + 2)};
  return (vbin){
      (vreal)_mm256_unpacklo_pd(even[0], odd[0]), (vreal)_mm256_unpackhi_pd(even[0], odd[0]),
      (vreal)_mm256_unpacklo_pd(even[1], odd[1]), (vreal)_mm256_unpackhi_pd(even[1], odd[1])};
}

/* The search runs in the upper half of each lane. Where x shares its key with later bins, as on a
 * very narrow peak, it comes out too far, and goes back. */
INLINE vbin table_find(const sarge_table *table, int32_t field, vreal x) {
  const sarge_table_line *line = sarge_table_lines(table, field);
  const int32_t lines = 2 * table->rows;
  vwhole column = (vwhole)_mm256_cmpgt_epi32((__m256i)x, _mm256_set1_epi32(line->key[4])) & 4;
  column |= (vwhole)keys_passed(line->key + 2, (__m256i)column, x) & 2;
  column -= (vwhole)keys_passed(line->key + 1, (__m256i)column, x);
  vwhole number = (vwhole)_mm256_mullo_epi16((__m256i)column, _mm256_set1_epi32(lines));
  number -= (vwhole)keys_passed(line[1].key, (__m256i)column, x);
  for (int32_t i = 2; i < lines; i += 2) {
    number -= (vwhole)keys_passed(line[i].key, (__m256i)column, x) +
              (vwhole)keys_passed(line[i + 1].key, (__m256i)column, x);
  }
  const char *const first = (const char *)sarge_table_bins(table);
  volatile vwhole offset =
      number * (int32_t)sizeof(sarge_table_bin); /* loads cost less than shuffles */
  const double *bin[WIDTH];
#pragma GCC unroll 4
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    bin[lane] = (const double *)(first + (uint32_t)offset[2 * lane + 1]);
  }
  const vbin found = table_gather(bin);
  if (__builtin_expect(!v_any(v_less(x, field == TABLE_EDGE ? found.edge : found.below)), 1)) {
    return found;
  }
#pragma GCC unroll 4
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    while ((const char *)bin[lane] > first && x[lane] < bin[lane][field]) {
      bin[lane] -= TABLE_FIELDS;
    }
  }
  return table_gather(bin);
}

#else

INLINE vbin table_find(const sarge_table *table, int32_t field, vreal x) {
  const sarge_table_bin *bin[WIDTH] = {sarge_table_bins(table), sarge_table_bins(table)};
  for (int32_t left = TABLE_COLUMNS * table->rows; left > 1; left -= left / 2) {
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      bin[lane] += -(ptrdiff_t)(bin[lane][left / 2].field[field] <= x[lane]) & left / 2;
    }
  }
  const double *a = bin[0]->field;
  const double *b = bin[1]->field;
  return (vbin){{a[TABLE_EDGE], b[TABLE_EDGE]},
                {a[TABLE_BELOW], b[TABLE_BELOW]},
                {a[TABLE_DENSITY], b[TABLE_DENSITY]},
                {a[TABLE_OVER_DENSITY], b[TABLE_OVER_DENSITY]}};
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
  return bin.edge + (integral - bin.below) * bin.over_density;
}

#endif
