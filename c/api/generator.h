/* The handle, and what the Fortran 77 layer needs beyond the public header. */
#ifndef SARGE_GENERATOR_H
#define SARGE_GENERATOR_H

#include "api/lookahead.h"
#include "api/stopwatch.h"
#include "base/text.h"
#include "results/fitting.h"
#include "results/late_feedback.h"
#include "results/restarts.h"
#include "sampling/settings.h"
#include "sampling/targeting.h"
#include "state/state_format.h"

/* The stream of a state file, from its load to the next event. Until then, a seed can still decide
 * whether the job is a restart, which goes on with the file's sums, or a new one. */
typedef struct {
  bool is_pending;
  bool has_place;  /* the file's events came from the built-in generator */
  bool is_restart; /* whatever the seed */
  sarge_stream place;
} sarge_loaded_stream;

/* The open event as the caller got it, with all its parts, for a warning. */
typedef struct {
  int32_t count;
  double p[4 * SARGE_MAX_PARTICLES];
} sarge_last_momenta;

struct sarge_generator {
  sarge_settings settings;
  sarge_stream stream;
  sarge_loaded_stream loaded;
  sarge_patterns patterns;
  sarge_stopwatch stopwatch;
  bool after_production;  /* the open event may be a decay, whose production had no feedback */
  int32_t feedback_taken; /* by such events in a row */
  sarge_process process_at_draw; /* the label at the last SARGEDRAW */
  sarge_lookahead lookahead;
  sarge_failure failure;
  char *text; /* of the last report on the results, or NULL */
  sarge_last_momenta last_momenta;
  sarge_text not_finite; /* describes the first feedback that was no finite number */
  sarge_weight volume[SARGE_MAX_PARTICLES + 1];
  sarge_sampler sampler;
};

/* Feedback has gone astray once this many events in a row have taken it. */
#define SARGE_FEEDBACK_ASTRAY 200

static inline sarge_status sarge_no_memory_to_learn(sarge_generator *generator) {
  return SARGE_FAIL(&generator->failure, SARGE_NO_MEMORY, "no memory for learning");
}

/* For feedback that is not finite: notes the event, if it is the first. That of a probe is no
 * fault. */
void sarge_note_not_finite(sarge_generator *generator, double contribution);
void sarge_note_not_finite_in_batch(sarge_generator *generator, const double *contributions);

/* Whether the pending file was written with this seed and stream. */
static inline bool sarge_has_written_file(const sarge_loaded_stream *loaded, const uint64_t *key) {
  return loaded->is_pending && loaded->has_place &&
         memcmp(loaded->place.key, key, sizeof *key * SARGE_KEY_SUBSTREAM) == 0;
}

/* Before the first event after a load. In another stream than the file's, it starts a new job. */
void sarge_settle_load(sarge_generator *generator);

sarge_status sarge_book_fed_batch(sarge_generator *generator);

/* Books the last batch of feedback, and notes whether peaks are named. Every call that makes events
 * or reads results comes here first.
 */
static inline sarge_status sarge_settle_batch(sarge_generator *generator) {
  generator->patterns.has_names = generator->settings.named.serial != 0;
  return generator->patterns.batch != NULL ? sarge_book_fed_batch(generator) : SARGE_OK;
}

sarge_status sarge_no_room_for_bin(sarge_generator *generator);

/* Settles the last batch, and makes sure that the last event has a pattern. */
sarge_status sarge_prepare_result(sarge_generator *generator);

/* A line for each histogram. */
void sarge_write_histograms(sarge_text *text, const sarge_patterns *patterns);

/* Replaces a regular file in one step, or adds the text to a device, a pipe or the program's
 * output. */
sarge_status sarge_write_text_file(const char *path, const sarge_text *text,
                                   sarge_failure *failure);

/* Whether a program seems to make each event of several calls, of which only the last learns. */
bool sarge_feedback_is_astray(const sarge_generator *generator);

sarge_status sarge_check_path(const char *path, sarge_failure *failure);
sarge_status sarge_check_writable(const char *path, sarge_failure *failure);

/* Fills a state of all zeros. The caller clears its patterns, even after a failure. */
sarge_status sarge_read_state(const char *path, sarge_state *state, sarge_failure *failure);

/* Without `replace`, a file that is there stays as it is. */
sarge_status sarge_write_state(sarge_generator *generator, const char *path, bool replace);

/* sarge_load, but it leaves the file's stream pending. */
sarge_status sarge_load_learning(sarge_generator *generator, const char *path);

/* Checks n and the masses, and sets those parts of a job for one event that follow from them. */
sarge_status sarge_start_job(sarge_generator *generator, int32_t n, const double *masses,
                             sarge_job *job);

#endif
