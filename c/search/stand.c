/* Stands on a peak whose mass and width are known, and then on its flanks. That needs no parabola,
 * so neither noise nor the peak's shape matters. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "search/witnesses.h"

#include <math.h>

/* The outer probes on the peak stand this share of its width from the centre. */
#define SIDE_STEP (1.0 / 3)
/* Events in which it is sought. */
#define STANDING_STEPS 2
/* One that drawn events have shown may stand out only where the other peaks are weak, so it gets
 * more. */
#define STEPS_IF_SHOWN 10
/* The flanks are this many widths away. */
#define FAR_FLANK 10
/* It must stand STANDING_RISE octaves above all of this many answers from there. */
#define FLANK_ANSWERS 4
#define STANDING_RISE 2
#define FLANKING_STEPS 6
/* If it stands so low that its stated width holds less than this share of the integral, that width
 * was a poor guess. */
#define LEAST_HELD 1e-4
/* It then gets the width that would hold this share. */
#define GUESSED_SHARE 0.01
#define NO_OCTAVES (-1e5)

sarge_inquiry sarge_ask_by_standing(sarge_set_peak peak) {
  const sarge_resonance r = peak.resonance;
  return (sarge_inquiry){
      .kind = SARGE_STAND,
      .of.stand = {.set = peak.set,
                   .mass = r.mass,
                   .width = fmin(fmax(r.width / r.mass, SARGE_LEAST_WIDTH), SARGE_WIDEST_SPREAD)}};
}

double sarge_place_of_stand(const sarge_inquiry *inquiry, int32_t number, double *off_centre) {
  const sarge_stand_inquiry *own = &inquiry->of.stand;
  if (own->on_flanks) {
    *off_centre = fmin(fmax(FAR_FLANK * own->width, SARGE_MASS_ERROR), SARGE_WIDEST_SPREAD) /
                  (1 + inquiry->misses * inquiry->misses);
    return (number + inquiry->steps) % 2 ? 1 + *off_centre : 1 - *off_centre;
  }
  *off_centre = SARGE_OFF_CENTRE * own->width;
  return 1 + sarge_side_of_probe(number) * SIDE_STEP * own->width + *off_centre;
}

static void confirm_with_width(const sarge_stand_inquiry *own, double width,
                               const sarge_model *model, sarge_suspects *table) {
  sarge_confirm_owner(table, model, (sarge_set_peak){own->set, {own->mass, own->mass * width}});
}

static bool conclude_on_peak(sarge_inquiry *inquiry, const sarge_model *model,
                             sarge_suspects *table) {
  sarge_stand_inquiry *own = &inquiry->of.stand;
  const sarge_probe *top = NULL;
  for (const sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    top = p->state == SARGE_ANSWERED && (top == NULL || p->excess > top->excess) ? p : top;
  }
  if (top == NULL || top->excess < SARGE_EXCESS_OCTAVES) {
    return ++inquiry->steps < (own->has_shown ? STEPS_IF_SHOWN : STANDING_STEPS) &&
           sarge_next_step(inquiry, false);
  }
  if (own->has_shown) {
    confirm_with_width(own, own->width, model, table);
    return false;
  }
  own->on_flanks = true;
  own->answers_wanted = FLANK_ANSWERS;
  own->top_octaves = top->octaves;
  own->top_excess = top->excess;
  own->flank_octaves = NO_OCTAVES;
  inquiry->steps = inquiry->misses = 0;
  return sarge_next_step(inquiry, true);
}

/* A peak of unit area stands about 1 / width above the mean. */
static bool conclude_on_flanks(sarge_inquiry *inquiry, const sarge_model *model,
                               sarge_suspects *table) {
  sarge_stand_inquiry *own = &inquiry->of.stand;
  for (const sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    own->answers_wanted -= p->state == SARGE_ANSWERED && own->answers_wanted > 0;
    own->flank_octaves =
        fmax(own->flank_octaves, p->state == SARGE_ANSWERED ? p->octaves : NO_OCTAVES);
  }
  if (own->top_octaves < own->flank_octaves + STANDING_RISE) {
    return false;
  }
  if (own->answers_wanted > 0 && ++inquiry->steps < FLANKING_STEPS) {
    return sarge_next_step(inquiry, true);
  }
  const double over_excess = scalar_exp2(-fmin(own->top_excess, 100));
  const bool keeps_width = own->keeps_width || own->width > LEAST_HELD * over_excess;
  confirm_with_width(own, keeps_width ? own->width : GUESSED_SHARE * over_excess, model, table);
  return false;
}

bool sarge_conclude_stand(sarge_inquiry *inquiry, const sarge_model *model, sarge_suspects *table) {
  return (inquiry->of.stand.on_flanks ? conclude_on_flanks : conclude_on_peak)(inquiry, model,
                                                                               table);
}
