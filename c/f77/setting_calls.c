/* The Fortran 77 calls that change a generator. */
#include "f77/status.h"
#include "f77/threads.h"

static void apply_setting(const char *routine, sarge_generator *generator, sarge_status status,
                          int32_t setting) {
  sarge_require(routine, generator, status);
  sarge_thread_share(routine, SARGE_SHARE_SETTING + setting);
}

void sargemethod_(const int32_t *method) {
  sarge_generator *generator = sarge_thread_generator("SARGEMETHOD");
  apply_setting("SARGEMETHOD", generator, sarge_set_method(generator, *method),
                SARGE_SETTING_METHOD);
}

void sargeeffort_(const int32_t *candidates) {
  sarge_generator *generator = sarge_thread_generator("SARGEEFFORT");
  apply_setting("SARGEEFFORT", generator, sarge_set_effort(generator, *candidates),
                SARGE_SETTING_EFFORT);
}

void sargecost_(const double *seconds) {
  sarge_generator *generator = sarge_thread_generator("SARGECOST");
  apply_setting("SARGECOST", generator, sarge_set_cost(generator, *seconds), SARGE_SETTING_COST);
}

void sargecut_(const double *s0) {
  sarge_generator *generator = sarge_thread_generator("SARGECUT");
  apply_setting("SARGECUT", generator, sarge_set_cut(generator, *s0), SARGE_SETTING_CUT);
}

void sargeycut_(const double *y) {
  sarge_generator *generator = sarge_thread_generator("SARGEYCUT");
  apply_setting("SARGEYCUT", generator, sarge_set_y_cut(generator, *y), SARGE_SETTING_CUT);
}

void sargejetcut_(const double *pt, const double *theta) {
  sarge_generator *generator = sarge_thread_generator("SARGEJETCUT");
  apply_setting("SARGEJETCUT", generator, sarge_set_jet_cut(generator, *pt, *theta),
                SARGE_SETTING_CUT);
}

void sargeaxis_(const int32_t *axis) {
  sarge_generator *generator = sarge_thread_generator("SARGEAXIS");
  apply_setting("SARGEAXIS", generator, sarge_set_axis(generator, *axis), SARGE_SETTING_AXIS);
}

void sargepeak_(const double *mass, const double *width) {
  sarge_generator *generator = sarge_thread_generator("SARGEPEAK");
  apply_setting("SARGEPEAK", generator, sarge_add_peak(generator, *mass, *width),
                SARGE_SETTING_PEAKS);
}

void sargeprocess_(const int32_t *label) {
  sarge_set_process(sarge_thread_generator("SARGEPROCESS"), *label);
  sarge_thread_share("SARGEPROCESS", SARGE_SHARE_SETTING + SARGE_SETTING_PROCESS);
}

void sargepartons_(const int32_t *n, const int32_t *in, const int32_t *out) {
  sarge_generator *generator = sarge_thread_generator("SARGEPARTONS");
  sarge_require("SARGEPARTONS", generator, sarge_set_partons(generator, *n, in, out));
  if (*n <= SARGE_MAX_SELECTED) {
    sarge_thread_share("SARGEPARTONS", SARGE_SHARE_SETTING + SARGE_SETTING_PARTONS + *n);
  }
}

void sargeseed_(const int32_t *seed, const int32_t *stream) {
  sarge_thread_seed("SARGESEED", (uint64_t)(int64_t)*seed, (uint64_t)(int64_t)*stream);
}

static void use_host(const char *routine, sarge_host host) {
  sarge_set_random(sarge_thread_generator(routine), host.uniform, host.context);
  sarge_thread_share(routine, SARGE_SHARE_HOST);
}

void sargerng_(sarge_real8_random *rn) { use_host("SARGERNG", sarge_host_from_real8(rn)); }

void sargerng4_(sarge_real4_random *rn) { use_host("SARGERNG4", sarge_host_from_real4(rn)); }

void sargereset_(void) { sarge_thread_reset("SARGERESET"); }
