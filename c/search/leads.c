#include "search/leads.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"
#include "model/moves.h"
#include "model/reshaping.h"

#include <math.h>

/* Events are moved to this much of a Breit-Wigner. Its far tails may be out of reach. */
#define CORE 0.94
/* A line tells a width to within this factor, and none below this share of the mass. */
#define WIDER_ON_LINE 10
#define UNRESOLVED 1e-8

bool sarge_has_alike_particles(const sarge_leads *leads) {
  uint32_t any = 0;
  for (int32_t i = 0; i < SARGE_MAX_SELECTED; i++) {
    any |= leads->alike[i];
  }
  return any != 0;
}

void sarge_note_likeness(sarge_leads *leads, uint32_t pair, bool alike) {
  const uint32_t of_first = leads->alike[sarge_first_of(pair)];
  const uint32_t all = pair | of_first | leads->alike[sarge_first_of(pair & (pair - 1))];
  for (uint32_t rest = alike || (of_first & pair) != 0 ? all : 0; rest != 0; rest &= rest - 1) {
    leads->alike[sarge_first_of(rest)] = alike ? all ^ (rest & -rest) : 0;
  }
}

void sarge_doubt_likeness(sarge_leads *leads) {
  for (const sarge_lead *lead = leads->lead; lead < leads->lead + leads->count; lead++) {
    for (uint32_t rest = lead->peak.mass > 0 ? lead->set : 0; rest != 0; rest &= rest - 1) {
      const uint32_t outside = leads->alike[sarge_first_of(rest)] & ~lead->set;
      if (outside != 0) {
        sarge_note_likeness(leads, (rest & -rest) | (outside & -outside), false);
      }
    }
  }
}

void sarge_shuffle_alike(const sarge_leads *leads, int32_t n, uint64_t number,
                         sarge_past_event *event) {
  for (int32_t i = 1; i < n; i++) {
    uint32_t earlier = leads->alike[i] & sarge_all_of(i);
    const uint64_t places = (uint64_t)__builtin_popcount(earlier) + 1;
    for (uint64_t skipped = sarge_scramble(16 * number + (uint64_t)i) % places; skipped > 0;
         skipped--) {
      earlier &= earlier - 1;
    }
    if (earlier != 0 && event->particle[i][3] == event->particle[sarge_first_of(earlier)][3]) {
      sarge_exchange(1U << i | (earlier & -earlier), event);
    }
  }
}

/* In the model's terms. */
static sarge_peak peak_of_lead(const sarge_model *model, const sarge_lead *lead) {
  const double mass = fmin(fmax(lead->peak.mass / 0x1p10, model->unit * 0x1p-40), model->unit) /
                      model->unit * 0x1p10;
  const double width = fmin(fmax(lead->peak.width / lead->peak.mass, SARGE_LEAST_WIDTH), 0.5);
  return (sarge_peak){
      .set = (uint8_t)lead->set, .centre = mass * mass, .width = mass * mass * width};
}

bool sarge_lacks_peak(const sarge_model *model, const sarge_lead *lead) {
  const sarge_peak peak = peak_of_lead(model, lead);
  bool found = false;
  for (const sarge_peak *own = model->peak; own < model->peak + model->peaks; own++) {
    found = found || (sarge_same_peak(own, &peak)
                          ? own->carried >= SARGE_FAINT_PEAK
                          : sarge_is_guess_at(&peak, own) && own->carried > SARGE_LEAST_CARRIED);
  }
  return !found;
}

bool sarge_has_found(const sarge_model *model, sarge_resonance named) {
  bool found = false;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    const sarge_resonance r = sarge_resonance_of(model, peak);
    const double width = 3 * fmax(r.width, named.width); /* the caller's may be a mere guess */
    found = found || (peak->carried > SARGE_LEAST_CARRIED &&
                      sarge_same_resonance((sarge_resonance){r.mass, width},
                                           (sarge_resonance){named.mass, width}));
  }
  return found;
}

