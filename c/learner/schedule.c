#include "learner/schedule.h"

#include "arithmetic/elementary.h"

/* From this many calls on, fits are rarer. */
#define LATE 30000
/* A fit that is brought forward waits for this share of the least interval. The wait grows each
 * time, so that fits stay a small part of any run. */
#define FIRST_WAIT 0.7
#define WAIT_GROWTH 1.25
/* The points of a scan are learnt together if they have fewer calls than this, and else one by one.
 */
#define LONG_POINT 8000
/* Reviews come after whole multiples of this many calls. */
#define REVIEW_STEP INT64_C(8192)

/* The calls before the first fit. Those before the peaks are found add next to nothing to a
 * program's own sum, so the first fits come as soon as they can see anything. */
#define FIRST_FIT 200

static int64_t least_interval(int32_t n) { return n <= 3 ? 500 : 1000; }

static int64_t interval_of(const sarge_schedule *s, int32_t n) {
  /* In halves of the calls so far, early and late in a run. */
  static const int64_t halves[SARGE_PHASES][2] = {[SARGE_NEW] = {1, 2},
                                                  [SARGE_GAINING] = {1, 2},
                                                  [SARGE_STEADY] = {2, 6},
                                                  [SARGE_FLAT] = {8, 14}};
  const int64_t calls = s->calls - s->origin;
  const int64_t interval = calls * halves[s->phase][calls > LATE] / 2;
  const int64_t least = s->calls < least_interval(n) ? s->calls + FIRST_FIT / 2 : least_interval(n);
  return interval > least ? interval : least;
}

static void fit_by(sarge_schedule *s, int64_t call) {
  s->next_fit = call < s->next_fit ? call : s->next_fit;
}

static void hurry(sarge_schedule *s, int32_t n) {
  const int64_t planned = s->next_fit;
  const double wait = FIRST_WAIT * scalar_power(WAIT_GROWTH, s->hurries);
  const bool is_early = s->calls < least_interval(n);
  fit_by(s, s->calls + (int64_t)(is_early ? FIRST_FIT : (double)least_interval(n) * wait));
  s->hurries += !is_early && s->next_fit < planned && s->hurries < SARGE_MOST_HURRIES;
}

static void after_fit(sarge_schedule *s, int32_t n, int32_t phase) {
  s->phase = phase;
  s->last_fit = s->calls;
  s->next_fit = s->calls + interval_of(s, n);
}

void sarge_schedule_hear(sarge_schedule *schedule, int32_t n, sarge_news news) {
  const bool was_new = schedule->phase == SARGE_NEW;
  switch (news) {
  case SARGE_NO_NEWS:
    break;
  case SARGE_FIT_FAILED:
    after_fit(schedule, n, was_new ? SARGE_NEW : SARGE_GAINING);
    break;
  case SARGE_FIT_LEAPT:
  case SARGE_FIT_PLANTED:
    after_fit(schedule, n, SARGE_GAINING);
    schedule->last_leap = schedule->calls;
    hurry(schedule, n);
    if (news == SARGE_FIT_PLANTED && schedule->calls < least_interval(n)) {
      schedule->next_fit = schedule->calls + (int64_t)(FIRST_WAIT * (double)least_interval(n));
    }
    break;
  case SARGE_FIT_GAINED:
    after_fit(schedule, n, SARGE_GAINING);
    break;
  case SARGE_FIT_HELD:
    after_fit(schedule, n, SARGE_STEADY);
    break;
  case SARGE_FIT_WAS_FLAT:
    after_fit(schedule, n, SARGE_FLAT);
    if (was_new ||
        schedule->calls <= least_interval(n)) { /* the first few events may have shown too little */
      hurry(schedule, n);
    }
    break;
  case SARGE_SURPRISE:
  case SARGE_NEW_AIM:
    hurry(schedule, n);
    break;
  case SARGE_TAIL_SHOWN:
    fit_by(schedule, schedule->calls);
    break;
  case SARGE_FIT_SOON:
    fit_by(schedule, schedule->calls + SARGE_LEAST_RECENT);
    break;
  case SARGE_NEXT_POINT:
    if (schedule->calls - schedule->last_point >= LONG_POINT) {
      schedule->origin = schedule->calls;
      schedule->hurries = 0;
    }
    schedule->last_point = schedule->calls;
    fit_by(schedule, schedule->calls + SARGE_LEAST_RECENT);
    break;
  case SARGE_SMALL_STEP:
    schedule->origin = schedule->last_fit = schedule->calls;
    schedule->next_fit = schedule->calls + SARGE_LEAST_RECENT;
    break;
  case SARGE_LARGE_STEP:
  case SARGE_CHANGED:
    *schedule = (sarge_schedule){.phase = SARGE_NEW, .next_fit = FIRST_FIT};
    break;
  }
}

bool sarge_point_is_young(const sarge_schedule *schedule) {
  return schedule->last_point > 0 && schedule->calls - schedule->last_point < LONG_POINT;
}

bool sarge_review_is_due(const sarge_schedule *schedule) {
  const int64_t since = schedule->calls - schedule->last_fit;
  return since > 0 && since % REVIEW_STEP == 0 &&
         since / REVIEW_STEP % (1 + schedule->last_fit / (4 * REVIEW_STEP)) == 0;
}

bool sarge_schedule_is_searching(const sarge_schedule *schedule) {
  return schedule->phase == SARGE_NEW ||
         (schedule->phase != SARGE_FLAT &&
          schedule->calls < schedule->last_leap + (schedule->last_leap - schedule->origin) / 8 +
                                SARGE_LEAST_RECENT / 2);
}
