#include "api/production.h"

#include "base/float_state.h"
#include "base/kinematics.h"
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

sarge_status sarge_produce_events(sarge_generator *generator, int32_t method,
                                  sarge_pattern *pattern, const sarge_job *job) {
  const sarge_drawer drawer = sarge_drawer_for(generator, method, pattern);
  return sarge_make_events(&drawer, job) ? SARGE_OK : sarge_no_memory_to_learn(generator);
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
      sarge_make_events_at_rest(job);
      return SARGE_OK;
    }
    return sarge_produce_events(generator, method, pattern, job);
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
      SARGE_TRY(sarge_produce_events(generator, method, pattern, &one));
    }
  }
  return SARGE_OK;
}
