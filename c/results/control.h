/* Takes the scatter that scouts and probes cause out of a tally. Each call has a control c with the
 * mean 0, so W - slope c has the mean of W for any slope. The slope with the least variance is that
 * of the regression of W on c. A block takes it from the other blocks, since a slope from its own
 * calls would bias it. */
#ifndef SARGE_RESULTS_CONTROL_H
#define SARGE_RESULTS_CONTROL_H

#include "results/tally.h"

/* Replaces the powers of W in all blocks by those of W - slope c. The slope comes from the blocks
 * from `first` on that are not empty. */
void sarge_apply_control(sarge_tally *tally, int32_t first);

#endif
