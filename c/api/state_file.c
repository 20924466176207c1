/* Saving and loading: the part that touches the file system. */
#include "api/generator.h"
#include "learning/state_format.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define LONGEST_PATH 4096

static sarge_status system_failure(sarge_report *report, const char *action, const char *path,
                                   int error) {
  char reason[128] = "unknown error";
  (void)strerror_r(error, reason, sizeof reason);
  return SARGE_FAIL(report, SARGE_BAD_FILE, "cannot %s '%s': %s", action, path, reason);
}

static sarge_status check_path(const char *path, sarge_report *report) {
  struct stat existing;
  SARGE_TRY(sarge_check_array(path, "file name", report));
  if (path[0] == '\0' || strlen(path) >= LONGEST_PATH) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "the file name is %s",
                      path[0] ? "too long" : "empty");
  }
  if (stat(path, &existing) == 0 && !S_ISREG(existing.st_mode)) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "'%s' is not a regular file", path);
  }
  return SARGE_OK;
}

/* Returns 0 once the bytes are on the disk, or else errno. Closes the file. */
static int write_and_close(int file, const uint8_t *bytes, size_t size) {
  int error = 0;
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

/* Writes beside the file and renames, so that a reader or a crash sees the old state or the new.
 * Jobs on other hosts may have the same process number, hence the attempts. */
static sarge_status replace_file(const char *path, const uint8_t *bytes, size_t size,
                                 sarge_report *report) {
  char temporary[LONGEST_PATH + 64];
  int file = -1;
  for (int32_t attempt = 0; file < 0; attempt++) {
    (void)snprintf(temporary, sizeof temporary, "%s.%ld-%d.tmp", path, (long)getpid(), attempt);
    file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0 && (errno != EEXIST || attempt == 1000)) {
      return system_failure(report, "write", path, errno);
    }
  }
  int error = write_and_close(file, bytes, size);
  if (error == 0 && rename(temporary, path) != 0) {
    error = errno;
  }
  if (error != 0) {
    (void)unlink(temporary);
    return system_failure(report, "write", path, error);
  }
  return SARGE_OK;
}

sarge_status sarge_save(sarge_generator *generator, const char *path) {
  SARGE_TRY(check_path(path, &generator->report));
  sarge_state state = {generator->stream.host.uniform == NULL, generator->stream,
                       generator->learning};
  const size_t size = sarge_state_encode(&state, NULL);
  uint8_t *bytes = malloc(size);
  if (bytes == NULL) {
    return SARGE_FAIL(&generator->report, SARGE_NO_MEMORY, "no memory to save '%s'", path);
  }
  (void)sarge_state_encode(&state, bytes);
  const sarge_status status = replace_file(path, bytes, size, &generator->report);
  free(bytes);
  return status;
}

static sarge_status read_state(const char *path, sarge_state *state, sarge_report *report) {
  FILE *file = fopen(path, "rb");
  if (file == NULL) {
    return system_failure(report, "read", path, errno);
  }
  uint8_t *bytes = malloc(SARGE_LARGEST_STATE); /* only the pages that are read take up memory */
  sarge_status status = SARGE_OK;
  if (bytes == NULL) {
    status = SARGE_FAIL(report, SARGE_NO_MEMORY, "no memory to load '%s'", path);
  } else {
    const size_t size = fread(bytes, 1, SARGE_LARGEST_STATE, file);
    status = ferror(file) ? system_failure(report, "read", path, errno)
                          : sarge_state_decode(state, bytes, size, path, report);
  }
  free(bytes);
  (void)fclose(file);
  return status;
}

sarge_status sarge_load_resumable(sarge_generator *generator, const char *path, bool *resumable) {
  SARGE_TRY(check_path(path, &generator->report));
  sarge_state state = {.resumable = false};
  const sarge_status status = read_state(path, &state, &generator->report);
  if (status != SARGE_OK) {
    sarge_learning_clear(&state.learning);
    return status;
  }
  sarge_learning_clear(&generator->learning);
  state.learning.revision = generator->learning.revision;
  state.learning.restored = true;
  generator->learning = state.learning;
  if (state.resumable) {
    state.stream.host = generator->stream.host;
    generator->stream = state.stream;
  }
  *resumable = state.resumable;
  return SARGE_OK;
}

sarge_status sarge_load(sarge_generator *generator, const char *path) {
  bool resumable = false;
  return sarge_load_resumable(generator, path, &resumable);
}
