#include "model/edges.h"

#include "arithmetic/elementary.h"

#include <math.h>

/* Doubles resolve no smaller distance. */
#define LEAST_DISTANCE 0x1p-52

static void keep_nearer(sarge_edge *nearest, double distance, uint32_t set) {
  *nearest = distance < nearest->distance ? (sarge_edge){distance, set} : *nearest;
}

sarge_edge sarge_nearest_edge(const sarge_model *model, const sarge_past_event *event) {
  const int32_t z = model->axis - 1;
  double p[SARGE_MAX_SELECTED][4];
  double plus = 0x1p-100;
  double minus = 0x1p-100;
  for (int32_t i = 0; i < model->n; i++) {
    for (int32_t k = 0; k < 4; k++) {
      p[i][k] = event->particle[i][k] / event->et;
    }
    p[i][3] = sqrt(p[i][0] * p[i][0] + p[i][1] * p[i][1] + p[i][2] * p[i][2] + p[i][3] * p[i][3]);
    plus += p[i][3] + p[i][z];
    minus += p[i][3] - p[i][z];
  }
  const double over_plus = 1 / plus;
  const double over_minus = 1 / minus;
  sarge_edge nearest = {model->hadrons ? 1 - fmax(plus, minus) : 1, 0};
  for (int32_t i = 0; i < model->n; i++) {
    keep_nearer(&nearest, (p[i][3] + p[i][z]) * over_plus, 1U << i);
    keep_nearer(&nearest, (p[i][3] - p[i][z]) * over_minus, 1U << i);
    for (int32_t j = 0; j < i; j++) {
      const double product = p[i][3] * p[j][3] - p[i][0] * p[j][0] - p[i][1] * p[j][1] - p[i][2] * p[j][2];
      keep_nearer(&nearest, 2 * product * over_plus * over_minus, 1U << i | 1U << j);
    }
  }
  nearest.distance = fmax(nearest.distance, LEAST_DISTANCE);
  return nearest;
}

/* Where tables are level, twice the calls go one octave deeper. */
double sarge_share_beyond(const sarge_edges *edges, double calls) {
  const double octaves = scalar_log2(fmax(calls / edges->calls, 1));
  return edges->beyond > 0 ? edges->beyond * scalar_exp2(fmax(octaves * scalar_log2(edges->fall), -100)) : 0;
}
