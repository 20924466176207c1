/* Along a line on which only one set's s changes, the inverse of a peak is a parabola. So three
 * probes give its centre and its width, or at least a better place for the next three. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "search/witnesses.h"

#include <math.h>

#define MOST_STEPS 24
/* The outer probes stand this many widths from the centre. */
#define FLANK 3
/* The integrand must vary by this many octaves for a parabola to be followed. */
#define LEAST_CONTRAST 0.4
/* A peak must stand this many octaves above its flanks in another event. */
#define LEAST_RISE 1
/* One that has stood this many above them is surely there. */
#define CONVINCING_RISE 3
/* Under noise, a peak is confirmed only if it stands this many above them, with thorough probes.
 * That is what one of ten times its background does. */
#define THOROUGH_RISE 2.3
/* A resolved peak stands 3.3 above them. With more than this, a background had made it look wider.
 */
#define NARROWER_RISE 4.3
/* In a step, the spread shrinks by at most this factor. */
#define CAUTIOUS_SHRINKING 4
/* It may shrink by this factor once the centre moves by less than STILL of the spread, which it
 * never does under noise. */
#define BOLD_SHRINKING 100
#define STILL 0.02

sarge_inquiry sarge_ask_by_parabola(sarge_set_peak peak) {
  const double flank = FLANK * peak.resonance.width / peak.resonance.mass;
  return (sarge_inquiry){
      .kind = SARGE_PARABOLA,
      .of.parabola = {.stage = SARGE_LOOKING,
                      .set = peak.set,
                      .mass = peak.resonance.mass,
                      .centre = 1,
                      .spread = fmin(fmax(flank, SARGE_MASS_ERROR), SARGE_WIDEST_SPREAD),
                      .looks_left = flank <= SARGE_MASS_ERROR ? SARGE_NARROW_LOOKS - 1 : 0}};
}

sarge_inquiry sarge_ask_for_owner(sarge_set_peak peak) {
  return (sarge_inquiry){
      .kind = SARGE_PARABOLA,
      .of.parabola = {
          .stage = SARGE_CHECKING,
          .set = peak.set,
          .mass = peak.resonance.mass,
          .centre = 1,
          .spread = fmin(FLANK * peak.resonance.width / peak.resonance.mass, SARGE_WIDEST_SPREAD)}};
}

/* The first look at a narrow peak is far wider than the peak, so it is less far off centre. */
double sarge_place_on_parabola(const sarge_inquiry *inquiry, int32_t number, double *off_centre) {
  const sarge_parabola_inquiry *own = &inquiry->of.parabola;
  *off_centre =
      SARGE_OFF_CENTRE * (own->stage == SARGE_LOOKING ? SARGE_OFF_CENTRE : 1) * own->spread;
  return own->centre + sarge_side_of_probe(number) * own->spread + *off_centre;
}

typedef struct {
  bool found;
  double centre, width;
} parabola;

static double top_of(const sarge_probe *probe) {
  return fmax(probe[0].octaves, fmax(probe[1].octaves, probe[2].octaves));
}

static double contrast_of(const sarge_probe *probe) {
  return top_of(probe) - fmin(probe[0].octaves, fmin(probe[1].octaves, probe[2].octaves));
}

/* Through the inverse of the integrand. Its width is 0 if it dips below zero. */
static parabola parabola_through(const sarge_probe *probe, double spread) {
  const double left = (probe[1].place - probe[0].place) / spread;
  const double right = (probe[2].place - probe[0].place) / spread;
  double y[SARGE_PROBES_PER_STEP];
  for (int32_t k = 0; k < SARGE_PROBES_PER_STEP; k++) {
    y[k] = scalar_exp2(fmin(top_of(probe) - probe[k].octaves, 200));
  }
  if (contrast_of(probe) < LEAST_CONTRAST || left > -0.5 || right < 0.5) {
    return (parabola){false, 0, 0};
  }
  const double bend = ((y[2] - y[0]) / right - (y[1] - y[0]) / left) / (right - left);
  const double slope = (y[2] - y[0]) / right - bend * right;
  if (4 * bend <= fabs(slope)) { /* no lowest point within two spreads */
    return (parabola){false, 0, 0};
  }
  const double vertex = -slope / (2 * bend);
  return (parabola){true, probe[0].place + vertex * spread,
                    spread * sqrt(fmax(y[0] / bend - vertex * vertex, 0))};
}

static double rise_of(const sarge_probe *probe) {
  return probe[0].octaves - fmax(probe[1].octaves, probe[2].octaves);
}

static bool go_to_stage(sarge_inquiry *inquiry, int32_t stage, bool same_event) {
  inquiry->of.parabola.stage = stage;
  return sarge_next_step(inquiry, same_event);
}

/* Starts afresh in another event. The probes are shifted by these shares of their spread, so that
 * one comes close even if the program's mass is a little off. */
static bool look_again(sarge_inquiry *inquiry) {
  static const double shift[SARGE_NARROW_LOOKS - 1] = {0, 1.0 / 6, -1.0 / 3, 1.0 / 3};
  sarge_parabola_inquiry *own = &inquiry->of.parabola;
  if (own->looks_left == 0 || own->has_stood_out) {
    return false;
  }
  own->centre = 1 + shift[--own->looks_left] * SARGE_MASS_ERROR;
  own->spread = SARGE_MASS_ERROR;
  inquiry->steps = inquiry->misses = 0;
  return go_to_stage(inquiry, SARGE_LOOKING, false);
}

