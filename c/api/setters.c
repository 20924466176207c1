/* The public calls that change the settings. */
#include "api/generator.h"
#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "base/kinematics.h"

#include <math.h>

#define MAX_EFFORT (1 << 30)

static sarge_status check_cut(sarge_generator *generator, const char *name, double value) {
  if (!sarge_is_within(value, HUGE_VAL)) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the cut %s = %g must be a number and not negative", name, value);
  }
  return SARGE_OK;
}

sarge_status sarge_set_cut(sarge_generator *generator, double s0) {
  SARGE_TRY(check_cut(generator, "S0", s0));
  sarge_change_setting(&generator->settings, SARGE_SETTING_CUT,
                       &(sarge_cut){s0 > 0 ? SARGE_ABSOLUTE_CUT : SARGE_NO_CUT, sqrt(s0), 0});
  return SARGE_OK;
}

sarge_status sarge_set_y_cut(sarge_generator *generator, double y) {
  SARGE_TRY(check_cut(generator, "Y", y));
  sarge_change_setting(&generator->settings, SARGE_SETTING_CUT,
                       &(sarge_cut){y > 0 ? SARGE_RELATIVE_CUT : SARGE_NO_CUT, y, 0});
  return SARGE_OK;
}

sarge_status sarge_set_jet_cut(sarge_generator *generator, double pt, double theta) {
  SARGE_TRY(check_cut(generator, "PT", pt));
  if (!sarge_is_within(theta, 3.1416)) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the cut THETA = %g must be an angle in radians, from 0 to pi", theta);
  }
  const double half_sine = v_angle(v_splat(theta / (4 * PI))).sin[0];
  sarge_change_setting(
      &generator->settings, SARGE_SETTING_CUT,
      &(sarge_cut){pt > 0 ? SARGE_JET_CUT : SARGE_NO_CUT, pt, 2 * half_sine * half_sine});
  return SARGE_OK;
}

sarge_status sarge_set_method(sarge_generator *generator, int32_t method) {
  if (method < SARGE_METHOD_SELECT || method > SARGE_METHOD_BASIC) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "method %d is unknown: 0 is selection, 1 flat, 2 and 3 the paper's", method);
  }
  sarge_change_setting(&generator->settings, SARGE_SETTING_METHOD, &method);
  return SARGE_OK;
}

sarge_status sarge_set_effort(sarge_generator *generator, int32_t candidates) {
  if (candidates < 0 || candidates > MAX_EFFORT) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT, "the effort %d is outside 0..%d",
                      candidates, MAX_EFFORT);
  }
  sarge_change_setting(&generator->settings, SARGE_SETTING_EFFORT, &candidates);
  return SARGE_OK;
}

sarge_status sarge_set_cost(sarge_generator *generator, double seconds) {
  if (!sarge_is_within(seconds, DBL_MAX)) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the cost of %g seconds must be finite and not negative", seconds);
  }
  const double cost = fmin(sarge_normal_size(seconds), SARGE_LARGEST_COST);
  sarge_change_setting(&generator->settings, SARGE_SETTING_COST, &cost);
  return SARGE_OK;
}

sarge_status sarge_set_partons(sarge_generator *generator, int32_t n, const int32_t incoming[2],
                               const int32_t *outgoing) {
  sarge_failure *failure = &generator->failure;
  sarge_colour_code code = 0;
  SARGE_TRY(sarge_check_count(n, failure));
  SARGE_TRY(sarge_check_array(incoming, "incoming codes", failure));
  SARGE_TRY(sarge_check_array(outgoing, "outgoing codes", failure));
  SARGE_TRY(sarge_colour_code_from_pdg(n, incoming, outgoing, &code, failure));
  if (n <= SARGE_MAX_SELECTED) {
    sarge_change_setting(&generator->settings, SARGE_SETTING_PARTONS + n, &code);
  }
  return SARGE_OK;
}

sarge_status sarge_set_axis(sarge_generator *generator, int32_t axis) {
  if (axis < 0 || axis > 3) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the axis %d is unknown: 1, 2 and 3 are x, y and z, and 0 is none", axis);
  }
  sarge_change_setting(&generator->settings, SARGE_SETTING_AXIS, &axis);
  return SARGE_OK;
}

void sarge_set_process(sarge_generator *generator, int32_t label) {
  sarge_change_setting(&generator->settings, SARGE_SETTING_PROCESS, &(sarge_process){true, label});
}

static void drop_name(sarge_named_peaks *named, int32_t place) {
  named->earlier -= place < named->earlier;
  named->superseded -= place < named->superseded;
  memmove(&named->peak[place], &named->peak[place + 1],
          sizeof *named->peak * (size_t)(--named->count - place));
}

/* In a scan, the oldest name of an earlier point makes room. */
sarge_status sarge_add_peak(sarge_generator *generator, double mass, double width) {
  if (sarge_is_within(mass, 0) && sarge_is_within(width, 0)) {
    sarge_named_peaks none = generator->settings.named;
    none.serial += none.serial == 0;
    sarge_change_setting(&generator->settings, SARGE_SETTING_PEAKS, &none);
    return SARGE_OK;
  }
  if (!sarge_is_within(mass, DBL_MAX) || mass < 0x1p-900) {
    return SARGE_FAIL(
        &generator->failure, SARGE_BAD_ARGUMENT,
        "the peak's mass %g must be finite and positive, or 0 with the width 0 for none", mass);
  }
  if (!sarge_is_within(width, mass)) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the peak's width %g must lie between 0 and its mass %g", width, mass);
  }
  const sarge_resonance peak = {mass,
                                width > 0 ? fmax(width, SARGE_LEAST_WIDTH * mass) : 1e-6 * mass};
  sarge_named_peaks named = generator->settings.named;
  int32_t place = 0;
  while (place < named.count &&
         (named.peak[place].mass != peak.mass || named.peak[place].width != peak.width)) {
    place++;
  }
  if (place == SARGE_MAX_PEAKS && named.earlier == 0) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "there is no room for a peak at %g: %d are named already, and the results "
                      "have not been cleared since",
                      mass, SARGE_MAX_PEAKS);
  }
  if (place < named.count && place >= named.earlier) {
    return SARGE_OK;
  }
  if (place == named.count) {
    named.serial = named.serial % INT32_MAX + 1;
    named.superseded = named.earlier;
  }
  if (place < named.count || place == SARGE_MAX_PEAKS) {
    drop_name(&named, place % SARGE_MAX_PEAKS);
  }
  named.peak[named.count++] = peak;
  named.digest = 0;
  for (int32_t i = 0; i < named.count; i++) {
    named.digest += sarge_scramble(sarge_bits(named.peak[i].mass));
  }
  sarge_change_setting(&generator->settings, SARGE_SETTING_PEAKS, &named);
  return SARGE_OK;
}
