/* The network's value, and a step of its training. The lanes are the units of a layer, and every
 * sum runs in one order whatever their number. */
#ifndef SARGE_LAYERS_H
#define SARGE_LAYERS_H

#include "arithmetic/elementary.h"
#include "arithmetic/singles.h"
#include "kernel_input/network.h"

#include <stddef.h>

#define LAYER_VECTORS (SARGE_HIDDEN / SINGLES)
/* The most that one event's gradient can be, in units of a typical one: from a large share, and
 * from an integrand far above the target. */
#define LARGEST_SHARE 4
#define LARGEST_PULL 30
/* Adam (Kingma and Ba): the memory of the gradient and of its square. */
#define MOMENTUM_KEPT 0.9F
#define POWER_KEPT 0.99F
#define WEIGHT_DECAY 0.02F

/* Element (r, k) stands at start[r * row + k * column]. */
typedef struct {
  const float *start;
  ptrdiff_t row, column;
} matrix;

/* c[r] = sum over k of a(r, k) b[k], for an even number of rows. */
static void multiply(int32_t rows, int32_t columns, matrix a, const float *b, sarge_layer *c) {
  for (ptrdiff_t r = 0; r < rows; r += 2) {
    vsingle sum[2][LAYER_VECTORS] = {{{0}}};
    for (ptrdiff_t k = 0; k < columns; k++) {
      const vsingle_view *row = (const vsingle_view *)(b + k * SARGE_HIDDEN);
      const float first = a.start[r * a.row + k * a.column];
      const float second = a.start[(r + 1) * a.row + k * a.column];
#pragma GCC unroll 12
      for (int32_t v = 0; v < LAYER_VECTORS; v++) {
        sum[0][v] += first * row[v];
        sum[1][v] += second * row[v];
      }
    }
#pragma GCC unroll 12
    for (int32_t v = 0; v < LAYER_VECTORS; v++) {
      ((vsingle_view *)c[r])[v] = sum[0][v];
      ((vsingle_view *)c[r + 1])[v] = sum[1][v];
    }
  }
}

/* A unit with the sum x has the value (x + sqrt(x^2 + 1)) / 2. */
static void activate(int32_t count, sarge_layer *layer) {
  for (int32_t event = 0; event < count; event++) {
    vsingle_view *x = (vsingle_view *)layer[event];
    for (int32_t v = 0; v < LAYER_VECTORS; v++) {
      x[v] = 0.5F * (x[v] + single_sqrt(x[v] * x[v] + 1));
    }
    layer[event][0] = 1;
  }
}

/* Takes a lesson's gradients by the units' values a to those by their sums: the slope is
 * a^2 / (a^2 + 1/4). */
static void go_back(sarge_layer *layer, sarge_layer *gradient) {
  for (int32_t event = 0; event < SARGE_LESSON; event++) {
    const vsingle_view *a = (vsingle_view *)layer[event];
    for (int32_t v = 0; v < LAYER_VECTORS; v++) {
      ((vsingle_view *)gradient[event])[v] *= a[v] * a[v] / (a[v] * a[v] + 0.25F);
    }
    gradient[event][0] = 0;
  }
}

typedef struct {
  sarge_layer first[SARGE_LESSON], second[SARGE_LESSON];
} hidden_layers;

/* For whole groups of events, up to a lesson. */
static void run_network(const sarge_network *network, int32_t count, const float *input,
                        hidden_layers *h, double *g) {
  const int32_t inputs = sarge_network_inputs(network);
  const float *last = network->weight[inputs + SARGE_HIDDEN];
  multiply(count, inputs, (matrix){input, inputs, 1}, network->weight[0], h->first);
  activate(count, h->first);
  multiply(count, SARGE_HIDDEN, (matrix){h->first[0], SARGE_HIDDEN, 1}, network->weight[inputs],
           h->second);
  activate(count, h->second);
  for (int32_t event = 0; event < count; event++) {
    float sum[4] = {0};
    for (int32_t unit = 0; unit < SARGE_HIDDEN; unit += 4) {
      for (int32_t k = 0; k < 4; k++) {
        sum[k] += h->second[event][unit + k] * last[unit + k];
      }
    }
    g[event] = (double)((sum[0] + sum[1]) + (sum[2] + sum[3]));
  }
  for (int32_t first = 0; first < count; first += WIDTH) {
    const vreal output = v_at_most(v_at_least(v_load(g + first, WIDTH), -30), SARGE_MOST_OUTPUT);
    const vreal value = network->least + v_exp2(output);
    memcpy(g + first, &value, sizeof value);
  }
}

