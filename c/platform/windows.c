#include "platform/platform.h"

#ifdef _WIN32

#include <errno.h>
#include <io.h>
#include <stdio.h>
#include <string.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define LONGEST_FLUSH 2000 /* milliseconds */

typedef int openmp_query(void);
typedef void fortran_flush(const int32_t *unit);
typedef void any_function(void);

static SRWLOCK lock = SRWLOCK_INIT;
static DWORD main_thread;
static DWORD thread_end = FLS_OUT_OF_INDEXES;
static void (*thread_ender)(void *value);
static openmp_query *in_parallel;

static any_function *optional(const char *library, const char *name) {
  const HMODULE module = GetModuleHandleA(library);
  return module != NULL ? (any_function *)GetProcAddress(module, name) : NULL;
}

__attribute__((constructor)) static void on_load(void) {
  static const char *const runtimes[] = {"libgomp-1.dll", "libiomp5md.dll", "libomp.dll"};
  main_thread = GetCurrentThreadId();
  for (int32_t i = 0; i < 3 && in_parallel == NULL; i++) {
    in_parallel = (openmp_query *)optional(runtimes[i], "omp_in_parallel");
  }
}

/* A thread that outlives a plugin must not call into it. FlsFree calls back for every thread. */
__attribute__((destructor)) static void on_unload(void) {
  thread_ender = NULL;
  if (thread_end != FLS_OUT_OF_INDEXES) {
    (void)FlsFree(thread_end);
  }
}

void sarge_lock(void) { AcquireSRWLockExclusive(&lock); }
void sarge_unlock(void) { ReleaseSRWLockExclusive(&lock); }

static void WINAPI on_thread_end(void *value) {
  if (thread_ender != NULL && !sarge_is_main_thread()) {
    thread_ender(value);
  }
}

bool sarge_at_thread_end(void (*end)(void *value), void *value) {
  thread_ender = end;
  thread_end = thread_end != FLS_OUT_OF_INDEXES ? thread_end : FlsAlloc(on_thread_end);
  return thread_end != FLS_OUT_OF_INDEXES && FlsSetValue(thread_end, value);
}

bool sarge_is_main_thread(void) { return GetCurrentThreadId() == main_thread; }

bool sarge_in_openmp_region(void) { return in_parallel != NULL && in_parallel(); }

void sarge_sleep_forever(void) {
  for (;;) {
    Sleep(INFINITE);
  }
}

static DWORD WINAPI flush_fortran_units(void *unused) {
  (void)unused;
  static const char *const runtimes[] = {"libgfortran-5.dll", "libgfortran-4.dll"};
  for (int32_t i = 0; i < 2; i++) {
    fortran_flush *flush = (fortran_flush *)optional(runtimes[i], "_gfortran_flush_i4");
    if (flush != NULL) {
      flush(NULL);
    }
  }
  return 0;
}

/* The calling thread may hold the lock of a unit, so another thread waits for that lock. */
void sarge_flush_fortran(void) {
  const HANDLE helper = CreateThread(NULL, 0, flush_fortran_units, NULL, 0, NULL);
  if (helper != NULL) {
    (void)WaitForSingleObject(helper, LONGEST_FLUSH);
    (void)CloseHandle(helper);
  }
}

/* Fortran's DLL empties its buffers after C does, so it is asked to do that now. A runtime that is
 * linked in comes before C's buffers, so those hold the text. */
void sarge_write_last(FILE *stream, const char *text) {
  sarge_flush_fortran();
  (void)fflush(stdout);
  (void)setvbuf(stream, NULL, _IOFBF, (strlen(text) + BUFSIZ) / 2 * 2);
  (void)fputs(text, stream);
}

void sarge_at_fork(void (*child)(uint64_t number)) { (void)child; /* there are no forks here */ }

