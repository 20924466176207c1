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

void sargereport_(void) {
  const char *text = sarge_report_text(sarge_thread_generator("SARGEREPORT"));
  sarge_flush_fortran();
  (void)fputs(text, stdout);
  (void)fflush(stdout);
}
