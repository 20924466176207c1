/* Decides when to fit, and on how many events. */
#ifndef SARGE_SCHEDULE_H
#define SARGE_SCHEDULE_H

#include <stdbool.h>
#include <stdint.h>

/* What the last fit made of the integrand. These numbers stand in state files. */
enum {
  SARGE_NEW,     /* no fit has seen it */
  SARGE_GAINING, /* the fit lowered the variance */
  SARGE_STEADY,  /* it changed little */
  SARGE_FLAT,    /* nothing would beat flat events */
  SARGE_PHASES
};

typedef enum {
  SARGE_NO_NEWS,
  SARGE_FIT_FAILED,  /* too few events had a contribution, or memory was short */
  SARGE_FIT_LEAPT,   /* a new or confirmed peak, or a far better target: older events tell little */
  SARGE_FIT_PLANTED, /* a leap by a peak that only probes have seen, and drawn events must measure
                      */
  SARGE_FIT_GAINED,  /* it lowered the variance */
  SARGE_FIT_HELD,    /* it changed little */
  SARGE_FIT_WAS_FLAT, /* it chose flat events */
  SARGE_SURPRISE,     /* an outlier, a jump in the variance, or a probe that has found something */
  SARGE_TAIL_SHOWN,   /* rare events have made the variance far larger than it seemed */
  SARGE_NEW_AIM,      /* the factors of the bins have changed much, but the integrand has not */
  SARGE_FIT_SOON,     /* the cuts are still loose after a fit, or the densities of SARGEDRAW have
                         changed much */
  SARGE_NEXT_POINT,   /* the caller has cleared the results, and may have changed the integrand */
  SARGE_SMALL_STEP,   /* in the conditions: the target is rescaled, and should still be good */
  SARGE_LARGE_STEP,   /* the target is rescaled, but serves only until a first fit */
  SARGE_CHANGED       /* the integrand is another */
} sarge_news;

typedef struct {
  int32_t phase;
  int64_t calls;              /* since the integrand was new */
  int64_t last_fit, next_fit; /* at this many */
  int64_t last_leap;
  int64_t last_point, origin; /* when the results were last cleared, and last after a long point */
  int32_t hurries;            /* fits that were brought forward */
} sarge_schedule;

/* A fit compares at least this many events. */
#define SARGE_LEAST_RECENT 2000
#define SARGE_MOST_HURRIES 40

/* Nothing else changes a schedule, but for the count of its calls. */
void sarge_schedule_hear(sarge_schedule *schedule, int32_t n, sarge_news news);

/* Whether the last leap is too recent to be taken for the last one. */
bool sarge_schedule_is_searching(const sarge_schedule *schedule);

/* Between fits, the tail of the weights is looked at after each further quarter of the calls. So a
 * tail that no fit can mend brings only a few more of those. */
bool sarge_review_is_due(const sarge_schedule *schedule);

/* Whether the results were cleared so lately that most of the sample may be from before. */
bool sarge_point_is_young(const sarge_schedule *schedule);

#endif
