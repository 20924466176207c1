/* Along a line on which only one set's s changes, the inverse of a peak is a parabola. So three
 * probes give its centre and its width, or at least a better place for the next three. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"

#include <math.h>

#define MOST_MISSES 6
/* A faint peak is hidden in most events. So one that has stood this many octaves above its flanks
 * may be missed more often. */
#define CONVINCING_RISE 3
#define MOST_MISSES_OF_A_PEAK 30
#define MOST_STEPS 24
/* A pair is alike if this many events keep their integrand, to this many octaves. Half as many
 * would often overlook an unlike sixth of the integral. A pair is looked at in fewer once it is
 * unlike. */
#define EXCHANGES 16
#define UNLIKE_EXCHANGES 3
/* Under noise, about one exchange in three shows what there is to see. */
#define THOROUGH_EXCHANGES 8
/* Few of those events lie on a faint peak, so this many more are moved onto one. The peak may be in
 * only a tenth of the calls. */
#define EXCHANGES_ON_PEAKS 32
#define MINOR_PEAK 0.25
#define SAME_OCTAVES 1e-3
/* An exchanged event matters unless its integrand has fallen by this many octaves. */
#define NEGLIGIBLE_OCTAVES 7
/* The outer probes stand this many widths from the centre. At first they also span the error that a
 * program's value of a known mass may have, which is 0.2%. */
#define FLANK 3
#define MASS_ERROR 0.004
/* Probes stand this share of their spread off the centre, where a propagator may be infinite. */
#define OFF_CENTRE 0.01
/* The integrand must vary by this many octaves for a parabola to be followed, and a peak must stand
 * this many above its flanks in another event. */
#define LEAST_CONTRAST 0.4
#define LEAST_RISE 1
/* A resolved peak stands 3.3 above them. With more than this, a background had made it look wider.
 */
#define NARROWER_RISE 4.3
/* The spread shrinks by at most the first factor, or by the second once the centre has come to rest
 * within STILL of it, as it does not under noise. */
#define CAUTIOUS_SHRINKING 4
#define BOLD_SHRINKING 100
#define STILL 0.02
#define WIDEST_SPREAD 0.45
/* Standing on a peak. It is followed if it may hold this share of the integral, and stands this
 * many octaves above all of so many answers from this many widths away. */
#define LEAST_HELD 1e-4
#define STANDING_RISE 2
#define FLANK_ANSWERS 4
#define FAR_FLANK 10
#define STANDING_STEPS 2
#define STEPS_IF_SHOWN 10 /* it may stand out only where the other peaks are weak */
#define FLANKING_STEPS 6
/* Where a peak stands too low for its stated width, it gets the width that holds this share. Not
 * so if the target has a remnant of it, against which it must look low. */
#define GUESSED_SHARE 0.01
#define NO_OCTAVES (-1e5)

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

sarge_inquiry sarge_inquire_about_pair(const sarge_model *model, uint32_t pair, bool may_be_alike) {
  return (sarge_inquiry){.stage = SARGE_COMPARING,
                         .set = pair,
                         .centre = 1,
                         .looks_left = peak_that_parts(model, pair, 0) != NULL,
                         .convincing = may_be_alike};
}

sarge_inquiry sarge_inquire_about_peak(uint32_t set, sarge_resonance peak) {
  const double flank = FLANK * peak.width / peak.mass;
  return (sarge_inquiry){.stage = SARGE_LOOKING,
                         .set = set,
                         .mass = peak.mass,
                         .centre = 1,
                         .spread = fmin(fmax(flank, MASS_ERROR), WIDEST_SPREAD),
                         .looks_left = flank <= MASS_ERROR ? SARGE_NARROW_LOOKS - 1 : 0};
}

sarge_inquiry sarge_inquire_about_owner(const sarge_lead *lead) {
  return (sarge_inquiry){.stage = SARGE_CHECKING,
                         .set = lead->set,
                         .mass = lead->peak.mass,
                         .centre = 1,
                         .spread = fmin(FLANK * lead->peak.width / lead->peak.mass, WIDEST_SPREAD)};
}

