/* Before any search, past events are asked for twice. The two answers tell what kind of program is
 * calling, and so which search is possible. */
#ifndef SARGE_PROGRAM_TEST_H
#define SARGE_PROGRAM_TEST_H

#include "search/probe.h"

/* These numbers stand in state files. From SARGE_DROPS_TINY on, probes tell nothing. */
enum {
  SARGE_UNKNOWN_KIND,
  SARGE_FUNCTION, /* the same momenta give the same integrand */
  SARGE_NOISY,    /* they do not: helicities are sampled, ET varies, or the caller has variables */
  SARGE_DROPS_TINY,   /* probes get no answer */
  SARGE_LACKS_WEIGHT, /* W does not contain WT */
  SARGE_OUT_OF_SCALE, /* the weights of probes would leave the range of a double */
  SARGE_KINDS
};

/* All zeros has asked nothing. */
typedef struct {
  int32_t kind;
  int32_t repeats;                  /* pairs of probes that were opened */
  int32_t equal, zeros, unweighted; /* their verdicts */
  double noise;                     /* the largest relative difference in an equal pair */
} sarge_program_test;

bool sarge_has_repeats_left(const sarge_program_test *test);

void sarge_conclude_repeat(sarge_program_test *test, const sarge_probe pair[2]);

/* Once all repeats are answered: sets the kind. */
void sarge_finish_program_test(sarge_program_test *test);

#endif
