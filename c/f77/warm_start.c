#include "f77/warm_start.h"

#include "f77/status.h"
#include "platform/platform.h"

#include <stdlib.h>

/* Decided once, so that all threads agree even if another job writes the file meanwhile. */
static struct {
  bool decided, loads;
  char path[SARGE_LONGEST_PATH]; /* from the root, as the program may change its directory */
} warm;

/* The caller holds the lock. */
static sarge_status decide_on_start(sarge_generator *generator) {
  const char *name = getenv("SARGE_STATE"); // NOLINT(concurrency-mt-unsafe)
  if (name != NULL) {
    SARGE_TRY(sarge_check_path(name, &generator->failure));
    sarge_absolute_path(name, warm.path);
    warm.loads = sarge_file_exists(warm.path);
    SARGE_TRY(warm.loads ? SARGE_OK : sarge_check_writable(warm.path, &generator->failure));
  }
  warm.decided = true;
  return SARGE_OK;
}

/* The run that wrote the file may have had any seed, or a generator of its own. So this one's keys
 * differ from all of its keys in their last word. */
static void leave_training_streams(sarge_stream *stream, const sarge_stream *saved) {
  sarge_lock();
  stream->key[SARGE_KEY_PURPOSE] = saved->key[SARGE_KEY_PURPOSE] + SARGE_NEXT_GENERATION;
  sarge_unlock();
}

static sarge_status load_warm_start(sarge_generator *generator) {
  sarge_patterns *patterns = &generator->patterns;
  sarge_state state = {.resumable = false};
  const sarge_status status = sarge_read_state(warm.path, &state, &generator->failure);
  /* What the program has loaded itself, or a thread has been given, comes first. */
  const bool adopts = status == SARGE_OK && patterns->count == 0;
  if (status == SARGE_OK) {
    leave_training_streams(&generator->stream, &state.stream);
  }
  if (adopts) {
    state.patterns.revision = patterns->revision + 1;
    if (!sarge_patterns_have_finished(&state.patterns)) { /* or it could never finish */
      sarge_patterns_thaw(&state.patterns);
    }
    if (patterns->frozen) {
      sarge_patterns_freeze(&state.patterns);
    }
    *patterns = state.patterns;
    patterns->started = false; /* test points before the first feedback are no events */
    sarge_patterns_new_job(patterns);
  } else {
    sarge_patterns_clear(&state.patterns);
  }
  return status;
}

void sarge_start_warm(const char *routine, sarge_generator *generator) {
  sarge_lock();
  sarge_status status = warm.decided ? SARGE_OK : decide_on_start(generator);
  sarge_unlock();
  if (status == SARGE_OK && warm.loads) {
    status = load_warm_start(generator);
  }
  if (status != SARGE_OK) {
    sarge_stop(routine, "SARGE_STATE: %s", sarge_message(generator));
  }
}

/* Another job may have written it since this one began. */
static bool file_is_final(void) {
  sarge_state state = {.resumable = false};
  sarge_failure unreadable;
  const bool is_final = sarge_read_state(warm.path, &state, &unreadable) != SARGE_OK ||
                        sarge_patterns_have_finished(&state.patterns);
  sarge_patterns_clear(&state.patterns);
  return is_final;
}

sarge_status sarge_leave_warm_start(sarge_generator *generator) {
  bool has_learnt = false;
  for (int32_t i = 0; i < generator->patterns.count; i++) {
    has_learnt = has_learnt || generator->patterns.pattern[i]->learner != NULL ||
                 generator->patterns.pattern[i]->variables != NULL;
  }
  if (!has_learnt || warm.path[0] == '\0') {
    return SARGE_OK;
  }
  const bool exists = sarge_file_exists(warm.path);
  return exists && file_is_final() ? SARGE_OK : sarge_write_state(generator, warm.path, exists);
}
