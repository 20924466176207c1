/* The Fortran 77 calls for what feedback adds up to. */
#include "f77/status.h"
#include "f77/threads.h"
#include "platform/platform.h"

#include <stdio.h>

void sargeresult_(double *sigma, double *error, int32_t *trust) {
  sarge_generator *generator = sarge_thread_generator("SARGERESULT");
  sarge_require("SARGERESULT", generator, sarge_result(generator, sigma, error, trust));
}

void sargeclear_(void) {
  sarge_clear_results(sarge_thread_generator("SARGECLEAR"));
  sarge_thread_share("SARGECLEAR", SARGE_SHARE_CLEARING);
}

void sargekeep_(const double *w, double *kept) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEKEEP");
  sarge_require("SARGEKEEP", generator, sarge_keep(generator, *w, kept));
}

void sargemaximum_(double *maximum) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEMAXIMUM");
  sarge_require("SARGEMAXIMUM", generator, sarge_keep_maximum(generator, maximum));
}

void sargebin_(const int32_t *histogram, const int32_t *bin, double *sigma, double *error,
               int32_t *trust) {
  sarge_generator *generator = sarge_thread_generator("SARGEBIN");
  sarge_require("SARGEBIN", generator, sarge_bin(generator, *histogram, *bin, sigma, error, trust));
}

void sargereport_(void) {
  const char *text = sarge_report_text(sarge_thread_generator("SARGEREPORT"));
  sarge_flush_fortran();
  (void)fputs(text, stdout);
  (void)fflush(stdout);
}
