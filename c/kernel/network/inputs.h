/* What the network sees of an event. */
#ifndef SARGE_INPUTS_H
#define SARGE_INPUTS_H

#include "kernel/mixture/features.h"
#include "kernel_input/network.h"

#include <stddef.h>

/* Input k of event i stands at start[k * events + i]. */
typedef struct {
  float *start;
  ptrdiff_t events;
} input_table;

/* Writes a pair of inputs for the vector of events with this number. */
INLINE void put_inputs(const sarge_network *network, int32_t pair, vsingle a, vsingle b,
                       input_table table, ptrdiff_t vector) {
  const ptrdiff_t k = (ptrdiff_t)2 * pair;
  float *place = table.start + k * table.events + vector * SINGLES;
  *(vsingle_view *)place =
      single_within((a - network->mean[k]) * network->scale[k], SARGE_INPUT_RANGE);
  *(vsingle_view *)(place + table.events) =
      single_within((b - network->mean[k + 1]) * network->scale[k + 1], SARGE_INPUT_RANGE);
}

/* From a peak, in its widths. That takes all the digits of s. */
static vreal distance_from(const sarge_network *network, int32_t peak, const vevent *event) {
  const uint32_t set = network->peak[peak].set;
  vreal s = sum_of_masses(event->mass, set) * sum_of_masses(event->mass, set);
  for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
    for (uint32_t later = rest & (rest - 1); later != 0; later &= later - 1) {
      s += pair_excess(event, sarge_first_of(rest), sarge_first_of(later));
    }
  }
  const vreal d = (s - network->peak[peak].centre) / network->peak[peak].width;
  return v_at_most(v_at_least(d, -0x1p50), 0x1p50);
}

/* For the events of `count` vectors, in whole groups. T has the values in `target`. */
static void find_inputs(const sarge_network *network, int32_t n, int32_t count, const vevent *event,
                        const vreal *target, input_table table) {
  ASSUME(count % DOUBLES_IN_SINGLE == 0);
  measured_events m;
  start_measuring(&m, n, count, event);
  for (int32_t k = 0; k < network->features; k++) {
    vsingle value[MEASURED];
    find_features(&m, &network->feature[k], 1, &value);
    for (int32_t i = 0; i < m.count; i++) {
      put_inputs(network, 1 + k, rough_log2(value[i]), single_sqrt(single_at_least(value[i], 0)),
                 table, i);
    }
  }
  for (int32_t i = 0; i < m.count; i++) {
    const int32_t a = i * DOUBLES_IN_SINGLE;
    const int32_t b = a + DOUBLES_IN_SINGLE - 1;
    put_inputs(network, 0, single_splat(1), single_from(v_log2(target[a]), v_log2(target[b])),
               table, i);
    for (int32_t k = 0; k < network->peaks; k++) {
      const vsingle d =
          single_from(distance_from(network, k, &event[a]), distance_from(network, k, &event[b]));
      put_inputs(network, 1 + network->features + k, rough_log2(1 + d * d),
                 d / single_sqrt(4 + d * d), table, i);
    }
  }
}

#endif
