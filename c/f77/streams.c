#include "f77/streams.h"

#include "arithmetic/random.h"

#include <stdlib.h>

static struct {
  sarge_stream_user *users; /* those that have a stream */
  bool seeded;              /* the program has called SARGESEED */
  bool has_parent;
  uint64_t parent[2];    /* the seed and stream of the serial part, which substreams belong to */
  uint64_t thread_seeds; /* a hash of those that other threads have chosen, and of forks */
  uint64_t substreams;   /* how many have been handed out */
  /* For each stream that a file has named, how far its earlier users have drawn. */
  sarge_stream_place *drawn;
  size_t drawn_count;
} all;

static bool same_key(const uint64_t *a, const uint64_t *b) {
  return memcmp(a, b, sizeof *a * SARGE_KEY_WORDS) == 0;
}

static uint64_t larger(uint64_t a, uint64_t b) { return a > b ? a : b; }

static sarge_stream_place *find_drawn(const uint64_t *key) {
  for (size_t i = 0; i < all.drawn_count; i++) {
    if (same_key(all.drawn[i].key, key)) {
      return &all.drawn[i];
    }
  }
  return NULL;
}

static sarge_stream_place *track(const uint64_t *key) {
  sarge_stream_place *drawn = find_drawn(key);
  if (drawn == NULL && (drawn = realloc(all.drawn, sizeof *drawn * (all.drawn_count + 1)))) {
    all.drawn = drawn;
    drawn += all.drawn_count++;
    *drawn = (sarge_stream_place){{key[0], key[1], key[2], key[3]}, 0};
  }
  return drawn;
}

void sarge_streams_leave(sarge_stream_user *user) {
  if (!user->has_stream) {
    return;
  }
  sarge_stream_place *drawn = find_drawn(user->stream->key);
  if (drawn != NULL) {
    drawn->next = larger(drawn->next, user->stream->next);
  }
  sarge_stream_user **link = &all.users;
  while (*link != user) {
    link = &(*link)->next;
  }
  *link = user->next;
  user->has_stream = false;
}

static void enter(sarge_stream_user *user) {
  user->has_stream = true;
  user->next = all.users;
  all.users = user;
}

/* Lets later substreams depend on a stream that the program has chosen. */
static void note_choice(const uint64_t *key, bool serial) {
  if (serial) {
    all.has_parent = true;
    memcpy(all.parent, key, sizeof all.parent);
  } else {
    all.thread_seeds += random_start(key, ~(vbits){0}, ~(vbits){0}).state[0][0];
  }
}

void sarge_streams_seeded(sarge_stream_user *user, bool serial) {
  sarge_stream_place *drawn = find_drawn(user->stream->key);
  if (drawn != NULL) {
    drawn->next = 0;
  }
  all.seeded = true;
  note_choice(user->stream->key, serial);
  enter(user);
}

bool sarge_streams_assign(sarge_stream_user *user, sarge_job_seed job, const char *routine) {
  const bool first = !all.has_parent && all.thread_seeds == 0;
  if (!all.has_parent) {
    if (!all.seeded && !job.given && !sarge_invent_seed(routine, &job)) {
      return false;
    }
    note_choice((const uint64_t[2]){job.seed, job.rank}, true);
  }
  memcpy(user->stream->key, all.parent, sizeof all.parent);
  user->stream->key[SARGE_KEY_SUBSTREAM] = first ? 0 : ++all.substreams + (all.thread_seeds << 20);
  user->stream->next = 0;
  enter(user);
  return true;
}

void sarge_streams_forked(uint64_t number) {
  while (all.users != NULL) {
    sarge_streams_leave(all.users);
  }
  all.thread_seeds = sarge_scramble(sarge_scramble(all.thread_seeds) + number);
}

bool sarge_streams_checkpoint(sarge_stream_user *user) {
  sarge_stream *stream = user->stream;
  stream->substreams = all.substreams;
  user->has_checkpoint = true;
  memcpy(user->checkpoint.key, stream->key, sizeof stream->key);
  user->checkpoint.next = stream->next;
  return track(stream->key) != NULL;
}

/* Whether another thread draws from that stream, or goes on with its sums. */
static bool is_taken(const sarge_stream_user *user, const uint64_t *key) {
  bool taken = false;
  for (const sarge_stream_user *other = all.users; other != NULL; other = other->next) {
    taken = taken || (other != user && (same_key(other->stream->key, key) ||
                                        (other->has_inherited && same_key(other->inherited, key))));
  }
  return taken;
}

bool sarge_streams_may_resume(const sarge_stream_user *user, const sarge_stream *saved,
                              sarge_job_seed job) {
  const uint64_t of_job[2] = {job.seed, job.rank};
  const uint64_t *chosen = user->has_stream ? user->stream->key
                           : all.has_parent ? all.parent
                           : job.given      ? of_job
                                            : NULL;
  return chosen != NULL && memcmp(chosen, saved->key, sizeof of_job) == 0 &&
         !is_taken(user, saved->key);
}

bool sarge_streams_inherit(sarge_stream_user *user, const sarge_stream *saved) {
  user->has_inherited =
      sarge_is_invented_seed(user->stream->key[SARGE_KEY_SEED]) && !is_taken(user, saved->key);
  memcpy(user->inherited, saved->key, sizeof user->inherited);
  return user->has_inherited;
}

bool sarge_streams_resume(sarge_stream_user *user, const sarge_stream *saved, bool serial) {
  const sarge_stream_place *drawn = track(saved->key);
  if (drawn == NULL) {
    return false;
  }
  sarge_streams_leave(user);
  user->has_checkpoint = user->has_checkpoint && user->checkpoint.next == saved->next &&
                         same_key(user->checkpoint.key, saved->key);
  memcpy(user->stream->key, saved->key, sizeof saved->key);
  user->stream->next = user->has_checkpoint ? saved->next : larger(saved->next, drawn->next);
  user->stream->keeps = saved->keeps;
  all.substreams = larger(all.substreams, saved->substreams);
  note_choice(saved->key, serial);
  enter(user);
  return true;
}