sarge_inquiry sarge_inquire_on_peak(uint32_t set, sarge_resonance peak) {
  return (sarge_inquiry){.stage = SARGE_STANDING,
                         .set = set,
                         .mass = peak.mass,
                         .centre = 1,
                         .spread =
                             fmin(fmax(peak.width / peak.mass, SARGE_LEAST_WIDTH), WIDEST_SPREAD),
                         .highest = {NO_OCTAVES, NO_OCTAVES}};
}

/* From the centre of a peak, over its s. */
static double offset_of_probe(const sarge_inquiry *inquiry, int32_t number) {
  static const double side[SARGE_PROBES_PER_STEP] = {0, -1, 1};
  if (inquiry->stage == SARGE_FLANKING) {
    const double sign = (number + inquiry->steps) % 2 ? 1 : -1;
    return sign * fmin(fmax(FAR_FLANK * inquiry->spread, MASS_ERROR), WIDEST_SPREAD) /
           (1 + inquiry->misses * inquiry->misses);
  }
  /* The first look at a narrow peak is far wider than the peak, so it is less far off centre. */
  const double off = OFF_CENTRE * (inquiry->stage == SARGE_LOOKING ? OFF_CENTRE : 1);
  return (side[number] / (inquiry->stage == SARGE_STANDING ? FLANK : 1) + off) * inquiry->spread;
}

/* How many octaves above the mean its probes may stand. A peak stands about 1 / width above it, and
 * an exchange may take a peak to a set that lacks it. */
static double expected_excess(const sarge_inquiry *inquiry, const sarge_model *model) {
  double width = 1;
  switch (inquiry->stage) {
  case SARGE_RECALLING:
    return inquiry->excess;
  case SARGE_REPEATING:
  case SARGE_FLANKING:
    return 0;
  case SARGE_COMPARING:
    for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
      width = fmin(width, peak->width / peak->centre);
    }
    return -scalar_log2(width);
  default:
    return -scalar_log2(fabs(offset_of_probe(inquiry, 0)));
  }
}

bool sarge_make_probe(sarge_inquiry *inquiry, int32_t number, const sarge_model *model,
                      const sarge_job *job, double et, sarge_past_event *probe) {
  *probe = inquiry->event;
  inquiry->probe[number].lightness = sarge_lightness_for(expected_excess(inquiry, model));
  if (inquiry->stage >= SARGE_REPEATING) {
    return (inquiry->stage == SARGE_REPEATING || et == probe->et) &&
           sarge_move_event(model, et, job->masses, 0, 0, probe);
  }
  if (inquiry->stage == SARGE_COMPARING) {
    const uint32_t pair = inquiry->set;
    const bool equal = fabs(job->masses[sarge_first_of(pair)]) ==
                       fabs(job->masses[sarge_first_of(pair & (pair - 1))]);
    const sarge_peak *peak = inquiry->steps >= EXCHANGES
                                 ? peak_that_parts(model, pair, sarge_fingerprint_of(probe))
                                 : NULL;
    const bool is_on_peak = equal && peak != NULL && sarge_resonance_of(model, peak).mass < et &&
                            sarge_move_event(model, et, job->masses, peak->set,
                                             sarge_resonance_of(model, peak).mass, probe);
    *probe = is_on_peak ? *probe : inquiry->event;
    const bool done =
        is_on_peak || (equal && sarge_move_event(model, et, job->masses, 0, 0, probe));
    if (number > 0) {
      sarge_exchange(pair, probe);
    }
    return done;
  }
  const double s = inquiry->centre + offset_of_probe(inquiry, number);
  if (s <= 0 || inquiry->mass * sqrt(s) >= et ||
      !sarge_move_event(model, et, job->masses, inquiry->set, inquiry->mass * sqrt(s), probe)) {
    return false;
  }
  inquiry->probe[number].s = sarge_s_over(probe, inquiry->set, inquiry->mass);
  return true;
}