/* A flank that stands far out is close to the peak, so it becomes the centre, once. */
static bool moves_to_flank(sarge_inquiry *inquiry) {
  const sarge_probe *probe = inquiry->probe;
  const int32_t high = probe[2].octaves > probe[1].octaves ? 2 : 1;
  if (inquiry->steps > 0 || inquiry->of.parabola.spread > SARGE_MASS_ERROR ||
      probe[high].octaves < fmax(probe[0].octaves, probe[3 - high].octaves) + LEAST_RISE) {
    return false;
  }
  inquiry->steps++;
  inquiry->of.parabola.centre = probe[high].place;
  return go_to_stage(inquiry, SARGE_LOOKING, true);
}

static bool close_in(sarge_inquiry *inquiry) {
  sarge_parabola_inquiry *own = &inquiry->of.parabola;
  const double spread = own->spread;
  const parabola p = parabola_through(inquiry->probe, spread);
  if (!p.found) { /* noise may have hidden what the last step saw */
    return own->stage == SARGE_NARROWING ? go_to_stage(inquiry, SARGE_CHECKING, false)
                                         : look_again(inquiry);
  }
  const bool still = fabs(p.centre - own->centre) < STILL * spread;
  const double least = spread / (still ? BOLD_SHRINKING : CAUTIOUS_SHRINKING);
  const bool resolved = FLANK * p.width > spread / 2 && fabs(p.centre - own->centre) < p.width;
  own->centre = p.centre;
  own->spread =
      fmin(fmax(fmax(FLANK * p.width, least), FLANK * SARGE_LEAST_WIDTH), SARGE_WIDEST_SPREAD);
  if (resolved || spread <= FLANK * SARGE_LEAST_WIDTH) {
    return go_to_stage(inquiry, SARGE_CHECKING, false);
  }
  return ++inquiry->steps < MOST_STEPS && go_to_stage(inquiry, SARGE_NARROWING, true);
}

/* Noise may have feigned what the step shows, or hidden a part of it. */
static bool repeat_thoroughly(sarge_inquiry *inquiry) {
  inquiry->is_patient = inquiry->of.parabola.has_stood_out = true;
  return sarge_next_step(inquiry, true);
}

/* In another event the peak may be lost in the background, so that takes three tries. */
static bool check_peak(sarge_inquiry *inquiry, const sarge_model *model, sarge_suspects *table) {
  sarge_parabola_inquiry *own = &inquiry->of.parabola;
  const double rise = rise_of(inquiry->probe);
  if (rise > NARROWER_RISE && ++inquiry->steps < MOST_STEPS) {
    return close_in(inquiry);
  }
  const bool is_thorough = sarge_is_thorough(inquiry);
  if (rise < (is_thorough ? THOROUGH_RISE : LEAST_RISE) ||
      inquiry->probe[0].excess < SARGE_EXCESS_OCTAVES) {
    inquiry->misses += (is_thorough ? SARGE_MOST_MISSES_OF_A_PEAK : SARGE_MOST_MISSES) / 3 - 1;
    return sarge_try_another_event(inquiry) || look_again(inquiry);
  }
  if (inquiry->has_noise && !is_thorough) {
    return repeat_thoroughly(inquiry);
  }
  if (inquiry->has_noise && !own->has_passed) {
    own->has_passed = true;
    return sarge_next_step(inquiry, false);
  }
  const double mass = own->mass * sqrt(own->centre);
  sarge_confirm_owner(
      table, model,
      (sarge_set_peak){own->set, {mass, mass * fmin(own->spread / FLANK / own->centre, 1)}});
  return false;
}

/* The search asks all sets about a pole, and most of them show at their first probe that it is not
 * theirs. */
bool sarge_parabola_ends_early(const sarge_inquiry *inquiry) {
  const sarge_probe *first = inquiry->probe;
  return first->state == SARGE_REJECTED ||
         (inquiry->of.parabola.stage == SARGE_CHECKING && inquiry->is_check &&
          first->state == SARGE_ANSWERED && first->excess < SARGE_EXCESS_OCTAVES);
}

bool sarge_conclude_parabola(sarge_inquiry *inquiry, const sarge_model *model,
                             sarge_suspects *table) {
  sarge_parabola_inquiry *own = &inquiry->of.parabola;
  const sarge_probe *probe = inquiry->probe;
  const bool ends_early = sarge_parabola_ends_early(inquiry);
  if (ends_early || probe[1].state == SARGE_REJECTED || probe[2].state == SARGE_REJECTED) {
    inquiry->misses += ends_early && probe[0].state == SARGE_ANSWERED;
    return sarge_try_another_event(inquiry);
  }
  if (inquiry->is_patient && !own->has_stood_out && contrast_of(probe) > CONVINCING_RISE) {
    return repeat_thoroughly(inquiry);
  }
  own->has_stood_out = own->has_stood_out || rise_of(probe) > CONVINCING_RISE;
  return own->stage == SARGE_CHECKING ? check_peak(inquiry, model, table)
                                      : moves_to_flank(inquiry) || close_in(inquiry);
}
