#include "learning/run/booking.h"

#include "base/float_state.h"
#include "sampling/targeting.h"

void sarge_add_part(sarge_patterns *patterns, sarge_open_event *event, sarge_pattern *pattern,
                    const sarge_job *job, const sarge_settings *settings, float drawn_share) {
  sarge_open_part *part = &event->part[event->parts++];
  if (event->parts == 1) {
    event->counts = patterns->started && pattern != NULL;
  }
  event->probe = drawn_share == 0 ? event->parts : event->probe;
  part->pattern = pattern;
  part->drawn_share = drawn_share;
  part->teaches = event->counts && pattern != NULL && !patterns->frozen &&
                  sarge_can_learn(pattern->key) && job->weights->mantissa > 0 &&
                  sarge_leaves_motion(job->et[0], job->mass_sum);
  if (patterns->frozen && pattern != NULL && pattern->learner != NULL && job->et[0] > 0) {
    pattern->account.strays += !sarge_search_covers(&pattern->learner->questions.search, job->et[0],
                                                    (uint32_t)settings->named.digest);
  }
  if (part->teaches) {
    const double cut = settings->cut.size < 0x1p1000 ? settings->cut.size : 0x1p1000;
    part->conditions = (sarge_conditions){
        job->et[0],     job->mass_sum,          cut,
        settings->axis, settings->named.serial, (uint32_t)settings->named.digest};
    sarge_describe_event(job, 0, &part->event);
  }
}

static double bounded(double x) {
  return x > SARGE_LARGEST_SUM    ? SARGE_LARGEST_SUM
         : x < -SARGE_LARGEST_SUM ? -SARGE_LARGEST_SUM
                                  : x;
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
    const bool is_plain = !event->fed && sarge_normal_size(contribution) < SARGE_LARGEST_SUM;
    event->contribution =
        is_plain ? contribution : bounded(event->contribution + bounded(contribution));
    event->fed = true;
  }
}

/* The other parts of an event with a probe have learnt nothing. */
bool sarge_teach_event(sarge_patterns *patterns, sarge_open_event *event) {
  bool done = true;
  for (int32_t i = 0; i < event->parts; i++) {
    sarge_open_part *part = &event->part[i];
    if (part->teaches && !patterns->frozen && (event->probe == 0 || event->probe == i + 1)) {
      part->event.contribution = event->contribution;
      done = sarge_pattern_teach(part, event->fed, &patterns->revision) && done;
    }
    part->teaches = false;
  }
  return done;
}

bool sarge_book_event(sarge_patterns *patterns, sarge_open_event *event, int64_t call) {
  sarge_open_part *first = &event->part[0];
  sarge_account *account = &first->pattern->account;
  const double size = sarge_normal_size(event->contribution);
  if (first->teaches) {
    first->event.contribution = event->contribution;
    sarge_offer_outlier(&first->pattern->outliers, call < 0 ? account->tally.calls : call, size,
                        &first->event);
  }
  if (call < 0) {
    sarge_tally_add(&account->tally, event->contribution, event->fed);
  } else {
    (void)sarge_tally_amend(&account->tally, call, event->contribution);
  }
  if (!patterns->frozen) {
    sarge_maximum_add(&account->maximum, size);
    if (sarge_key_has_process(first->pattern->key)) {
      sarge_maximum_add(&patterns->process_maximum, size);
    }
  }
  return sarge_teach_event(patterns, event);
}
