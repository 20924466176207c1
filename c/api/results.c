/* The public calls for what feedback adds up to: the result, and unweighted events. */
#include "api/generator.h"
#include "arithmetic/random.h"
#include "base/float_state.h"
#include "results/estimate.h"

#include <math.h>

/* Events take the strands below this one. */
#define FIRST_STRAND_TO_KEEP 64

sarge_status sarge_result(sarge_generator *generator, double *sigma, double *error,
                          int32_t *trust) {
  const sarge_patterns *patterns = &generator->patterns;
  SARGE_TRY(sarge_check_array(sigma, "result", &generator->failure));
  SARGE_TRY(sarge_check_array(error, "error", &generator->failure));
  SARGE_TRY(sarge_check_array(trust, "trust code", &generator->failure));
  SARGE_TRY(sarge_prepare_result(generator));
  generator->patterns.last.is_sealed = true;
  const sarge_summary estimate = patterns->latest != NULL
                                     ? sarge_estimate(patterns, patterns->latest, true, NULL)
                                     : (sarge_summary){.trust = SARGE_TOO_FEW_EVENTS};
  for (int32_t i = 0; i < patterns->count && patterns->latest != NULL; i++) {
    patterns->pattern[i]->usage.result_taken |=
        sarge_shares_result(patterns->pattern[i], patterns->latest);
  }
  *sigma = estimate.mean;
  *error = estimate.error;
  *trust = estimate.trust;
  return SARGE_OK;
}

void sarge_clear_results(sarge_generator *generator) {
  (void)sarge_settle_batch(generator);
  generator->settings.named.earlier = generator->settings.named.count;
  sarge_patterns_clear_results(&generator->patterns, true);
}

/* Takes no place in the stream and nothing from the caller's generator, so the events stay the
 * same. */
static double uniform_to_keep(sarge_stream *stream) {
  const bool host = stream->host.uniform != NULL;
  const uint64_t strand = FIRST_STRAND_TO_KEEP + stream->keeps++;
  vrandom random = random_start(host ? stream->host_key : stream->key,
                                (host ? 0 : stream->next) + (vbits){0}, strand + (vbits){0});
  return random_uniform(&random)[0];
}

sarge_status sarge_keep_maximum(sarge_generator *generator, double *maximum) {
  const sarge_patterns *patterns = &generator->patterns;
  SARGE_TRY(sarge_check_array(maximum, "maximum", &generator->failure));
  SARGE_TRY(sarge_settle_batch(generator));
  const sarge_pattern *pattern = patterns->latest;
  *maximum = pattern == NULL                       ? 0
             : sarge_key_has_process(pattern->key) ? patterns->process_maximum.value
                                                   : pattern->account.maximum.value;
  return SARGE_OK;
}

sarge_status sarge_keep(sarge_generator *generator, double contribution, double *kept) {
  double maximum = 0;
  contribution = sarge_is_finite(contribution) ? contribution : 0;
  SARGE_TRY(sarge_check_array(kept, "kept weight", &generator->failure));
  SARGE_TRY(sarge_keep_maximum(generator, &maximum));
  SARGE_QUIET_FLOATS;
  const double size = fabs(contribution);
  *kept = size >= maximum                                        ? contribution
          : size > uniform_to_keep(&generator->stream) * maximum ? copysign(maximum, contribution)
                                                                 : 0;
  return SARGE_OK;
}
