#include "api/production.h"

#include "base/float_state.h"
#include "base/kinematics.h"
#include "kernel/proposals/fractions.h"
#include "sampling/collision.h"
#include "sampling/rambo.h"

sarge_status sarge_check_energy_for(sarge_generator *generator, int32_t method,
                                    const sarge_job *job, double et, double *cut) {
  sarge_failure *failure = &generator->failure;
  const sarge_cut *setting = &generator->settings.cut;
  SARGE_TRY(
      sarge_check_energy(job->n, job->fractions ? "ROOTS" : "ET", et, job->mass_sum, failure));
  *cut = 0;
  if (method == SARGE_METHOD_FLAT || method == SARGE_METHOD_SELECT) {
    return SARGE_OK;
  }
  if (job->mass_sum > 0) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "method %d is for massless particles, but the masses add up to %g", method,
                      job->mass_sum);
  }
  if (setting->kind == SARGE_NO_CUT) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "method %d needs a cut, and none is set",
                      method);
  }
  *cut = et >= DBL_MIN ? sarge_cut_fraction(setting, et) : 1;
  return sarge_check_paper_cut(*cut, failure);
}

static void put_at_rest(const sarge_job *job) {
  for (int32_t event = 0; event < job->count; event++) {
    sarge_put_at_rest(job->n, job->masses, job->p + (ptrdiff_t)4 * job->n * event);
    job->weights[event] = (sarge_weight){0, 0};
    if (job->fractions != NULL) {
      job->fractions[event][0] = job->fractions[event][1] = BELOW_ONE;
    }
  }
}

static int32_t form_of(const sarge_pattern *pattern) {
  return pattern != NULL && pattern->learner != NULL ? pattern->learner->model->form
                                                     : SARGE_UNTAUGHT;
}

static bool is_flat(int32_t method, const sarge_pattern *pattern, int32_t n) {
  return method == SARGE_METHOD_FLAT || form_of(pattern) == SARGE_STAYS_FLAT ||
         (method == SARGE_METHOD_SELECT && n > SARGE_MAX_SELECTED);
}

bool sarge_is_scale_free(const sarge_generator *generator, int32_t method,
                         const sarge_pattern *pattern, const sarge_job *job) {
  const sarge_cut *cut = &generator->settings.cut;
  return job->mass_sum == 0 && job->fractions == NULL &&
         (is_flat(method, pattern, job->n) ||
          (form_of(pattern) == SARGE_UNTAUGHT &&
           (cut->kind == SARGE_NO_CUT || cut->kind == SARGE_RELATIVE_CUT)));
}

/* Events at rest that owe nothing to trees, with the beams along z. Under selection, a job has up
 * to a group of them, at one energy. */
static void hinted_events(sarge_generator *generator, int32_t method, const sarge_pattern *pattern,
                          const sarge_job *job) {
  sarge_sampler *sampler = &generator->sampler;
  sarge_target target;
  if (is_flat(method, pattern, job->n)) {
    sampler->kernel->flat(job);
  } else if (method != SARGE_METHOD_SELECT) {
    sampler->kernel->paper(job, method == SARGE_METHOD_POLYTOPE, &sampler->paths);
  } else {
    (void)sarge_choose_target(sampler, &generator->settings, job, &target);
    if (target.walks) {
      (void)sampler->kernel->select(job, &target, &sampler->paths);
    } else {
      sampler->kernel->flat(job);
    }
  }
}

static void hinted_collision(sarge_generator *generator, int32_t method, const sarge_job *job) {
  const sarge_collision collision = sarge_draw_collision(&generator->settings, job);
  sarge_job at_rest = *job;
  at_rest.et = &collision.et;
  at_rest.fractions = NULL;
  if (sarge_at_threshold(job->n, collision.et, job->mass_sum)) {
    put_at_rest(&at_rest);
  } else {
    const double cut = sarge_cut_fraction(&generator->settings.cut, collision.et);
    at_rest.cut = &cut;
    hinted_events(generator, method, NULL, &at_rest);
  }
  sarge_finish_collision(&collision, job);
}

static sarge_status learnt_events(sarge_generator *generator, sarge_learner *learner,
                                  const sarge_job *job) {
  sarge_sampler *sampler = &generator->sampler;
  if (!sarge_learner_make_trees(learner)) {
    return sarge_no_memory_to_learn(generator);
  }
  sarge_mixture mixture;
  sarge_mixture_for(learner->model, learner->trees, sampler, &generator->settings, job,
                    generator->settings.effort, &mixture);
  if (mixture.network_groups > 0) {
    sampler->kernel->refine(job, &mixture, &sampler->paths);
  } else {
    sampler->kernel->mix(job, &mixture, &sampler->paths, NULL);
  }
  return SARGE_OK;
}

/* Up to a group of events at one energy. */
static sarge_status make_group(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               const sarge_job *job) {
  int32_t axis = sarge_beam_axis(&generator->settings);
  if (form_of(pattern) >= SARGE_SEARCHING &&
      sarge_model_reaches(pattern->learner->model, job->et[0]) &&
      sarge_leaves_motion(job->et[0], job->mass_sum)) {
    SARGE_TRY(learnt_events(generator, pattern->learner, job));
    axis = job->fractions != NULL ? axis : pattern->learner->model->axis;
  } else if (job->fractions == NULL) {
    hinted_events(generator, method, pattern, job);
  } else {
    for (int32_t event = 0; event < job->count; event++) {
      const sarge_job one = sarge_job_part(job, event, 1);
      hinted_collision(generator, method, &one);
    }
  }
  sarge_turn_momenta(axis, job->n * job->count, job->p);
  return SARGE_OK;
}

sarge_status sarge_make_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               const sarge_job *job) {
  SARGE_QUIET_FLOATS;
  if (job->fractions == NULL &&
      (method != SARGE_METHOD_SELECT || is_flat(method, pattern, job->n))) {
    hinted_events(generator, method, pattern, job);
    return SARGE_OK;
  }
  const int32_t most = job->varies ? 1 : SARGE_GROUP;
  for (int32_t first = 0; first < job->count; first += most) {
    const sarge_job group =
        sarge_job_part(job, first, job->count - first < most ? job->count - first : most);
    SARGE_TRY(make_group(generator, method, pattern, &group));
  }
  return SARGE_OK;
}

sarge_status sarge_draw_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               sarge_job *job) {
  sarge_stream *stream = &generator->stream;
  /* An event at threshold has a place in the stream like any other, but draws nothing. */
  const bool at_rest = sarge_at_threshold(job->n, job->et[0], job->mass_sum);
  if (at_rest || stream->host.uniform == NULL) {
    job->key = stream->key;
    job->first = stream->next;
    stream->next += (uint64_t)job->count;
    if (at_rest) {
      put_at_rest(job);
      return SARGE_OK;
    }
    return sarge_make_events(generator, method, pattern, job);
  }
  for (int32_t event = 0; event < job->count; event++) {
    sarge_job one = sarge_job_part(job, event, 1);
    if (method == SARGE_METHOD_FLAT && job->fractions == NULL) {
      SARGE_QUIET_FLOATS;
      SARGE_TRY(sarge_rambo_event(generator->sampler.kernel, stream, &one, &generator->failure));
    } else {
      SARGE_TRY(sarge_stream_draw_key(stream, &generator->failure));
      one.key = stream->host_key;
      one.first = 0;
      SARGE_TRY(sarge_make_events(generator, method, pattern, &one));
    }
  }
  return SARGE_OK;
}
