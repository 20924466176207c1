#include "search/known_peaks.h"

/* A peak that drawn events have found too faint this many times is not followed again. */
#define MOST_RETURNS 3

static bool is_same_lead(const sarge_lead *a, const sarge_lead *b) {
  return a->set == b->set &&
         (a->peak.mass == b->peak.mass || sarge_same_resonance(a->peak, b->peak));
}

/* Returns its place. */
static int32_t note_peak(sarge_known_peaks *known, const sarge_lead *lead) {
  int32_t place = 0;
  while (place < known->count && !is_same_lead(&known->peak[place], lead)) {
    place++;
  }
  if (place == SARGE_MAX_KNOWN) {
    place = --known->count;
    memmove(known->peak, known->peak + 1, sizeof *known->peak * (size_t)place);
    memmove(known->followed, known->followed + 1, sizeof *known->followed * (size_t)place);
  }
  if (place == known->count) {
    known->followed[known->count++] = 0;
  }
  known->peak[place] = *lead;
  return place;
}

bool sarge_propose_lead(sarge_known_peaks *known, sarge_leads *leads, const sarge_model *model,
                        const sarge_lead *lead) {
  bool is_new = lead->peak.mass == 0 || sarge_lacks_peak(model, lead);
  for (int32_t i = 0; i < leads->count; i++) {
    is_new = is_new && !is_same_lead(&leads->lead[i], lead);
  }
  int32_t *followed = &known->followed[note_peak(known, lead)];
  const bool brings_peak = lead->peak.mass > 0 || sarge_lacks_images(model, lead->set);
  if (!is_new || *followed >= (brings_peak ? MOST_RETURNS : 1)) {
    return true;
  }
  if (leads->count == SARGE_MAX_LEADS) {
    return lead->peak.mass == 0;
  }
  ++*followed;
  leads->lead[leads->count++] = *lead;
  return true;
}

void sarge_note_peaks_of(sarge_known_peaks *known, const sarge_model *model) {
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    if (peak->carried > SARGE_LEAST_CARRIED && !sarge_is_single(peak->set)) {
      (void)note_peak(known, &(sarge_lead){peak->set, sarge_resonance_of(model, peak)});
    }
  }
}
