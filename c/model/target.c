#include "model/target.h"

#include "arithmetic/elementary.h"
#include "sampling/targeting.h"

#include <math.h>

void sarge_mixture_for(const sarge_model *model, const sarge_trees *trees, sarge_sampler *sampler,
                       const sarge_settings *settings, const sarge_job *job, int32_t effort,
                       sarge_mixture *mixture) {
  const sarge_blend *blend = &model->blend;
  *mixture =
      (sarge_mixture){.trees = blend->cylinder > 0 ? NULL : trees,
                      .cylinder = blend->cylinder,
                      .shape = &model->shape,
                      .unit = model->unit,
                      .tree_weight = blend->tree_weight,
                      .antenna_weight = blend->antenna_weight,
                      .floor = blend->floor,
                      .tree_groups = blend->tree_groups,
                      .antenna_groups = blend->antenna_groups,
                      .antenna_run = blend->antenna_run,
                      .network = &model->network,
                      .network_groups = model->form == SARGE_FITTED ? model->network.groups : 0};
  if (effort > 0 && mixture->network_groups > 0) {
    mixture->network_groups = (int32_t)fmin(
        ceil((double)effort / SARGE_GROUP / sarge_blend_groups(blend)), SARGE_MOST_SURVIVOR_GROUPS);
  } else if (effort > 0) {
    const double groups = ceil((double)effort / SARGE_GROUP);
    const int32_t own = sarge_blend_groups(blend);
    while (mixture->antenna_run > 1 && 2 * mixture->antenna_run > groups) {
      mixture->antenna_run /= 2;
    }
    mixture->tree_groups = (int32_t)ceil(groups * blend->tree_groups / own);
    mixture->antenna_groups =
        (int32_t)ceil(groups * (own - blend->tree_groups) / own / fmax(mixture->antenna_run, 1));
  }
  if (blend->antenna_groups > 0) {
    sarge_choose_learnt_target(sampler, settings, job, blend->antenna_cut * model->unit,
                               &mixture->antenna);
    mixture->antenna.candidates = mixture->antenna_groups * mixture->antenna_run * SARGE_GROUP;
  }
}

void sarge_place_event(const sarge_model *model, const sarge_past_event *event,
                       sarge_event_group *groups, int32_t place) {
  sarge_event_group *group = &groups[place / SARGE_GROUP];
  const int32_t lane = place % SARGE_GROUP;
  const double over_unit = 1 / model->unit;
  const int32_t x = sarge_callers_component(model->axis, 0);
  const int32_t y = sarge_callers_component(model->axis, 1);
  const int32_t z = sarge_callers_component(model->axis, 2);
  group->collider[lane] = event->et * over_unit;
  for (int32_t i = 0; i < model->n; i++) {
    const double px = group->particle[i].px[lane] = event->particle[i][x] * over_unit;
    const double py = group->particle[i].py[lane] = event->particle[i][y] * over_unit;
    const double m = group->particle[i].mass[lane] = event->particle[i][3] * over_unit;
    const double pz = event->particle[i][z] * over_unit;
    const double transverse = px * px + py * py + m * m + 0x1p-200;
    const double large = sqrt(transverse + pz * pz) + fabs(pz);
    const double light_cone[2] = {large, transverse / large};
    group->particle[i].plus[lane] = light_cone[pz < 0];
    group->particle[i].minus[lane] = light_cone[pz >= 0];
  }
}

sarge_job sarge_job_like(int32_t n, const sarge_past_event *event,
                         double masses[SARGE_MAX_SELECTED]) {
  sarge_job job = {.n = n, .count = 1, .et = &event->et, .masses = masses, .volume = {1, 0}};
  for (int32_t i = 0; i < n; i++) {
    job.mass_sum += masses[i] = event->particle[i][3];
    job.volume.mantissa *= i == 0 ? 1 : PI / 2 / (i > 1 ? i * (i - 1) : 1);
  }
  return job;
}

sarge_weight sarge_typical_weight(const sarge_model *model, const sarge_trees *trees,
                                  const sarge_trees *scouts, sarge_sampler *sampler,
                                  const sarge_settings *settings, const sarge_past_event *event) {
  double masses[SARGE_MAX_SELECTED];
  const sarge_job job = sarge_job_like(model->n, event, masses);
  sarge_mixture mixture = {.shape = &model->shape, .unit = model->unit, .floor = 1};
  if (model->form >= SARGE_SEARCHING) {
    sarge_mixture_for(model, trees, sampler, settings, &job, 0, &mixture);
    mixture.scouts = scouts;
  }
  sarge_event_group group;
  for (int32_t lane = 0; lane < SARGE_GROUP; lane++) {
    sarge_place_event(model, event, &group, lane);
  }
  const double target =
      sampler->kernel->target(&job, &mixture, &group, model->hadrons, &sampler->paths);
  const vwide weight = wide_times_power(
      wide_times(wide_from(v_splat(1)), v_splat(1 / fmin(fmax(target, 0x1p-900), 0x1p900))),
      v_splat(model->unit), 2 * model->n - 4);
  return (sarge_weight){weight.mantissa[0], weight.exponent[0]};
}
