#include "f77/threads.h"

#include "f77/environment.h"
#include "f77/stop.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

/* There only if the program uses OpenMP. */
extern int omp_in_parallel(void) __attribute__((weak));

typedef struct {
  sarge_generator *generator;
  uint64_t seen;                      /* the revision of the shared state when it last looked */
  uint64_t taken[SARGE_SHARED_PARTS]; /* the revision of each part that it has */
  uint64_t shapes_revision;           /* of its learning, when that was last passed on */
  uint32_t own;                       /* the parts that nothing but a reset overrides */
  bool has_stream;
  bool seeded_by_program;
  bool is_worker; /* its settings are not passed on */
} thread_state;

static _Thread_local thread_state self;

static struct {
  pthread_mutex_t lock;
  _Atomic uint64_t revision;
  uint64_t changed[SARGE_SHARED_PARTS]; /* the revision at which each part last changed */
  sarge_generator *generator;
  bool has_stream;
  const thread_state *leader; /* the first thread to make a setting, while it lives */
  pthread_key_t cleanup;
  pthread_t main_thread;
} shared = {.lock = PTHREAD_MUTEX_INITIALIZER, .revision = 1};

__attribute__((constructor)) static void note_main_thread(void) {
  shared.main_thread = pthread_self();
}

static bool is_main_thread(void) { return pthread_equal(pthread_self(), shared.main_thread); }
static bool in_openmp_region(void) { return omp_in_parallel != NULL && omp_in_parallel(); }
static void lock(void) { (void)pthread_mutex_lock(&shared.lock); }
static void unlock(void) { (void)pthread_mutex_unlock(&shared.lock); }

static void end_thread(void *generator) {
  lock();
  shared.leader = shared.leader == &self ? NULL : shared.leader;
  unlock();
  sarge_destroy(generator);
  self = (thread_state){.generator = NULL};
}

static void forget(sarge_generator *generator) {
  generator->settings = (sarge_settings){.method = SARGE_METHOD_SELECT};
  sarge_set_random(generator, NULL, NULL);
  sarge_learning_clear(&generator->learning);
}

/* Returns false if memory is short. A thread draws its place in a new stream later. */
static bool copy_part(int32_t part, sarge_generator *to, const sarge_generator *from) {
  switch (part) {
  case SARGE_SHARE_RESET:
    forget(to);
    break;
  case SARGE_SHARE_METHOD:
    to->settings.method = from->settings.method;
    break;
  case SARGE_SHARE_CUT:
    to->settings.cut = from->settings.cut;
    break;
  case SARGE_SHARE_EFFORT:
    to->settings.effort = from->settings.effort;
    break;
  case SARGE_SHARE_HOST:
    sarge_set_random(to, from->stream.host.uniform, from->stream.host.context);
    break;
  case SARGE_SHARE_STREAM:
    memcpy(to->stream.key, from->stream.key, sizeof to->stream.key);
    to->stream.substreams = from->stream.substreams;
    break;
  case SARGE_SHARE_NO_SHAPES:
    sarge_learning_clear(&to->learning);
    break;
  case SARGE_SHARE_SHAPES:
    return sarge_learning_adopt(&to->learning, &from->learning);
  case SARGE_SHARE_FROZEN:
    to->learning.frozen = from->learning.frozen;
    if (from->learning.frozen) {
      sarge_learning_freeze(&to->learning);
    }
    break;
  default:
    to->settings.colours[part - SARGE_SHARE_PARTONS] =
        from->settings.colours[part - SARGE_SHARE_PARTONS];
  }
  return true;
}

static bool create_generators(void) {
  if (shared.generator == NULL && pthread_key_create(&shared.cleanup, end_thread) == 0) {
    shared.generator = sarge_create(0, 0);
  }
  self.generator = shared.generator != NULL ? sarge_create(0, 0) : NULL;
  return self.generator != NULL && pthread_setspecific(shared.cleanup, self.generator) == 0;
}

static bool take_over(int32_t part) {
  self.taken[part] = shared.changed[part];
  if (self.own >> part & 1) {
    return true;
  }
  if (part == SARGE_SHARE_RESET) {
    self.own = 0;
  } else if (part == SARGE_SHARE_NO_SHAPES) {
    self.own &= ~(1U << SARGE_SHARE_SHAPES);
  } else if (part == SARGE_SHARE_STREAM) {
    self.has_stream = false;
  }
  return copy_part(part, self.generator, shared.generator);
}

