/* The flat events of the mixture. Their density integrates to 1, so they need no candidates: one is
 * made only when it has won. */
#ifndef SARGE_FLOOR_H
#define SARGE_FLOOR_H

#include "kernel/proposals/deliver.h"
#include "kernel/proposals/flat.h"
#include "kernel/proposals/fractions.h"
#include "kernel/proposals/light_cone.h"

/* Gives massless momenta of energy 1 the job's masses at the energy `et`, and puts them in the
 * event in units of `unit`. */
INLINE void to_event(const sarge_job *job, int32_t n, vreal et, double unit, vmomentum *p,
                     vevent *event) {
  (void)add_masses(job, n, et, p, wide_from(v_splat(1)));
  const vreal scale = et / unit;
  for (int32_t i = 0; i < n; i++) {
    const vmomentum scaled = {scale * p[i].px, scale * p[i].py, scale * p[i].pz, scale * p[i].e};
    event->p[i] = light_from(scaled, event->mass[i]);
  }
}

static void floor_event(const sarge_job *job, double unit, vrandom *random, vevent *event) {
  vreal u[FLAT_DIMENSION(SARGE_MAX_SELECTED)];
  vpoint point[SARGE_MAX_SELECTED];
  vmomentum p[SARGE_MAX_SELECTED];
  vreal et = v_splat(job->et[0]);
  vreal boost = v_splat(1);
  if (job->fractions != NULL) {
    const vreal threshold = (job->mass_sum / et) * (job->mass_sum / et);
    const vreal tau = tau_draw(threshold, threshold + LEAST_KNEE, random_uniform(random));
    const vfractions x = fractions_at(tau, random_uniform(random));
    et = v_at_least(et * v_sqrt(x.x1 * x.x2), job->mass_sum * (1 + 0x1p-50));
    boost = v_sqrt(x.x1 / x.x2);
  }
  random_fill(random, FLAT_DIMENSION(job->n), u);
  flat_momenta(job->n, u, point, p);
  to_event(job, job->n, et, unit, p, event);
  for (int32_t i = 0; i < job->n; i++) {
    event->p[i] = light_boost(event->p[i], boost);
  }
}

/* The inverse of RAMBO's weight, over that of massless particles at ET = 1. `collider` is NULL
 * except for hadrons. */
static vreal floor_density(int32_t n, const vevent *event, const vreal *collider) {
  const vlight total = light_sum(event, sarge_all_of(n));
  const vreal threshold = sum_of_masses(event->mass, sarge_all_of(n));
  const vreal s = v_at_least(total.plus * total.minus, TINY);
  vreal weight = v_power(s, n - 2);
  if (v_any(v_less(v_splat(0), threshold))) {
    const vreal over_et = 1 / v_sqrt(s);
    const vreal boost = total.minus * over_et;
    vreal x = v_splat(0);
    vreal slope = v_splat(0);
    vreal velocities = v_splat(1);
    for (int32_t i = 0; i < n; i++) {
      const vmomentum p = light_to_momentum(light_boost(event->p[i], boost));
      const vreal size = v_sqrt(p.px * p.px + p.py * p.py + p.pz * p.pz + TINY * TINY);
      const vreal velocity = v_at_least(size / p.e, 0x1p-40);
      x += size * over_et;
      slope += size * over_et * velocity;
      velocities *= velocity;
    }
    weight *= v_select(v_less(v_splat(0), threshold), v_power(x, 2 * n - 3) * velocities / slope,
                       v_splat(1));
  }
  if (collider != NULL) {
    const vreal least = (threshold / *collider) * (threshold / *collider);
    const vreal tau = s / (*collider * *collider);
    weight *= rapidity_span(tau) / tau_density(least, least + LEAST_KNEE, tau);
  }
  return 1 / v_at_least(weight, 0x1p-500);
}

#endif
