/* The public call for the program's own variables. */
#include "api/probe_calls.h"

#include "arithmetic/random.h"
#include "base/float_state.h"
#include "results/fitting.h"
#include "results/late_feedback.h"

/* Takes one place in the stream, or four numbers from the caller's generator, as an event does. */
static sarge_status next_uniforms(sarge_generator *generator, int32_t count, double *uniform) {
  sarge_stream *stream = &generator->stream;
  const bool host = stream->host.uniform != NULL;
  SARGE_TRY(host ? sarge_stream_draw_key(stream, &generator->failure) : SARGE_OK);
  vrandom random = random_start(host ? stream->host_key : stream->key,
                                (host ? 0 : stream->next++) + (vbits){0}, (vbits){0});
  for (int32_t k = 0; k < count; k++) {
    uniform[k] = random_uniform(&random)[0];
  }
  return SARGE_OK;
}

static sarge_status pattern_of_draw(sarge_generator *generator, int32_t count,
                                    sarge_pattern **pattern) {
  sarge_patterns *patterns = &generator->patterns;
  const sarge_settings *settings = &generator->settings;
  const sarge_process process =
      patterns->labels_follow_draws ? (sarge_process){0, 0} : settings->process;
  generator->process_at_draw = settings->process;
  generator->after_production = false;
  generator->last_momenta.count = 0;
  sarge_settle_load(generator);
  SARGE_TRY(sarge_settle_batch(generator));
  if (!sarge_close_event(patterns) ||
      !sarge_patterns_find_or_add(patterns, sarge_key_of_draw(settings->method, count, process),
                                  pattern)) {
    return sarge_no_memory_to_learn(generator);
  }
  sarge_catch_up_variables(patterns, *pattern);
  return SARGE_OK;
}

sarge_status sarge_draw(sarge_generator *generator, int32_t count, double *u, double *weight) {
  sarge_patterns *patterns = &generator->patterns;
  sarge_failure *failure = &generator->failure;
  if (count < 1 || count > SARGE_MAX_VARIABLES) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the number of variables K = %d is outside 1..%d", count,
                      SARGE_MAX_VARIABLES);
  }
  SARGE_TRY(sarge_check_array(u, "variables", failure));
  SARGE_TRY(sarge_check_array(weight, "weight", failure));

  sarge_pattern *pattern = NULL;
  double uniform[SARGE_MAX_VARIABLES + 2] = {0};
  SARGE_TRY(pattern_of_draw(generator, count, &pattern));
  SARGE_TRY(next_uniforms(generator, count + 2, uniform));

  SARGE_QUIET_FLOATS;
  sarge_numbers numbers = {.weight = 1};
  sarge_origin origin = SARGE_PLAIN_ORIGIN;
  for (int32_t k = 0; k < count; k++) {
    numbers.variable[k].u = uniform[k];
    numbers.variable[k].density = 1;
  }
  const bool has_learnt =
      pattern != NULL && pattern->variables != NULL && pattern->variables->mean > 0;
  origin.control = has_learnt ? sarge_draw_numbers(pattern->variables, uniform, &numbers) : 0;
  sarge_weight wide = {numbers.weight, 0};
  if (pattern != NULL && patterns->started && !patterns->frozen) {
    SARGE_TRY(sarge_offer_numbers(generator, pattern, &numbers, &wide, &origin));
  }
  sarge_open_draw(patterns, pattern, &numbers, origin);
  patterns->last.by_flat_call = false;
  for (int32_t k = 0; k < count; k++) {
    u[k] = numbers.variable[k].u;
  }
  return sarge_weight_value(wide, weight, failure);
}
