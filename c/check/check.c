/* SARGECHECK: runs the comparisons with a caller's RAMBO, and reports on them. */
#include "base/float_state.h"
#include "base/kinematics.h"
#include "check/comparison.h"
#include "f77/status.h"
#include "f77/threads.h"
#include "platform/platform.h"

#include <math.h>
#include <stdio.h>

#define ROUTINE "SARGECHECK"
#define LARGEST_PULL 4.5
#define LEAST_EVENTS 1000
/* The dialect is told from this many events. */
#define FEW_EVENTS 5

enum { CALL_SARGE, CALL_SARGELN, CONVERT, DISAGREE };

/* The check has generators of its own, so that the caller's stays as it is. This one takes over the
 * hints and the learning of `original`, unless that is NULL. */
static sarge_generator *scratch_generator(const sarge_generator *original) {
  sarge_generator *scratch = sarge_create(0, original != NULL);
  if (scratch == NULL ||
      (original && !sarge_patterns_adopt(&scratch->patterns, &original->patterns))) {
    sarge_stop(ROUTINE, "out of memory");
  }
  scratch->stream.key[SARGE_KEY_PURPOSE] = SARGE_FOR_CHECK;
  if (original != NULL) {
    scratch->settings = original->settings;
    scratch->settings.method = SARGE_METHOD_SELECT;
  }
  return scratch;
}

static void check_arguments(sarge_generator *generator, const sarge_subject *subject,
                            int32_t events) {
  sarge_job job;
  sarge_require(ROUTINE, generator, sarge_start_job(generator, subject->n, subject->masses, &job));
  sarge_require(
      ROUTINE, generator,
      sarge_check_energy(subject->n, "ET", subject->et, job.mass_sum, &generator->failure));
  if (sarge_at_threshold(subject->n, subject->et, job.mass_sum)) {
    sarge_stop(ROUTINE, "the masses add up to ET = %g, which leaves nothing to check", subject->et);
  }
  if (events < LEAST_EVENTS) {
    sarge_stop(ROUTINE, "NEV = %d is too few events: take at least %d", events, LEAST_EVENTS);
  }
}

/* Returns the verdict, as far as the dialect decides it. */
static int32_t report_dialect(const sarge_dialect *dialect) {
  static const char *const forms[] = {"plain weight", "logarithmic weight", "inverse weight",
                                      "WT = 1 always", "unknown weight"};
  printf("  dialect:        %s, ", forms[dialect->form]);
  if (dialect->two_pi == 0) {
    printf("no factor of 2 pi, ");
  } else {
    printf("times (2 pi)**(%d), ", dialect->two_pi);
  }
  printf("energy %s\n  replace with:   ", dialect->energy_first ? "first" : "last");
  if (dialect->form == SARGE_UNKNOWN) {
    printf("nothing: its first weight is %.6g times RAMBO's\n", dialect->ratio);
    return DISAGREE;
  }
  const bool logarithm = dialect->form == SARGE_LOGARITHM;
  printf("CALL %s", dialect->form == SARGE_UNIT ? "SARGELW(N,ET,XM,P,WT,1)"
                    : logarithm                 ? "SARGELN(N,ET,XM,P,WT)"
                                                : "SARGE(N,ET,XM,P,WT)");
  if (dialect->two_pi != 0) {
    printf(logarithm ? ", then WT = WT + (%d)*LOG(2*PI)" : ", then WT = WT*(2*PI)**(%d)",
           dialect->two_pi);
  }
  printf("%s%s\n", dialect->form == SARGE_INVERSE ? ", then WT = 1/WT" : "",
         dialect->energy_first ? ", then move each P(4,I) to the front" : "");
  if (dialect->two_pi != 0 || dialect->energy_first || dialect->form > SARGE_LOGARITHM) {
    return CONVERT;
  }
  return logarithm ? CALL_SARGELN : CALL_SARGE;
}

static double events_for_one_percent(sarge_measurement e) {
  return fabs(e.mean) > 1e-150 ? ceil(1e4 * (e.variance / e.mean) / e.mean) : 0;
}

