/* What a model has found, in the caller's terms. */
#ifndef SARGE_FINDINGS_H
#define SARGE_FINDINGS_H

#include "base/text.h"
#include "learning/model/model.h"

/* Lines for the peaks, the cuts, the beam axis and the way in which events are made. */
void sarge_write_findings(sarge_text *text, const sarge_model *model,
                          const sarge_settings *settings);

/* Whether a peak that the caller named is among those found. */
bool sarge_has_found(const sarge_model *model, sarge_resonance named);

#endif
