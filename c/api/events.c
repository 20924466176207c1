/* From a call for events to jobs for the kernel. */
#include "api/generator.h"
#include "base/kinematics.h"
#include "sampling/rambo.h"

#include <stddef.h>

/* A batch goes to the kernel in pieces of this many events. */
#define CHUNK 64

/* The part of a job from event `first` on. */
static sarge_job job_part(const sarge_job *job, int32_t first, int32_t count) {
  sarge_job part = *job;
  part.count = count;
  part.first += (uint64_t)first;
  part.et += job->varies ? first : 0;
  part.cut += job->varies ? first : 0;
  part.p += (ptrdiff_t)4 * job->n * first;
  part.weights += first;
  return part;
}

static sarge_status selected_event(sarge_generator *generator, const sarge_job *job, bool teaches) {
  sarge_sampler *sampler = &generator->sampler;
  sarge_learning *learning = &generator->learning;
  const sarge_model_key key = sarge_model_key_of(&generator->settings, job->n);
  sarge_target target;
  const double volume = sarge_choose_target(sampler, &generator->settings, job,
                                            sarge_learning_shape(learning, key), &target);
  if (target.walks || target.shape) {
    (void)sampler->kernel->select(job, &target, &sampler->paths);
  } else {
    sampler->kernel->flat(job);
  }
  if (teaches && volume > 0 && sarge_learning_listens(learning)) {
    return sarge_learning_add(learning, key, job, &target, volume, &sampler->paths,
                              &generator->report);
  }
  return SARGE_OK;
}

/* Runs a job whose place in the built-in stream is set. */
static sarge_status run_keyed(sarge_generator *generator, int32_t method, const sarge_job *job,
                              bool teaches) {
  sarge_sampler *sampler = &generator->sampler;
  if (method == SARGE_METHOD_POLYTOPE || method == SARGE_METHOD_BASIC) {
    sampler->kernel->paper(job, method == SARGE_METHOD_POLYTOPE, &sampler->paths);
  } else if (method == SARGE_METHOD_FLAT || job->n > SARGE_MAX_SELECTED) {
    sampler->kernel->flat(job);
  } else if (job->count == 1) {
    return selected_event(generator, job, teaches);
  } else {
    for (int32_t event = 0; event < job->count; event++) {
      const sarge_job one = job_part(job, event, 1);
      SARGE_TRY(selected_event(generator, &one, false));
    }
  }
  return SARGE_OK;
}

static sarge_status run(sarge_generator *generator, int32_t method, sarge_job *job, bool teaches) {
  sarge_stream *stream = &generator->stream;
  if (stream->host.uniform == NULL) {
    job->key = stream->key;
    job->first = stream->next;
    stream->next += (uint64_t)job->count;
    return run_keyed(generator, method, job, teaches);
  }
  for (int32_t event = 0; event < job->count; event++) {
    sarge_job one = job_part(job, event, 1);
    if (method == SARGE_METHOD_FLAT) {
      SARGE_TRY(sarge_rambo_event(generator->sampler.kernel, stream, &one, &generator->report));
    } else {
      SARGE_TRY(sarge_stream_draw_key(stream, &generator->report));
      one.key = stream->host_key;
      one.first = 0;
      SARGE_TRY(run_keyed(generator, method, &one, teaches));
    }
  }
  return SARGE_OK;
}

/* Checks an energy for the method, and finds the cut there. */
static sarge_status check_energy(sarge_generator *generator, int32_t method, const sarge_job *job,
                                 double et, double *cut) {
  sarge_report *report = &generator->report;
  const sarge_cut *setting = &generator->settings.cut;
  SARGE_TRY(sarge_check_energy(job->n, et, job->mass_sum, report));
  if (method == SARGE_METHOD_FLAT) {
    *cut = 0;
    return SARGE_OK;
  }
  *cut = et >= DBL_MIN ? sarge_cut_fraction(setting, et) : 1;
  if (method == SARGE_METHOD_SELECT) {
    return SARGE_OK;
  }
  if (job->mass_sum > 0) {
    return SARGE_FAIL(report, SARGE_BAD_ARGUMENT,
                      "method %d is for massless particles, but the masses add up to %g", method,
                      job->mass_sum);
  }
  if (setting->kind == SARGE_NO_CUT) {
    return SARGE_FAIL(report, SARGE_BAD_ARGUMENT, "method %d needs a cut, and none is set", method);
  }
  return sarge_check_paper_cut(*cut, report);
}

