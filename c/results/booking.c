#include "results/booking.h"

#include "base/float_state.h"
#include "sampling/targeting.h"

#include <stdlib.h>

static sarge_open_part *next_part(const sarge_patterns *patterns, sarge_open_event *event,
                                  sarge_pattern *pattern, sarge_origin origin) {
  sarge_open_part *part = &event->part[event->parts++];
  if (event->parts == 1) {
    event->counts = patterns->started && pattern != NULL;
  }
  event->probe = sarge_is_probe(origin) ? event->parts : event->probe;
  part->pattern = pattern;
  part->origin = origin;
  return part;
}

void sarge_add_numbers(sarge_patterns *patterns, sarge_open_event *event, sarge_pattern *pattern,
                       const sarge_numbers *numbers, sarge_origin origin) {
  sarge_open_part *part = next_part(patterns, event, pattern, origin);
  event->drawn_parts = 1;
  part->teaches = event->counts && pattern != NULL && !patterns->frozen &&
                  sarge_can_learn_variables(pattern->key);
  if (part->teaches) {
    memcpy(&part->numbers, numbers, sarge_numbers_bytes(sarge_key_n(pattern->key)));
  }
}

void sarge_add_part(sarge_patterns *patterns, sarge_open_event *event, sarge_pattern *pattern,
                    const sarge_job *job, const sarge_settings *settings, sarge_origin origin) {
  sarge_open_part *part = next_part(patterns, event, pattern, origin);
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
                                                         call < 0 ? account->tally.calls - 1 : call,
                                                         control, event->probe > 0);
  return sarge_teach_event(patterns, event) && booked;
}
