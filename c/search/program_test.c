#include "search/program_test.h"

#include <math.h>

/* Pairs of probes that must agree. */
#define REPEATS 32
/* While all answers are zero, noise may be the cause, so it goes on to this many. */
#define MOST_REPEATS 1000
/* Up to this relative difference, as from single precision, lines still work. */
#define MOST_NOISE 1e-6
/* But with the very same weight, single precision rounds in the very same way. Then more than this
 * is noise, which may be the far tail of a peak that only some calls have. */
#define MOST_NOISE_IN_SAME_CALL 1e-8
/* In a function of the momenta, no past event gives zero. This many show that some are dropped. */
#define TELLING_ZEROS 4
/* An answer this far above the mean has not been multiplied by the probe's weight. */
#define UNWEIGHTED_OCTAVES (SARGE_HEAVIEST_PROBE - 10)

bool sarge_has_repeats_left(const sarge_program_test *test) {
  const bool all_are_zero =
      test->equal == 0 && test->zeros > 0 && test->zeros > test->repeats - REPEATS;
  return test->kind == SARGE_UNKNOWN_KIND &&
         test->repeats < (all_are_zero ? MOST_REPEATS : REPEATS);
}

void sarge_conclude_repeat(sarge_program_test *test, const sarge_probe pair[2]) {
  const int32_t answers = (pair[0].state == SARGE_ANSWERED) + (pair[1].state == SARGE_ANSWERED);
  const double octaves_apart = answers == 2 ? fabs(pair[0].octaves - pair[1].octaves) : 1;
  const double difference = octaves_apart < 1 && pair[0].exponent == pair[1].exponent
                                ? fabs(pair[0].ratio / pair[1].ratio - 1)
                                : octaves_apart;
  if (answers == 0) {
    test->zeros++;
  } else if (pair[pair[0].state != SARGE_ANSWERED].excess > UNWEIGHTED_OCTAVES) {
    test->unweighted++;
  } else if (difference <
             (pair[0].mantissa == pair[1].mantissa ? MOST_NOISE_IN_SAME_CALL : MOST_NOISE)) {
    test->equal++;
    test->noise = fmax(test->noise, difference);
  } else {
    test->kind = SARGE_NOISY;
  }
}

void sarge_finish_program_test(sarge_program_test *test) {
  if (test->kind == SARGE_UNKNOWN_KIND) {
    test->kind = test->unweighted > test->equal ? SARGE_LACKS_WEIGHT
                 : test->zeros >= TELLING_ZEROS ? SARGE_DROPS_TINY
                 : test->equal >= REPEATS / 2   ? SARGE_FUNCTION
                                                : SARGE_NOISY;
  }
}
