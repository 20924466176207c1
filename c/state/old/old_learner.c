/* The learners of formats 2 to 4. */
#include "state/old/readers.h"

#include <float.h>

static void read_model_2_and_3(sarge_codec *c, uint32_t version, sarge_model *model) {
  sarge_transfer_frame(c, model);
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    sarge_transfer_peak(c, model, peak);
  }
  if (version == 2) { /* where peaks were being sought */
    sarge_skip(c, 1);
    sarge_skip(c, 16 * (size_t)sarge_read_count(c, SARGE_MAX_PEAKS) + ((size_t)8 << model->n));
  }
  sarge_transfer_shape(c, model->n, &model->shape);
  sarge_transfer_sources(c, model->hadrons, &model->blend);
  sarge_skip(c, version == 2 ? 9 : 0); /* how earlier fits had ended */
  sarge_transfer_real(c, &model->findings.flat_variance, 0, DBL_MAX);
  sarge_skip(c, version == 2 ? 8 : 0); /* what more effort would have gained */
  sarge_transfer_real(c, &model->findings.below_hint, 0, 1);
  sarge_transfer_count(c, &model->findings.axis, 3);
  for (int32_t beam = 0; beam < 2; beam++) {
    model->mirrored[beam] = 0; /* format 2 had no mirrors, so their tables are untrained */
    if (version == 3) {
      sarge_transfer_beam(c, model, beam);
    }
  }
  sarge_transfer_trees(c, model);
}

static void read_schedule(sarge_codec *c, uint32_t version, sarge_learner *learner) {
  sarge_schedule *schedule = &learner->schedule;
  int64_t *const calls[] = {&schedule->calls,     &schedule->last_fit,   &schedule->next_fit,
                            &schedule->last_leap, &schedule->last_point, &schedule->origin};
  for (int32_t i = 0; i < (version == 4 ? 6 : 4); i++) {
    sarge_transfer_calls(c, calls[i]);
  }
  sarge_codec_require(c,
                      schedule->last_fit <= schedule->calls && schedule->origin <= schedule->calls);
  sarge_transfer_count(c, &schedule->hurries, SARGE_MOST_HURRIES);
  sarge_transfer_count(c, &learner->effort, INT32_MAX);
  if (version == 2) {
    schedule->phase = sarge_read_flag(c) ? SARGE_NEW : SARGE_STEADY;
    sarge_transfer_real(c, &learner->watch.outlier, 0, DBL_MAX);
  } else {
    sarge_transfer_count(c, &schedule->phase, SARGE_PHASES - 1);
    sarge_transfer_count(c, &learner->sample.stride, INT32_MAX);
  }
}

/* These formats give the groups of candidates for each survivor, not for a group of survivors. */
static int32_t for_all_lanes(int32_t groups) {
  return SARGE_GROUP * groups < SARGE_MOST_STORED_GROUPS ? SARGE_GROUP * groups
                                                         : SARGE_MOST_STORED_GROUPS;
}

static void read_network(sarge_codec *c, uint32_t version, sarge_model *model) {
  const int32_t n = model->n;
  sarge_network *network = &model->network;
  if (version == 4) {
    sarge_transfer_network(c, n, network);
  } else if (sarge_transfer_network_inputs(c, n, network)) {
    network->most_output = SARGE_MOST_OUTPUT;
    network->units = SARGE_MOST_UNITS;
    sarge_transfer_network_weights(c, network);
  }
  if (network->groups > 0) {
    model->blend.tree_groups = for_all_lanes(model->blend.tree_groups);
    model->blend.antenna_groups = for_all_lanes(model->blend.antenna_groups);
  }
}

void sarge_read_old_conditions(sarge_codec *c, uint32_t version, sarge_conditions *conditions) {
  sarge_transfer_real(c, &conditions->et, 0, DBL_MAX);
  sarge_skip(c, 8); /* the sum of the masses */
  sarge_transfer_real(c, &conditions->cut, 0, DBL_MAX);
  sarge_transfer_count(c, &conditions->axis, 3);
  sarge_skip(c, 4); /* the serial number of the names */
  conditions->names = version == 4 ? (uint32_t)sarge_transfer(c, 0, 4, 0, UINT32_MAX) : 0;
}

void sarge_complete_conditions(int32_t n, sarge_open_part *part) {
  part->conditions.et = part->event.et;
  for (int32_t i = 0; i < n; i++) {
    part->conditions.mass[i] = part->event.particle[i][3];
  }
}

/* Only the model has the masses. Those that varied, and a cut that did, may have had any value. */
static void read_watch(sarge_codec *c, uint32_t version, sarge_learner *learner) {
  const sarge_model *model = learner->model;
  sarge_conditions *usual = &learner->steadiness.usual;
  sarge_range *range = &learner->conditions;
  sarge_read_old_conditions(c, version, usual);
  const bool was_steady =
      sarge_read_count(c, SARGE_STEADY_CALLS) == SARGE_STEADY_CALLS && usual->et >= DBL_MIN;
  sarge_skip(c, 4); /* the calls that had differed since */
  learner->steadiness.steady = was_steady && model->form != SARGE_UNTAUGHT ? SARGE_STEADY_CALLS : 0;
  for (int32_t i = 0; i < model->n; i++) {
    const bool varies = model->varying >> i & 1;
    usual->mass[i] = model->mass[i] * model->unit;
    range->least.mass[i] = varies ? 0 : usual->mass[i];
    range->most.mass[i] = varies ? DBL_MAX : usual->mass[i];
  }
  range->least.cut = was_steady ? usual->cut : 0;
  range->most.cut = was_steady ? usual->cut : DBL_MAX;
  sarge_transfer_watch_block(c, &learner->watch);
  learner->watch.calm = version == 4 && sarge_read_flag(c);
}

/* If learning goes on, its search counts in the result, so it takes no more of the calls than
 * urgent looks do. */
void sarge_leave_unsearched(sarge_learner *learner) {
  learner->search.progress = (sarge_progress){.share = SARGE_URGENT_SHARE};
}

void sarge_read_old_learner(sarge_codec *c, uint32_t version, sarge_pattern *pattern) {
  if (!sarge_codec_has_memory(c, sarge_pattern_equip(pattern))) {
    return;
  }
  sarge_learner *learner = pattern->learner;
  sarge_model *model = learner->model;
  if (version == 4) {
    sarge_transfer_model(c, model);
  } else {
    read_model_2_and_3(c, version, model);
  }
  /* Its tables were fitted without a limit. */
  model->edges.reach = model->form == SARGE_FITTED ? SARGE_GRID_OCTAVES : model->edges.reach;
  read_schedule(c, version, learner);
  sarge_leave_unsearched(learner);
  if (version >= 3) {
    read_network(c, version, model);
    sarge_transfer_real(c, &learner->cost, 0, SARGE_LARGEST_COST);
    read_watch(c, version, learner);
    sarge_read_old_questions(c, version, learner);
  }
  if (version == 4) {
    sarge_transfer_real(c, &model->findings.displaced, 0, 1);
    sarge_read_format_4_search(c, learner);
  }
  if (version == 2) {
    sarge_transfer_events(c, sarge_sample_capacity(model->n, 1), &learner->sample);
  } else {
    sarge_transfer_sample(c, &learner->sample);
  }
}