sarge_lead sarge_peak_between(const sarge_past_event *centre, const sarge_past_event *flank,
                              uint32_t set) {
  const double s = sarge_s_over(centre, set, centre->et);
  const double width = fabs(sarge_s_over(flank, set, centre->et) - s) / s;
  const double mass = centre->et * sqrt(s);
  return (sarge_lead){set, {mass, mass * fmin(fmax(width, SARGE_LEAST_WIDTH), 1)}};
}

bool sarge_is_accounted_for(const sarge_leads *leads, const sarge_model *model,
                            const sarge_past_event *centre, const sarge_past_event *flank) {
  for (int32_t i = 0; i < model->peaks + (leads != NULL ? leads->count : 0); i++) {
    const sarge_lead own =
        i < model->peaks
            ? (sarge_lead){model->peak[i].set, sarge_resonance_of(model, &model->peak[i])}
            : leads->lead[i - model->peaks];
    sarge_resonance seen = sarge_peak_between(centre, flank, own.set).peak;
    sarge_resonance known = own.peak;
    /* A line can make a peak look wider than it is, but hardly narrower. */
    known.width = fmax(
        known.width, fmax(fmin(seen.width, WIDER_ON_LINE * known.width), UNRESOLVED * known.mass));
    seen.width = fmax(seen.width, UNRESOLVED * seen.mass);
    if (sarge_same_resonance(seen, known)) {
      return true;
    }
  }
  return false;
}

/* What an exchange of the pair makes of a peak, if the model lacks that. Else its set is 0. */
static sarge_lead missing_image(const sarge_model *model, uint32_t pair, const sarge_peak *peak) {
  const sarge_lead image = {peak->set ^ pair, sarge_resonance_of(model, peak)};
  return __builtin_popcount(peak->set & pair) == 1 && peak->carried > SARGE_FAINT_PEAK &&
                 sarge_lacks_peak(model, &image)
             ? image
             : (sarge_lead){0, {0, 0}};
}

bool sarge_lacks_images(const sarge_model *model, uint32_t pair) {
  bool lacks = false;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    lacks = lacks || missing_image(model, pair, peak).set != 0;
  }
  return lacks;
}

static void plant_lead(sarge_model *model, const sarge_lead *lead) {
  sarge_peak peak = peak_of_lead(model, lead);
  peak.confirmed = true;
  if (sarge_plant_peak(model, peak) == NULL) {
    model->findings.displaced = fmax(model->findings.displaced, SARGE_FAINT_PEAK);
  }
}

void sarge_plant_leads(const sarge_leads *leads, sarge_model *model) {
  for (const sarge_lead *lead = leads->lead; lead < leads->lead + leads->count; lead++) {
    if (lead->peak.mass > 0 && sarge_lacks_peak(model, lead)) {
      plant_lead(model, lead);
    }
    for (int32_t i = 0; i < model->peaks && lead->peak.mass == 0; i++) {
      const sarge_lead image = missing_image(model, lead->set, &model->peak[i]);
      if (image.set != 0) {
        plant_lead(model, &image);
      }
    }
  }
}

bool sarge_follow_lead(const sarge_lead *lead, const sarge_model *model, uint64_t number,
                       sarge_past_event *event) {
  double masses[SARGE_MAX_SELECTED];
  for (int32_t i = 0; i < model->n; i++) {
    masses[i] = event->particle[i][3];
  }
  if (lead->peak.mass == 0) {
    sarge_exchange(lead->set, event);
    return true;
  }
  const vangle angle = v_angle(v_splat(0.5 * CORE * (sarge_scrambled_uniform(number) - 0.5)));
  const double shift = lead->peak.width / lead->peak.mass * angle.sin[0] / angle.cos[0];
  sarge_past_event before;
  sarge_copy_event(model->n, event, &before);
  if (shift <= -1 || lead->peak.mass >= event->et ||
      !sarge_move_event(model, event->et, masses, lead->set, lead->peak.mass * sqrt(1 + shift),
                        event)) {
    return false;
  }
  sarge_keep_forward(model, &before, event);
  return true;
}
