/* The Fortran 77 calls that make events. */
#include "f77/status.h"
#include "f77/threads.h"

#include <stdatomic.h>
#include <stdio.h>

static void weighted_event(const char *routine, SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator(routine);
  sarge_require(routine, generator, sarge_event(generator, *n, *et, xm, p, wt));
}

void sarge_(SARGE_F77_EVENT) { weighted_event("SARGE", n, et, xm, p, wt); }

void sargeln_(SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGELN");
  sarge_require("SARGELN", generator, sarge_event_log(generator, *n, *et, xm, p, wt));
}

void sargeflat_(SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEFLAT");
  sarge_weight weight;
  sarge_require("SARGEFLAT", generator,
                sarge_generate(generator, SARGE_METHOD_FLAT, *n, *et, xm, p, &weight));
  sarge_require("SARGEFLAT", generator, sarge_weight_value(weight, wt, &generator->report));
}

void sargebatch_(const int32_t *nev, SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEBATCH");
  sarge_require("SARGEBATCH", generator, sarge_batch(generator, *nev, *n, *et, xm, p, wt));
}

static void warn_of_excess(double excess) {
  static atomic_flag warned = ATOMIC_FLAG_INIT;
  if (excess > 1 + 1e-9 && !atomic_flag_test_and_set(&warned)) {
    (void)fprintf(stderr,
                  "SARGELW: warning: a weight is %.6g times the maximum that RAMBO assumes, so "
                  "LW = 1 is not exactly flat for these masses\n",
                  excess);
  }
}

void sargelw_(SARGE_F77_EVENT, const int32_t *lw) {
  if (*lw == 0) {
    weighted_event("SARGELW", n, et, xm, p, wt);
  } else if (*lw == 1) {
    sarge_generator *generator = sarge_thread_seeded_generator("SARGELW");
    double excess = 1;
    sarge_require("SARGELW", generator,
                  sarge_event_unweighted(generator, *n, *et, xm, p, wt, &excess));
    warn_of_excess(excess);
  } else {
    sarge_stop("SARGELW", "LW = %d is unknown: 0 is weighted, 1 unweighted", *lw);
  }
}
