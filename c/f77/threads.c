#include "f77/threads.h"

#include "f77/environment.h"
#include "f77/farewell.h"
#include "f77/stop.h"
#include "f77/warm_start.h"
#include "platform/platform.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
  sarge_generator *generator;
  sarge_stream_user user;
  uint64_t revision;          /* of the serial part's state, when the thread last caught up */
  uint64_t learning_revision; /* of its own learning, when it last gave feedback */
  uint32_t own;               /* the items that a plain thread has set itself */
  bool has_drawn;
} thread_state;
_Static_assert(SARGE_SHARED_ITEMS <= 32, "`own` has a bit for each item");

static _Thread_local thread_state *self;

static struct {
  _Atomic uint64_t revision;
  uint64_t changed[SARGE_SHARED_ITEMS]; /* the revision at which each item last changed */
  sarge_generator *generator;           /* holds the items, and never draws */
  const thread_state *thread;
} serial;

static void require_memory(const char *routine, bool enough) {
  if (!enough) {
    sarge_stop(routine, "out of memory");
  }
}

static void end_program(void) {
  if (self != NULL) {
    sarge_say_farewell(self->generator);
  }
  sarge_print_farewells();
}

static void end_thread(void *state) {
  thread_state *thread = state;
  sarge_say_farewell(thread->generator);
  sarge_lock();
  serial.thread = serial.thread == thread ? NULL : serial.thread;
  sarge_streams_leave(&thread->user);
  sarge_unlock();
  sarge_destroy(thread->generator);
  free(thread);
  self = NULL;
}

static bool start_thread(void) {
  if (serial.generator == NULL) {
    serial.generator = sarge_create(0, 0);
    (void)atexit(end_program);
  }
  self = calloc(1, sizeof *self);
  if (serial.generator == NULL || self == NULL || (self->generator = sarge_create(0, 0)) == NULL) {
    return false;
  }
  self->user.stream = &self->generator->stream;
  return sarge_at_thread_end(end_thread, self);
}

/* A forked child is a new job. It draws from a new substream, unless it is given a seed. */
static void start_child(uint64_t number) {
  sarge_streams_forked(number);
  sarge_forget_farewells();
  serial.thread = NULL;
  if (self != NULL) {
    sarge_patterns_new_job(&self->generator->patterns);
  }
}

/* A program may fork before its first call. */
__attribute__((constructor)) static void watch_for_forks(void) { sarge_at_fork(start_child); }

static void forget(sarge_generator *generator) {
  generator->settings = (sarge_settings){.method = SARGE_METHOD_SELECT};
  sarge_set_random(generator, NULL, NULL);
  sarge_patterns_clear(&generator->patterns);
  generator->loaded.is_pending = false;
}

/* Returns false if memory is short. */
static bool copy_item(int32_t item, sarge_generator *to, const sarge_generator *from) {
  switch (item) {
  case SARGE_SHARE_RESET:
    forget(to);
    break;
  case SARGE_SHARE_CLEARING:
    sarge_clear_results(to);
    break;
  case SARGE_SHARE_HOST:
    sarge_set_random(to, from->stream.host.uniform, from->stream.host.context);
    break;
  case SARGE_SHARE_STREAM: /* no two threads may have the same */
    break;
  case SARGE_SHARE_FORGETTING:
    sarge_patterns_clear(&to->patterns);
    break;
  case SARGE_SHARE_LEARNING:
    return sarge_patterns_adopt(&to->patterns, &from->patterns);
  case SARGE_SHARE_FROZEN:
    to->patterns.frozen = from->patterns.frozen;
    if (from->patterns.frozen) {
      sarge_freeze(to);
    }
    break;
  default:
    sarge_copy_setting(&to->settings, item - SARGE_SHARE_SETTING, &from->settings);
  }
  return true;
}

static bool take_over(int32_t item) {
  if (item == SARGE_SHARE_RESET) {
    self->own = 0;
  } else if (item == SARGE_SHARE_FORGETTING) {
    self->own &= ~(1U << SARGE_SHARE_LEARNING);
  } else if (item == SARGE_SHARE_STREAM) {
    sarge_streams_leave(&self->user);
  }
  return (item >= SARGE_SHARE_SETTING || sarge_settle_batch(self->generator) == SARGE_OK) &&
         copy_item(item, self->generator, serial.generator);
}

/* Takes over what has changed. The caller holds the lock. */
static bool catch_up(void) {
  bool done = self != NULL || start_thread();
  for (int32_t item = 0; item < SARGE_SHARED_ITEMS && done; item++) {
    done = serial.changed[item] <= self->revision || (self->own >> item & 1) || take_over(item);
  }
  if (done) {
    self->revision = serial.revision;
  }
  return done;
}

