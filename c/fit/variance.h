/* The one estimator of a relative variance. An event has a contribution c, and the supply s: how
 * much more often another target would draw it. That target would have
 *
 *   1 + variance = (sum of s) (sum of c^2 / s) / (sum of c)^2.
 *
 * The events' own sum of s is taken, and not its known mean, since the noise then cancels. */
#ifndef SARGE_VARIANCE_H
#define SARGE_VARIANCE_H

#include <stdint.h>

typedef struct {
  double supply, sum, squares;
} sarge_moments;

/* The two events that add the most are kept apart, since alone they tell too little. */
typedef struct {
  sarge_moments rest, worst[2];
} sarge_scatter;

static inline sarge_moments sarge_joined(sarge_moments a, sarge_moments b) {
  return (sarge_moments){a.supply + b.supply, a.sum + b.sum, a.squares + b.squares};
}

static inline void sarge_add_to_scatter(sarge_scatter *scatter, double contribution,
                                        double supply) {
  sarge_moments own = {supply, contribution, contribution * contribution / supply};
  if (own.squares > scatter->worst[1].squares) {
    const sarge_moments displaced = scatter->worst[1];
    const int32_t rank = own.squares > scatter->worst[0].squares ? 0 : 1;
    scatter->worst[1] = scatter->worst[0];
    scatter->worst[rank] = own;
    own = displaced;
  }
  scatter->rest = sarge_joined(scatter->rest, own);
}

/* Of all but the worst 0, 1 or 2 events. */
static inline sarge_moments sarge_moments_without(const sarge_scatter *scatter, int32_t left_out) {
  sarge_moments moments = scatter->rest;
  for (int32_t rank = left_out; rank < 2; rank++) {
    moments = sarge_joined(moments, scatter->worst[rank]);
  }
  return moments;
}

static inline double sarge_variance_of(sarge_moments m) {
  const double variance = m.supply * m.squares / ((m.sum + 0x1p-100) * (m.sum + 0x1p-100)) - 1;
  return variance > 0 ? variance : 0;
}

#endif