/* An event at threshold has a place in the stream like any other, but draws nothing. */
static void put_at_rest(sarge_generator *generator, const sarge_job *job) {
  for (int32_t event = 0; event < job->count; event++) {
    sarge_put_at_rest(job->n, job->masses, job->p + (ptrdiff_t)4 * job->n * event);
    job->weights[event] = (sarge_weight){0, 0};
  }
  generator->stream.next += (uint64_t)job->count;
}

static sarge_status run_or_rest(sarge_generator *generator, int32_t method, sarge_job *job,
                                bool teaches) {
  if (sarge_at_threshold(job->n, job->et[0], job->mass_sum)) {
    put_at_rest(generator, job);
    return SARGE_OK;
  }
  return run(generator, method, job, teaches);
}

sarge_status sarge_generate(sarge_generator *generator, int32_t method, int32_t n, double et,
                            const double *masses, double *p, sarge_weight *weight) {
  sarge_job job;
  double cut = 0;
  SARGE_TRY(sarge_start_job(generator, n, masses, &job));
  SARGE_TRY(sarge_check_array(p, "momenta", &generator->report));
  SARGE_TRY(check_energy(generator, method, &job, et, &cut));
  if (method == generator->settings.method) {
    sarge_learning_close_event(&generator->learning);
  }
  job.et = &et;
  job.cut = &cut;
  job.p = p;
  job.weights = weight;
  return run_or_rest(generator, method, &job, true);
}

sarge_status sarge_event(sarge_generator *generator, int32_t n, double et, const double *masses,
                         double *p, double *weight) {
  sarge_weight wide;
  SARGE_TRY(sarge_check_array(weight, "weight", &generator->report));
  SARGE_TRY(sarge_generate(generator, generator->settings.method, n, et, masses, p, &wide));
  return sarge_weight_value(wide, weight, &generator->report);
}

sarge_status sarge_event_log(sarge_generator *generator, int32_t n, double et, const double *masses,
                             double *p, double *log_weight) {
  sarge_weight wide;
  SARGE_TRY(sarge_check_array(log_weight, "weight", &generator->report));
  SARGE_TRY(sarge_generate(generator, generator->settings.method, n, et, masses, p, &wide));
  *log_weight = sarge_weight_log(wide);
  return SARGE_OK;
}

/* Shortens a job with varying energies to events that are all above threshold, or all at it, and
 * finds their cuts. */
static void split_at_threshold(const sarge_generator *generator, sarge_job *job, double *cut) {
  const bool at_rest = sarge_at_threshold(job->n, job->et[0], job->mass_sum);
  int32_t count = 0;
  while (count < job->count &&
         sarge_at_threshold(job->n, job->et[count], job->mass_sum) == at_rest) {
    cut[count] = at_rest ? 1 : sarge_cut_fraction(&generator->settings.cut, job->et[count]);
    count++;
  }
  job->count = count;
}

static sarge_status batch(sarge_generator *generator, int32_t count, int32_t n, const double *et,
                          bool varies, const double *masses, double *p, double *weights) {
  const int32_t method = generator->settings.method;
  sarge_report *report = &generator->report;
  sarge_job job;
  double cut[CHUNK];
  sarge_weight wide[CHUNK];
  SARGE_TRY(sarge_start_job(generator, n, masses, &job));
  SARGE_TRY(sarge_check_batch(count, p, weights, report));
  SARGE_TRY(count > 0 ? sarge_check_array(et, "energies", report) : SARGE_OK);
  for (int32_t event = 0; event < (varies ? count : 1); event++) {
    SARGE_TRY(check_energy(generator, method, &job, et[event], cut));
  }
  sarge_learning_close_event(&generator->learning);

  job.varies = varies;
  job.cut = cut;
  job.weights = wide;
  for (int32_t first = 0; first < count; first += job.count) {
    job.count = count - first < CHUNK ? count - first : CHUNK;
    job.et = varies ? et + first : et;
    job.p = p + (ptrdiff_t)4 * n * first;
    if (varies) {
      split_at_threshold(generator, &job, cut);
    }
    SARGE_TRY(run_or_rest(generator, method, &job, false));
    for (int32_t event = 0; event < job.count; event++) {
      SARGE_TRY(sarge_weight_value(wide[event], &weights[first + event], report));
    }
  }
  return SARGE_OK;
}

sarge_status sarge_batch(sarge_generator *generator, int32_t count, int32_t n, double et,
                         const double *masses, double *p, double *weights) {
  return batch(generator, count, n, &et, false, masses, p, weights);
}

sarge_status sarge_batch_energies(sarge_generator *generator, int32_t count, int32_t n,
                                  const double *et, const double *masses, double *p,
                                  double *weights) {
  return batch(generator, count, n, et, true, masses, p, weights);
}
