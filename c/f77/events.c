/* The Fortran 77 calls that make events. */
#include "base/kinematics.h"
#include "f77/status.h"
#include "f77/threads.h"
#include "sampling/rambo.h"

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

static sarge_status unweighted_event(sarge_generator *generator, SARGE_F77_EVENT) {
  sarge_job job;
  SARGE_TRY(sarge_start_job(generator, *n, xm, &job));
  SARGE_TRY(sarge_check_energy(*n, *et, job.mass_sum, &generator->report));
  if (sarge_at_threshold(*n, *et, job.mass_sum)) {
    sarge_put_at_rest(*n, xm, p);
    *wt = 0;
    return SARGE_OK;
  }
  sarge_weight weight;
  double excess = 1;
  job.et = et;
  job.p = p;
  job.weights = &weight;
  SARGE_TRY(sarge_rambo_unweighted(generator->sampler.kernel, &generator->stream, &job, &excess,
                                   &generator->report));
  warn_of_excess(excess);
  *wt = 1;
  return SARGE_OK;
}

void sargelw_(SARGE_F77_EVENT, const int32_t *lw) {
  if (*lw == 0) {
    weighted_event("SARGELW", n, et, xm, p, wt);
  } else if (*lw == 1) {
    sarge_generator *generator = sarge_thread_seeded_generator("SARGELW");
    sarge_require("SARGELW", generator, unweighted_event(generator, n, et, xm, p, wt));
  } else {
    sarge_stop("SARGELW", "LW = %d is unknown: 0 is weighted, 1 unweighted", *lw);
  }
}