sarge_generator *sarge_thread_generator(const char *routine) {
  if (self == NULL ||
      self->revision != atomic_load_explicit(&serial.revision, memory_order_acquire)) {
    sarge_lock();
    const bool done = catch_up();
    sarge_unlock();
    require_memory(routine, done);
  }
  return self->generator;
}

sarge_generator *sarge_thread_seeded_generator(const char *routine) {
  sarge_generator *generator = sarge_thread_generator(routine);
  if (!self->has_drawn) {
    self->has_drawn = true;
    sarge_start_warm(routine, generator);
  }
  if (!self->user.has_stream && generator->stream.host.uniform == NULL) {
    const sarge_job_seed job = sarge_seed_from_environment(routine);
    sarge_lock();
    const bool has_seed = sarge_streams_assign(&self->user, job, routine);
    sarge_unlock();
    if (!has_seed) {
      sarge_stop(routine, "the system has no entropy for a seed: set SARGE_SEED");
    }
  }
  if (generator->loaded.is_pending && self->user.has_stream) {
    sarge_lock();
    generator->loaded.is_restart = sarge_streams_inherit(&self->user, &generator->loaded.place);
    sarge_unlock();
  }
  return generator;
}

/* The caller holds the lock. */
static bool is_serial_part(void) {
  if (sarge_in_openmp_region()) {
    return false;
  }
  serial.thread = serial.thread == NULL || sarge_is_main_thread() ? self : serial.thread;
  return serial.thread == self;
}

void sarge_thread_share(const char *routine, int32_t item) {
  if (sarge_in_openmp_region()) {
    return;
  }
  if (!sarge_is_main_thread() && item != SARGE_SHARE_RESET) {
    self->own |= 1U << item;
  }
  bool done = true;
  sarge_lock();
  if (is_serial_part()) {
    done = copy_item(item, serial.generator, self->generator);
    self->revision = serial.changed[item] = ++serial.revision;
  }
  sarge_unlock();
  require_memory(routine, done);
}

/* This follows every event, so it does nothing unless a fit or the first feedback has come. */
void sarge_thread_learnt(const char *routine) {
  const uint64_t revision = self->generator->patterns.revision + 1;
  if (self->learning_revision == revision || sarge_in_openmp_region()) {
    return;
  }
  self->learning_revision = revision;
  if (sarge_is_main_thread()) {
    sarge_thread_share(routine, SARGE_SHARE_LEARNING);
  } else {
    self->own |= 1U << SARGE_SHARE_LEARNING;
  }
}

void sarge_thread_seed(const char *routine, uint64_t seed, uint64_t stream) {
  sarge_generator *generator = sarge_thread_generator(routine);
  sarge_lock();
  sarge_streams_leave(&self->user);
  const sarge_loaded_stream loaded = generator->loaded;
  generator->loaded.is_pending = false; /* the registry decides whether the file's stream is free */
  sarge_seed(generator, seed, stream);
  sarge_streams_seeded(&self->user, is_serial_part());
  sarge_unlock();
  generator->loaded = loaded;
  generator->loaded.is_restart = false;
  if (loaded.is_pending && !sarge_thread_resume(routine)) {
    sarge_settle_load(generator);
  }
  sarge_thread_share(routine, SARGE_SHARE_HOST);
  sarge_thread_share(routine, SARGE_SHARE_STREAM);
}

void sarge_thread_reset(const char *routine) {
  forget(sarge_thread_generator(routine));
  self->own &= 1U << SARGE_SHARE_STREAM;
  sarge_thread_share(routine, SARGE_SHARE_RESET);
}

void sarge_thread_checkpoint(const char *routine) {
  sarge_lock();
  const bool done = sarge_streams_checkpoint(&self->user);
  sarge_unlock();
  require_memory(routine, done);
}

bool sarge_thread_resume(const char *routine) {
  const sarge_loaded_stream *loaded = &self->generator->loaded;
  const sarge_job_seed job =
      self->user.has_stream ? (sarge_job_seed){0} : sarge_seed_from_environment(routine);
  sarge_lock();
  const bool resumes =
      loaded->has_place && sarge_streams_may_resume(&self->user, &loaded->place, job);
  const bool done = !resumes || sarge_streams_resume(&self->user, &loaded->place, is_serial_part());
  sarge_unlock();
  require_memory(routine, done);
  if (resumes) {
    sarge_thread_share(routine, SARGE_SHARE_STREAM);
  }
  return resumes;
}
