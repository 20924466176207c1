#include "results/teaching.h"

#include "base/float_state.h"
#include "results/sizes.h"

/* Stands in for a W that was not finite. A zero would teach a cut there, and then hardly any call
 * would show how much the result lacks. */
static double typical_contribution(const sarge_pattern *pattern) {
  const sarge_learner *learner = pattern->learner;
  double contribution = pattern->variables != NULL ? pattern->variables->mean : 0;
  for (int32_t age = 0; learner != NULL && age < learner->sample.size && contribution == 0; age++) {
    contribution = sarge_past(&learner->sample, age)->contribution;
  }
  return contribution;
}

static sarge_taught_call call_for_part(const sarge_patterns *patterns,
                                       const sarge_open_event *event, sarge_open_part *part) {
  sarge_taught_call call = {.conditions = &part->conditions,
                            .origin = part->origin,
                            .fed = event->fed,
                            .in_flight = patterns->ledger.in_flight,
                            .others_drawn = 1,
                            .others_learnt = 1};
  for (const sarge_open_part *other = event->part; other < event->part + event->parts; other++) {
    if (other != part) {
      call.others_drawn *= (double)other->origin.drawn_share;
      call.others_learnt *= (1 + other->origin.control) * (double)other->origin.drawn_share;
    }
  }
  return call;
}

/* A line needs a smooth integrand. That is W, and where only bins get something, the first of
 * those. It must not have the steps of the weights of parts that were moved. */
static bool teach_part(sarge_patterns *patterns, const sarge_open_event *event,
                       sarge_open_part *part, sarge_membership whole, int64_t number) {
  sarge_cells *cells = &patterns->cells;
  sarge_taught_call call = call_for_part(patterns, event, part);
  sarge_fills fills;
  double answer = event->failed && event->probe == 0 ? typical_contribution(part->pattern)
                                                     : event->contribution;
  call.size = sarge_normal_size(answer);
  if (event->filled && cells->opened > 0) {
    SARGE_QUIET_FLOATS;
    fills = sarge_fills_of_open_event(cells, event->contribution, event->probe > 0);
    call.size = sarge_size_of(cells, &fills);
    call.fills = &fills;
    answer = event->contribution != 0 ? event->contribution : cells->cell[cells->open[0]].open;
  }
  if (event->replay.factor > 0) {
    SARGE_QUIET_FLOATS;
    answer = sarge_bounded_sum(answer / event->replay.factor);
  }
  if (sarge_key_is_draw(part->pattern->key)) {
    part->numbers.whole = whole;
    return sarge_pattern_teach_numbers(part->pattern, &call, &part->numbers, answer, number);
  }
  call.event = &part->event;
  part->event.whole = whole;
  part->event.contribution = answer;
  return sarge_pattern_teach(part->pattern, &call, event->contribution, number,
                             &patterns->revision);
}

/* The other parts of an event with a probe have learnt nothing. If the program has not come to the
 * part that was to be the probe, something else than its calls decides on its way. */
bool sarge_teach_event(sarge_patterns *patterns, sarge_open_event *event) {
  const int64_t number =
      event->parts > 0 && event->counts ? event->part[0].pattern->account.bookings++ : 0;
  const sarge_pattern *asker = event->replay.asker;
  if (asker != NULL && asker->learner != NULL && !patterns->frozen) {
    sarge_search_finds_noise(&asker->learner->search, asker->learner->model->n);
  }
  event->replay.asker = NULL;

  sarge_membership whole = {0, 0, false};
  for (int32_t i = 0; i < event->parts; i++) {
    whole.parts = (uint8_t)(whole.parts + event->part[i].teaches);
  }
  whole.serial = patterns->serial += whole.parts > 0;
  bool done = true;
  for (int32_t i = 0; i < event->parts; i++) {
    sarge_open_part *part = &event->part[i];
    if (part->teaches && !patterns->frozen && (event->probe == 0 || event->probe == i + 1)) {
      done = teach_part(patterns, event, part, whole, number) && done;
    }
    part->teaches = false;
  }
  return done;
}
