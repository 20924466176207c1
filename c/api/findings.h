/* What a model has found, in the caller's terms. */
#ifndef SARGE_FINDINGS_H
#define SARGE_FINDINGS_H

#include "base/text.h"
#include "results/doubts.h"
#include "search/search.h"

/* Lines for the peaks, the cuts, the beam axis and the way in which events are made. */
void sarge_write_findings(sarge_text *text, const sarge_model *model,
                          const sarge_settings *settings);

/* Which search was possible. */
void sarge_write_search(sarge_text *text, const sarge_search *search, int32_t n);

/* Where the integrand presses against an edge, or has lost its digits. Nothing if it does neither.
 */
void sarge_write_edge(sarge_text *text, const sarge_model *model, sarge_edge_tests tests,
                      double calls);

/* The peaks and the steps of each variable, and their search. `s` is the result of their events. */
void sarge_write_variables(sarge_text *text, const sarge_variables *variables,
                           const sarge_summary *s);

void sarge_write_witness(sarge_text *text, const sarge_witness *witness, int32_t n);

#endif
