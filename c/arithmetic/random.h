/* The built-in random numbers. Threefry4x64-13 (Salmon, Moraes, Dror and Shaw) turns a key and a
 * counter into the state of xoshiro256++ (Blackman and Vigna), one per lane. An event's numbers are
 * thus a pure function of its place in the stream. */
#ifndef SARGE_RANDOM_H
#define SARGE_RANDOM_H

#include "arithmetic/lanes.h"

typedef struct {
  vbits state[4];
} vrandom;

INLINE vbits rotate_left(vbits x, int32_t by) { return (x << by) | (x >> (64 - by)); }

INLINE void threefry(const uint64_t key[4], vbits x[4]) {
  static const int32_t rotation[8][2] = {{14, 16}, {52, 57}, {23, 40}, {5, 37},
                                         {25, 33}, {46, 12}, {58, 22}, {32, 32}};
  const uint64_t schedule[5] = {key[0], key[1], key[2], key[3],
                                0x1BD11BDAA9FC1A22 ^ key[0] ^ key[1] ^ key[2] ^ key[3]};
#pragma GCC unroll 13
  for (int32_t round = 0; round < 13; round++) {
    if (round % 4 == 0) {
      const int32_t injection = round / 4;
      x[0] += schedule[injection];
      x[1] += schedule[(injection + 1) % 5];
      x[2] += schedule[(injection + 2) % 5];
      x[3] += schedule[(injection + 3) % 5] + (uint64_t)injection;
    }
    const int32_t a = round % 2 == 0 ? 1 : 3;
    const int32_t b = 4 - a;
    x[0] += x[a];
    x[a] = rotate_left(x[a], rotation[round % 8][0]) ^ x[0];
    x[2] += x[b];
    x[b] = rotate_left(x[b], rotation[round % 8][1]) ^ x[2];
  }
}

/* One generator per lane, for each pair of an event and a strand within that event. */
INLINE vrandom random_start(const uint64_t key[4], vbits event, vbits strand) {
  vrandom random = {{event, strand, {0}, {0}}};
  threefry(key, random.state);
  return random;
}

INLINE vbits random_bits(vrandom *random) {
  vbits *s = random->state;
  const vbits result = rotate_left(s[0] + s[3], 23) + s[0];
  const vbits shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotate_left(s[3], 45);
  return result;
}

/* An odd multiple of 2^-53 in (0, 1): never 0 or 1. */
INLINE vreal uniform_from(vbits bits) {
  return (vreal)((bits >> 12) | (vbits)v_splat(1)) - (1 - 0x1p-53);
}

INLINE vreal random_uniform(vrandom *random) { return uniform_from(random_bits(random)); }

INLINE void random_fill(vrandom *random, int32_t count, vreal *u) {
  vrandom local = *random; /* a copy that no store to u can alias stays in registers */
  for (int32_t i = 0; i < count; i++) {
    u[i] = random_uniform(&local);
  }
  *random = local;
}

/* Brings numbers from elsewhere, in [0, 1], inside the range of random_uniform. */
INLINE vreal open_interval(vreal u) { return v_at_most(v_at_least(u, 0x1p-53), 1 - 0x1p-53); }

/* The whole number below u * choices, for u in (0, 1) and as a double. */
INLINE vreal random_choice(vreal u, int32_t choices) {
  const vreal scaled = u * (double)choices;
  const vreal nearest = (scaled + 0x1p52) - 0x1p52;
  return v_at_most(nearest - v_where(v_less(scaled, nearest), v_splat(1)), choices - 1);
}

#endif
