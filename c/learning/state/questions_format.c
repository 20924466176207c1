/* The layout of a learner's questions. Whatever they hold, a probe is a valid event. */
#include "learning/state/codec.h"

#include <float.h>

static void transfer_lead(sarge_codec *c, int32_t n, sarge_lead *lead) {
  lead->set = (uint32_t)sarge_transfer(c, lead->set, 2, 3, sarge_all_of(n));
  sarge_transfer_real(c, &lead->peak.mass, 0, n <= SARGE_MAX_TREE ? DBL_MAX : 0);
  sarge_transfer_real(c, &lead->peak.width, 0, lead->peak.mass);
  sarge_codec_require(c, lead->peak.mass > 0
                             ? lead->peak.mass >= DBL_MIN && !sarge_is_single(lead->set)
                             : __builtin_popcount(lead->set) == 2);
}

static void transfer_inquiry(sarge_codec *c, int32_t n, sarge_inquiry *inquiry) {
  sarge_transfer_count(c, &inquiry->stage,
                       n <= SARGE_MAX_TREE ? SARGE_STAGES - 1 : SARGE_COMPARING);
  const bool compares = inquiry->stage == SARGE_COMPARING;
  inquiry->set = (uint32_t)sarge_transfer(c, inquiry->set, 2, 3, sarge_all_of(n));
  sarge_codec_require(c, compares ? __builtin_popcount(inquiry->set) == 2
                                  : !sarge_is_single(inquiry->set));
  sarge_transfer_real(c, &inquiry->mass, compares ? 0 : 0x1p-1000, 0x1p1000);
  sarge_transfer_real(c, &inquiry->centre, -100, 100);
  sarge_transfer_real(c, &inquiry->spread, compares ? 0 : SARGE_LEAST_WIDTH, 1);
  sarge_transfer_count(c, &inquiry->steps, 100);
  sarge_transfer_count(c, &inquiry->misses, 100);
  sarge_transfer_count(c, &inquiry->looks_left, SARGE_NARROW_LOOKS - 1);
  sarge_transfer_flag(c, &inquiry->has_event);
  sarge_transfer_flag(c, &inquiry->convincing);
  for (sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    sarge_transfer_real(c, &p->s, 0, 1e3);
    sarge_transfer_real(c, &p->mark, 0, 2);
    sarge_transfer_real(c, &p->octaves, -1e5, 1e5);
    sarge_transfer_real(c, &p->excess, -1e5, 1e5);
    sarge_transfer_count(c, &p->state, SARGE_REJECTED);
  }
  if (inquiry->has_event) {
    sarge_transfer_event(c, n, &inquiry->event);
  }
}

void sarge_transfer_questions(sarge_codec *c, int32_t n, sarge_questions *questions) {
  sarge_leads *leads = &questions->leads;
  sarge_transfer_flag(c, &questions->urgent);
  sarge_transfer_real(c, &questions->share, 0, SARGE_URGENT_SHARE);
  sarge_transfer_real(c, &questions->mean, 0, DBL_MAX);
  sarge_transfer_flag(c, &questions->has_asked);
  sarge_transfer_count(c, &questions->next, 1 << 16);
  sarge_transfer_count(c, &questions->left, 1 << 16);
  sarge_transfer_word(c, &questions->draws);
  for (int32_t i = 0; i < n; i++) {
    leads->alike[i] = (uint32_t)sarge_transfer(c, leads->alike[i], 2, 0, sarge_all_of(n));
  }
  sarge_transfer_count(c, &leads->count, SARGE_MAX_LEADS);
  for (int32_t i = 0; i < leads->count; i++) {
    transfer_lead(c, n, &leads->lead[i]);
  }
  sarge_transfer_count(c, &questions->followed, SARGE_MAX_FOLLOWED);
  for (int32_t i = 0; i < questions->followed; i++) {
    transfer_lead(c, n, &questions->past_lead[i]);
  }
  sarge_transfer_count(c, &questions->count, SARGE_MAX_INQUIRIES);
  for (int32_t i = 0; i < questions->count; i++) {
    transfer_inquiry(c, n, &questions->inquiry[i]);
  }
}
