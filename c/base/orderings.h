/* Sums over orderings, by the subset recursion of Held and Karp: 2^n n^2
 * steps in place of n!. */
#ifndef SARGE_ORDERINGS_H
#define SARGE_ORDERINGS_H

#include <stdint.h>

#define SARGE_MAX_PARTONS 12

/* Pairs i < j are numbered (0,1), (0,2), (1,2), (0,3), ... */
#define SARGE_PAIR_COUNT(n) ((n) * ((n)-1) / 2)

static inline int32_t sarge_pair(int32_t i, int32_t j) { return (j * (j - 1) >> 1) + i; }

/* The same for two different legs in either order. */
static inline int32_t sarge_pair_of(int32_t a, int32_t b) {
  return sarge_pair(a < b ? a : b, a < b ? b : a);
}

/* link[i][j] is the factor for j following i. The diagonal is not read. */
typedef double sarge_links[SARGE_MAX_PARTONS][SARGE_MAX_PARTONS];

/* Work space. */
typedef struct {
  double sum[(1 << (SARGE_MAX_PARTONS - 1)) * (SARGE_MAX_PARTONS - 1)];
} sarge_path_table;

/* The mean product of links along a path from `from` to `to` through all other nodes below
 * `count`, over the orders of those. The ends may be the same node. */
double sarge_mean_over_paths(int32_t count, int32_t from, int32_t to, sarge_links link,
                             sarge_path_table *table);

/* The mean over colour orderings. With no quark lines those are the cycles. Otherwise the nodes
 * start with the quarks and then the antiquarks, and an ordering is a path from one to the other.
 */
double sarge_mean_over_orderings(int32_t count, int32_t quark_lines, sarge_links link,
                                 sarge_path_table *table);

#endif
