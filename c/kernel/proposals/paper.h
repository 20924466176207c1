/* The paper's generator: the chain, a random permutation, the cut, and the symmetrised weight. */
#ifndef SARGE_PAPER_H
#define SARGE_PAPER_H

#include "kernel/proposals/deliver.h"
#include "kernel/proposals/ordering_sums.h"
#include "kernel/proposals/paper_chain.h"

INLINE vbits passes_cut(int32_t n, const vpoint *point, vscale scale, vreal cut) {
  vreal smallest = v_splat(1);
  for (int32_t j = 1; j < n; j++) {
    for (int32_t i = 0; i < j; i++) {
      smallest = v_min(smallest, plane_invariant(point[i], point[j], scale));
    }
  }
  return ~v_less(smallest, cut);
}

/* Inside the cut, rho is the same for every ordering. What remains of the symmetrised density is
 * the mean of 1 / (s_12 s_23 ... s_n1) over them; this returns its inverse, or 0 outside. */
INLINE vreal symmetrised_ring(int32_t n, const vpoint *point, vscale scale, vbits inside,
                              sarge_path_table *table) {
  vreal pole[SARGE_PAIR_COUNT(SARGE_MAX_PARTONS)];
  for (int32_t j = 1; j < n; j++) {
    for (int32_t i = 0; i < j; i++) {
      pole[sarge_pair(i, j)] = 1 / v_at_least(plane_invariant(point[i], point[j], scale), 1e-20);
    }
  }
  return v_where(inside, 1 / mean_over_orderings(n, 0, pole, inside, table));
}

/* A uniform permutation in each lane: the ranks of n random numbers. */
INLINE void random_ranks(int32_t n, const vreal *u, vbits *rank) {
  for (int32_t j = 0; j < n; j++) {
    rank[j] = (vbits){0};
    for (int32_t i = 0; i < j; i++) {
      const vbits below = v_less(u[i], u[j]);
      rank[j] -= below;
      rank[i] -= ~below;
    }
  }
}

/* Makes the job's events from `first` on, one per lane. */
INLINE void paper_events(const sarge_job *job, int32_t n, int32_t first, bool polytope,
                         sarge_path_table *table) {
  vreal u[CHAIN_DIMENSION(SARGE_MAX_PARTICLES) + SARGE_MAX_PARTICLES];
  vpoint point[SARGE_MAX_PARTICLES];
  vmomentum p[SARGE_MAX_PARTICLES];
  vbits rank[SARGE_MAX_PARTICLES];
  vrandom random = job_random(job, first);
  random_fill(&random, CHAIN_DIMENSION(n) + n, u);
  random_ranks(n, &u[CHAIN_DIMENSION(n)], rank);

  const vreal cut = job_values(job, job->cut, first);
  const vreal range = v_log2(chain_largest_ratio(n, cut));
  vbits inside;
  const vscale scale = chain_points(n, polytope, range, u, point, &inside);
  inside &= passes_cut(n, point, scale, cut);
  inside &= first_lanes(job->count - first);

  /* Each ordering covers the whole of the cut, so its own weight is unbiased too. That serves
   * where the sum over orderings is out of reach. */
  vwide weight;
  if (n <= SARGE_MAX_PARTONS) {
    weight = chain_normalisation(n, polytope, range);
    weight.mantissa *= symmetrised_ring(n, point, scale, inside, table);
  } else {
    weight = chain_weight(n, polytope, range, point, scale);
    weight.mantissa = v_where(inside, weight.mantissa);
  }

  chain_momenta(n, u, point, scale, p);
  weight = add_energy(n, job_values(job, job->et, first), p, weight);
  store_events(job, n, first, p, rank, weight);
}

#endif
