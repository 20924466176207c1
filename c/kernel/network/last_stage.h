/* Selection once more, among events that have each survived the mixture's. A survivor with the sum
 * of merits S has the merit S g, and the one that is kept has
 *
 *   weight = (mean of S g) / (T g).
 */
#ifndef SARGE_LAST_STAGE_H
#define SARGE_LAST_STAGE_H

#include "kernel/mixture/mixture.h"
#include "kernel/network/inputs.h"
#include "kernel/network/layers.h"

/* Each survivor has strands of its own, above all that serve anything else. */
#define SURVIVOR_STRANDS (UINT64_C(1) << 48)

/* Lets one group of survivors challenge the winner of an event. `g` is that winner's. */
static void judge_survivors(mixture_pass *last, int32_t event, int32_t group,
                            sarge_path_table *table, double *g) {
  const sarge_mixture *mixture = last->mixture;
  sarge_job job = *last->job;
  mixture_pass pass;
  job.count = SARGE_GROUP;
  start_pass(&pass, &job, mixture);
  for (int32_t i = 0; i < SARGE_GROUP; i++) {
    group_random_start(&pass.random[i], job.key, job.first + (uint64_t)event,
                       (uint64_t)(1 + group * SARGE_GROUP + i) * SURVIVOR_STRANDS);
  }
  try_candidates(&pass);
  try_floors(&pass);
  vreal target[PARTS];
  vreal merit[PARTS];
  float rows[SARGE_GROUP * SARGE_MAX_INPUTS];
  double value[SARGE_GROUP];
  mixture_targets(&job, mixture, SARGE_GROUP, pass.winners, job.fractions != NULL, table, target);
  find_inputs(mixture->network, job.n, PARTS, pass.winners, target, rows);
  network_values(mixture->network, SARGE_GROUP, rows, value);
  for (ptrdiff_t part = 0; part < PARTS; part++) {
    merit[part] = v_load(pass.total + part * WIDTH, WIDTH) * v_load(value + part * WIDTH, WIDTH);
  }
  const int32_t winner =
      draw_winner(merit, shared_uniform(&last->random[event]), &last->total[event]);
  if (winner >= 0) {
    keep_event(last, event, &pass.winners[winner / WIDTH], winner % WIDTH);
    last->spin[event] = pass.spin[winner];
    *g = value[winner];
  }
}

/* Makes up to a group of events at one energy. */
static void refined_events(const sarge_job *job, const sarge_mixture *mixture,
                           sarge_path_table *table) {
  mixture_pass last;
  start_pass(&last, job, mixture);
  for (int32_t event = 0; event < job->count; event++) {
    double g = 1;
    group_random_start(&last.random[event], job->key, job->first + (uint64_t)event, 0);
    for (int32_t group = 0; group < mixture->network_groups; group++) {
      judge_survivors(&last, event, group, table, &g);
    }
    last.total[event] /= g * mixture->network_groups * SARGE_GROUP;
  }
  deliver_winners(&last, table);
}

#endif
