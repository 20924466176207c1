/* The public calls for many events. They leave the last single event open to feedback. */
#include "api/probe_calls.h"
#include "api/production.h"
#include "base/kinematics.h"

/* A batch goes to the kernel in pieces of this many events. */
#define CHUNK 64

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

/* The pattern with the target that a single call would meet now. */
static sarge_status current_pattern(sarge_generator *generator, const sarge_job *job,
                                    sarge_pattern **pattern) {
  sarge_patterns *patterns = &generator->patterns;
  const sarge_settings *settings = &generator->settings;
  const sarge_pattern_key key =
      sarge_key_of(settings, settings->method, job->n, job->fractions != NULL);
  SARGE_TRY(sarge_settle_batch(generator));
  sarge_settle_load(generator);
  if ((patterns->last.fed && !sarge_teach_event(patterns, &patterns->last)) ||
      !sarge_patterns_find_or_add(patterns, key, pattern)) {
    return sarge_no_memory_to_learn(generator);
  }
  return sarge_prepare_pattern(generator, *pattern, job);
}

/* Among single calls, only one that follows feedback can be a probe. A batch is like those, unless
 * it will itself be fed back. */
static bool may_probe_next(const sarge_patterns *patterns, sarge_pattern *pattern) {
  if (!sarge_may_probe(pattern) || pattern->fed_in_batch) {
    return sarge_may_probe(pattern);
  }
  const bool follows_feedback =
      pattern->last_fed && (patterns->last.fed || patterns->last.parts == 0);
  pattern->last_fed = false;
  return follows_feedback;
}

/* For a piece of a batch, which may be its first. */
static sarge_status enter_events(sarge_generator *generator, sarge_pattern *pattern,
                                 const sarge_job *job, bool probes, bool is_first) {
  for (int32_t event = 0; event < job->count; event++) {
    sarge_origin origin = {.drawn_share = 1, .control = job->controls[event]};
    SARGE_TRY(probes ? sarge_offer_probe(generator, pattern->learner, job, event, &origin)
                     : SARGE_OK);
    const sarge_job one = sarge_job_part(job, event, 1);
    sarge_enter_batch_event(&generator->patterns, pattern, &one, &generator->settings, origin,
                            is_first && event == 0);
  }
  return SARGE_OK;
}

static sarge_status batch(sarge_generator *generator, int32_t count, int32_t n, const double *et,
                          bool varies, const double *masses, double *x, double *p,
                          double *weights) {
  const int32_t method = generator->settings.method;
  sarge_failure *failure = &generator->failure;
  sarge_job job;
  sarge_pattern *pattern = NULL;
  double cut[CHUNK];
  sarge_weight wide[CHUNK];
  double controls[CHUNK];
  SARGE_TRY(sarge_start_job(generator, n, masses, &job));
  SARGE_TRY(sarge_check_batch(count, p, weights, failure));
  SARGE_TRY(count > 0 ? sarge_check_array(et, "energies", failure) : SARGE_OK);
  job.fractions = (double(*)[2])x;
  for (int32_t event = 0; event < (varies ? count : 1); event++) {
    SARGE_TRY(sarge_check_energy_for(generator, method, &job, et[event], cut));
  }
  if (count == 0) {
    return SARGE_OK;
  }
  job.et = et;
  job.cut = cut;
  SARGE_TRY(current_pattern(generator, &job, &pattern));

  job.varies = varies;
  job.weights = wide;
  for (int32_t first = 0; first < count; first += job.count) {
    const bool probes = may_probe_next(&generator->patterns, pattern);
    /* The caller's generator gives each event its own key, which decides on a probe. */
    const int32_t most =
        probes && (generator->stream.host.uniform != NULL || !pattern->fed_in_batch) ? 1 : CHUNK;
    job.count = count - first < most ? count - first : most;
    job.et = varies ? et + first : et;
    job.controls = memset(controls, 0, sizeof *controls * (size_t)job.count);
    job.p = p + (ptrdiff_t)4 * n * first;
    job.fractions = x ? (double(*)[2])x + first : NULL;
    if (varies) {
      split_at_threshold(generator, &job, cut);
    }
    SARGE_TRY(sarge_draw_events(generator, method, pattern, &job));
    if (probes || !sarge_enter_early_batch(&generator->patterns, pattern, &job, first == 0)) {
      SARGE_TRY(enter_events(generator, pattern, &job, probes, first == 0));
    }
    for (int32_t event = 0; event < job.count; event++) {
      SARGE_TRY(sarge_weight_value(wide[event], &weights[first + event], failure));
    }
  }
  return SARGE_OK;
}

sarge_status sarge_batch(sarge_generator *generator, int32_t count, int32_t n, double et,
                         const double *masses, double *p, double *weights) {
  return batch(generator, count, n, &et, false, masses, NULL, p, weights);
}

sarge_status sarge_batch_energies(sarge_generator *generator, int32_t count, int32_t n,
                                  const double *et, const double *masses, double *p,
                                  double *weights) {
  return batch(generator, count, n, et, true, masses, NULL, p, weights);
}

sarge_status sarge_hadron_batch(sarge_generator *generator, int32_t count, int32_t n, double roots,
                                const double *masses, double *x, double *p, double *weights) {
  SARGE_TRY(count > 0 ? sarge_check_array(x, "momentum fractions", &generator->failure) : SARGE_OK);
  return batch(generator, count, n, &roots, false, masses, x, p, weights);
}
