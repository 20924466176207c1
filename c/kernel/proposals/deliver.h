/* The last steps of every method: from massless events of energy 1 to the caller's arrays. */
#ifndef SARGE_DELIVER_H
#define SARGE_DELIVER_H

#include "arithmetic/random.h"
#include "kernel/proposals/masses.h"
#include "kernel_input/job.h"

#include <stddef.h>

/* A job's et or cut for the events from `first` on. */
INLINE vreal job_values(const sarge_job *job, const double *values, int32_t first) {
  return job->varies ? v_load(values + first, job->count - first) : v_splat(values[0]);
}

/* The random numbers of the events from `first` on. A single event fills all lanes, so that none
 * keeps it waiting in an iteration. */
INLINE vrandom job_random(const sarge_job *job, int32_t first) {
  const vbits lanes = job->count > 1 ? v_lane_numbers() : (vbits){0};
  return random_start(job->key, job->first + (uint64_t)first + lanes, (vbits){0});
}

INLINE vwide job_volume(const sarge_job *job) {
  return (vwide){v_splat(job->volume.mantissa), v_splat(job->volume.exponent)};
}

/* Gives the events their masses, and returns the weight with the mass factor. */
INLINE vwide add_masses(const sarge_job *job, int32_t n, vreal et, vmomentum *p, vwide weight) {
  if (job->mass_sum == 0) {
    return weight;
  }
  const vmasses masses = masses_in_units(job->masses, job->mass_sum, et);
  vreal k[SARGE_MAX_PARTICLES];
  vreal e[SARGE_MAX_PARTICLES];
  for (int32_t i = 0; i < n; i++) {
    k[i] = masses_safe_energy(p[i].e);
  }
  const vreal x = masses_rescale(n, &masses, k, e, &weight);
  for (int32_t i = 0; i < n; i++) {
    p[i] = (vmomentum){x * p[i].px, x * p[i].py, x * p[i].pz, e[i]};
  }
  return weight;
}

/* Scales the events to their total energy, and returns the weight times ET^(2n-4). */
INLINE vwide add_energy(int32_t n, vreal et, vmomentum *p, vwide weight) {
  for (int32_t i = 0; i < n; i++) {
    p[i] = (vmomentum){et * p[i].px, et * p[i].py, et * p[i].pz, et * p[i].e};
  }
  return wide_times_power(weight, et, 2 * n - 4);
}

INLINE void store_momentum(const vmomentum *p, int32_t lane, double *out) {
  out[0] = p->px[lane];
  out[1] = p->py[lane];
  out[2] = p->pz[lane];
  out[3] = p->e[lane];
}

INLINE void store_weight(const sarge_job *job, int32_t event, const vwide *weight, int32_t lane) {
  job->weights[event] = (sarge_weight){weight->mantissa[lane], weight->exponent[lane]};
}

/* Where particle i of a lane's event goes: to place rank[i], or with no ranks to place i. */
INLINE ptrdiff_t offset_of(ptrdiff_t n, const vbits *rank, int32_t i, int32_t lane) {
  return 4 * (n * lane + (rank ? (ptrdiff_t)rank[i][lane] : i));
}

/* Stores the job's events from `first` on, one per lane. */
INLINE void store_events(const sarge_job *job, int32_t n, int32_t first, const vmomentum *p,
                         const vbits *rank, vwide weight) {
  const int32_t lanes = job->count - first < WIDTH ? job->count - first : WIDTH;
  double *events = job->p + (ptrdiff_t)4 * n * first;
  for (int32_t i = 0; i < n; i++) {
    if (lanes == WIDTH) {
      double *out[WIDTH];
#pragma GCC unroll 8
      for (int32_t lane = 0; lane < WIDTH; lane++) {
        out[lane] = events + offset_of(n, rank, i, lane);
      }
      v_store_transposed(p[i].px, p[i].py, p[i].pz, p[i].e, out);
    } else {
      for (int32_t lane = 0; lane < lanes; lane++) {
        store_momentum(&p[i], lane, events + offset_of(n, rank, i, lane));
      }
    }
  }
  for (int32_t lane = 0; lane < lanes; lane++) {
    store_weight(job, first + lane, &weight, lane);
  }
}

/* Finishes flat events, and stores them. */
INLINE void deliver_flat(const sarge_job *job, int32_t n, int32_t first, vmomentum *p) {
  const vreal et = job_values(job, job->et, first);
  const vwide weight = add_energy(n, et, p, add_masses(job, n, et, p, job_volume(job)));
  store_events(job, n, first, p, NULL, weight);
}

#endif
