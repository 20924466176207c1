/* The Fortran 77 calls for learning, and for keeping it in a file. */
#include "f77/status.h"
#include "f77/threads.h"

#include <stdatomic.h>
#include <stdio.h>

static void warn_of_lost_feedback(void) {
  static atomic_flag warned = ATOMIC_FLAG_INIT;
  if (!atomic_flag_test_and_set(&warned)) {
    (void)fputs(
        "SARGELEARN: warning: of two SARGE calls in a row, only the last gets the feedback; "
        "join them with SARGEDECAY, or call SARGEFLAT for decays\n",
        stderr);
  }
}

static void warn_if_not_finite(const char *routine, const sarge_generator *generator) {
  static atomic_flag warned = ATOMIC_FLAG_INIT;
  if (generator->not_finite.length > 0 && !atomic_flag_test_and_set(&warned)) {
    (void)fprintf(stderr, "%s: warning: %s\n", routine, generator->not_finite.start);
  }
}

void sargelearn_(const double *w) {
  sarge_generator *generator = sarge_thread_generator("SARGELEARN");
  sarge_require("SARGELEARN", generator, sarge_learn(generator, *w));
  if (sarge_feedback_is_astray(generator)) {
    warn_of_lost_feedback();
  }
  warn_if_not_finite("SARGELEARN", generator);
  sarge_thread_learnt("SARGELEARN");
}

void sargelearnbatch_(const int32_t *nev, const int32_t *n, const double *xm, const double *p,
                      const double *wt, const double *w) {
  sarge_generator *generator = sarge_thread_generator("SARGELEARNBATCH");
  sarge_require("SARGELEARNBATCH", generator, sarge_learn_batch(generator, *nev, *n, xm, p, wt, w));
  warn_if_not_finite("SARGELEARNBATCH", generator);
  sarge_thread_learnt("SARGELEARNBATCH");
}

void sargefill_(const int32_t *histogram, const int32_t *bin, const double *w) {
  sarge_generator *generator = sarge_thread_generator("SARGEFILL");
  sarge_require("SARGEFILL", generator, sarge_fill(generator, *histogram, *bin, *w));
  warn_if_not_finite("SARGEFILL", generator);
  sarge_thread_learnt("SARGEFILL");
}

void sargefillbatch_(const int32_t *nev, const int32_t *histogram, const int32_t *bin,
                     const double *w) {
  sarge_generator *generator = sarge_thread_generator("SARGEFILLBATCH");
  sarge_require("SARGEFILLBATCH", generator, sarge_fill_batch(generator, *nev, *histogram, bin, w));
  warn_if_not_finite("SARGEFILLBATCH", generator);
}

static void share_learning(const char *routine) {
  sarge_thread_share(routine, SARGE_SHARE_LEARNING);
  sarge_thread_share(routine, SARGE_SHARE_FROZEN);
}

void sargefreeze_(void) {
  sarge_freeze(sarge_thread_generator("SARGEFREEZE"));
  share_learning("SARGEFREEZE");
}

typedef struct {
  char text[4097]; /* a name that fills this is too long for the core, which says so */
} file_name;

/* Fortran pads a name with blanks. */
static void trim(const char *file, uint32_t length, file_name *name) {
  while (length > 0 && file[length - 1] == ' ') {
    length--;
  }
  const size_t kept = length < sizeof name->text ? length : sizeof name->text - 1;
  memcpy(name->text, file, kept);
  name->text[kept] = '\0';
}

void sargesave_(const char *file, uint32_t length) {
  sarge_generator *generator = sarge_thread_seeded_generator("SARGESAVE");
  file_name name;
  trim(file, length, &name);
  sarge_thread_checkpoint("SARGESAVE");
  sarge_require("SARGESAVE", generator, sarge_save(generator, name.text));
}

void sargewritebins_(const char *file, uint32_t length) {
  sarge_generator *generator = sarge_thread_generator("SARGEWRITEBINS");
  file_name name;
  trim(file, length, &name);
  sarge_require("SARGEWRITEBINS", generator, sarge_write_bins(generator, name.text));
}

void sargeload_(const char *file, uint32_t length) {
  sarge_generator *generator = sarge_thread_generator("SARGELOAD");
  file_name name;
  trim(file, length, &name);
  sarge_require("SARGELOAD", generator, sarge_load_learning(generator, name.text));
  (void)sarge_thread_resume("SARGELOAD");
  sarge_thread_share("SARGELOAD", SARGE_SHARE_FORGETTING);
  share_learning("SARGELOAD");
}
