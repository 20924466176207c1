#include "results/booking.h"

#include "base/float_state.h"
#include "results/sizes.h"
#include "sampling/targeting.h"

#include <stdlib.h>

void sarge_add_part(sarge_patterns *patterns, sarge_open_event *event, sarge_pattern *pattern,
                    const sarge_job *job, const sarge_settings *settings, sarge_origin origin) {
  sarge_open_part *part = &event->part[event->parts++];
  if (event->parts == 1) {
    event->counts = patterns->started && pattern != NULL;
  }
  event->probe = sarge_is_probe(origin) ? event->parts : event->probe;
  part->pattern = pattern;
  part->origin = origin;
  part->teaches = event->counts && pattern != NULL && !patterns->frozen &&
                  sarge_can_learn(pattern->key) && job->weights->mantissa > 0 &&
                  sarge_leaves_motion(job->et[0], job->mass_sum);
  if (patterns->frozen && pattern != NULL && pattern->learner != NULL &&
      job->et[0] > job->mass_sum) {
    SARGE_QUIET_FLOATS;
    sarge_find_conditions(job, settings, &part->conditions);
    pattern->account.strays +=
        !sarge_range_covers(&pattern->learner->conditions, job->n, &part->conditions);
  }
  if (part->teaches) {
    sarge_find_conditions(job, settings, &part->conditions);
    sarge_describe_event(job, 0, &part->event);
  }
}

sarge_open_event *sarge_record_of(const sarge_open_event *event) {
  const size_t size = offsetof(sarge_open_event, part) + sizeof *event->part * (size_t)event->parts;
  sarge_open_event *record = malloc(size);
  return record != NULL ? memcpy(record, event, size) : NULL;
}

void sarge_feed_event(sarge_patterns *patterns, sarge_open_event *event, double contribution) {
  patterns->started = true;
  patterns->restored = false;
  for (int32_t i = 0; i < event->parts; i++) {
    if (event->part[i].pattern != NULL) {
      event->part[i].pattern->ever_fed = true;
    }
  }
  if (event->parts > 0) {
    event->failed = event->failed || !sarge_is_finite(contribution);
    event->contribution =
        event->failed ? 0 : sarge_add_feedback(event->fed, event->contribution, contribution);
    event->fed = true;
  }
}

void sarge_start_filling(sarge_patterns *patterns, sarge_open_event *event) {
  sarge_pattern *pattern = event->part[0].pattern;
  if (!event->fed) {
    sarge_feed_event(patterns, event, 0);
  }
  if (!pattern->fills) {
    int64_t *warm_up = &pattern->account.milestones.warm_up;
    *warm_up += *warm_up > 0 && !patterns->frozen
                    ? sarge_warm_up_of(pattern->key, true) - sarge_warm_up_of(pattern->key, false)
                    : 0;
    pattern->fills = true;
  }
  event->filled = true;
}

/* A line needs a smooth integrand. That is W, and where only bins get something, the first of
 * those. */
static bool teach_with_fills(sarge_patterns *patterns, const sarge_open_event *event,
                             sarge_open_part *part, sarge_taught_call call, int64_t number) {
  SARGE_QUIET_FLOATS;
  sarge_cells *cells = &patterns->cells;
  sarge_fills fills = sarge_fills_of_open_event(cells, event->contribution, event->probe > 0);
  call.size = sarge_size_of(cells, &fills);
  call.fills = &fills;
  part->event.contribution =
      event->contribution != 0 ? event->contribution : cells->cell[cells->open[0]].open;
  return sarge_pattern_teach(part->pattern, &call, event->contribution, number,
                             &patterns->revision);
}

/* Stands in for a W that was not finite. A zero would teach a cut there, and then hardly any call
 * would show how much the result lacks. */
static double typical_contribution(const sarge_learner *learner) {
  double contribution = 0;
  for (int32_t age = 0; learner != NULL && age < learner->sample.size && contribution == 0; age++) {
    contribution = sarge_past(&learner->sample, age)->contribution;
  }
  return contribution;
}

/* The other parts of an event with a probe have learnt nothing. */
bool sarge_teach_event(sarge_patterns *patterns, sarge_open_event *event) {
  const int64_t number =
      event->parts > 0 && event->counts ? event->part[0].pattern->account.bookings++ : 0;
  bool done = true;
  for (int32_t i = 0; i < event->parts; i++) {
    sarge_open_part *part = &event->part[i];
    if (part->teaches && !patterns->frozen && (event->probe == 0 || event->probe == i + 1)) {
      const double contribution = event->failed && event->probe == 0
                                      ? typical_contribution(part->pattern->learner)
                                      : event->contribution;
      const sarge_taught_call call = {.event = &part->event,
                                      .conditions = &part->conditions,
                                      .size = sarge_normal_size(contribution),
                                      .origin = part->origin,
                                      .fed = event->fed,
                                      .in_flight = patterns->ledger.in_flight, .others_control = sarge_control_without(event, i)};
      part->event.contribution = contribution;
      done = (event->filled && patterns->cells.opened > 0
                  ? teach_with_fills(patterns, event, part, call, number)
                  : sarge_pattern_teach(part->pattern, &call, event->contribution, number,
                                        &patterns->revision)) &&
             done;
    }
    part->teaches = false;
  }
  return done;
}

bool sarge_book_event(sarge_patterns *patterns, sarge_open_event *event, int64_t call) {
  sarge_open_part *first = &event->part[0];
  sarge_account *account = &first->pattern->account;
  const double size = sarge_normal_size(event->contribution);
 const double control = sarge_control_of(event);
 if (event->fed) {
    const sarge_pattern *before = patterns->last_answered;
    account->turns += before != NULL && before != first->pattern &&
                      !sarge_keys_share_result(before->key, first->pattern->key);
    patterns->last_answered = first->pattern;
  }
  if (call < 0) {
    sarge_tally_add(&account->tally, event->contribution, control, event->fed);
  } else {
    sarge_tally_amend(&account->tally, call, event->contribution, control);
  }
  account->tally.failed += event->failed && event->probe == 0;
  if (!patterns->frozen) {
    sarge_maximum_add(&account->maximum, size);
    if (sarge_key_has_process(first->pattern->key)) {
      patterns->process_maximum.is_held &= account->maximum.is_held || size == 0;
      sarge_maximum_add(&patterns->process_maximum, size);
    }
  }
  if (first->pattern->fills && event->probe == 0) {
    account->size = sarge_add_feedback(true, account->size, size);
  }
  const bool booked = !event->filled || sarge_book_cells(&patterns->cells, &account->tally,
                                                         call < 0 ? account->tally.calls - 1 : call, control, event->probe > 0);
  return sarge_teach_event(patterns, event) && booked;
}
