#include "sampling/settings.h"

#include <math.h>
#include <stddef.h>

typedef struct {
  size_t offset, size;
} setting_place;

static setting_place place_of_setting(int32_t setting) {
#define PLACE(name, member) {offsetof(sarge_settings, member), sizeof((sarge_settings){0}.member)},
  static const setting_place places[] = {SARGE_SETTINGS(PLACE)};
  const size_t each = sizeof(sarge_colour_code);
  return setting < SARGE_SETTING_PARTONS
             ? places[setting]
             : (setting_place){offsetof(sarge_settings, colours) +
                                   each * (size_t)(setting - SARGE_SETTING_PARTONS),
                               each};
}

void sarge_change_setting(sarge_settings *settings, int32_t setting, const void *value) {
  const setting_place place = place_of_setting(setting);
  char *member = (char *)settings + place.offset;
  if (memcmp(member, value, place.size) != 0) {
    memcpy(member, value, place.size);
    settings->revision++;
  }
}

void sarge_copy_setting(sarge_settings *to, int32_t setting, const sarge_settings *from) {
  sarge_change_setting(to, setting, (const char *)from + place_of_setting(setting).offset);
}

static double smaller(double a, double b) { return a < b ? a : b; }

/* (a / b)^2, but at most 2^200. */
static double squared_ratio(double a, double b) {
  const double ratio = a * 0x1p-100 > b ? 0x1p100 : a / b;
  return ratio * ratio;
}

double sarge_cut_fraction(const sarge_cut *cut, double et) {
  switch (cut->kind) {
  case SARGE_ABSOLUTE_CUT:
    return smaller(squared_ratio(cut->size, et), 2);
  case SARGE_RELATIVE_CUT:
    return smaller(cut->size, 2);
  case SARGE_JET_CUT: {
    const double pt2 = squared_ratio(cut->size, et);
    const double against_beam = 1 / (1 + sqrt(1 - smaller(pt2, 1)));
    return smaller(2 * pt2 * smaller(cut->one_minus_cos, against_beam), 2);
  }
  default:
    return 0;
  }
}

sarge_jets sarge_jets_at(const sarge_cut *cut, double et) {
  if (cut->kind != SARGE_JET_CUT) {
    return (sarge_jets){0, 0};
  }
  return (sarge_jets){fmax(smaller(squared_ratio(cut->size, et), 2), 0x1p-40),
                      2 * cut->one_minus_cos};
}

void sarge_turn_momenta(int32_t axis, int32_t count, double *p) {
  for (int32_t i = 0; i < count && axis % 3 != 0; i++, p += 4) {
    const double ours[3] = {p[0], p[1], p[2]};
    for (int32_t k = 0; k < 3; k++) {
      p[sarge_callers_component(axis, k)] = ours[k];
    }
  }
}
