/* The events with a contribution, in the order of one set's s. */
#ifndef SARGE_RANKING_H
#define SARGE_RANKING_H

#include "fit/fit_data.h"

/* The keys resolve no narrower peak, over its centre. Probes do. */
#define SARGE_RANKED_WIDTH 1e-8

typedef struct {
  int32_t count;
  uint64_t *key; /* s, with the event's number in its lowest 16 bits */
} sarge_ranking;

static inline double sarge_s_at(const sarge_ranking *r, int32_t rank) {
  return sarge_from_bits(r->key[rank] & ~UINT64_C(0xFFFF));
}

static inline int32_t sarge_event_at(const sarge_ranking *r, int32_t rank) {
  return (uint16_t)r->key[rank];
}

sarge_ranking sarge_rank_events(sarge_fit_data *data, uint32_t set);

/* Plants a peak where much of the integral crowds into a narrow range of s, and there is none. That
 * finds those which a histogram has half covered, and so hidden from the residuals. */
void sarge_plant_crowded(sarge_fit_data *data, const sarge_ranking *r, uint32_t set);

#endif
