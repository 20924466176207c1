/* Threads, the host's runtimes, clocks and entropy. */
#include "platform/platform.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef int openmp_query(void);
typedef void fortran_flush(const int32_t *unit);
typedef void *flang_begin_statement(int unit, const char *source, int line);
typedef int flang_end_statement(void *statement);

/* A flush is given up after this many pauses of this many nanoseconds. */
#define FLUSH_PAUSES 2000
#define FLUSH_PAUSE 500000

#ifdef __ELF__
/* Functions of the host's runtimes, which are null in a program that lacks them. A static
 * libgfortran has the inner flush even where the program never calls the outer. */
#define OPTIONAL(type, name) ((type *)(name))
extern openmp_query omp_in_parallel __attribute__((weak));
extern openmp_query omp_get_num_threads __attribute__((weak));
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
extern fortran_flush _gfortran_flush_i4 __attribute__((weak));
extern fortran_flush _gfortrani_flush_all_units __attribute__((weak));
extern flang_begin_statement _FortranAioBeginFlush __attribute__((weak));
extern flang_end_statement _FortranAioEndIoStatement __attribute__((weak));
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34
/* These stand in libpthread, which a program without threads need not link. */
#define THREADS_ARE_OPTIONAL
#pragma weak pthread_create
#pragma weak pthread_detach
#pragma weak pthread_key_create
#pragma weak pthread_key_delete
#pragma weak pthread_setspecific
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
extern int __register_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void),
                             void *library);
extern void *__dso_handle;
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#else
/* Once pthread_key_create is in a static program, libgfortran and libstdc++ call all of these
 * through weak references, which link nothing in. Naming them here does. */
#define LINK(function) ((void (*)(void))(function))
__attribute__((used)) static void (*const linked[])(void) = {
    LINK(pthread_cond_broadcast),  LINK(pthread_cond_destroy),
    LINK(pthread_cond_init),       LINK(pthread_cond_signal),
    LINK(pthread_cond_wait),       LINK(pthread_create),
    LINK(pthread_getspecific),     LINK(pthread_join),
    LINK(pthread_mutex_destroy),   LINK(pthread_mutex_init),
    LINK(pthread_mutex_trylock),   LINK(pthread_once),
    LINK(pthread_rwlock_rdlock),   LINK(pthread_rwlock_unlock),
    LINK(pthread_rwlock_wrlock),   LINK(pthread_rwlock_tryrdlock),
    LINK(pthread_rwlock_trywrlock)};
#endif
#else
#include <dlfcn.h>
#define OPTIONAL(type, name) (__extension__(type *) dlsym(RTLD_DEFAULT, #name))
#endif

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_t main_thread;
static pthread_key_t thread_end;
static bool has_thread_end;
static openmp_query *in_parallel, *team_size;

__attribute__((constructor)) static void on_load(void) {
  main_thread = pthread_self();
  in_parallel = OPTIONAL(openmp_query, omp_in_parallel);
  team_size = OPTIONAL(openmp_query, omp_get_num_threads);
}

/* A thread that outlives a plugin must not call into it. */
__attribute__((destructor)) static void on_unload(void) {
  if (has_thread_end) {
    (void)pthread_key_delete(thread_end);
  }
}

void sarge_lock(void) { (void)pthread_mutex_lock(&lock); }
void sarge_unlock(void) { (void)pthread_mutex_unlock(&lock); }

bool sarge_at_thread_end(void (*end)(void *value), void *value) {
#ifdef THREADS_ARE_OPTIONAL
  if (pthread_key_create == NULL || pthread_key_delete == NULL || pthread_setspecific == NULL) {
    return true;
  }
#endif
  has_thread_end = has_thread_end || pthread_key_create(&thread_end, end) == 0;
  return has_thread_end && pthread_setspecific(thread_end, value) == 0;
}

static void (*start_of_child)(uint64_t number);
static uint64_t children;

