/* What learning aims at once bins are filled. The sum of the squared relative errors of the total
 * and of all bins is least if events are drawn in proportion to their size,
 *
 *   size^2 = W^2 + sum over the event's bins of (factor W_bin)^2,
 *
 * where a bin's factor is the total over the bin. */
#ifndef SARGE_SIZES_H
#define SARGE_SIZES_H

#include "results/patterns.h"

/* What the open event has given to its cells, of which there must be some. Those that have no
 * factor yet get one. */
sarge_fills sarge_fills_of_open_event(sarge_cells *cells, double total, bool is_probe);

double sarge_size_of(const sarge_cells *cells, const sarge_fills *fills);

/* Before a fit: finds the factors of the pattern's cells from the sums so far, and gives the events
 * of the sample their new sizes. Returns whether a factor has changed much. */
bool sarge_weigh_sample_again(sarge_patterns *patterns, const sarge_pattern *pattern,
                              sarge_sample *sample);

#endif
