/* The state behind the Fortran 77 calls. Every thread has a generator of its own, and a call
 * changes that one. What the serial part sets, loads or learns is passed on to the other threads,
 * except to a plain thread that has made the same setting itself.
 *
 * The serial part is the main thread outside any OpenMP region. Until the main thread makes a
 * setting, the first other thread to make one stands in for it. */
#ifndef SARGE_F77_THREADS_H
#define SARGE_F77_THREADS_H

#include "api/generator.h"
#include "f77/streams.h"

/* The items of the state that are passed on separately, in this order. */
enum {
  SARGE_SHARE_RESET,
  SARGE_SHARE_CLEARING, /* of the results */
  SARGE_SHARE_HOST,
  SARGE_SHARE_STREAM,
  SARGE_SHARE_FORGETTING, /* drops what was learnt, as a load does first */
  SARGE_SHARE_LEARNING,
  SARGE_SHARE_FROZEN,
  SARGE_SHARE_SETTING, /* plus its number */
  SARGE_SHARED_ITEMS = SARGE_SHARE_SETTING + SARGE_SETTING_COUNT
};

/* The calling thread's generator, with the settings up to date. `routine` is for messages. */
sarge_generator *sarge_thread_generator(const char *routine);

/* The same, and ready to draw: a thread without a stream gets one here. */
sarge_generator *sarge_thread_seeded_generator(const char *routine);

/* To be called after an item of the thread's generator was set. */
void sarge_thread_share(const char *routine, int32_t item);

/* To be called after feedback. */
void sarge_thread_learnt(const char *routine);

void sarge_thread_seed(const char *routine, uint64_t seed, uint64_t stream);

/* Forgets all settings and all learning. The built-in stream goes on, so no event comes twice. */
void sarge_thread_reset(const char *routine);

/* Before a save. */
void sarge_thread_checkpoint(const char *routine);

/* After a load: goes to the file's place in its stream, if that stream is this thread's. Returns
 * whether it has. */
bool sarge_thread_resume(const char *routine);

#endif
