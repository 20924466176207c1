#include "base/stream.h"

#include "arithmetic/random.h"

#include <float.h>

/* A caller may well rewind its generator a few times to see an event again. */
#define MAX_REPEATS 20

static bool is_zero_or_normal_to_one(double x) {
  return sarge_bits(x) - sarge_bits(DBL_MIN) <= sarge_bits(1) - sarge_bits(DBL_MIN) ||
         sarge_bits(x) << 1 == 0;
}

static sarge_status draw_from_host(const sarge_host *host, int32_t count, double *u,
                                   sarge_failure *failure) {
  const sarge_host own = *host; /* a copy that no call can change stays in registers */
  for (int32_t i = 0; i < count; i++) {
    u[i] = own.uniform(own.context);
    if (!is_zero_or_normal_to_one(u[i])) {
      return SARGE_FAIL(failure, SARGE_BAD_RANDOM,
                        "the random generator returned %g, which is not a normal number in [0, 1]",
                        u[i]);
    }
  }
  bool constant = count >= 4; /* even with 24 bits, four equal numbers are no accident */
  for (int32_t i = 1; i < count && constant; i++) {
    constant = u[i] == u[0];
  }
  if (constant) {
    return SARGE_FAIL(failure, SARGE_BAD_RANDOM, "the random generator returns %g again and again",
                      u[0]);
  }
  return SARGE_OK;
}

/* Keeps the first four numbers as the key, and notices a generator that makes no progress. */
static sarge_status keep_key(sarge_stream *stream, const double *u, sarge_failure *failure) {
  bool same = true;
  for (int32_t i = 0; i < SARGE_KEY_WORDS; i++) {
    const uint64_t word = sarge_bits(u[i]) ^ (i == SARGE_KEY_PURPOSE ? stream->key[i] : 0);
    same = same && stream->host_key[i] == word;
    stream->host_key[i] = word;
  }
  if (!same) {
    stream->repeats = 0;
  } else if (stream->repeats < MAX_REPEATS) {
    stream->repeats++;
  } else {
    return SARGE_FAIL(failure, SARGE_BAD_RANDOM,
                      "the random generator returns the same numbers (%g, %g, ...) for every event",
                      u[0], u[1]);
  }
  return SARGE_OK;
}

sarge_status sarge_stream_uniforms(sarge_stream *stream, int32_t count, double *u,
                                   sarge_failure *failure) {
  if (stream->host.uniform != NULL) {
    const sarge_status status = draw_from_host(&stream->host, count, u, failure);
    return status == SARGE_OK && count >= SARGE_KEY_WORDS ? keep_key(stream, u, failure) : status;
  }
  vrandom random = random_start(stream->key, stream->next++ + (vbits){0}, (vbits){0});
  for (int32_t i = 0; i < count; i++) {
    u[i] = random_uniform(&random)[0];
  }
  return SARGE_OK;
}

sarge_status sarge_stream_draw_key(sarge_stream *stream, sarge_failure *failure) {
  double u[SARGE_KEY_WORDS];
  return sarge_stream_uniforms(stream, SARGE_KEY_WORDS, u, failure);
}
