/* The events of a learnt pattern. Each is a scout or a winner of the mixture's selection, by a
 * random number of its own. kernel_input/scouts.h has the weights. */
#ifndef SARGE_KERNEL_LEARNT_EVENTS_H
#define SARGE_KERNEL_LEARNT_EVENTS_H

#include "kernel/network/last_stage.h"
#include "kernel_input/scouts.h"

/* q: a mixture with no shape, and with a single group of candidates. */
static sarge_mixture scouts_of(const sarge_mixture *mixture) {
  static const sarge_shape level = {.outside = 1};
  return (sarge_mixture){.trees = mixture->scouts,
                         .shape = &level,
                         .unit = mixture->unit,
                         .tree_weight = 1 - SARGE_FLAT_SCOUTS,
                         .floor = SARGE_FLAT_SCOUTS,
                         .tree_groups = 1};
}

/* Those of a job's events that come from one density. */
typedef struct {
  sarge_job job;
  group_random random[SARGE_GROUP];
  mixture_pass pass;
  double aim[SARGE_GROUP]; /* T g at each, if there is a network */
} event_source;

static void draw_from(event_source *source, const sarge_mixture *mixture, sarge_path_table *table) {
  memset(source->aim, 0, sizeof source->aim);
  start_pass(&source->pass, &source->job, mixture, source->random);
  tree_start start;
  start_trees(&source->pass, &start);
  if (mixture->network_groups > 0) {
    refine_winners(&source->pass, &start, table, source->aim);
  } else {
    try_candidates(&source->pass, &start);
    try_floors(&source->pass);
  }
}

static NOT_INLINED void judge_scouts(event_source *scouts, const sarge_mixture *mixture,
                                     sarge_path_table *table) {
  survivor_round s;
  for (int32_t part = 0; part < PARTS; part++) {
    s.event[part] = scouts->pass.winners[part * WIDTH < scouts->job.count ? part : 0];
  }
  shape_values(mixture->shape, scouts->job.n, PARTS, s.event, s.shape);
  judge_survivors(&scouts->job, mixture, 1, table, &s);
  for (int32_t event = 0; event < scouts->job.count; event++) {
    scouts->aim[event] = aim_at(&s, event);
  }
}

/* m, from T and q. */
INLINE vreal density_with_scouts(vreal target, vreal wide) {
  return (1 - SARGE_SCOUT_SHARE) * target + SARGE_SCOUT_SHARE * wide;
}

static void deliver_with_scouts(mixture_pass *all, const sarge_mixture *scouts, const double *aim,
                                sarge_path_table *table) {
  const sarge_job *job = all->job;
  const bool hadrons = job->fractions != NULL;
  const bool has_network = all->mixture->network_groups > 0;
  vreal target[PARTS];
  vreal wide[PARTS];
  if (!has_network) {
    shape_and_target(job, all->mixture, job->count, all->winners, hadrons, table, target);
  }
  shape_and_target(job, scouts, job->count, all->winners, hadrons, table, wide);
  for (int32_t first = 0, part = 0; first < job->count; first += WIDTH, part++) {
    const int32_t lanes = job->count - first < WIDTH ? job->count - first : WIDTH;
    const vreal weight =
        v_load(all->total + first, lanes) /
        density_with_scouts(has_network ? v_load(aim + first, lanes) : target[part], wide[part]);
    const vreal k = (1 - SARGE_SCOUT_SHARE * weight * wide[part]) / (1 - SARGE_SCOUT_SHARE);
    for (int32_t lane = 0; lane < lanes && job->controls != NULL; lane++) {
      job->controls[first + lane] = k[lane] - 1;
    }
    deliver_part(all, first, weight);
  }
}

/* Makes up to a group of events at one energy. */
static void learnt_group(const sarge_job *job, const sarge_mixture *mixture,
                         sarge_path_table *table) {
  enum { LEARNT, SCOUTS };
  const sarge_mixture scouts = scouts_of(mixture);
  group_random random[SARGE_GROUP];
  event_source source[2];
  int32_t from[SARGE_GROUP];
  int32_t place[SARGE_GROUP]; /* among the events of that source */
  start_numbers(job, random);
  source[LEARNT].job = source[SCOUTS].job = sarge_job_part(job, 0, 0);
  for (int32_t event = 0; event < job->count; event++) {
    from[event] = shared_uniform(&random[event]) < SARGE_SCOUT_SHARE ? SCOUTS : LEARNT;
    place[event] = source[from[event]].job.count++;
    source[from[event]].random[place[event]] = random[event];
  }
  for (int32_t k = LEARNT; k <= SCOUTS; k++) {
    if (source[k].job.count > 0) {
      draw_from(&source[k], k == SCOUTS ? &scouts : mixture, table);
    }
  }
  if (source[SCOUTS].job.count > 0 && mixture->network_groups > 0) {
    judge_scouts(&source[SCOUTS], mixture, table);
  }

  mixture_pass all;
  double aim[SARGE_GROUP] = {0};
  start_pass(&all, job, mixture, random);
  for (int32_t event = 0; event < job->count; event++) {
    const event_source *own = &source[from[event]];
    const int32_t at = place[event];
    keep_event(&all, event, &own->pass.winners[at / WIDTH], at % WIDTH);
    all.total[event] = own->pass.total[at];
    random[event] = own->random[at];
    aim[event] = own->aim[at];
  }
  deliver_with_scouts(&all, &scouts, aim, table);
}

#endif