double sarge_wall_seconds(void) {
  LARGE_INTEGER ticks;
  LARGE_INTEGER per_second;
  (void)QueryPerformanceCounter(&ticks);
  (void)QueryPerformanceFrequency(&per_second);
  return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

double sarge_cpu_seconds(void) {
  FILETIME times[4] = {{0, 0}}; /* the last two are those in the kernel and in the program */
  (void)GetThreadTimes(GetCurrentThread(), &times[0], &times[1], &times[2], &times[3]);
  return 1e-7 * (0x1p32 * ((double)times[2].dwHighDateTime + times[3].dwHighDateTime) +
                 times[2].dwLowDateTime + times[3].dwLowDateTime);
}

/* The C library declares it only on request. */
int rand_s(unsigned int *value);

int32_t sarge_entropy(uint64_t *bits) {
  unsigned int half[2] = {0, 0};
  const bool is_read = rand_s(&half[0]) == 0 && rand_s(&half[1]) == 0;
  *bits = (uint64_t)half[0] << 32 | half[1];
  return is_read ? 0 : EIO;
}

bool sarge_file_exists(const char *path) {
  return GetFileAttributesA(path) != INVALID_FILE_ATTRIBUTES;
}

void sarge_absolute_path(const char *path, char absolute[SARGE_LONGEST_PATH]) {
  const DWORD length = GetFullPathNameA(path, SARGE_LONGEST_PATH, absolute, NULL);
  if (length == 0 || length >= SARGE_LONGEST_PATH) {
    (void)snprintf(absolute, SARGE_LONGEST_PATH, "%s", path);
  }
}

bool sarge_is_special_file(const char *path) {
  char absolute[SARGE_LONGEST_PATH];
  const DWORD attributes = GetFileAttributesA(path);
  sarge_absolute_path(path, absolute); /* which gives a device, such as CON, this prefix */
  return strncmp(absolute, "\\\\.\\", 4) == 0 ||
         (attributes != INVALID_FILE_ATTRIBUTES &&
          (attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_DEVICE)));
}

int32_t sarge_append_to_special_file(const char *path, const uint8_t *bytes, size_t size) {
  sarge_flush_fortran();
  (void)fflush(NULL);
  FILE *file = fopen(path, "ab");
  if (file == NULL) {
    return errno;
  }
  const bool written = fwrite(bytes, 1, size, file) == size;
  return fclose(file) == 0 && written ? 0 : EIO;
}

/* Those that other jobs are still writing are open, and so cannot be removed. */
static void remove_temporary_files(const char *path) {
  char name[SARGE_LONGEST_PATH + 64];
  WIN32_FIND_DATAA found;
  (void)snprintf(name, sizeof name, "%s.sarge-*.tmp", path);
  const HANDLE listing = FindFirstFileA(name, &found);
  for (bool more = listing != INVALID_HANDLE_VALUE; more; more = FindNextFileA(listing, &found)) {
    const char *tag = strrchr(found.cFileName, '-');
    (void)snprintf(name, sizeof name, "%s.sarge%s", path, tag != NULL ? tag : "-.tmp");
    (void)remove(name);
  }
  (void)FindClose(listing);
}

/* Links are not followed here, and the new file has its folder's permissions. ReplaceFile would
 * keep the old ones, but it works in several steps, and a failure between them loses the old file.
 */
int32_t sarge_write_file(const char *path, const uint8_t *bytes, size_t size,
                         sarge_write_mode mode) {
  char temporary[SARGE_LONGEST_PATH + 64];
  (void)snprintf(temporary, sizeof temporary, "%s.sarge-%lu_%lu.tmp", path, GetCurrentProcessId(),
                 GetCurrentThreadId());
  FILE *file = fopen(temporary, "wb");
  if (file == NULL) {
    return errno;
  }
  const bool written =
      fwrite(bytes, 1, size, file) == size && fflush(file) == 0 && _commit(_fileno(file)) == 0;
  int32_t error = written ? 0 : errno != 0 ? errno : EIO;
  error = fclose(file) != 0 && error == 0 ? EIO : error;
  if (error == 0 && mode != SARGE_TRY_ONLY) {
    const DWORD replaces = mode == SARGE_REPLACE ? MOVEFILE_REPLACE_EXISTING : 0;
    const bool moved = MoveFileExA(temporary, path, MOVEFILE_WRITE_THROUGH | replaces);
    error = moved || (mode == SARGE_CREATE && sarge_file_exists(path)) ? 0 : EACCES;
  }
  (void)remove(temporary);
  if (error == 0 && mode == SARGE_REPLACE) {
    remove_temporary_files(path);
  }
  return error;
}

#endif
