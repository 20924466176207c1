#include "base/colour.h"

#include <stdlib.h>

enum { COLOURLESS, QUARK, ANTIQUARK, GLUON };

static bool is_standard(int64_t size) {
  return (size >= 1 && size <= 6) || (size >= 11 && size <= 16) || (size >= 21 && size <= 25);
}

/* The digits of a PDG code are n, nr, nL, nq1, nq2, nq3 and nJ. Where the last two name a quark or
 * a gluon, the first mark its partners: supersymmetric, excited, Kaluza-Klein or vector-like. A
 * leading 9 marks a free code, and a leading 31 an octet of technicolour. */
static uint32_t colour_of(int64_t pdg) {
  const int64_t size = llabs(pdg);
  const int64_t partner = size < 9000000 && size % 100000 < 100 ? size % 100 : 0;
  const bool technicolour_octet =
      size / 100000 == 31 || (size > 3200000 && size < 3500000 && size % 100000 / 10 == 11);
  const bool octet_onium =
      (size / 100000 == 99 && (size % 1000 / 10 == 44 || size % 1000 / 10 == 55)) ||
      size / 10000 == 994 || size / 10000 == 995;
  const bool hidden_valley_gluon = size == 4900021;
  if ((partner == 21 && !hidden_valley_gluon) || size == 9 || technicolour_octet || octet_onium) {
    return GLUON;
  }
  if ((partner >= 1 && partner <= 8) || size == 42) {
    return pdg > 0 ? QUARK : ANTIQUARK;
  }
  const bool diquark = size > 1000 && size < 9000 && size % 100 < 10;
  return !diquark ? COLOURLESS : pdg > 0 ? ANTIQUARK : QUARK;
}

/* A beam of hadrons or nuclei has the poles of the gluons in it. */
static uint32_t crossed_colour_of(int64_t pdg) {
  const int64_t size = llabs(pdg);
  const bool composite = (size > 100 && size < 10000) || size > 1000000000;
  const uint32_t colour = colour_of(-pdg);
  return colour == COLOURLESS && composite ? GLUON : colour;
}

sarge_status sarge_colour_code_from_pdg(int32_t n, const int32_t incoming[2],
                                        const int32_t *outgoing, sarge_colour_code *code,
                                        sarge_failure *failure) {
  int32_t count[4] = {0};
  bool standard = true; /* a model of the caller's may give any other code any colour */
  *code = (uint32_t)n << 28;
  for (int32_t i = 0; i < n + 2; i++) {
    const int64_t pdg = i < n ? outgoing[i] : incoming[i - n];
    const uint32_t colour = i < n ? colour_of(pdg) : crossed_colour_of(pdg);
    standard = standard && is_standard(llabs(pdg));
    count[colour]++;
    if (i < SARGE_MAX_LEGS) {
      *code |= colour << (2 * i);
    }
  }
  if (standard && ((count[QUARK] - count[ANTIQUARK]) % 3 != 0 || count[COLOURLESS] == n + 1)) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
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
