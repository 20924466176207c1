/* Feedback on a batch waits for its fills. It is booked by the next call that makes events or reads
 * results. */
#include "api/generator.h"

sarge_status sarge_no_room_for_bin(sarge_generator *generator) {
  return generator->patterns.cells.bins == SARGE_MAX_BINS
             ? SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                          "there is no room for another bin: %d have been filled", SARGE_MAX_BINS)
             : SARGE_FAIL(&generator->failure, SARGE_NO_MEMORY, "no memory for another bin");
}

sarge_status sarge_book_fed_batch(sarge_generator *generator) {
  sarge_patterns *patterns = &generator->patterns;
  const sarge_settings settings = patterns->batch->settings;
  const bool had_overflowed = patterns->cells.overflowed;
  SARGE_QUIET_FLOATS;
  if (!sarge_book_batch(patterns)) {
    return sarge_no_memory_to_learn(generator);
  }
  if (patterns->cells.overflowed && !had_overflowed) {
    return sarge_no_room_for_bin(generator);
  }
  sarge_pattern *latest = patterns->latest;
  if (latest != NULL &&
      latest->key.bits == sarge_key_of(&settings, settings.method, sarge_key_n(latest->key),
                                       sarge_key_hadrons(latest->key))
                              .bits) {
    sarge_catch_up(patterns, latest, &generator->sampler, &settings);
  }
  return SARGE_OK;
}

sarge_status sarge_prepare_result(sarge_generator *generator) {
  SARGE_TRY(sarge_settle_batch(generator));
  if (generator->patterns.overflowed) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the last event has no result, as there are more than %d patterns of calls",
                      SARGE_MAX_PATTERNS);
  }
  return SARGE_OK;
}
