/* The sums over orderings of base/orderings.h, for lanes. */
#ifndef SARGE_ORDERING_SUMS_H
#define SARGE_ORDERING_SUMS_H

#include "arithmetic/lanes.h"
#include "base/orderings.h"

/* `pole` has the link of each pair of partons. Lanes that are not wanted get 1. */
INLINE vreal mean_over_orderings(int32_t partons, int32_t quark_lines, const vreal *pole,
                                 vbits wanted, sarge_path_table *table) {
  double result[WIDTH];
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    result[lane] = 1;
    if (wanted[lane]) {
      sarge_links link;
      for (int32_t j = 1; j < partons; j++) {
        for (int32_t i = 0; i < j; i++) {
          link[i][j] = link[j][i] = pole[sarge_pair(i, j)][lane];
        }
      }
      v_clear_upper_halves();
      result[lane] = sarge_mean_over_orderings(partons, quark_lines, link, table);
    }
  }
  return v_load(result, WIDTH);
}

/* Between two sums their work space is free, for vectors. */
INLINE void *lane_space(sarge_path_table *table) {
  return table->sum + -(uintptr_t)table->sum % sizeof(vreal) / sizeof(double);
}

#endif
