/* What the network sees of an event. */
#ifndef SARGE_INPUTS_H
#define SARGE_INPUTS_H

#include "kernel/mixture/features.h"
#include "kernel_input/network.h"

#include <stddef.h>

/* Writes a pair of inputs to the rows of a vector of events. */
static void put_inputs(const sarge_network *network, int32_t pair, vreal a, vreal b, float *rows) {
  const ptrdiff_t inputs = sarge_network_inputs(network);
  for (int32_t k = 2 * pair; k < 2 * pair + 2; k++, a = b) {
    const vreal x = (a - network->mean[k]) * network->scale[k];
    const vreal within = v_at_most(v_at_least(x, -SARGE_INPUT_RANGE), SARGE_INPUT_RANGE);
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      rows[lane * inputs + k] = (float)within[lane];
    }
  }
}

/* With all its digits, which a narrow peak needs. */
static vreal exact_s(const vevent *event, uint32_t set) {
  vreal s = mass_sum(event->mass, set) * mass_sum(event->mass, set);
  for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
    for (uint32_t later = rest & (rest - 1); later != 0; later &= later - 1) {
      s += pair_excess(event, sarge_first_of(rest), sarge_first_of(later));
    }
  }
  return s;
}

/* A row for each event of `count` vectors, at which T has the values in `target`. */
static void find_inputs(const sarge_network *network, int32_t n, int32_t count, const vevent *event,
                        const vreal *target, float *rows) {
  const ptrdiff_t stride = (ptrdiff_t)WIDTH * sarge_network_inputs(network);
  measured_events m;
  start_measuring(&m, n, count, event);
  for (int32_t k = 0; k < network->features; k++) {
    vreal value[SHAPES_AT_ONCE];
    find_feature(&m, network->feature[k], value);
    for (int32_t i = 0; i < count; i++) {
      put_inputs(network, 1 + k, rough_log2(value[i]), v_sqrt(v_at_least(value[i], 0)),
                 rows + i * stride);
    }
  }
  for (int32_t i = 0; i < count; i++) {
    put_inputs(network, 0, v_splat(1), rough_log2(target[i]), rows + i * stride);
    for (int32_t k = 0; k < network->peaks; k++) {
      const vreal s = v_at_most(exact_s(&event[i], network->peak[k].set), 1 / TINY);
      const vreal d = (s - network->peak[k].centre) / network->peak[k].width;
      put_inputs(network, 1 + network->features + k, rough_log2(1 + d * d),
                 d * rough_over_sqrt(4 + d * d), rows + i * stride);
    }
  }
}

#endif
