/* What probes have confirmed and the model lacks, and how a fit takes that up. No probe goes into a
 * fit as an event. */
#ifndef SARGE_CONFIRMED_H
#define SARGE_CONFIRMED_H

#include "model/likeness.h"
#include "model/model.h"

/* A resonance in the mass of a set, in the caller's unit. */
typedef struct {
  uint32_t set;
  sarge_resonance resonance;
} sarge_set_peak;

/* A peak with less of the integral may have tables, and yet lack the rules that lead to it. */
#define SARGE_FAINT_PEAK 0.05

/* The width, over the mass, below which drawn events do not show a peak by themselves. */
#define SARGE_NARROW_PEAK 1e-3

/* The one test for "we have this peak". Returns the model's peak in that set and at that place, or
 * NULL. The given width may be a guess, so the model's may be far smaller, but not far larger. */
const sarge_peak *sarge_find_peak(const sarge_model *model, sarge_set_peak peak);

/* Whether the model has it not at all, or only as a faint one. */
static inline bool sarge_lacks_peak(const sarge_model *model, sarge_set_peak peak) {
  const sarge_peak *own = sarge_find_peak(model, peak);
  return own == NULL || own->carried < SARGE_FAINT_PEAK;
}

static inline sarge_set_peak sarge_set_peak_of(const sarge_model *model, const sarge_peak *peak) {
  return (sarge_set_peak){peak->set, sarge_resonance_of(model, peak)};
}

/* Whether an exchange of the pair takes a strong peak to a set that lacks it. That is the peak's
 * image. */
bool sarge_lacks_images(const sarge_model *model, uint32_t pair);

/* The most peaks, and the most pairs, that one fit takes up. */
#define SARGE_MAX_CONFIRMED 32

typedef struct {
  sarge_likeness likeness;
  double reach; /* as far as the digits of the integrand are good, or 0 if they were not tested */
  int32_t peaks, pairs;
  sarge_set_peak peak[SARGE_MAX_CONFIRMED];
  uint32_t pair[SARGE_MAX_CONFIRMED]; /* the target lacks the events in which these have changed
                                         places */
} sarge_confirmed;

static inline int32_t sarge_count_confirmed(const sarge_confirmed *confirmed) {
  return confirmed->peaks + confirmed->pairs;
}

/* Plants the peaks, and the images under each pair's exchange. */
void sarge_plant_confirmed(const sarge_confirmed *confirmed, sarge_model *model);

/* Moves an event to a random place on the peak, with `seed` for that. False if it cannot go there.
 */
bool sarge_move_onto_peak(const sarge_model *model, sarge_set_peak peak, uint64_t seed,
                          sarge_past_event *event);

#endif
