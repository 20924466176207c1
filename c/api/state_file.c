/* Saving and loading: the part that touches the file system. */
#include "api/generator.h"
#include "base/float_state.h"
#include "platform/platform.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static sarge_status system_failure(sarge_failure *failure, const char *action, const char *path,
                                   int32_t error) {
  /* The text of a known error is a constant, whereas strerror_r has two incompatible forms. */
  const char *reason = strerror(error); // NOLINT(concurrency-mt-unsafe)
  return SARGE_FAIL(failure, SARGE_BAD_FILE, "cannot %s '%s': %s", action, path, reason);
}

static sarge_status check_file_name(const char *path, sarge_failure *failure) {
  SARGE_TRY(sarge_check_array(path, "file name", failure));
  if (path[0] == '\0' || strlen(path) >= SARGE_LONGEST_PATH) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE, "the file name is %s",
                      path[0] ? "too long" : "empty");
  }
  return SARGE_OK;
}

sarge_status sarge_check_path(const char *path, sarge_failure *failure) {
  SARGE_TRY(check_file_name(path, failure));
  if (sarge_is_special_file(path)) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE,
                      "'%s' is not a regular file, or is the program's own output", path);
  }
  return SARGE_OK;
}

sarge_status sarge_check_writable(const char *path, sarge_failure *failure) {
  const int32_t error = sarge_write_file(path, NULL, 0, SARGE_TRY_ONLY);
  return error == 0 ? SARGE_OK : system_failure(failure, "write", path, error);
}

sarge_status sarge_write_text_file(const char *path, const sarge_text *text,
                                   sarge_failure *failure) {
  SARGE_TRY(check_file_name(path, failure));
  if (text->no_memory) {
    return SARGE_FAIL(failure, SARGE_NO_MEMORY, "no memory to write '%s'", path);
  }
  const uint8_t *bytes = (const uint8_t *)text->start;
  const int32_t error = sarge_is_special_file(path)
                            ? sarge_append_to_special_file(path, bytes, text->length)
                            : sarge_write_file(path, bytes, text->length, SARGE_REPLACE);
  return error == 0 ? SARGE_OK : system_failure(failure, "write", path, error);
}

sarge_status sarge_write_state(sarge_generator *generator, const char *path, bool replace) {
  SARGE_TRY(sarge_check_path(path, &generator->failure));
  SARGE_TRY(sarge_settle_batch(generator));
  sarge_settle_load(generator);
  sarge_state state = {generator->stream.host.uniform == NULL, generator->stream,
                       generator->patterns};
  SARGE_QUIET_FLOATS;
  const size_t size = sarge_state_encode(&state, NULL);
  uint8_t *bytes = size < SARGE_LARGEST_STATE ? malloc(size) : NULL;
  (void)sarge_state_encode(&state, bytes);
  if (bytes == NULL) {
    return SARGE_FAIL(&generator->failure, SARGE_NO_MEMORY, "no memory to save '%s'", path);
  }
  const sarge_status status = sarge_check_encoded(bytes, size, path, &generator->failure);
  const int32_t error =
      status != SARGE_OK
          ? 0
          : sarge_write_file(path, bytes, size, replace ? SARGE_REPLACE : SARGE_CREATE);
  free(bytes);
  return error == 0 ? status : system_failure(&generator->failure, "write", path, error);
}

sarge_status sarge_save(sarge_generator *generator, const char *path) {
  return sarge_write_state(generator, path, true);
}

sarge_status sarge_read_state(const char *path, sarge_state *state, sarge_failure *failure) {
  FILE *file = fopen(path, "rb");
  if (file == NULL) {
    return system_failure(failure, "read", path, errno);
  }
  const long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
  /* Of a file that is too large, the start is enough to say so. */
  const size_t most = length >= 0 && length < SARGE_LARGEST_STATE ? (size_t)length + 1 : BUFSIZ;
  uint8_t *bytes = malloc(most);
  rewind(file);
  sarge_status status = SARGE_OK;
  if (bytes == NULL) {
    status = SARGE_FAIL(failure, SARGE_NO_MEMORY, "no memory to load '%s'", path);
  } else {
    const size_t size = fread(bytes, 1, most, file);
    SARGE_QUIET_FLOATS;
    status = ferror(file) ? system_failure(failure, "read", path, errno)
                          : sarge_state_decode(state, bytes, size, path, failure);
  }
  free(bytes);
  (void)fclose(file);
  return status;
}

sarge_status sarge_load_learning(sarge_generator *generator, const char *path) {
  SARGE_TRY(sarge_check_path(path, &generator->failure));
  sarge_state state = {.resumable = false};
  const sarge_status status = sarge_read_state(path, &state, &generator->failure);
  if (status != SARGE_OK) {
    sarge_patterns_clear(&state.patterns);
    return status;
  }
  sarge_patterns_clear(&generator->patterns);
  state.patterns.revision = generator->patterns.revision;
  state.patterns.restored = true;
  generator->patterns = state.patterns;
  generator->process_at_draw = generator->settings.process;
  generator->loaded = (sarge_loaded_stream){true, state.resumable, false, state.stream};
  return SARGE_OK;
}

sarge_status sarge_load(sarge_generator *generator, const char *path) {
  SARGE_TRY(sarge_load_learning(generator, path));
  const sarge_host host = generator->stream.host;
  if (sarge_has_written_file(&generator->loaded, generator->stream.key)) {
    generator->stream = generator->loaded.place;
    generator->stream.host = host;
  }
  return SARGE_OK;
}
