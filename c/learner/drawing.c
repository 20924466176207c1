#include "learner/drawing.h"

#include "base/float_state.h"
#include "base/kinematics.h"
#include "kernel/proposals/fractions.h"
#include "sampling/collision.h"
#include "sampling/targeting.h"

void sarge_make_events_at_rest(const sarge_job *job) {
  for (int32_t event = 0; event < job->count; event++) {
    sarge_put_at_rest(job->n, job->masses, job->p + (ptrdiff_t)4 * job->n * event);
    job->weights[event] = (sarge_weight){0, 0};
    if (job->fractions != NULL) {
      job->fractions[event][0] = job->fractions[event][1] = BELOW_ONE;
    }
  }
}

static int32_t form_of(const sarge_drawer *drawer) {
  return drawer->learner != NULL ? drawer->learner->model->form : SARGE_UNTAUGHT;
}

static bool is_flat(const sarge_drawer *drawer, int32_t n) {
  return drawer->method == SARGE_METHOD_FLAT || form_of(drawer) == SARGE_STAYS_FLAT ||
         (drawer->method == SARGE_METHOD_SELECT && n > SARGE_MAX_SELECTED);
}

bool sarge_is_scale_free(const sarge_drawer *drawer, const sarge_job *job) {
  const sarge_cut *cut = &drawer->settings->cut;
  return job->mass_sum == 0 && job->fractions == NULL &&
         (is_flat(drawer, job->n) ||
          (form_of(drawer) == SARGE_UNTAUGHT &&
           (cut->kind == SARGE_NO_CUT || cut->kind == SARGE_RELATIVE_CUT)));
}

/* Events at rest that owe nothing to trees, with the beams along z. Under selection, a job has up
 * to a group of them, at one energy. */
static void hinted_events(const sarge_drawer *drawer, const sarge_job *job) {
  sarge_sampler *sampler = drawer->sampler;
  sarge_target target;
  if (is_flat(drawer, job->n)) {
    sampler->kernel->flat(job);
  } else if (drawer->method != SARGE_METHOD_SELECT) {
    sampler->kernel->paper(job, drawer->method == SARGE_METHOD_POLYTOPE, &sampler->paths);
  } else {
    (void)sarge_choose_target(sampler, drawer->settings, job, &target);
    if (target.walks) {
      (void)sampler->kernel->select(job, &target, &sampler->paths);
    } else {
      sampler->kernel->flat(job);
    }
  }
}

static void hinted_collision(const sarge_drawer *drawer, const sarge_job *job) {
  const sarge_collision collision = sarge_draw_collision(drawer->settings, job);
  sarge_job at_rest = *job;
  at_rest.et = &collision.et;
  at_rest.fractions = NULL;
  if (sarge_at_threshold(job->n, collision.et, job->mass_sum)) {
    sarge_make_events_at_rest(&at_rest);
  } else {
    const double cut = sarge_cut_fraction(&drawer->settings->cut, collision.et);
    at_rest.cut = &cut;
    hinted_events(drawer, &at_rest);
  }
  sarge_finish_collision(&collision, job);
}

static void learnt_events(const sarge_drawer *drawer, const sarge_job *job) {
  sarge_sampler *sampler = drawer->sampler;
  const sarge_learner *learner = drawer->learner;
  sarge_mixture mixture;
  sarge_mixture_for(learner->model, learner->trees, sampler, drawer->settings, job,
                    drawer->settings->effort, &mixture);
  mixture.scouts = learner->scouts;
  sampler->kernel->learnt(job, &mixture, &sampler->paths);
}

/* Up to a group of events at one energy. */
static void make_group(const sarge_drawer *drawer, const sarge_job *job) {
  int32_t axis = sarge_beam_axis(drawer->settings);
  if (form_of(drawer) >= SARGE_SEARCHING &&
      sarge_model_reaches(drawer->learner->model, job->et[0]) &&
      sarge_leaves_motion(job->et[0], job->mass_sum)) {
    learnt_events(drawer, job);
    axis = job->fractions != NULL ? axis : drawer->learner->model->axis;
  } else if (job->fractions == NULL) {
    hinted_events(drawer, job);
  } else {
    for (int32_t event = 0; event < job->count; event++) {
      const sarge_job one = sarge_job_part(job, event, 1);
      hinted_collision(drawer, &one);
    }
  }
  sarge_turn_momenta(axis, job->n * job->count, job->p);
}

bool sarge_make_events(const sarge_drawer *drawer, const sarge_job *job) {
  SARGE_QUIET_FLOATS;
  if (job->fractions == NULL &&
      (drawer->method != SARGE_METHOD_SELECT || is_flat(drawer, job->n))) {
    hinted_events(drawer, job);
    return true;
  }
  if (drawer->learner != NULL && !sarge_learner_make_trees(drawer->learner)) {
    return false;
  }
  const int32_t most = job->varies ? 1 : SARGE_GROUP;
  for (int32_t first = 0; first < job->count; first += most) {
    const sarge_job group =
        sarge_job_part(job, first, job->count - first < most ? job->count - first : most);
    make_group(drawer, &group);
  }
  return true;
}
