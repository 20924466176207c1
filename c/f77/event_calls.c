/* The Fortran 77 calls that make events. */
#include "f77/status.h"
#include "f77/threads.h"

#include <stdatomic.h>
#include <stdio.h>

static void event_for(const char *routine, SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator(routine);
  sarge_require(routine, generator, sarge_event(generator, *n, *et, xm, p, wt));
}

void sarge_(SARGE_F77_EVENT) { event_for("SARGE", n, et, xm, p, wt); }

void sargeln_(SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGELN");
  sarge_require("SARGELN", generator, sarge_event_log(generator, *n, *et, xm, p, wt));
}

void sargeflat_(SARGE_F77_EVENT) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEFLAT");
  sarge_require("SARGEFLAT", generator, sarge_event_flat(generator, *n, *et, xm, p, wt));
}

/* For the calls that have no logarithmic form. */
static void require_in_range(const char *routine, sarge_generator *generator, sarge_status status) {
  if (status == SARGE_OUT_OF_RANGE) {
    sarge_stop(routine, "%s: choose a unit of energy closer to that of the particles",
               sarge_message(generator));
  }
  sarge_require(routine, generator, status);
}

void sargehadron_(const int32_t *n, const double *roots, const double *xm, double *x1, double *x2,
                  double *p, double *wt) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEHADRON");
  double x[2] = {0, 0};
  require_in_range("SARGEHADRON", generator,
                   sarge_hadron_event(generator, *n, *roots, xm, x, p, wt));
  *x1 = x[0];
  *x2 = x[1];
}

void sargedecay_(const int32_t *part, const int32_t *n, const double *parent, const double *xm,
                 double *p, double *wt) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEDECAY");
  require_in_range("SARGEDECAY", generator, sarge_decay(generator, *part, *n, parent, xm, p, wt));
}

void sargedraw_(const int32_t *k, double *u, double *wu) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGEDRAW");
  sarge_require("SARGEDRAW", generator, sarge_draw(generator, *k, u, wu));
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
    event_for("SARGELW", n, et, xm, p, wt);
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
