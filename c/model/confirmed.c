#include "model/confirmed.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"
#include "model/moves.h"
#include "model/reshaping.h"

#include <math.h>

/* Events are moved to this much of a Breit-Wigner. Its far tails may be out of reach. */
#define CORE 0.94

static sarge_peak in_models_terms(const sarge_model *model, sarge_set_peak peak) {
  const sarge_resonance r = peak.resonance;
  const double mass =
      fmin(fmax(r.mass / 0x1p10, model->unit * 0x1p-40), model->unit) / model->unit * 0x1p10;
  const double width = fmin(fmax(r.width / r.mass, SARGE_LEAST_WIDTH), 0.5);
  return (sarge_peak){
      .set = (uint8_t)peak.set, .centre = mass * mass, .width = mass * mass * width};
}

const sarge_peak *sarge_find_peak(const sarge_model *model, sarge_set_peak peak) {
  const sarge_peak guess = in_models_terms(model, peak);
  const sarge_peak *strongest = NULL;
  for (const sarge_peak *own = model->peak; own < model->peak + model->peaks; own++) {
    if (sarge_is_guess_at(&guess, own) &&
        (strongest == NULL || own->carried > strongest->carried)) {
      strongest = own;
    }
  }
  return strongest;
}

/* What an exchange of the pair makes of a peak, if the model lacks that. Else its set is 0. */
static sarge_set_peak missing_image(const sarge_model *model, uint32_t pair,
                                    const sarge_peak *peak) {
  const sarge_set_peak image = {peak->set ^ pair, sarge_resonance_of(model, peak)};
  return __builtin_popcount(peak->set & pair) == 1 && peak->carried > SARGE_FAINT_PEAK &&
                 sarge_lacks_peak(model, image)
             ? image
             : (sarge_set_peak){0, {0, 0}};
}

bool sarge_lacks_images(const sarge_model *model, uint32_t pair) {
  bool lacks = false;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    lacks = lacks || missing_image(model, pair, peak).set != 0;
  }
  return lacks;
}

static void plant_set_peak(sarge_model *model, sarge_set_peak confirmed) {
  sarge_peak peak = in_models_terms(model, confirmed);
  peak.confirmed = true;
  if (sarge_plant_peak(model, peak) == NULL) {
    model->findings.displaced = fmax(model->findings.displaced, SARGE_FAINT_PEAK);
  }
}

void sarge_plant_confirmed(const sarge_confirmed *confirmed, sarge_model *model) {
  for (int32_t k = 0; k < confirmed->peaks; k++) {
    if (sarge_lacks_peak(model, confirmed->peak[k])) {
      plant_set_peak(model, confirmed->peak[k]);
    }
  }
  for (int32_t k = 0; k < confirmed->pairs; k++) {
    for (int32_t i = 0; i < model->peaks; i++) {
      const sarge_set_peak image = missing_image(model, confirmed->pair[k], &model->peak[i]);
      if (image.set != 0) {
        plant_set_peak(model, image);
      }
    }
  }
}

bool sarge_move_onto_peak(const sarge_model *model, sarge_set_peak peak, uint64_t seed,
                          sarge_past_event *event) {
  const sarge_resonance r = peak.resonance;
  double masses[SARGE_MAX_SELECTED];
  for (int32_t i = 0; i < model->n; i++) {
    masses[i] = event->particle[i][3];
  }
  const vangle angle = v_angle(v_splat(0.5 * CORE * (sarge_scrambled_uniform(seed) - 0.5)));
  const double shift = r.width / r.mass * angle.sin[0] / angle.cos[0];
  sarge_past_event before;
  sarge_copy_event(model->n, event, &before);
  if (shift <= -1 || r.mass >= event->et ||
      !sarge_move_event(model, event->et, masses, peak.set, r.mass * sqrt(1 + shift), event)) {
    return false;
  }
  sarge_keep_forward(model, &before, event);
  return true;
}
