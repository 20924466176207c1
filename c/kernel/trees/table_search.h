/* A table's values for the first parts of a group, with a search of its own for each kind of
 * vector. table_find gives each x the last bin whose edge, or whose integral below, is at most x.
 */
#ifndef SARGE_TABLE_SEARCH_H
#define SARGE_TABLE_SEARCH_H

#include "arithmetic/singles.h"
#include "kernel/parts.h"
#include "kernel_input/table.h"

typedef struct {
  vreal edge, below, density, over_density;
} vbin;

#if WIDTH == 8

INLINE vreal table_pick(const double *columns, vbits column) {
  return _mm512_permutex2var_pd(_mm512_loadu_pd(columns), (__m512i)column,
                                _mm512_loadu_pd(columns + 8));
}

INLINE vbin find_in_rows(const sarge_table *table, int32_t field, vreal x) {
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

INLINE void table_find(const sarge_table *table, int32_t field, int32_t parts, const vreal *x,
                       vbin *found) {
  FOR_PARTS(k, parts) { found[k] = find_in_rows(table, field, x[k]); }
}

#elif WIDTH == 4

INLINE vwhole keys_passed(const int32_t *keys, vwhole column, vwhole own) {
  return own > (vwhole)_mm256_permutevar8x32_epi32(_mm256_loadu_si256((const __m256i *)keys),
                                                   (__m256i)column);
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

/* The numbers of the bins for eight keys. */
INLINE vwhole search_keys(const sarge_table *table, int32_t field, vwhole own) {
  const sarge_table_line *line = sarge_table_lines(table, field);
  const int32_t lines = 2 * table->rows;
  vwhole column = (own > line->key[4]) & 4;
  column |= keys_passed(line->key + 2, column, own) & 2;
  column -= keys_passed(line->key + 1, column, own);
  vwhole number = (vwhole)_mm256_mullo_epi16((__m256i)column, _mm256_set1_epi32(lines));
  number -= keys_passed(line[1].key, column, own);
  for (int32_t i = 2; i < lines; i += 2) {
    number -= keys_passed(line[i].key, column, own) + keys_passed(line[i + 1].key, column, own);
  }
  return number;
}

/* A key is the upper half of a double, so one search serves both parts. */
INLINE void table_find(const sarge_table *table, int32_t field, int32_t parts, const vreal *x,
                       vbin *found) {
  const vwhole keys = (vwhole)_mm256_blend_epi32((__m256i)((vbits)x[0] >> 32),
                                                 (__m256i)(parts > 1 ? x[1] : x[0]), 0xAA);
  const char *const first = (const char *)sarge_table_bins(table);
  /* Loads cost less than shuffles. */
  const volatile vwhole offset = search_keys(table, field, keys) * (int32_t)sizeof(sarge_table_bin);
  FOR_PARTS(k, parts) {
    const double *bin[WIDTH];
#pragma GCC unroll 4
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      bin[lane] = (const double *)(first + (uint32_t)offset[2 * lane + k]);
    }
    found[k] = table_gather(bin);
    /* Where x shares its key with later bins, as on a very narrow peak, the search goes back. */
    if (__builtin_expect(v_any(v_less(x[k], field == TABLE_EDGE ? found[k].edge : found[k].below)),
                         0)) {
#pragma GCC unroll 4
      for (int32_t lane = 0; lane < WIDTH; lane++) {
        while ((const char *)bin[lane] > first && x[k][lane] < bin[lane][field]) {
          bin[lane] -= TABLE_FIELDS;
        }
      }
      found[k] = table_gather(bin);
    }
  }
}

#else

INLINE vbin bisect_bins(const sarge_table *table, int32_t field, vreal x) {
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

INLINE void table_find(const sarge_table *table, int32_t field, int32_t parts, const vreal *x,
                       vbin *found) {
  FOR_PARTS(k, parts) { found[k] = bisect_bins(table, field, x[k]); }
}

#endif

/* Each of these three replaces x by the value at x. */
INLINE void to_densities(const sarge_table *table, int32_t parts, vreal *x) {
  vbin bin[PARTS];
  table_find(table, TABLE_EDGE, parts, x, bin);
  FOR_PARTS(k, parts) { x[k] = bin[k].density; }
}

/* From 0 to x. */
INLINE void to_integrals(const sarge_table *table, int32_t parts, vreal *x) {
  vbin bin[PARTS];
  table_find(table, TABLE_EDGE, parts, x, bin);
  FOR_PARTS(k, parts) { x[k] = bin[k].below + bin[k].density * (x[k] - bin[k].edge); }
}

INLINE void to_inverses(const sarge_table *table, int32_t parts, vreal *x) {
  vbin bin[PARTS];
  table_find(table, TABLE_BELOW, parts, x, bin);
  FOR_PARTS(k, parts) { x[k] = bin[k].edge + (x[k] - bin[k].below) * bin[k].over_density; }
}

/* For one vector. */
INLINE vreal table_density(const sarge_table *table, vreal x) {
  to_densities(table, 1, &x);
  return x;
}

INLINE vreal table_integral(const sarge_table *table, vreal x) {
  to_integrals(table, 1, &x);
  return x;
}

INLINE vreal table_inverse(const sarge_table *table, vreal x) {
  to_inverses(table, 1, &x);
  return x;
}

#endif