static bool next_step(sarge_inquiry *inquiry, int32_t stage, bool same_event) {
  memset(inquiry->probe, 0, sizeof inquiry->probe);
  inquiry->stage = stage;
  inquiry->has_event = same_event;
  return true;
}

static int32_t misses_left(const sarge_inquiry *inquiry) {
  const bool is_peak = inquiry->convincing && inquiry->stage != SARGE_COMPARING;
  return (is_peak ? MOST_MISSES_OF_A_PEAK : MOST_MISSES) - inquiry->misses;
}

bool sarge_try_another_event(sarge_inquiry *inquiry) {
  inquiry->misses++;
  if (inquiry->stage == SARGE_FLANKING) { /* a side is out of reach, so it comes closer */
    return misses_left(inquiry) > 0 && next_step(inquiry, SARGE_FLANKING, true);
  }
  return inquiry->stage != SARGE_RECALLING && misses_left(inquiry) > 0 &&
         next_step(inquiry, inquiry->stage, false);
}

bool sarge_split_inquiry(sarge_inquiry *inquiry, sarge_inquiry *copy) {
  if (inquiry->has_event || inquiry->misses == 0 || misses_left(inquiry) <= MOST_MISSES) {
    return false;
  }
  inquiry->misses += misses_left(inquiry) / 2;
  *copy = *inquiry;
  return true;
}

static bool conclude_exchange(sarge_inquiry *inquiry, bool thorough, sarge_leads *leads,
                              sarge_lead *lead) {
  const sarge_probe *probe = inquiry->probe;
  const double fall = probe[0].state != SARGE_ANSWERED   ? 0
                      : probe[1].state == SARGE_ANSWERED ? probe[0].octaves - probe[1].octaves
                                                         : 1e3;
  if (inquiry->steps < EXCHANGES && fall < NEGLIGIBLE_OCTAVES &&
      probe[1].excess > fmax(probe[0].excess, 0) + SARGE_EXCESS_OCTAVES) {
    lead->set = inquiry->set;
  }
  inquiry->convincing = inquiry->convincing && fabs(fall) < SAME_OCTAVES;
  const int32_t exchanges = EXCHANGES + inquiry->looks_left * EXCHANGES_ON_PEAKS;
  if (++inquiry->steps < (inquiry->convincing ? exchanges
                          : thorough          ? THOROUGH_EXCHANGES
                                              : UNLIKE_EXCHANGES)) {
    inquiry->misses = thorough ? 0 : inquiry->misses;
    return next_step(inquiry, SARGE_COMPARING, false);
  }
  sarge_note_likeness(leads, inquiry->set, inquiry->convincing);
  return false;
}

typedef struct {
  bool found;
  double centre, width;
} parabola;

/* Through the inverse of the integrand. Its width is 0 if it dips below zero. */
static parabola parabola_through(const sarge_probe *probe, double spread) {
  const double top = fmax(probe[0].octaves, fmax(probe[1].octaves, probe[2].octaves));
  const double low = fmin(probe[0].octaves, fmin(probe[1].octaves, probe[2].octaves));
  const double left = (probe[1].s - probe[0].s) / spread;
  const double right = (probe[2].s - probe[0].s) / spread;
  double y[SARGE_PROBES_PER_STEP];
  for (int32_t k = 0; k < SARGE_PROBES_PER_STEP; k++) {
    y[k] = scalar_exp2(fmin(top - probe[k].octaves, 200));
  }
  if (top - low < LEAST_CONTRAST || left > -0.5 || right < 0.5) {
    return (parabola){false, 0, 0};
  }
  const double bend = ((y[2] - y[0]) / right - (y[1] - y[0]) / left) / (right - left);
  const double slope = (y[2] - y[0]) / right - bend * right;
  if (4 * bend <= fabs(slope)) { /* no lowest point within two spreads */
    return (parabola){false, 0, 0};
  }
  const double vertex = -slope / (2 * bend);
  return (parabola){true, probe[0].s + vertex * spread,
                    spread * sqrt(fmax(y[0] / bend - vertex * vertex, 0))};
}

