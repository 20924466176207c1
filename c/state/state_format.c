#include "state/state_format.h"

#include "state/layout.h"
#include "state/old/old.h"

#define FORMAT_VERSION 5
#define MAGIC "SARGE\r\n\x1a"
enum { MAGIC_SIZE = 8, HEADER_SIZE = MAGIC_SIZE + 8, CHECKSUM_SIZE = 4, SET_BYTES = 2 };

uint32_t sarge_checksum(const uint8_t *bytes, size_t size) {
  uint32_t table[256];
  for (uint32_t byte = 0; byte < 256; byte++) {
    table[byte] = byte;
    for (int32_t bit = 0; bit < 8; bit++) {
      table[byte] = (table[byte] >> 1) ^ (0xEDB88320 & -(table[byte] & 1));
    }
  }
  uint32_t crc = UINT32_MAX;
  for (size_t i = 0; i < size; i++) {
    crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 255];
  }
  return ~crc;
}

static void transfer_state(sarge_codec *c, sarge_state *state) {
  sarge_transfer_flag(c, &state->resumable);
  for (int32_t word = 0; word < SARGE_KEY_WORDS; word++) {
    sarge_transfer_word(c, &state->stream.key[word]);
  }
  sarge_transfer_word(c, &state->stream.next);
  sarge_transfer_word(c, &state->stream.substreams);
  sarge_transfer_word(c, &state->stream.keeps);
  sarge_transfer_patterns(c, &state->patterns);
}

static uint64_t transfer_any32(sarge_codec *c, uint64_t value) {
  return sarge_transfer(c, value, 4, 0, UINT32_MAX);
}

size_t sarge_state_encode(sarge_state *state, uint8_t *bytes) {
  sarge_codec c = {.out = bytes, .at = HEADER_SIZE, .set_bytes = SET_BYTES};
  transfer_state(&c, state);
  const size_t body_end = c.at;
  if (bytes != NULL) {
    memcpy(bytes, MAGIC, MAGIC_SIZE); // NOLINT(bugprone-not-null-terminated-result)
    c.at = MAGIC_SIZE;
    (void)transfer_any32(&c, FORMAT_VERSION);
    (void)transfer_any32(&c, body_end + CHECKSUM_SIZE);
    c.at = body_end;
    (void)transfer_any32(&c, sarge_checksum(bytes, body_end));
  }
  return body_end + CHECKSUM_SIZE;
}

static sarge_status check_envelope(const uint8_t *bytes, size_t size, const char *name,
                                   uint32_t *version, sarge_failure *failure) {
  if (memcmp(bytes, MAGIC, size < MAGIC_SIZE ? size : MAGIC_SIZE) != 0) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE, "'%s' is not a SARGE state file", name);
  }
  if (size < HEADER_SIZE + CHECKSUM_SIZE) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE, "'%s' is truncated: it has %zu bytes", name, size);
  }
  sarge_codec c = {.in = bytes, .at = MAGIC_SIZE, .size = size};
  *version = (uint32_t)transfer_any32(&c, 0);
  const size_t stated = (size_t)transfer_any32(&c, 0);
  if (*version < 1 || *version > FORMAT_VERSION) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE,
                      "'%s' has format version %u, but SARGE %s reads versions 1 to %d", name,
                      *version, SARGE_VERSION, FORMAT_VERSION);
  }
  if (stated != size) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE, "'%s' is %s: it has %zu bytes and should have %zu",
                      name, size < stated ? "truncated" : "too long", size, stated);
  }
  c.at = size - CHECKSUM_SIZE;
  if (transfer_any32(&c, 0) != sarge_checksum(bytes, size - CHECKSUM_SIZE)) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE, "'%s' is damaged: its checksum is wrong", name);
  }
  return SARGE_OK;
}

sarge_status sarge_state_decode(sarge_state *state, const uint8_t *bytes, size_t size,
                                const char *name, sarge_failure *failure) {
  uint32_t version = 0;
  SARGE_TRY(check_envelope(bytes, size, name, &version, failure));
  sarge_codec c = {
      .in = bytes, .at = HEADER_SIZE, .size = size - CHECKSUM_SIZE, .set_bytes = SET_BYTES};
  if (version < FORMAT_VERSION) {
    sarge_read_old_state(&c, version, state);
  } else {
    transfer_state(&c, state);
  }
  if (c.no_memory) {
    return SARGE_FAIL(failure, SARGE_NO_MEMORY, "no memory to load '%s'", name);
  }
  if (c.invalid || c.at != c.size) {
    return SARGE_FAIL(failure, SARGE_BAD_FILE, "'%s' holds an impossible value near byte %zu", name,
                      c.at);
  }
  return SARGE_OK;
}

sarge_status sarge_check_encoded(const uint8_t *bytes, size_t size, const char *name,
                                 sarge_failure *failure) {
  sarge_state state = {.resumable = false};
  sarge_failure cause;
  const sarge_status status = sarge_state_decode(&state, bytes, size, name, &cause);
  sarge_patterns_clear(&state.patterns);
  return status == SARGE_OK
             ? status
             : SARGE_FAIL(failure, status, "nothing was saved, as it could not be loaded: %.400s",
                          cause.message);
}
