#include "base/orderings.h"

#include <stddef.h>

/* sum[set][j] holds the paths that start at `from`, visit the set, and end at its member j. */
static double sum_over_paths(int32_t size, const int32_t *inner, int32_t from, int32_t to,
                             sarge_links link, double *restrict sum) {
  const ptrdiff_t all = (1 << size) - 1;
  for (ptrdiff_t set = 1; set <= all; set++) {
    for (ptrdiff_t ends = set; ends != 0; ends &= ends - 1) {
      const int32_t j = __builtin_ctz((uint32_t)ends);
      const ptrdiff_t before = set & ~((ptrdiff_t)1 << j);
      double paths = before == 0 ? link[from][inner[j]] : 0;
      for (ptrdiff_t rest = before; rest != 0; rest &= rest - 1) {
        const int32_t i = __builtin_ctz((uint32_t)rest);
        paths += sum[before * size + i] * link[inner[i]][inner[j]];
      }
      sum[set * size + j] = paths;
    }
  }
  double total = 0;
  for (int32_t j = 0; j < size; j++) {
    total += sum[all * size + j] * link[inner[j]][to];
  }
  return total;
}

/* Four inner nodes are the commonest case with many paths. Without the recursion's bookkeeping it
 * takes a fraction of the time: each path is a pair from the start, joined to a pair to the end. */
static double sum_over_four(const int32_t *inner, int32_t from, int32_t to, sarge_links link) {
  static const int32_t halves[6][4] = {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2},
                                       {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}};
  double total = 0;
#pragma GCC unroll 6
  for (int32_t k = 0; k < 6; k++) {
    const int32_t a = inner[halves[k][0]];
    const int32_t b = inner[halves[k][1]];
    const int32_t c = inner[halves[k][2]];
    const int32_t d = inner[halves[k][3]];
    const double from_c = link[c][d] * link[d][to];
    const double from_d = link[d][c] * link[c][to];
    total += link[from][b] * link[b][a] * (link[a][c] * from_c + link[a][d] * from_d) +
             link[from][a] * link[a][b] * (link[b][c] * from_c + link[b][d] * from_d);
  }
  return total;
}

double sarge_mean_over_paths(int32_t count, int32_t from, int32_t to, sarge_links link,
                             sarge_path_table *table) {
  int32_t inner[SARGE_MAX_PARTONS];
  int32_t size = 0;
  int32_t orders = 1;
  for (int32_t node = 0; node < count; node++) {
    if (node != from && node != to) {
      inner[size++] = node;
      orders *= size;
    }
  }
  const double sum = size == 0   ? link[from][to]
                     : size == 4 ? sum_over_four(inner, from, to, link)
                                 : sum_over_paths(size, inner, from, to, link, table->sum);
  return sum * (1.0 / orders);
}

double sarge_mean_over_orderings(int32_t count, int32_t quark_lines, sarge_links link,
                                 sarge_path_table *table) {
  if (quark_lines == 0) {
    return sarge_mean_over_paths(count, 0, 0, link, table);
  }
  double sum = 0;
  for (int32_t quark = 0; quark < quark_lines; quark++) {
    for (int32_t antiquark = quark_lines; antiquark < 2 * quark_lines; antiquark++) {
      sum += sarge_mean_over_paths(count, quark, antiquark, link, table);
    }
  }
  return sum / (quark_lines * quark_lines);
}
