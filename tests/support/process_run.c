#include "process_run.h"

#include "physics.h"
#include "scenario.h"

process_run start_run(reference row, uint64_t seed) {
  process_run run = {.row = row, .particles = qcd_find(row.process.text)};
  REQUIRE(run.particles != NULL);
  run.process = qcd_create(run.particles);
  run.generator = sarge_create(seed, 0);
  REQUIRE(run.process != NULL && run.generator != NULL);
  run.normalisation = pow(TWO_PI, 4 - 3 * run.particles->n) / (2 * row.et * row.et);
  return run;
}

void end_run(process_run *run) {
  qcd_destroy(run->process);
  sarge_destroy(run->generator);
}

void give_cut(process_run *run) { OK(sarge_set_cut(run->generator, run->row.s0)); }

void give_partons(process_run *run) {
  const qcd_particles *particles = run->particles;
  OK(sarge_set_partons(run->generator, particles->n, particles->incoming, particles->outgoing));
}

double integrand_of(const process_run *run) {
  const qcd_particles *particles = run->particles;
  const bool passes =
      run->weight > 0 &&
      smallest_invariant(particles->n, run->p, particles->incoming[0] == 21) >= run->row.s0;
  return passes ? run->normalisation * qcd_squared(run->process, run->p) : 0;
}

double next_contribution(process_run *run) {
  OK(sarge_event(run->generator, run->particles->n, run->row.et, run->particles->masses, run->p,
                 &run->weight));
  return run->weight * integrand_of(run);
}

tally integrate(process_run *run, int32_t events, bool learn) {
  tally result = {0};
  for (int32_t i = 0; i < events; i++) {
    const double contribution = next_contribution(run);
    tally_call(&result, run->generator, contribution);
    if (learn && contribution > 0) {
      OK(sarge_learn(run->generator, contribution));
    }
  }
  return result;
}

double reference_pull(const reference *row, tally result) {
  return pull(result, row->sigma, row->sigma * row->relative_error);
}
