#include "results/maximum.h"

#include "base/float_state.h"

/* Of the cross section: what may lie above the maximum, and in the events that reach above it. */
#define EXCESS 1e-3
#define SHARE_OF_EVENTS 3e-3
/* There must be a maximum before the first probe, or that would be kept. */
#define UPDATE_INTERVAL 128
/* Sums are scaled by this, so that they cannot overflow. */
#define SCALE (1.0 / (2 * SARGE_FIRST_STRETCH << SARGE_STRETCH_DOUBLINGS))

/* Goes down the events until either share is used up. The largest counts as no more than the next,
 * or one outlier would set the maximum. */
static void update(sarge_maximum *maximum) {
  const double *next[2] = {maximum->stretch[0].largest, maximum->stretch[1].largest};
  const double total = maximum->stretch[0].sum + maximum->stretch[1].sum;
  double above = 0;
  next[*next[1] > *next[0]]++;
  for (int32_t rank = 1; rank < SARGE_LARGEST_KEPT; rank++) {
    const double size = *next[*next[1] > *next[0]]++;
    above += rank == 1 ? 2 * SCALE * size : SCALE * size;
    if (size == 0 || above - (rank + 1) * SCALE * size > EXCESS * total) {
      return;
    }
    maximum->value = size;
    if (above > SHARE_OF_EVENTS * total) {
      return;
    }
  }
}

void sarge_maximum_add(sarge_maximum *maximum, double size) {
  sarge_stretch *stretch = &maximum->stretch[0];
  if (size > 0x1p-990) {
    stretch->sum += SCALE * size;
  }
  if (size > stretch->largest[SARGE_LARGEST_KEPT - 1]) {
    int32_t rank = SARGE_LARGEST_KEPT - 1;
    for (; rank > 0 && stretch->largest[rank - 1] < size; rank--) {
      stretch->largest[rank] = stretch->largest[rank - 1];
    }
    stretch->largest[rank] = size;
  }
  if (++maximum->count % UPDATE_INTERVAL == 0 && !maximum->is_held) {
    SARGE_QUIET_FLOATS;
    update(maximum);
  }
  if (maximum->count >= SARGE_FIRST_STRETCH << maximum->doublings) {
    maximum->stretch[1] = *stretch;
    *stretch = (sarge_stretch){0};
    maximum->count = 0;
    maximum->doublings += maximum->doublings < SARGE_STRETCH_DOUBLINGS;
  }
}
