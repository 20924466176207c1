/* Random programs whose true result is 1. Next to none may be wrong and trusted. */
#include "lottery.h"
#include "sarge.h"
#include "tally.h"

#include <stdio.h>

/* The share of the tickets that may end flagged. A few tickets get room for chance. */
#define MOST_FLAGGED 0.05

static void play_tickets(int32_t first, int32_t count, bool broad) {
  int32_t verdicts[VERDICTS] = {0};
  for (int32_t number = first; number < first + count; number++) {
    const ticket t = draw_ticket(number, broad);
    const lottery_outcome o = play_ticket(t);
    verdicts[o.verdict]++;
    if (o.verdict != RIGHT) {
      printf("%s %s; %.4f +- %.4f, ITRUST %d\n", o.verdict == WRONG ? "WRONG" : "flagged",
             describe_ticket(&t), o.sigma, o.error, o.trust);
      (void)fflush(stdout);
    }
  }
  printf("of %d: %d wrong and trusted, %d flagged\n", count, verdicts[WRONG], verdicts[FLAGGED]);
  CHECK(verdicts[WRONG] <= count / 300);
  CHECK_BELOW(verdicts[FLAGGED], MOST_FLAGGED * count + 3 * sqrt(MOST_FLAGGED * count));
}

static void one_ticket(void) { play_tickets(1, 1, false); }

static void a_few_tickets(void) { play_tickets(2, 3, false); }

/* A faint peak holds the particle that a steep pole sends along the beam. */
static void peaks_on_a_forward_pole(void) {
  play_tickets(174, 1, false);
  play_tickets(188, 1, false);
}

/* Under noise each probe needs a dozen answers or more, and there are only some 30 batches. */
static void noise_in_a_few_large_batches(void) {
  for (int32_t number = 1, played = 0; played < 4; number++) {
    ticket t = draw_ticket(number, true);
    if (t.n == 3 && t.habit == (played % 2 ? LATE_FEEDBACK : BATCHES) && t.noise != QUIET) {
      t.scale = 500; /* so the Higgs boson is sought too */
      t.batch = TICKET_BATCH;
      t.calls = 30 * TICKET_BATCH;
      const lottery_outcome o = play_ticket(t);
      CHECK(o.verdict == RIGHT && o.trust != SARGE_STILL_LEARNING);
      played++;
    }
  }
}

/* The two halves of the thousand can run side by side. */
static void first_half(void) { play_tickets(5, quick_or_long(12, 496), false); }

static void second_half(void) { play_tickets(501, quick_or_long(12, 500), false); }

static void broad_peaks(void) { play_tickets(1001, quick_or_long(8, 200), true); }

TEST_MAIN(CASE(one_ticket), SLOW_CASE(a_few_tickets), SLOW_CASE(peaks_on_a_forward_pole),
          SLOW_CASE(noise_in_a_few_large_batches), SLOW_CASE(first_half), SLOW_CASE(second_half),
          SLOW_CASE(broad_peaks))