/* Returns whether the pulls are all small. */
static bool report_pulls(const sarge_comparison *result, bool with_integral, int32_t events) {
  /* Volumes beyond the range of a double are printed in their own unit. */
  const bool printable = fabs(result->log_unit) < 300;
  const double unit = printable ? exp(result->log_unit) : 1;
  if (!printable) {
    printf("  (in units of exp(%.6f))\n", result->log_unit);
  }
  bool small = true;
  printf("  %-18s %13s %13s %7s\n", "", "yours", "SARGE", "pull");
  for (int32_t i = 0; i < (with_integral ? SARGE_OBSERVABLES : SARGE_INTEGRAL); i++) {
    const sarge_measurement a = result->theirs[i];
    const sarge_measurement b = result->ours[i];
    /* The last term allows for single precision where both weights are constant. */
    const double error = sqrt((a.variance + b.variance) / events) + 1e-5 * fabs(b.mean) + 1e-150;
    const double pull = (a.mean - b.mean) / error;
    small = small && fabs(pull) < LARGEST_PULL;
    printf("  %-18s %13.5e %13.5e %7.1f\n", sarge_observable_names[i], unit * a.mean, unit * b.mean,
           pull);
  }
  const int32_t wanted = with_integral ? SARGE_INTEGRAL : SARGE_VOLUME;
  printf("  %-18s %13.0f %13.0f\n", "events for 1%", events_for_one_percent(result->theirs[wanted]),
         events_for_one_percent(result->ours[wanted]));
  return small;
}

static sarge_dialect listen_to(sarge_generator *generator, const sarge_subject *subject,
                               int32_t count) {
  sarge_raw_event events[FEW_EVENTS];
  for (int32_t i = 0; i < count; i++) {
    sarge_call_subject(subject, &events[i]);
  }
  return sarge_find_dialect(generator, subject, events, count);
}

static bool is_known(sarge_dialect dialect) {
  return dialect.valid && dialect.form != SARGE_UNKNOWN;
}

/* `first` is the dialect of the routine's very first event. */
static const char *likely_cause(sarge_generator *generator, const sarge_subject *subject,
                                sarge_dialect first) {
  static const double no_masses[SARGE_MAX_PARTICLES] = {0};
  const sarge_dialect now = listen_to(generator, subject, FEW_EVENTS);
  if (is_known(first)) {
    return is_known(now) && now.form == first.form && now.two_pi == first.two_pi
               ? "its momenta are not uniform: test its random generator"
               : "only its first call is right, so it does not SAVE its set-up, like "
                 "MadGraph's copy: compile it with -fno-automatic";
  }
  sarge_subject massless = *subject;
  massless.masses = no_masses;
  if (is_known(listen_to(generator, &massless, 1))) {
    return "it is right only without masses: check it with XM = 0";
  }
  return first.valid ? "its weight holds a factor of its own; or it was called before, and needs "
                       "-fno-automatic"
                     : "its arguments are not N, ET, XM(N), P(4,N), WT with REAL*8; or it was "
                       "called before, and needs -fno-automatic";
}

static int32_t run_check(sarge_generator *generator, const sarge_subject *subject, int32_t events) {
  const sarge_dialect dialect = listen_to(generator, subject, FEW_EVENTS);
  if (!dialect.valid) {
    printf("  your momenta are not conserved and on shell, with the energy first or last\n");
    return DISAGREE;
  }
  const int32_t verdict = report_dialect(&dialect);
  sarge_comparison result = {.sound = false};
  sarge_generator *plain = scratch_generator(NULL);
  sarge_require(ROUTINE, generator,
                sarge_compare(generator, plain, subject, &dialect, events, &result));
  sarge_destroy(plain);
  if (!result.sound) {
    printf("  your routine returned a weight or a momentum that is impossible\n");
    return DISAGREE;
  }
  return report_pulls(&result, sarge_has_integrand(subject), events) ? verdict : DISAGREE;
}

void sargecheck_(sarge_rambo_routine *rambo, const int32_t *n, const double *et, const double *xm,
                 sarge_integrand *f, const int32_t *nev, int32_t *verdict) {
  static const char *const meanings[] = {
      "they agree, and SARGE is a drop-in if the caller uses WT",
      "they agree, and SARGELN is a drop-in if the caller uses WT",
      "they agree, after the changes above", "they DISAGREE: do not swap"};
  SARGE_QUIET_FLOATS;
  const sarge_subject subject = {rambo, f, *n, *et, xm};
  sarge_generator *generator = scratch_generator(sarge_thread_generator(ROUTINE));
  check_arguments(generator, &subject, *nev);
  sarge_flush_fortran();
  printf("SARGECHECK: N = %d, ET = %g, %d events each\n", *n, *et, *nev);
  const sarge_dialect first = listen_to(generator, &subject, 1);
  *verdict = run_check(generator, &subject, *nev);
  if (*verdict == DISAGREE) {
    printf("  likely cause:   %s\n", likely_cause(generator, &subject, first));
  }
  printf("  verdict %d:      %s\n", *verdict, meanings[*verdict]);
  (void)fflush(stdout);
  sarge_destroy(generator);
}