/* Takes over what has changed. The caller holds the lock. */
static bool catch_up(void) {
  bool done = self.generator != NULL || create_generators();
  for (int32_t part = 0; part < SARGE_SHARED_PARTS && done; part++) {
    done = self.taken[part] == shared.changed[part] || take_over(part);
  }
  self.seen = shared.revision;
  return done;
}

static void require_memory(const char *routine, bool enough) {
  if (!enough) {
    sarge_stop(routine, "out of memory");
  }
}

sarge_generator *sarge_thread_generator(const char *routine) {
  if (self.seen != atomic_load_explicit(&shared.revision, memory_order_acquire)) {
    lock();
    const bool done = catch_up();
    unlock();
    require_memory(routine, done);
  }
  return self.generator;
}

/* The first thread of a program that was never seeded gets the stream itself. */
static void take_substream(const char *routine) {
  lock();
  sarge_stream *source = &shared.generator->stream;
  if (shared.has_stream) {
    source->key[SARGE_KEY_SUBSTREAM] = ++source->substreams;
  } else {
    source->key[SARGE_KEY_SEED] = sarge_default_seed(routine);
    shared.has_stream = true;
  }
  (void)copy_part(SARGE_SHARE_STREAM, self.generator, shared.generator);
  unlock();
  self.generator->stream.next = 0;
  self.has_stream = true;
}

sarge_generator *sarge_thread_seeded_generator(const char *routine) {
  sarge_generator *generator = sarge_thread_generator(routine);
  if (!self.has_stream && generator->stream.host.uniform == NULL) {
    take_substream(routine);
  }
  return generator;
}

void sarge_thread_share(const char *routine, int32_t part) {
  self.has_stream = self.has_stream || part == SARGE_SHARE_STREAM;
  if (in_openmp_region()) {
    return;
  }
  if (!is_main_thread() && part != SARGE_SHARE_RESET) {
    self.own |= 1U << part;
  }
  if (self.is_worker) {
    return;
  }
  bool done = true;
  lock();
  shared.leader = shared.leader == NULL || is_main_thread() ? &self : shared.leader;
  self.is_worker = shared.leader != &self;
  if (!self.is_worker) {
    done = copy_part(part, shared.generator, self.generator);
    shared.has_stream = shared.has_stream || part == SARGE_SHARE_STREAM;
    self.seen += self.seen == shared.revision;
    self.taken[part] = shared.changed[part] = ++shared.revision;
  }
  unlock();
  require_memory(routine, done);
}

void sarge_thread_learnt(const char *routine) {
  const uint64_t revision = self.generator->learning.revision;
  if (in_openmp_region()) {
    return;
  }
  if (!is_main_thread()) {
    self.own |= 1U << SARGE_SHARE_SHAPES;
  } else if (self.shapes_revision != revision) {
    self.shapes_revision = revision;
    sarge_thread_share(routine, SARGE_SHARE_SHAPES);
  }
}

void sarge_thread_seed(const char *routine, uint64_t seed, uint64_t stream) {
  sarge_seed(sarge_thread_generator(routine), seed, stream);
  self.seeded_by_program = true;
  sarge_thread_share(routine, SARGE_SHARE_HOST);
  sarge_thread_share(routine, SARGE_SHARE_STREAM);
}

void sarge_thread_reset(const char *routine) {
  forget(sarge_thread_generator(routine));
  self.own &= 1U << SARGE_SHARE_STREAM;
  sarge_thread_share(routine, SARGE_SHARE_RESET);
}

void sarge_thread_count_substreams(sarge_generator *generator) {
  lock();
  const uint64_t in_use = shared.generator->stream.substreams;
  unlock();
  generator->stream.substreams =
      in_use > generator->stream.substreams ? in_use : generator->stream.substreams;
}

/* The jobs of an array load one file and differ only in SARGE_SEED. They must not all resume the
 * stream in it, unless that is their own. */
void sarge_thread_resume(const char *routine) {
  sarge_stream *stream = &self.generator->stream;
  uint64_t seed = 0;
  if (!self.seeded_by_program && sarge_seed_from_environment(routine, &seed) &&
      seed != stream->key[SARGE_KEY_SEED]) {
    const sarge_host host = stream->host;
    sarge_seed(self.generator, seed, 0);
    stream->host = host;
  }
  sarge_thread_share(routine, SARGE_SHARE_STREAM);
}
