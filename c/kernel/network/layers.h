/* The network's value, and a step of its training. The lanes are the units of a layer, and every
 * sum runs in one order whatever their number. */
#ifndef SARGE_LAYERS_H
#define SARGE_LAYERS_H

#include "arithmetic/elementary.h"
#include "arithmetic/singles.h"
#include "kernel_input/network.h"

#include <stddef.h>

/* A product is made in tiles, which stay in the registers. */
#define TILE_VECTORS (SARGE_FEWEST_UNITS / SINGLES)
#define TILE_ROWS (SINGLES / 2)
/* The most that one event's gradient can be, in units of a typical one: from a large share, and
 * from an integrand far above the target. */
#define LARGEST_SHARE 4
#define LARGEST_PULL 30
/* Adam (Kingma and Ba): the memory of the gradient and of its square. */
#define MOMENTUM_KEPT 0.9F
#define POWER_KEPT 0.99F

/* c[r] = sum over k of a(r, k) b[k], where b and c have rows of `width` floats without gaps. The
 * rows of c are a multiple of 4, and the width one of SARGE_FEWEST_UNITS. */
static void multiply(int32_t rows, int32_t depth, int32_t width, sarge_matrix a, const float *b,
                     float *c) {
  for (ptrdiff_t r = 0; r < rows; r += TILE_ROWS) {
    for (ptrdiff_t first = 0; first < width; first += SARGE_FEWEST_UNITS) {
      vsingle sum[TILE_ROWS * TILE_VECTORS] = {{0}};
      const float *factor = a.start + r * a.row;
      const float *row = b + first;
      for (int32_t k = 0; k < depth; k++, factor += a.column, row += width) {
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < (ptrdiff_t)TILE_ROWS * TILE_VECTORS; i++) {
          sum[i] +=
              factor[i / TILE_VECTORS * a.row] * ((const vsingle_view *)row)[i % TILE_VECTORS];
        }
      }
#pragma GCC unroll 8
      for (ptrdiff_t i = 0; i < (ptrdiff_t)TILE_ROWS * TILE_VECTORS; i++) {
        ((vsingle_view *)(c + (r + i / TILE_VECTORS) * width + first))[i % TILE_VECTORS] = sum[i];
      }
    }
  }
}

/* A unit with the sum x has the value (x + sqrt(x^2 + 1)) / 2. */
static void activate(ptrdiff_t events, ptrdiff_t units, float *layer) {
  for (vsingle_view *x = (vsingle_view *)layer; x < (vsingle_view *)(layer + events * units); x++) {
    *x = 0.5F * (*x + single_sqrt(*x * *x + 1));
  }
  for (ptrdiff_t event = 0; event < events; event++) {
    layer[event * units] = 1;
  }
}

/* Takes a lesson's gradients by the units' values a to those by their sums: the slope is
 * a^2 / (a^2 + 1/4). */
static void go_back(ptrdiff_t units, const float *layer, float *gradient) {
  const vsingle_view *a = (const vsingle_view *)layer;
  for (ptrdiff_t v = 0; v < SARGE_LESSON * units / SINGLES; v++) {
    ((vsingle_view *)gradient)[v] *= a[v] * a[v] / (a[v] * a[v] + 0.25F);
  }
  for (ptrdiff_t event = 0; event < SARGE_LESSON; event++) {
    gradient[event * units] = 0;
  }
}

/* The units of each event in turn. */
typedef struct {
  float first[SARGE_LESSON * SARGE_MOST_UNITS], second[SARGE_LESSON * SARGE_MOST_UNITS];
} hidden_layers;

