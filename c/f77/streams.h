/* Which thread draws from which built-in stream. An event comes twice only if the program asks for
 * that: by giving the same seed twice, or by loading the file that the thread last saved.
 *
 * The caller of these functions holds the lock. Those that can fail do so if memory is short. */
#ifndef SARGE_F77_STREAMS_H
#define SARGE_F77_STREAMS_H

#include "base/stream.h"
#include "f77/environment.h"

typedef struct {
  uint64_t key[SARGE_KEY_WORDS];
  uint64_t next;
} sarge_stream_place;

typedef struct sarge_stream_user {
  sarge_stream *stream; /* of the thread's generator; its key changes only under the lock */
  bool has_stream;
  bool has_checkpoint;
  sarge_stream_place checkpoint; /* its last save, unless it has loaded another place since */
  bool has_inherited;
  uint64_t inherited[SARGE_KEY_WORDS]; /* the stream whose sums it goes on with */
  struct sarge_stream_user *next;
} sarge_stream_user;

/* Gives up the user's stream, if it has one. */
void sarge_streams_leave(sarge_stream_user *user);

/* The user has left its stream, and been seeded. */
void sarge_streams_seeded(sarge_stream_user *user, bool serial);

/* Gives a stream to a user without one. The first in a program that was never seeded gets that of
 * SARGE_SEED, or an invented one. Any other gets a new substream, which depends on all the seeds
 * given so far. False if a seed was needed and the system has no entropy. */
bool sarge_streams_assign(sarge_stream_user *user, sarge_job_seed job, const char *routine);

/* In the child of a fork, with its number among its parent's children. Nobody keeps a stream. */
void sarge_streams_forked(uint64_t number);

bool sarge_streams_checkpoint(sarge_stream_user *user);

/* Only for the seed that wrote the file, and not if another thread has that stream. */
bool sarge_streams_may_resume(const sarge_stream_user *user, const sarge_stream *saved,
                              sarge_job_seed job);

/* For a user with a stream. A job without a seed is taken for a restart: it has new events, but one
 * of its threads goes on with the file's sums. Returns whether that is this user. */
bool sarge_streams_inherit(sarge_stream_user *user, const sarge_stream *saved);

/* Goes to the saved place, or past it if the program has drawn further already. */
bool sarge_streams_resume(sarge_stream_user *user, const sarge_stream *saved, bool serial);

#endif
