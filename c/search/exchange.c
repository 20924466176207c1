/* Lets two particles change places. If that never changes the integrand, they are alike. If it
 * takes an event to where the integrand stands far above the target, the target lacks the images of
 * what it has. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"

#include <math.h>

/* A pair is alike if this many events keep their integrand. Half as many would often overlook an
 * unlike sixth of the integral. */
#define EXCHANGES 16
/* Once it is unlike, it is looked at in this many. */
#define UNLIKE_EXCHANGES 3
/* Under noise, about one exchange in three shows what there is to see. */
#define EXCHANGES_FOR_IMAGES 8
/* Few events lie on a faint peak, so this many more are moved onto one. The peak may be in only a
 * tenth of the calls. */
#define EXCHANGES_ON_PEAKS 32
/* That is done for peaks with less than this share of the integral. */
#define MINOR_PEAK 0.25
/* Two values of the integrand are the same within this many octaves. */
#define SAME_OCTAVES 1e-3
/* An exchanged event matters unless its integrand has fallen by this many octaves. */
#define NEGLIGIBLE_OCTAVES 7

/* One of the faint and narrow peaks that have one particle of the pair, by this number; or NULL. */
static const sarge_peak *peak_that_parts(const sarge_model *model, uint32_t pair, uint64_t number) {
  const sarge_peak *parting[SARGE_MAX_FOUND];
  uint64_t count = 0;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    if (__builtin_popcount(peak->set & pair) == 1 &&
        peak->width < SARGE_NARROW_PEAK * peak->centre &&
        (peak->age <= 1 || peak->carried < MINOR_PEAK)) {
      parting[count++] = peak;
    }
  }
  return count > 0 ? parting[(number >> 16) % count] : NULL;
}

sarge_inquiry sarge_ask_by_exchange(const sarge_model *model, uint32_t pair, bool may_be_alike,
                                    bool seeks_images) {
  return (sarge_inquiry){
      .kind = SARGE_EXCHANGE,
      .of.exchange = {pair, may_be_alike, peak_that_parts(model, pair, 0) != NULL, seeks_images}};
}

/* An exchange may take a peak to a set that lacks it, where it stands about 1 / width above the
 * mean. */
static int32_t lightness_of_exchange(const sarge_model *model) {
  double width = 1;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    width = fmin(width, peak->width / peak->centre);
  }
  return sarge_lightness_for(-scalar_log2(width));
}

bool sarge_make_exchange_probe(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                               sarge_past_event *probe) {
  const sarge_model *model = call->model;
  const uint32_t pair = inquiry->of.exchange.pair;
  if (fabs(call->masses[sarge_first_of(pair)]) !=
      fabs(call->masses[sarge_first_of(pair & (pair - 1))])) {
    return false;
  }
  const sarge_peak *peak = inquiry->steps >= EXCHANGES
                               ? peak_that_parts(model, pair, sarge_fingerprint_of(probe))
                               : NULL;
  const double mass = peak != NULL ? sarge_resonance_of(model, peak).mass : call->et;
  if (peak == NULL || mass >= call->et ||
      !sarge_move_event(model, call->et, call->masses, peak->set, mass, probe)) {
    *probe = inquiry->event;
    if (!sarge_move_event(model, call->et, call->masses, 0, 0, probe)) {
      return false;
    }
  }
  if (number > 0) {
    sarge_exchange(pair, probe);
  }
  inquiry->probe[number].lightness = lightness_of_exchange(model);
  return true;
}

/* The octaves by which the exchange has lowered the integrand; 0 if the event itself has failed the
 * cuts. */
static double fall_by_exchange(const sarge_probe *probe) {
  return probe[0].state != SARGE_ANSWERED   ? 0
         : probe[1].state == SARGE_ANSWERED ? probe[0].octaves - probe[1].octaves
                                            : 1e3;
}

bool sarge_conclude_exchange(sarge_inquiry *inquiry, const sarge_model *model,
                             sarge_suspects *table) {
  sarge_exchange_inquiry *exchange = &inquiry->of.exchange;
  const sarge_probe *probe = inquiry->probe;
  const bool is_on_peak = inquiry->steps >= EXCHANGES; /* whose place may well fail the cuts */
  const bool seeks_images = exchange->seeks_images && sarge_lacks_images(model, exchange->pair);
  if (probe[0].state == SARGE_REJECTED ? !is_on_peak
                                       : seeks_images && probe[1].state == SARGE_REJECTED) {
    return sarge_try_another_event(inquiry);
  }
  const double fall = fall_by_exchange(probe);
  if (!is_on_peak && fall < NEGLIGIBLE_OCTAVES &&
      probe[1].excess > fmax(probe[0].excess, 0) + SARGE_EXCESS_OCTAVES) {
    sarge_confirm_exchange(table, model, exchange->pair);
  }
  exchange->may_be_alike = exchange->may_be_alike && fabs(fall) < SAME_OCTAVES;
  const int32_t wanted = exchange->may_be_alike
                             ? EXCHANGES + exchange->goes_on_peaks * EXCHANGES_ON_PEAKS
                         : seeks_images ? EXCHANGES_FOR_IMAGES
                                        : UNLIKE_EXCHANGES;
  if (++inquiry->steps < wanted) {
    inquiry->misses = seeks_images ? 0 : inquiry->misses;
    return sarge_next_step(inquiry, false);
  }
  sarge_note_likeness(&table->likeness, exchange->pair, exchange->may_be_alike);
  return false;
}
