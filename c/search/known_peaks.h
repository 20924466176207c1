/* The table of all peaks that have been confirmed. One that the model has dropped is dormant, and
 * is asked about again whenever the integrand may have changed. */
#ifndef SARGE_KNOWN_PEAKS_H
#define SARGE_KNOWN_PEAKS_H

#include "search/leads.h"

#define SARGE_MAX_KNOWN 64

/* The oldest first. If the table is full, that one goes: lines and names find it again. */
typedef struct {
  int32_t count;
  sarge_lead peak[SARGE_MAX_KNOWN];
  int32_t followed[SARGE_MAX_KNOWN]; /* how often it has gone to a fit since the search began */
} sarge_known_peaks;

/* Adds a lead to those that wait for a fit, unless drawn events have measured it often enough.
 * False if it had to be turned away for lack of room. */
bool sarge_propose_lead(sarge_known_peaks *known, sarge_leads *leads, const sarge_model *model,
                        const sarge_lead *lead);

void sarge_note_peaks_of(sarge_known_peaks *known, const sarge_model *model);

#endif
