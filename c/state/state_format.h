/* The bytes of a saved state. docs/reference.md describes the layout. */
#ifndef SARGE_STATE_FORMAT_H
#define SARGE_STATE_FORMAT_H

#include "base/stream.h"
#include "results/patterns.h"

/* No valid file is larger. */
#define SARGE_LARGEST_STATE INT32_MAX

typedef struct {
  bool resumable; /* false if the caller's generator was in use, which leaves no place to resume */
  sarge_stream stream;
  sarge_patterns patterns;
} sarge_state;

/* Returns the size, and writes the bytes unless `bytes` is NULL. The state is not changed. */
size_t sarge_state_encode(sarge_state *state, uint8_t *bytes);

/* Fills a state of all zeros. The caller clears its learning, even after a failure. `name` is for
 * messages. */
sarge_status sarge_state_decode(sarge_state *state, const uint8_t *bytes, size_t size,
                                const char *name, sarge_failure *failure);

/* Reads what is about to be written, so that no file is replaced by one that cannot be loaded. */
sarge_status sarge_check_encoded(const uint8_t *bytes, size_t size, const char *name,
                                 sarge_failure *failure);

/* The CRC-32 of zlib and PNG. */
uint32_t sarge_checksum(const uint8_t *bytes, size_t size);

#endif
