/* The layout of a learner's questions. Whatever they hold, a probe is a valid event. */
#include "state/codec.h"

#include <float.h>

static void transfer_lead(sarge_codec *c, int32_t n, sarge_lead *lead) {
  lead->set = (uint32_t)sarge_transfer(c, lead->set, 2, 3, sarge_all_of(n));
  sarge_transfer_real(c, &lead->peak.mass, 0, n <= SARGE_MAX_TREE ? DBL_MAX : 0);
  sarge_transfer_real(c, &lead->peak.width, 0, lead->peak.mass);
  sarge_codec_require(c, lead->peak.mass > 0
                             ? lead->peak.mass >= DBL_MIN && !sarge_is_single(lead->set)
                             : __builtin_popcount(lead->set) == 2);
}

/* Format 3 had log2 of the weight of a probe that is out, which is now asked again. */
void sarge_transfer_probe(sarge_codec *c, sarge_probe *probe) {
  sarge_transfer_real(c, &probe->s, 0, 1e3);
  sarge_transfer_real(c, &probe->mark, 0, 2);
  sarge_transfer_real(c, &probe->octaves, -1e5, 1e5);
  sarge_transfer_real(c, &probe->excess, -1e5, 1e5);
  sarge_transfer_count(c, &probe->state, SARGE_REJECTED);
  if (c->version >= 5) {
    sarge_transfer_count(c, &probe->lightness, SARGE_LIGHTEST_PROBE);
  } else {
    probe->lightness = 64;
  }
  if (c->version < 4) {
    probe->state = probe->state == SARGE_ASKED ? SARGE_UNASKED : probe->state;
    return;
  }
  double exponent = probe->exponent;
  sarge_transfer_flag(c, &probe->closes_in);
  sarge_transfer_flag(c, &probe->is_late);
  sarge_transfer_real(c, &exponent, -1e4, 1e4);
  sarge_transfer_real(c, &probe->ratio, -DBL_MAX, DBL_MAX);
  probe->exponent = (int32_t)exponent;
  sarge_codec_require(c, probe->state != SARGE_ASKED || probe->mark >= 1);
}

static void transfer_inquiry(sarge_codec *c, int32_t n, sarge_inquiry *inquiry) {
  sarge_transfer_count(c, &inquiry->stage, c->version < 4 ? SARGE_CHECKING : SARGE_STAGES - 1);
  const bool has_set = inquiry->stage < SARGE_REPEATING;
  const bool has_peak = has_set && inquiry->stage != SARGE_COMPARING;
  inquiry->set = (uint32_t)sarge_transfer(c, inquiry->set, 2, 0, sarge_all_of(n));
  sarge_codec_require(c, has_peak ? !sarge_is_single(inquiry->set) && n <= SARGE_MAX_TREE
                                  : !has_set || __builtin_popcount(inquiry->set) == 2);
  sarge_transfer_real(c, &inquiry->mass, has_peak ? 0x1p-1000 : 0, has_set ? 0x1p1000 : 1);
  sarge_transfer_real(c, &inquiry->centre, -100, 100);
  sarge_transfer_real(c, &inquiry->spread, has_peak ? SARGE_LEAST_WIDTH : 0, 1);
  sarge_transfer_count(c, &inquiry->steps, 100);
  sarge_transfer_count(c, &inquiry->misses, 100);
  sarge_transfer_count(c, &inquiry->looks_left, SARGE_NARROW_LOOKS - 1);
  sarge_transfer_flag(c, &inquiry->has_event);
  sarge_transfer_flag(c, &inquiry->convincing);
  for (sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    sarge_transfer_probe(c, p);
  }
  if (c->version >= 4) {
    sarge_transfer_flag(c, &inquiry->of_search);
    sarge_transfer_flag(c, &inquiry->has_shown);
    sarge_transfer_word(c, &inquiry->avoided);
    sarge_transfer_real(c, &inquiry->least_et, 0, DBL_MAX);
    sarge_transfer_real(c, &inquiry->highest[0], -1e5, 1e5);
    sarge_transfer_real(c, &inquiry->highest[1], -1e5, 1e5);
    sarge_transfer_real(c, &inquiry->excess, 0, 1e5);
  }
  if (inquiry->has_event) {
    sarge_transfer_event(c, n, &inquiry->event);
  }
}

void sarge_transfer_questions(sarge_codec *c, int32_t n, sarge_questions *questions) {
  sarge_leads *leads = &questions->leads;
  sarge_transfer_flag(c, &questions->round.urgent);
  sarge_transfer_real(c, &questions->round.share, 0, SARGE_LARGEST_SHARE);
  sarge_transfer_real(c, &questions->mean, 0, DBL_MAX);
  sarge_transfer_flag(c, &questions->round.has_asked);
  sarge_transfer_count(c, &questions->round.next, 1 << 16);
  sarge_transfer_count(c, &questions->round.left, 1 << 16);
  sarge_transfer_word(c, &questions->draws);
  for (int32_t i = 0; i < n; i++) {
    leads->alike[i] = (uint32_t)sarge_transfer(c, leads->alike[i], 2, 0, sarge_all_of(n));
  }
  sarge_transfer_count(c, &leads->count, SARGE_MAX_LEADS);
  for (int32_t i = 0; i < leads->count; i++) {
    transfer_lead(c, n, &leads->lead[i]);
  }
  sarge_transfer_count(c, &questions->known.count, SARGE_MAX_KNOWN);
  for (int32_t i = 0; i < questions->known.count; i++) {
    transfer_lead(c, n, &questions->known.peak[i]);
    if (c->version >= 4) {
      sarge_transfer_count(c, &questions->known.followed[i], 100);
    }
  }
  sarge_transfer_count(c, &questions->count, SARGE_MAX_INQUIRIES);
  for (int32_t i = 0; i < questions->count; i++) {
    transfer_inquiry(c, n, &questions->inquiry[i]);
  }
}
