/* Where random numbers come from: a place in a built-in stream, or the caller's generator. */
#ifndef SARGE_STREAM_H
#define SARGE_STREAM_H

#include "base/failure.h"

enum { SARGE_KEY_SEED, SARGE_KEY_STREAM, SARGE_KEY_SUBSTREAM, SARGE_KEY_PURPOSE, SARGE_KEY_WORDS };

/* The last word of the key keeps the library's own uses apart from the caller's events. Its higher
 * bytes keep a warm start apart from the run that it has learnt from. */
enum { SARGE_FOR_EVENTS, SARGE_FOR_PILOT, SARGE_FOR_CHECK, SARGE_FOR_FIT };
#define SARGE_NEXT_GENERATION 256

typedef struct {
  double (*uniform)(void *context); /* NULL for the built-in generator */
  void *context;
} sarge_host;

typedef struct {
  uint64_t key[SARGE_KEY_WORDS];
  uint64_t next;       /* the number of the next event */
  uint64_t substreams; /* how many have been handed to other threads */
  uint64_t keeps;      /* the numbers that unweighting has drawn */
  sarge_host host;
  uint64_t host_key[SARGE_KEY_WORDS]; /* the last one drawn from the host */
  int32_t repeats;                    /* how often in a row it came up again */
} sarge_stream;

/* Random bits as a function of a number, by the last steps of SplitMix64 (Steele, Lea and Flood).
 */
static inline uint64_t sarge_scramble(uint64_t x) {
  x = (x + 1) * UINT64_C(0x9E3779B97F4A7C15);
  x = (x ^ x >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  x = (x ^ x >> 27) * UINT64_C(0x94D049BB133111EB);
  return x ^ x >> 31;
}

/* In [0, 1). */
static inline double sarge_scrambled_uniform(uint64_t x) {
  return (double)(int64_t)(sarge_scramble(x) >> 11) * 0x1p-53;
}

/* Fills u with numbers in [0, 1]: the host's, or those of the next place in the stream. */
sarge_status sarge_stream_uniforms(sarge_stream *stream, int32_t count, double *u,
                                   sarge_failure *failure);

/* Draws host_key, from which the built-in generator makes one event. So the host's seed and its
 * checkpoints decide everything, at four numbers per event. */
sarge_status sarge_stream_draw_key(sarge_stream *stream, sarge_failure *failure);

#endif