static double rise_of(const sarge_probe *probe) {
  return probe[0].octaves - fmax(probe[1].octaves, probe[2].octaves);
}

/* Starts afresh in another event. The probes are shifted by these shares of their spread, so that
 * one comes close even if the program's mass is a little off. */
static bool look_again(sarge_inquiry *inquiry) {
  static const double shift[SARGE_NARROW_LOOKS - 1] = {0, 1.0 / 6, -1.0 / 3, 1.0 / 3};
  if (inquiry->looks_left == 0 || inquiry->convincing) {
    return false;
  }
  inquiry->centre = 1 + shift[--inquiry->looks_left] * MASS_ERROR;
  inquiry->spread = MASS_ERROR;
  inquiry->steps = inquiry->misses = 0;
  return next_step(inquiry, SARGE_LOOKING, false);
}

/* A flank that stands far out is close to the peak, so it becomes the centre, once. */
static bool moves_to_flank(sarge_inquiry *inquiry) {
  const sarge_probe *probe = inquiry->probe;
  const int32_t high = probe[2].octaves > probe[1].octaves ? 2 : 1;
  if (inquiry->steps > 0 || inquiry->spread > MASS_ERROR ||
      probe[high].octaves < fmax(probe[0].octaves, probe[3 - high].octaves) + LEAST_RISE) {
    return false;
  }
  inquiry->steps++;
  inquiry->centre = probe[high].s;
  return next_step(inquiry, SARGE_LOOKING, true);
}

static bool close_in(sarge_inquiry *inquiry) {
  const double spread = inquiry->spread;
  const parabola p = parabola_through(inquiry->probe, spread);
  if (!p.found) { /* noise may have hidden what the last step saw */
    return inquiry->stage == SARGE_NARROWING ? next_step(inquiry, SARGE_CHECKING, false)
                                             : look_again(inquiry);
  }
  const bool still = fabs(p.centre - inquiry->centre) < STILL * spread;
  const double least = spread / (still ? BOLD_SHRINKING : CAUTIOUS_SHRINKING);
  const bool resolved = FLANK * p.width > spread / 2 && fabs(p.centre - inquiry->centre) < p.width;
  inquiry->centre = p.centre;
  inquiry->spread =
      fmin(fmax(fmax(FLANK * p.width, least), FLANK * SARGE_LEAST_WIDTH), WIDEST_SPREAD);
  if (resolved || spread <= FLANK * SARGE_LEAST_WIDTH) {
    return next_step(inquiry, SARGE_CHECKING, false);
  }
  return ++inquiry->steps < MOST_STEPS && next_step(inquiry, SARGE_NARROWING, true);
}

/* In another event the peak may be lost in the background, so that takes a few tries. */
static bool check_peak(sarge_inquiry *inquiry, sarge_lead *lead) {
  const sarge_probe *probe = inquiry->probe;
  const double rise = rise_of(probe);
  if (rise > NARROWER_RISE && ++inquiry->steps < MOST_STEPS) {
    return close_in(inquiry);
  }
  if (rise < LEAST_RISE || probe[0].excess < SARGE_EXCESS_OCTAVES) {
    inquiry->misses += MOST_MISSES / 3 - 1;
    return sarge_try_another_event(inquiry) || look_again(inquiry);
  }
  const double mass = inquiry->mass * sqrt(inquiry->centre);
  *lead =
      (sarge_lead){inquiry->set, {mass, mass * fmin(inquiry->spread / FLANK / inquiry->centre, 1)}};
  return false;
}