static void before_fork(void) {
  sarge_lock();
  children++;
}

static void in_child(void) {
  main_thread = pthread_self();
  start_of_child(children);
  sarge_unlock();
}

void sarge_at_fork(void (*child)(uint64_t number)) {
  start_of_child = child;
#ifdef THREADS_ARE_OPTIONAL
  (void)__register_atfork(before_fork, sarge_unlock, in_child, __dso_handle);
#else
  (void)pthread_atfork(before_fork, sarge_unlock, in_child);
#endif
}

bool sarge_is_main_thread(void) { return pthread_equal(pthread_self(), main_thread); }

bool sarge_in_openmp_region(void) {
  return in_parallel != NULL ? in_parallel() != 0 : team_size != NULL && team_size() > 1;
}

void sarge_sleep_forever(void) {
  for (;;) {
    (void)pause();
  }
}

static atomic_int flushes_under_way;

static void *flush_fortran_units(void *unused) {
  enum { STANDARD_OUTPUT = 6 };
  fortran_flush *flush = OPTIONAL(fortran_flush, _gfortran_flush_i4);
  flang_begin_statement *begin_flush = OPTIONAL(flang_begin_statement, _FortranAioBeginFlush);
  flang_end_statement *end = OPTIONAL(flang_end_statement, _FortranAioEndIoStatement);
  flush = flush != NULL ? flush : OPTIONAL(fortran_flush, _gfortrani_flush_all_units);
  if (flush != NULL) {
    flush(NULL);
  }
  if (begin_flush != NULL && end != NULL) {
    (void)end(begin_flush(STANDARD_OUTPUT, "SARGE", 0));
  }
  flushes_under_way--;
  return unused;
}

/* The calling thread may hold the lock of a unit, so another thread waits for that lock. */
void sarge_flush_fortran(void) {
  pthread_t helper;
  flushes_under_way++;
#ifdef THREADS_ARE_OPTIONAL
  if (pthread_create == NULL || pthread_detach == NULL) { /* then no unit has a lock */
    (void)flush_fortran_units(NULL);
    return;
  }
#endif
  if (pthread_create(&helper, NULL, flush_fortran_units, NULL) != 0) {
    flushes_under_way--;
    return;
  }
  (void)pthread_detach(helper);
  for (int32_t pauses = 0; flushes_under_way > 0 && pauses < FLUSH_PAUSES; pauses++) {
    (void)nanosleep(&(struct timespec){0, FLUSH_PAUSE}, NULL);
  }
}

/* A program may end inside a Fortran WRITE, where a flush would wait for ever. But C empties its
 * buffers last of all, so the text gets a stream of its own, whose buffer holds it until then. */
void sarge_write_last(FILE *stream, const char *text) {
  const size_t size = strlen(text) + BUFSIZ;
  char *buffer = malloc(size);
  const int copy = buffer != NULL ? dup(fileno(stream)) : -1;
  FILE *last = copy >= 0 ? fdopen(copy, "w") : NULL;
  (void)fflush(stdout);
  if (last == NULL || setvbuf(last, buffer, _IOFBF, size) != 0) {
    free(buffer);
    last = stream;
  }
  (void)fputs(text, last); // NOLINT(clang-analyzer-unix.Malloc): the stream holds the buffer
}

static double seconds_of(clockid_t clock) {
  struct timespec now = {0, 0};
  (void)clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double sarge_wall_seconds(void) { return seconds_of(CLOCK_MONOTONIC); }
double sarge_cpu_seconds(void) { return seconds_of(CLOCK_THREAD_CPUTIME_ID); }

int32_t sarge_entropy(uint64_t *bits) {
  const int source = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
  if (source < 0) {
    return errno;
  }
  const bool is_read = read(source, bits, sizeof *bits) == sizeof *bits;
  (void)close(source);
  return is_read ? 0 : EIO;
}

#endif
