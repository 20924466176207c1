#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"

#include <math.h>

sarge_set_peak sarge_peak_sought(const sarge_inquiry *inquiry) {
  const sarge_parabola_inquiry *parabola = &inquiry->of.parabola;
  const sarge_stand_inquiry *stand = &inquiry->of.stand;
  return inquiry->kind == SARGE_PARABOLA
             ? (sarge_set_peak){parabola->set, {parabola->mass, parabola->mass * parabola->spread}}
         : inquiry->kind == SARGE_STAND
             ? (sarge_set_peak){stand->set, {stand->mass, stand->mass * stand->width}}
             : (sarge_set_peak){0, {0, 0}};
}

/* At a distance d from its centre, a peak stands up to about 1 / d above the mean. */
static bool make_probe_near_peak(sarge_inquiry *inquiry, int32_t number,
                                 const sarge_probe_call *call, sarge_past_event *probe) {
  const sarge_set_peak peak = sarge_peak_sought(inquiry);
  const double mass = peak.resonance.mass;
  double off_centre = 1;
  const double s =
      (inquiry->kind == SARGE_PARABOLA ? sarge_place_on_parabola
                                       : sarge_place_of_stand)(inquiry, number, &off_centre);
  if (s <= 0 || mass * sqrt(s) >= call->et ||
      !sarge_move_event(call->model, call->et, call->masses, peak.set, mass * sqrt(s), probe)) {
    return false;
  }
  inquiry->probe[number].place = sarge_s_over(probe, peak.set, mass);
  inquiry->probe[number].lightness = sarge_lightness_for(-scalar_log2(off_centre));
  return true;
}

bool sarge_make_probe(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                      sarge_past_event *probe) {
  SARGE_ASSERT(inquiry->has_event && number < sarge_probes_of(inquiry));
  *probe = inquiry->event;
  switch (inquiry->kind) {
  case SARGE_EXCHANGE:
    return sarge_make_exchange_probe(inquiry, number, call, probe);
  case SARGE_SWEEP:
    return sarge_make_sweep_probe(inquiry, number, call, probe);
  case SARGE_TWINS:
    return sarge_make_twin(inquiry, number, call, probe);
  case SARGE_PARABOLA:
  case SARGE_STAND:
    return make_probe_near_peak(inquiry, number, call, probe);
  default:
    inquiry->probe[number].lightness = inquiry->kind == SARGE_RECALL
                                           ? sarge_lightness_for(inquiry->of.recall.excess)
                                           : SARGE_HEAVIEST_PROBE;
    return sarge_move_event(call->model, call->et, call->masses, 0, 0, probe);
  }
}

/* If a flank is out of reach, the next one comes closer, in the same event. */
bool sarge_try_step_again(sarge_inquiry *inquiry) {
  const bool keeps_event = inquiry->kind == SARGE_RECALL ||
                           (inquiry->kind == SARGE_STAND && inquiry->of.stand.on_flanks);
  return sarge_try_another_event(inquiry) && sarge_next_step(inquiry, keeps_event);
}

bool sarge_step_is_answered(const sarge_inquiry *inquiry) {
  bool is_complete = true;
  for (int32_t k = 0; k < sarge_probes_of(inquiry); k++) {
    is_complete = is_complete && inquiry->probe[k].state >= SARGE_ANSWERED;
  }
  return is_complete ||
         (inquiry->kind == SARGE_EXCHANGE && inquiry->probe[0].state == SARGE_REJECTED) ||
         (inquiry->kind == SARGE_PARABOLA && sarge_parabola_ends_early(inquiry));
}

bool sarge_conclude_step(sarge_inquiry *inquiry, const sarge_model *model, double mean,
                         sarge_suspects *table) {
  switch (inquiry->kind) {
  case SARGE_EXCHANGE:
    return sarge_conclude_exchange(inquiry, model, table);
  case SARGE_PARABOLA:
    return sarge_conclude_parabola(inquiry, model, table);
  case SARGE_STAND:
    return sarge_conclude_stand(inquiry, model, table);
  case SARGE_SWEEP:
    sarge_conclude_sweep(inquiry, model, mean, table);
    return false;
  case SARGE_TWINS:
    sarge_conclude_twins(inquiry, model, table);
    return false;
  default:
    SARGE_ASSERT(inquiry->kind == SARGE_RECALL);
    return sarge_conclude_recall(inquiry, table);
  }
}

bool sarge_split_inquiry(sarge_inquiry *inquiry, sarge_inquiry *copy) {
  if (inquiry->has_event || inquiry->misses == 0 ||
      sarge_misses_left(inquiry) <= SARGE_MOST_MISSES) {
    return false;
  }
  inquiry->misses += sarge_misses_left(inquiry) / 2;
  *copy = *inquiry;
  return true;
}