/* A peak of unit area stands about 1 / width above the mean. */
static bool conclude_standing(sarge_inquiry *inquiry, sarge_lead *lead) {
  const sarge_probe *top = NULL;
  for (const sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    top = p->state == SARGE_ANSWERED && (top == NULL || p->excess > top->excess) ? p : top;
  }
  if (top == NULL || top->excess < SARGE_EXCESS_OCTAVES) {
    return ++inquiry->steps < (inquiry->has_shown ? STEPS_IF_SHOWN : STANDING_STEPS) &&
           next_step(inquiry, SARGE_STANDING, false);
  }
  if (inquiry->has_shown) {
    *lead = (sarge_lead){inquiry->set, {inquiry->mass, inquiry->mass * inquiry->spread}};
    return false;
  }
  inquiry->highest[0] = top->octaves;
  inquiry->highest[1] = NO_OCTAVES;
  inquiry->excess = top->excess;
  inquiry->looks_left = FLANK_ANSWERS;
  inquiry->steps = inquiry->misses = 0;
  return next_step(inquiry, SARGE_FLANKING, true);
}

static bool conclude_flanking(sarge_inquiry *inquiry, sarge_lead *lead) {
  for (const sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    inquiry->looks_left -= p->state == SARGE_ANSWERED && inquiry->looks_left > 0;
    inquiry->highest[1] =
        fmax(inquiry->highest[1], p->state == SARGE_ANSWERED ? p->octaves : NO_OCTAVES);
  }
  if (inquiry->highest[0] < inquiry->highest[1] + STANDING_RISE) {
    return false;
  }
  if (inquiry->looks_left > 0 && ++inquiry->steps < FLANKING_STEPS) {
    return next_step(inquiry, SARGE_FLANKING, true);
  }
  const double over_excess = scalar_exp2(-fmin(inquiry->excess, 100));
  const double width = inquiry->convincing || inquiry->spread > LEAST_HELD * over_excess
                           ? inquiry->spread
                           : GUESSED_SHARE * over_excess;
  *lead = (sarge_lead){inquiry->set, {inquiry->mass, inquiry->mass * width}};
  return false;
}

bool sarge_ends_with_first_answer(const sarge_inquiry *inquiry) {
  const sarge_probe *first = inquiry->probe;
  return (inquiry->stage < SARGE_STANDING && first->state == SARGE_REJECTED) ||
         (inquiry->stage == SARGE_CHECKING && inquiry->of_search &&
          first->state == SARGE_ANSWERED && first->excess < SARGE_EXCESS_OCTAVES);
}

bool sarge_conclude_step(sarge_inquiry *inquiry, bool thorough, sarge_leads *leads,
                         sarge_lead *lead) {
  const sarge_probe *probe = inquiry->probe;
  if (inquiry->stage >= SARGE_STANDING) {
    return inquiry->stage == SARGE_STANDING ? conclude_standing(inquiry, lead)
                                            : conclude_flanking(inquiry, lead);
  }
  if (inquiry->stage == SARGE_COMPARING && inquiry->steps >= EXCHANGES &&
      probe[0].state == SARGE_REJECTED) { /* the peak's place has failed the cuts in this event */
    return conclude_exchange(inquiry, thorough, leads, lead);
  }
  inquiry->misses += probe[0].state == SARGE_ANSWERED && sarge_ends_with_first_answer(inquiry);
  if (sarge_ends_with_first_answer(inquiry) ||
      ((inquiry->stage != SARGE_COMPARING || thorough) &&
       (probe[1].state == SARGE_REJECTED || probe[2].state == SARGE_REJECTED))) {
    return sarge_try_another_event(inquiry);
  }
  if (inquiry->stage == SARGE_COMPARING) {
    return conclude_exchange(inquiry, thorough, leads, lead);
  }
  inquiry->convincing = inquiry->convincing || rise_of(probe) > CONVINCING_RISE;
  return inquiry->stage == SARGE_CHECKING ? check_peak(inquiry, lead)
                                          : moves_to_flank(inquiry) || close_in(inquiry);
}