/* For whole groups of events, up to a lesson. */
static void run_network(const sarge_network *network, int32_t count, const float *input,
                        hidden_layers *h, double *g) {
  const int32_t inputs = sarge_network_inputs(network);
  const int32_t units = network->units;
  const float *middle = network->weight + (ptrdiff_t)inputs * units;
  const float *last = middle + (ptrdiff_t)units * units;
  multiply(count, inputs, units, (sarge_matrix){input, 1, count}, network->weight, h->first);
  activate(count, units, h->first);
  multiply(count, units, units, (sarge_matrix){h->first, units, 1}, middle, h->second);
  activate(count, units, h->second);
  for (ptrdiff_t event = 0; event < count; event++) {
    float sum[4] = {0};
    for (ptrdiff_t unit = 0; unit < units; unit += 4) {
      for (ptrdiff_t k = 0; k < 4; k++) {
        sum[k] += h->second[event * units + unit + k] * last[unit + k];
      }
    }
    g[event] = (double)((sum[0] + sum[1]) + (sum[2] + sum[3]));
  }
  for (int32_t first = 0; first < count; first += WIDTH) {
    const vreal output = v_at_most(v_at_least(v_load(g + first, WIDTH), -30), network->most_output);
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
  const int32_t weights = SARGE_NETWORK_WEIGHTS(sarge_network_inputs(network), network->units);
  const float rate = lesson->rate;
  const float decay = lesson->decay;
  const vsingle_view *gradient = (vsingle_view *)lesson->gradient;
  vsingle_view *momentum = (vsingle_view *)lesson->momentum;
  vsingle_view *power = (vsingle_view *)lesson->power;
  vsingle_view *weight = (vsingle_view *)network->weight;
  for (int32_t v = 0; v < weights / SINGLES; v++) {
    momentum[v] = MOMENTUM_KEPT * momentum[v] + (1 - MOMENTUM_KEPT) * gradient[v];
    power[v] = POWER_KEPT * power[v] + (1 - POWER_KEPT) * (gradient[v] * gradient[v] + 1e-10F);
    weight[v] -= rate * (momentum[v] / single_sqrt(power[v]) + decay * weight[v]);
  }
}

static void train_network(sarge_network *network, sarge_lesson *lesson) {
  const int32_t inputs = sarge_network_inputs(network);
  const int32_t units = network->units;
  const ptrdiff_t middle = (ptrdiff_t)inputs * units;
  const ptrdiff_t last = middle + (ptrdiff_t)units * units;
  hidden_layers h;
  hidden_layers by;
  float turned[SARGE_MOST_UNITS * SARGE_MOST_UNITS];
  double g[SARGE_LESSON];
  run_network(network, SARGE_LESSON, lesson->input, &h, g);
  memset(lesson->gradient + last, 0, sizeof(float) * (size_t)units);
  for (ptrdiff_t event = 0; event < SARGE_LESSON; event++) {
    const float pull = pull_of(network, lesson->ratio[event], lesson->share[event], g[event]);
    for (ptrdiff_t unit = 0, at = event * units; unit < units; unit += SINGLES, at += SINGLES) {
      *(vsingle_view *)(lesson->gradient + last + unit) += pull * *(vsingle_view *)(h.second + at);
      *(vsingle_view *)(by.second + at) = pull * *(vsingle_view *)(network->weight + last + unit);
    }
  }
  go_back(units, h.second, by.second);
  for (ptrdiff_t from = 0; from < units; from++) {
    for (ptrdiff_t to = 0; to < units; to++) {
      turned[to * units + from] = network->weight[middle + from * units + to];
    }
  }
  multiply(SARGE_LESSON, units, units, (sarge_matrix){by.second, units, 1}, turned, by.first);
  go_back(units, h.first, by.first);
  /* In this order: the spare rows of the first product lie where the second goes. */
  multiply((inputs + 3) / 4 * 4, SARGE_LESSON, units,
           (sarge_matrix){lesson->input, SARGE_LESSON, 1}, by.first, lesson->gradient);
  multiply(units, SARGE_LESSON, units, (sarge_matrix){h.first, 1, units}, by.second,
           lesson->gradient + middle);
  follow_gradient(network, lesson);
}

#endif
