#include "api/replay.h"

#include "model/moves.h"

#include <math.h>

/* A part whose ET and masses differ by less than this from the past one's keeps its weight. The
 * mass of a parent is never quite the same twice. */
#define SAME_KINEMATICS 1e-9

static bool belongs_to(const sarge_pattern *part, const sarge_pattern *first) {
  return part == first || (part->key.part > 0 && part->whole == first);
}

/* The variables wait for the other parts, whose peaks their lines would cross. */
sarge_pattern *sarge_part_with_questions(const sarge_patterns *patterns, sarge_pattern *first,
                                         double *share) {
  sarge_pattern *asker = NULL;
  bool parts_search = false;
  *share = 0;
  for (int32_t i = 0; i < patterns->count; i++) {
    sarge_pattern *part = patterns->pattern[i];
    const sarge_search *search =
        belongs_to(part, first) && part->learner != NULL ? &part->learner->search : NULL;
    if (search != NULL && search->progress.test.kind != SARGE_NOISY &&
        sarge_has_questions(search)) {
      const double own = sarge_probe_share(search, part->learner->model->n, SARGE_ANY_ENERGY);
      asker = own > *share ? part : asker;
      *share = fmax(*share, own);
    }
    parts_search = parts_search || (search != NULL && search->progress.stage != SARGE_GATHERING &&
                                    sarge_search_is_pending(search));
  }
  const double own =
      first->variables != NULL && !parts_search ? sarge_own_probe_share(first->variables) : 0;
  asker = own > *share ? first : asker;
  *share = fmax(*share, own);
  return asker;
}

static bool is_remembered(const sarge_patterns *patterns, const sarge_pattern *first,
                          sarge_membership past) {
  int32_t found =
      first->variables != NULL && sarge_find_numbers(first->variables, past.serial) != NULL;
  for (int32_t i = 0; i < patterns->count; i++) {
    const sarge_learner *learner = patterns->pattern[i]->learner;
    found += learner != NULL && sarge_find_part(&learner->sample, past.serial) != NULL;
  }
  return found >= past.parts;
}

static sarge_probe_source source_for_whole(sarge_generator *generator, sarge_learner *learner) {
  sarge_probe_source source = sarge_source_of(learner, &generator->sampler, &generator->settings);
  source.is_whole = true;
  return source;
}

/* A plan that has failed leaves the event as it was drawn, with the weight of a probe. */
sarge_status sarge_plan_replay(sarge_generator *generator, sarge_pattern *first,
                               sarge_pattern *asker) {
  sarge_patterns *patterns = &generator->patterns;
  sarge_replay *replay = &patterns->last.replay;
  *replay = (sarge_replay){.factor = 1};
  if (asker->variables != NULL) {
    const sarge_membership past = sarge_next_own_base(asker->variables);
    if (past.parts > 0 && is_remembered(patterns, first, past)) {
      *replay = (sarge_replay){past, asker, 1};
    } else if (past.parts > 0) {
      sarge_drop_own_base(asker->variables);
    }
    return SARGE_OK;
  }
  sarge_learner *learner = asker->learner;
  if (!sarge_learner_make_trees(learner)) {
    return sarge_no_memory_to_learn(generator);
  }
  const sarge_probe_source source = source_for_whole(generator, learner);
  const sarge_past_event *base = sarge_next_base(&learner->search, &source);
  if (base != NULL && is_remembered(patterns, first, base->whole)) {
    *replay = (sarge_replay){base->whole, asker, 1};
  } else if (base != NULL) {
    sarge_drop_base(&learner->search, learner->model);
  }
  return SARGE_OK;
}

static bool has_same_kinematics(const sarge_past_event *past, const sarge_job *job) {
  bool same = fabs(past->et - job->et[0]) < SAME_KINEMATICS * past->et;
  for (int32_t i = 0; i < job->n; i++) {
    same = same && fabs(past->particle[i][3] - fabs(job->masses[i])) < SAME_KINEMATICS * past->et;
  }
  return same;
}

/* A part that is not remembered, or cannot be moved to this call, stays as it was drawn. */
static void repeat_part(sarge_generator *generator, sarge_learner *learner, const sarge_job *job) {
  sarge_replay *replay = &generator->patterns.last.replay;
  const sarge_past_event *past =
      replay->past.parts > 0 ? sarge_find_part(&learner->sample, replay->past.serial) : NULL;
  if (past == NULL) {
    return;
  }
  const bool is_same = has_same_kinematics(past, job);
  sarge_past_event moved;
  sarge_copy_event(job->n, past, &moved);
  if ((!is_same && !sarge_can_weigh(learner, job->et[0], job->mass_sum)) ||
      !sarge_move_event(learner->model, job->et[0], job->masses, 0, 0, &moved)) {
    return;
  }
  const sarge_probe_source source = source_for_whole(generator, learner);
  sarge_deliver_event(
      &moved, job->fractions != NULL ? sarge_beam_axis(&generator->settings) : learner->model->axis,
      job, 0);
  *job->weights = is_same ? past->weight : sarge_weight_today(&source, &moved);
  replay->factor = fmin(
      fmax(replay->factor * sarge_weight_ratio(*job->weights, past->weight), 0x1p-200), 0x1p200);
}

sarge_status sarge_replay_part(sarge_generator *generator, sarge_pattern *pattern,
                               const sarge_job *job, sarge_origin *origin) {
  sarge_replay *replay = &generator->patterns.last.replay;
  sarge_learner *learner = pattern != NULL ? pattern->learner : NULL;
  if (learner == NULL || job->weights->mantissa == 0) {
    return SARGE_OK;
  }
  if (!sarge_learner_make_trees(learner)) {
    return sarge_no_memory_to_learn(generator);
  }
  if (pattern != replay->asker) {
    repeat_part(generator, learner, job);
  } else if (sarge_can_weigh(learner, job->et[0], job->mass_sum)) {
    const sarge_probe_source source = source_for_whole(generator, learner);
    *origin =
        (sarge_origin){.probe = sarge_next_probe(&learner->search, &source, job, 0), .control = -1};
    job->weights->exponent += SARGE_HEAVIEST_PROBE;
    replay->asker = NULL;
  }
  return SARGE_OK;
}

void sarge_replay_numbers(sarge_replay *replay, sarge_pattern *pattern, sarge_numbers *numbers,
                          sarge_weight *weight, sarge_origin *origin) {
  sarge_variables *variables = pattern->variables;
  const sarge_numbers *past = variables != NULL && replay->past.parts > 0
                                  ? sarge_find_numbers(variables, replay->past.serial)
                                  : NULL;
  if (pattern == replay->asker) {
    origin->probe = sarge_next_own_probe(variables, numbers, weight);
    weight->exponent += SARGE_HEAVIEST_PROBE;
    replay->asker = NULL;
  } else if (past != NULL) {
    memcpy(numbers, past, sarge_numbers_bytes(variables->count));
    *weight = (sarge_weight){past->weight, 0};
  }
}
