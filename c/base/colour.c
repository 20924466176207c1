#include "base/colour.h"

#include <stdlib.h>

enum { COLOURLESS, QUARK, ANTIQUARK, GLUON };

/* Squarks count as quarks and the gluino as a gluon. Any other code is colourless. */
static uint32_t colour_of(int64_t pdg) {
  const int64_t size = llabs(pdg);
  const int64_t partner = size > 1000000 && size < 3000000 ? size % 1000000 : size;
  if (partner == 21 || size == 9) {
    return GLUON;
  }
  if (partner >= 1 && partner <= 8) {
    return pdg > 0 ? QUARK : ANTIQUARK;
  }
  return COLOURLESS;
}

sarge_status sarge_colour_code_from_pdg(int32_t n, const int32_t incoming[2],
                                        const int32_t *outgoing, sarge_colour_code *code,
                                        sarge_report *report) {
  int32_t count[4] = {0};
  *code = (uint32_t)n << 28;
  for (int32_t i = 0; i < n + 2; i++) {
    const uint32_t colour = colour_of(i < n ? outgoing[i] : -(int64_t)incoming[i - n]);
    count[colour]++;
    if (i < SARGE_MAX_LEGS) {
      *code |= colour << (2 * i);
    }
  }
  if ((count[QUARK] - count[ANTIQUARK]) % 3 != 0 || count[COLOURLESS] == n + 1) {
    return SARGE_FAIL(report, SARGE_BAD_ARGUMENT,
                      "the PDG codes cannot conserve colour: with the incoming ones crossed, they "
                      "hold %d quark(s), %d antiquark(s) and %d gluon(s)",
                      count[QUARK], count[ANTIQUARK], count[GLUON]);
  }
  return SARGE_OK;
}

sarge_colour_code sarge_colour_code_unknown(int32_t n) {
  return (uint32_t)n << 28 | ((1U << (2 * n)) - 1);
}

sarge_colours sarge_colours_from_code(sarge_colour_code code) {
  static const uint32_t order[] = {QUARK, ANTIQUARK, GLUON, COLOURLESS};
  const int32_t n = sarge_colour_code_n(code);
  const int32_t legs = (code >> (2 * n) & 15) != 0 ? n + 2 : n;
  sarge_colours colours = {.n = (uint8_t)n, .legs = (uint8_t)legs};
  uint8_t count[4] = {0};
  int32_t filled = 0;
  for (int32_t k = 0; k < 4; k++) {
    for (int32_t i = 0; i < legs; i++) {
      if ((code >> (2 * i) & 3) == order[k]) {
        colours.leg[filled++] = (uint8_t)i;
        count[order[k]]++;
      }
    }
  }
  colours.partons = (uint8_t)(legs - count[COLOURLESS]);
  /* Three quarks can be colourless without an antiquark. They are treated as a ring. */
  colours.quark_lines = count[QUARK] == count[ANTIQUARK] ? count[QUARK] : 0;
  return colours;
}
