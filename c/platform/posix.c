#include "platform/platform.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

typedef int openmp_query(void);
typedef void fortran_flush(const int32_t *unit);

#ifdef __ELF__
/* Functions of the host's runtimes, which are null in a program that lacks them. A static
 * libgfortran has the inner flush even where the program never calls the outer. */
#define OPTIONAL(type, name) ((type *)(name))
extern openmp_query omp_in_parallel __attribute__((weak));
extern openmp_query omp_get_num_threads __attribute__((weak));
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
extern fortran_flush _gfortran_flush_i4 __attribute__((weak));
extern fortran_flush _gfortrani_flush_all_units __attribute__((weak));
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34
/* These stand in libpthread, which a program without threads need not link. */
#define THREADS_ARE_OPTIONAL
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

void sarge_flush_fortran(void) {
  fortran_flush *flush = OPTIONAL(fortran_flush, _gfortran_flush_i4);
  flush = flush != NULL ? flush : OPTIONAL(fortran_flush, _gfortrani_flush_all_units);
  if (flush != NULL) {
    flush(NULL);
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

bool sarge_file_exists(const char *path) { return access(path, F_OK) == 0; }

void sarge_absolute_path(const char *path, char absolute[SARGE_LONGEST_PATH]) {
  char here[SARGE_LONGEST_PATH];
  if (path[0] == '/' || getcwd(here, sizeof here) == NULL ||
      snprintf(absolute, SARGE_LONGEST_PATH, "%s/%s", here, path) >= SARGE_LONGEST_PATH) {
    (void)snprintf(absolute, SARGE_LONGEST_PATH, "%s", path);
  }
}

bool sarge_is_special_file(const char *path) {
  struct stat existing;
  return stat(path, &existing) == 0 && !S_ISREG(existing.st_mode);
}

static size_t directory_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash != NULL ? (size_t)(slash - path) + 1 : 0;
}

/* Follows symbolic links, also to a file that does not exist yet. */
static int32_t follow_links(char path[SARGE_LONGEST_PATH]) {
  for (int32_t depth = 0; depth < 40; depth++) {
    char target[SARGE_LONGEST_PATH];
    const ssize_t length = readlink(path, target, sizeof target);
    if (length <= 0) {
      return 0;
    }
    const size_t kept = target[0] == '/' ? 0 : directory_length(path);
    if (kept + (size_t)length >= SARGE_LONGEST_PATH) {
      return ENAMETOOLONG;
    }
    memcpy(path + kept, target, (size_t)length);
    path[kept + (size_t)length] = '\0';
  }
  return ELOOP;
}

static int32_t write_and_close(int file, const uint8_t *bytes, size_t size) {
  int32_t error = 0;
  for (size_t done = 0; done < size && error == 0;) {
    const ssize_t written = write(file, bytes + done, size - done);
    done += written > 0 ? (size_t)written : 0;
    error = written < 0 && errno != EINTR ? errno : 0;
  }
  if (error == 0 && fsync(file) != 0 && errno != EINVAL) {
    error = errno;
  }
  return close(file) != 0 && error == 0 ? errno : error;
}

/* A rename is on the disk only once its directory is. One that may not be read cannot be synced. */
static int32_t sync_directory(char *path) {
  path[directory_length(path)] = '\0';
  const int directory = open(path[0] ? path : ".", O_RDONLY | O_CLOEXEC);
  return directory < 0 ? 0 : write_and_close(directory, NULL, 0);
}

/* Only the owner may give a file away, and some file systems have no permissions to set. */
static void copy_permissions(const char *from, int to) {
  struct stat old;
  if (stat(from, &old) == 0) {
    (void)(fchown(to, old.st_uid, old.st_gid) == 0 || fchown(to, (uid_t)-1, old.st_gid) == 0);
    (void)fchmod(to, old.st_mode & 07777);
  }
}

/* Of jobs that race to create a file, a link lets the first one win. Not every file system has
 * links. */
static int32_t publish(const char *temporary, const char *target, sarge_write_mode mode) {
  if (mode == SARGE_TRY_ONLY ||
      (mode == SARGE_CREATE && (link(temporary, target) == 0 || sarge_file_exists(target)))) {
    return unlink(temporary) == 0 ? 0 : errno;
  }
  return rename(temporary, target) == 0 ? 0 : errno;
}

/* A write beyond the limit would end the program with a signal, and lose its buffered output. */
static bool exceeds_file_limit(size_t size) {
  struct rlimit limit;
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
         size > limit.rlim_cur;
}

int32_t sarge_write_file(const char *path, const uint8_t *bytes, size_t size,
                         sarge_write_mode mode) {
  char target[SARGE_LONGEST_PATH];
  char temporary[SARGE_LONGEST_PATH + 64];
  (void)snprintf(target, sizeof target, "%s", path);
  int32_t error = exceeds_file_limit(size) ? EFBIG : follow_links(target);
  int file = -1;
  /* Jobs on other hosts may have the same process number, hence the attempts. */
  for (int32_t attempt = 0; file < 0 && error == 0; attempt++) {
    (void)snprintf(temporary, sizeof temporary, "%s.%ld-%d.tmp", target, (long)getpid(), attempt);
    file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    error = file < 0 && (errno != EEXIST || attempt == 1000) ? errno : 0;
  }
  if (error != 0) {
    return error;
  }
  copy_permissions(target, file);
  error = write_and_close(file, bytes, size);
  error = error != 0 ? error : publish(temporary, target, mode);
  if (error != 0) {
    (void)unlink(temporary);
    return error;
  }
  return sync_directory(target);
}

#endif
