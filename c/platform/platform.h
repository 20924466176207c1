/* All that the library needs beyond C11. The files for POSIX provide it, and so does windows.c. */
#ifndef SARGE_PLATFORM_H
#define SARGE_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define SARGE_LONGEST_PATH 4096

/* The one lock of the Fortran 77 layer. */
void sarge_lock(void);
void sarge_unlock(void);

/* Has end(value) called when this thread ends, unless the library is unloaded first. The caller
 * holds the lock, and always passes the same function. */
bool sarge_at_thread_end(void (*end)(void *value), void *value);

/* The thread that started the program, or loaded the library. */
bool sarge_is_main_thread(void);

/* False too if the OpenMP runtime hides its functions. */
bool sarge_in_openmp_region(void);

_Noreturn void sarge_sleep_forever(void);

/* Writes out what a Fortran program has buffered, so that our lines come after it. Inside a Fortran
 * WRITE that cannot be done, and it gives up after a second or two. */
void sarge_flush_fortran(void);

/* For the end of a program: writes the text to standard output or error, but only after all that
 * the program itself has yet to write. */
void sarge_write_last(FILE *stream, const char *text);

/* Has child(number) called in each forked process, with its number among its parent's children. It
 * runs under the lock. */
void sarge_at_fork(void (*child)(uint64_t number));

/* The time since some fixed moment, and the CPU time of this thread, which is slower to read. They
 * are for reports only: no event may depend on them. */
double sarge_wall_seconds(void);
double sarge_cpu_seconds(void);

/* Bits from the system's entropy. Returns 0, or else an errno. */
int32_t sarge_entropy(uint64_t *bits);

bool sarge_file_exists(const char *path);

/* Whether the name stands for something that must never be replaced: a device, a pipe, a directory,
 * or the program's own output, even if that is redirected to a file. */
bool sarge_is_special_file(const char *path);

/* Adds the bytes to such a file, after the program's own output. Returns 0, or else an errno. */
int32_t sarge_append_to_special_file(const char *path, const uint8_t *bytes, size_t size);

/* The path as it is, if it cannot be completed. */
void sarge_absolute_path(const char *path, char absolute[SARGE_LONGEST_PATH]);

typedef enum {
  SARGE_REPLACE, /* an old file's permissions stay */
  SARGE_CREATE,  /* an old file stays, and that is no failure */
  SARGE_TRY_ONLY /* nothing is left behind */
} sarge_write_mode;

/* Writes the file, or the one that it links to, so that a reader or a crash sees the old bytes or
 * the new. It refuses a read-only file, and removes the temporary files that killed jobs have left
 * beside it. Returns 0 once the bytes are on the disk, or else an errno. */
int32_t sarge_write_file(const char *path, const uint8_t *bytes, size_t size,
                         sarge_write_mode mode);

#endif
