/* Which particles carry colour, and the orders in which they can stand. */
#ifndef SARGE_COLOUR_H
#define SARGE_COLOUR_H

#include "base/failure.h"
#include "base/orderings.h"

/* Selection handles up to this many outgoing particles. */
#define SARGE_MAX_SELECTED 12
/* They are numbered from 0; the beam along +z is n, and the one along -z is n + 1. */
#define SARGE_MAX_LEGS (SARGE_MAX_SELECTED + 2)

/* Two bits for each leg's colour, and n in the top four: all that the PDG codes decide. */
typedef uint32_t sarge_colour_code;
_Static_assert(2 * SARGE_MAX_LEGS <= 28 && SARGE_MAX_SELECTED < 16, "a colour code has 32 bits");

typedef struct {
  uint8_t n;
  uint8_t legs;        /* in the ring: n, or n + 2 if a beam is coloured */
  uint8_t partons;     /* coloured legs */
  uint8_t quark_lines; /* 0 for a closed ring of gluons */
  /* Quarks, antiquarks, gluons, then the colourless legs. Incoming ones are crossed. */
  uint8_t leg[SARGE_MAX_LEGS];
} sarge_colours;

/* Checks any n, but the code is meaningful for n <= SARGE_MAX_SELECTED only. */
sarge_status sarge_colour_code_from_pdg(int32_t n, const int32_t incoming[2],
                                        const int32_t *outgoing, sarge_colour_code *code,
                                        sarge_failure *failure);

/* The guess when nothing is known: n outgoing gluons. */
sarge_colour_code sarge_colour_code_unknown(int32_t n);

static inline int32_t sarge_colour_code_n(sarge_colour_code code) { return (int32_t)(code >> 28); }

static inline bool sarge_is_parton(sarge_colour_code code, int32_t leg) {
  return (code >> (2 * leg) & 3) != 0;
}

sarge_colours sarge_colours_from_code(sarge_colour_code code);

static inline bool sarge_has_coloured_beam(const sarge_colours *colours) {
  return colours->legs > colours->n;
}

/* Swaps leg[first] with a random one of leg[first..end-1], and uses up part of the 60-bit
 * fraction to choose it. A whole ordering takes at most 12! choices, or 29 of the bits. */
static inline void sarge_draw_leg(uint8_t *leg, int32_t first, int32_t end, uint64_t *fraction) {
  *fraction *= (uint64_t)(end - first);
  const int32_t chosen = first + (int32_t)(*fraction >> 60);
  *fraction &= (UINT64_C(1) << 60) - 1;
  const uint8_t displaced = leg[first];
  leg[first] = leg[chosen];
  leg[chosen] = displaced;
}

/* A uniformly random allowed ordering: the partons in colour order, then the colourless legs. */
static inline void sarge_draw_ordering(const sarge_colours *colours, uint64_t bits,
                                       uint8_t ring[SARGE_MAX_LEGS]) {
  uint64_t fraction = bits >> 4;
  int32_t first = 0;
  int32_t end = colours->partons;
  memcpy(ring, colours->leg, sizeof colours->leg);
  if (colours->quark_lines > 0) {
    const int32_t lines = colours->quark_lines;
    sarge_draw_leg(ring, first++, lines, &fraction);
    sarge_draw_leg(ring, lines, 2 * lines, &fraction);
    const uint8_t antiquark = ring[lines];
    ring[lines] = ring[--end];
    ring[end] = antiquark;
  }
  for (; first < end - 1; first++) {
    sarge_draw_leg(ring, first, end, &fraction);
  }
}

#endif
