/* The state behind the Fortran 77 calls: a generator for each thread, and a shared one that
 * carries settings from the serial part of the program to the threads.
 *
 * A setting always holds for the thread that makes it. It is passed on to the others if it is made
 * outside any OpenMP region, by the main thread or by the first thread to make a setting. Other
 * threads keep their own: until the next setting from the serial part if they are OpenMP's, and
 * until SARGERESET if not, since the serial part cannot then be told from the parallel one. */
#ifndef SARGE_F77_THREADS_H
#define SARGE_F77_THREADS_H

#include "api/generator.h"

/* The parts of the state that are passed on separately. */
enum {
  SARGE_SHARE_RESET,
  SARGE_SHARE_METHOD,
  SARGE_SHARE_CUT,
  SARGE_SHARE_EFFORT,
  SARGE_SHARE_HOST,
  SARGE_SHARE_STREAM,
  SARGE_SHARE_NO_SHAPES, /* drops what was learnt, as a load does first */
  SARGE_SHARE_SHAPES,
  SARGE_SHARE_FROZEN,
  SARGE_SHARE_PARTONS, /* plus n */
  SARGE_SHARED_PARTS = SARGE_SHARE_PARTONS + SARGE_MAX_SELECTED + 1
};

/* The calling thread's generator, with the settings up to date. `routine` is for messages. */
sarge_generator *sarge_thread_generator(const char *routine);

/* The same, and ready to draw: a thread without a stream gets one here. */
sarge_generator *sarge_thread_seeded_generator(const char *routine);

/* To be called after a part of the thread's generator was set. */
void sarge_thread_share(const char *routine, int32_t part);

/* To be called after feedback. The main thread passes on what it has learnt. */
void sarge_thread_learnt(const char *routine);

void sarge_thread_seed(const char *routine, uint64_t seed, uint64_t stream);

/* Forgets all settings and all learning. The built-in stream goes on, so no event comes twice. */
void sarge_thread_reset(const char *routine);

/* Before a save: notes in the generator how many substreams are in use. */
void sarge_thread_count_substreams(sarge_generator *generator);

/* After a load that brought a place in a stream. */
void sarge_thread_resume(const char *routine);

#endif
