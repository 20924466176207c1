/* Particles are alike if their exchange leaves the integrand as it is. */
#ifndef SARGE_LIKENESS_H
#define SARGE_LIKENESS_H

#include "model/sample.h"

/* For each particle, the set of the others that it is like. */
typedef struct {
  uint32_t alike[SARGE_MAX_SELECTED];
} sarge_likeness;

bool sarge_has_alike_particles(const sarge_likeness *likeness);

/* Records that the two particles of a pair are alike, or else forgets what either was like. */
void sarge_note_likeness(sarge_likeness *likeness, uint32_t pair, bool alike);

/* Particles that a peak in this set tells apart are no longer taken to be alike. */
void sarge_doubt_likeness(sarge_likeness *likeness, uint32_t set);

/* Puts particles that are alike in a random order. The same number gives the same order. */
void sarge_shuffle_alike(const sarge_likeness *likeness, int32_t n, uint64_t number,
                         sarge_past_event *event);

#endif