static void network_values(const sarge_network *network, int32_t count, const float *input,
                           double *g) {
  hidden_layers h;
  run_network(network, count, input, &h, g);
}

/* The loss's derivative by the output, for an event. */
INLINE float pull_of(const sarge_network *network, double ratio, double share, double g) {
  const double weight = share * g < LARGEST_SHARE ? share * g : LARGEST_SHARE;
  const double pull = weight * (1 - (ratio / g) * (ratio / g)) * (1 - network->least / g);
  const bool at_most = g >= 1 << SARGE_MOST_OUTPUT && pull < 0;
  return at_most ? 0 : pull < -LARGEST_PULL ? -LARGEST_PULL : (float)pull;
}

static void follow_gradient(sarge_network *network, sarge_lesson *lesson) {
  const float rate = lesson->rate;
  for (int32_t row = 0; row < SARGE_NETWORK_ROWS(sarge_network_inputs(network)); row++) {
    const vsingle_view *gradient = (vsingle_view *)lesson->gradient[row];
    vsingle_view *momentum = (vsingle_view *)lesson->momentum[row];
    vsingle_view *power = (vsingle_view *)lesson->power[row];
    vsingle_view *weight = (vsingle_view *)network->weight[row];
    for (int32_t v = 0; v < LAYER_VECTORS; v++) {
      momentum[v] = MOMENTUM_KEPT * momentum[v] + (1 - MOMENTUM_KEPT) * gradient[v];
      power[v] = POWER_KEPT * power[v] + (1 - POWER_KEPT) * (gradient[v] * gradient[v] + 1e-10F);
      weight[v] -= rate * (momentum[v] / single_sqrt(power[v]) + WEIGHT_DECAY * weight[v]);
    }
  }
}

static void train_network(sarge_network *network, sarge_lesson *lesson) {
  const int32_t inputs = sarge_network_inputs(network);
  const vsingle_view *last = (vsingle_view *)network->weight[inputs + SARGE_HIDDEN];
  vsingle_view *by_last = (vsingle_view *)lesson->gradient[inputs + SARGE_HIDDEN];
  hidden_layers h;
  hidden_layers by;
  sarge_layer turned[SARGE_HIDDEN];
  double g[SARGE_LESSON];
  run_network(network, SARGE_LESSON, lesson->input, &h, g);
  memset(by_last, 0, sizeof(sarge_layer));
  for (int32_t event = 0; event < SARGE_LESSON; event++) {
    const float pull = pull_of(network, lesson->ratio[event], lesson->share[event], g[event]);
    for (int32_t v = 0; v < LAYER_VECTORS; v++) {
      by_last[v] += pull * ((vsingle_view *)h.second[event])[v];
      ((vsingle_view *)by.second[event])[v] = pull * last[v];
    }
  }
  go_back(h.second, by.second);
  for (int32_t from = 0; from < SARGE_HIDDEN; from++) {
    for (int32_t to = 0; to < SARGE_HIDDEN; to++) {
      turned[to][from] = network->weight[inputs + from][to];
    }
  }
  multiply(SARGE_LESSON, SARGE_HIDDEN, (matrix){by.second[0], SARGE_HIDDEN, 1}, turned[0],
           by.first);
  go_back(h.first, by.first);
  multiply(SARGE_HIDDEN, SARGE_LESSON, (matrix){h.first[0], 1, SARGE_HIDDEN}, by.second[0],
           lesson->gradient + inputs);
  multiply(inputs, SARGE_LESSON, (matrix){lesson->input, 1, inputs}, by.first[0], lesson->gradient);
  follow_gradient(network, lesson);
}

#endif
