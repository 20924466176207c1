/* The layout of what feedback adds up to. */
#include "state/layout.h"

/* Of a sum of fourth powers of contributions and controls. */
#define LARGEST_WITH_CONTROL 0x1p310

void sarge_transfer_powers(sarge_codec *c, sarge_sums *sums) {
  sarge_transfer_calls(c, &sums->count);
  sarge_transfer_calls(c, &sums->passing);
  double most = (double)sums->count;
  for (int32_t k = 0; k < 4; k++) {
    most *= (double)(UINT64_C(1) << SARGE_MOST_OCTAVES);
    sarge_transfer_real(c, &sums->power[k], k % 2 == 0 ? -most : 0, most);
  }
}

void sarge_transfer_mixed_sums(sarge_codec *c, sarge_sums *sums) {
  for (int32_t k = 0; k < SARGE_MIXED_SUMS; k++) {
    sarge_transfer_signed(c, &sums->mixed[k], LARGEST_WITH_CONTROL);
  }
}

static void transfer_controls(sarge_codec *c, sarge_tally *tally) {
  for (int32_t i = 0; i <= tally->current; i++) {
    sarge_transfer_mixed_sums(c, &tally->block[i]);
    for (int32_t k = 0; k < 4; k++) {
      sarge_transfer_real(c, &tally->control[i][k], k % 2 == 0 ? -LARGEST_WITH_CONTROL : 0,
                          LARGEST_WITH_CONTROL);
    }
  }
}

void sarge_transfer_stretches(sarge_codec *c, sarge_maximum *maximum) {
  sarge_transfer_count(c, &maximum->count, SARGE_FIRST_STRETCH << SARGE_STRETCH_DOUBLINGS);
  sarge_transfer_count(c, &maximum->doublings, SARGE_STRETCH_DOUBLINGS);
  for (sarge_stretch *stretch = maximum->stretch; stretch < maximum->stretch + 2; stretch++) {
    sarge_transfer_real(c, &stretch->sum, 0, SARGE_LARGEST_SUM);
    for (int32_t rank = 0; rank < SARGE_LARGEST_KEPT; rank++) {
      sarge_transfer_real(c, &stretch->largest[rank], 0, SARGE_LARGEST_SUM);
    }
  }
}

void sarge_transfer_maximum(sarge_codec *c, sarge_maximum *maximum) {
  sarge_transfer_real(c, &maximum->value, 0, SARGE_LARGEST_SUM);
  sarge_transfer_flag(c, &maximum->is_held);
  sarge_transfer_stretches(c, maximum);
}

void sarge_transfer_blocks(sarge_codec *c, sarge_account *account) {
  sarge_tally *tally = &account->tally;
  int64_t *const counts[] = {&tally->rhythm.fed,           &tally->rhythm.adjacent,
                             &tally->rhythm.since,         &tally->rhythm.period,
                             &account->milestones.warm_up, &account->milestones.peak_adopted,
                             &account->milestones.restart, &account->milestones.last_gain};
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  sarge_codec_require(c, account->milestones.warm_up < INT32_MAX);
  sarge_transfer_count(c, &tally->doublings, 56);
  sarge_transfer_count(c, &tally->current, SARGE_TALLY_BLOCKS - 1);
  tally->calls = 0;
  for (sarge_sums *sums = tally->block; sums <= tally->block + tally->current; sums++) {
    sarge_transfer_count(c, &sums->unit, 2046);
    sarge_transfer_powers(c, sums);
    sarge_codec_require(c, sums->count > 0 || tally->current == 0);
    tally->calls += sums->count;
  }
}

void sarge_transfer_account(sarge_codec *c, sarge_account *account) {
  sarge_gaps *gaps = &account->gaps;
  int64_t *const counts[] = {&account->tally.failed,
                             &account->milestones.pause_from,
                             &account->milestones.pause_to,
                             &account->early,
                             &account->strays,
                             &account->turns,
                             &account->bookings,
                             &gaps->answered,
                             &gaps->zeros,
                             &gaps->gap,
                             &gaps->longest_gap,
                             &account->last_run.length};
  sarge_transfer_blocks(c, account);
  transfer_controls(c, &account->tally);
  sarge_transfer_maximum(c, &account->maximum);
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    sarge_transfer_calls(c, counts[i]);
  }
  sarge_codec_require(c, gaps->gap <= gaps->longest_gap && gaps->longest_gap <= gaps->zeros);
  sarge_transfer_count(c, &account->last_run.successor, SARGE_MAX_PATTERNS + 1);
}
