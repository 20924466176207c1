#include "model/edges.h"

#include "arithmetic/elementary.h"

#include <math.h>
#include <string.h>

/* Doubles resolve no smaller distance. */
#define LEAST_DISTANCE 0x1p-52

/* Deeper than this, events pile up where doubles end, and no number of calls gets further. */
#define RESOLVED 44

/* A cut closes the edge if this many of the deepest events lie within SHARP_END octaves. At an open
 * edge they span four, and less than SHARP_END once in ten thousand samples. */
#define DEEPEST_KEPT 20
#define SHARP_END 1.4

/* The width of a band of depths, in octaves. Wider bands would straddle a mass that softens the
 * pole. */
#define BAND 2
/* The bands end at the deepest event but so many. Fewer would leave the last band to chance. */
#define BEYOND_BANDS 10
/* A band is taken to hold no more than this share of the band before, so that the series ends. */
#define SLOWEST_FALL 0.99
/* What lies beyond the bands is taken to be at most this many times what the events there show. */
#define UNSEEN_FACTOR 5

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
      const double product =
          p[i][3] * p[j][3] - p[i][0] * p[j][0] - p[i][1] * p[j][1] - p[i][2] * p[j][2];
      keep_nearer(&nearest, 2 * product * over_plus * over_minus, 1U << i | 1U << j);
    }
  }
  nearest.distance = fmax(nearest.distance, LEAST_DISTANCE);
  return nearest;
}

/* In falling order. */
static void find_deepest(const sarge_depths *events, double deepest[DEEPEST_KEPT]) {
  memset(deepest, 0, sizeof(double[DEEPEST_KEPT]));
  for (int32_t i = 0; i < events->count; i++) {
    int32_t rank = DEEPEST_KEPT;
    while (rank > 0 && deepest[rank - 1] < events->depth[i]) {
      rank--;
    }
    if (rank < DEEPEST_KEPT) {
      memmove(&deepest[rank + 1], &deepest[rank],
              sizeof(double) * (size_t)(DEEPEST_KEPT - 1 - rank));
      deepest[rank] = events->depth[i];
    }
  }
}

double sarge_depth_of_cut(const sarge_depths *events) {
  double deepest[DEEPEST_KEPT];
  find_deepest(events, deepest);
  return deepest[0] - deepest[DEEPEST_KEPT - 1] < SHARP_END && deepest[0] < RESOLVED ? deepest[0]
                                                                                     : 0;
}

static double share_deeper_than(const sarge_depths *events, double depth) {
  double deeper = 0;
  double total = 0x1p-100;
  for (int32_t i = 0; i < events->count; i++) {
    deeper += events->depth[i] > depth ? events->contribution[i] : 0;
    total += events->contribution[i];
  }
  return deeper / total;
}

/* A pole gives each band a fixed factor less than the band before, so the rest is a geometric
 * series. Far above the reach nothing holds the target back, and the weights show any trouble by
 * themselves. */
void sarge_survey_edge(const sarge_depths *events, sarge_edges *edges) {
  double deepest[DEEPEST_KEPT];
  find_deepest(events, deepest);
  const double end = fmin(deepest[BEYOND_BANDS], RESOLVED);
  edges->asks = share_deeper_than(events, edges->reach);
  edges->beyond = 0;
  if (end < edges->reach - BAND || sarge_depth_of_cut(events) > 0) {
    return;
  }
  const double seen = share_deeper_than(events, end);
  const double last = share_deeper_than(events, end - BAND) - seen;
  const double before = share_deeper_than(events, end - 2 * BAND) - last - seen;
  /* The deepest events tell of the ratio too, unless they pile up. */
  const double found = end < RESOLVED ? (last + seen) / (before + last + seen + 0x1p-100)
                                      : last / (before + 0x1p-100);
  const double ratio = fmin(fmax(found, 0x1p-20), SLOWEST_FALL);
  const double series = last * ratio / (1 - ratio);
  edges->beyond = fmin(end < RESOLVED ? fmin(series, UNSEEN_FACTOR * seen) : fmax(series, seen), 1);
  edges->fall = end < RESOLVED ? scalar_exp2(scalar_log2(ratio) / BAND) : 1;
  edges->calls = fmax((double)events->count / BEYOND_BANDS, 1);
}

/* Where tables are level, twice the calls go one octave deeper. */
double sarge_share_beyond(const sarge_edges *edges, double calls) {
  const double octaves = scalar_log2(fmax(calls / edges->calls, 1));
  return edges->beyond > 0
             ? edges->beyond * scalar_exp2(fmax(octaves * scalar_log2(edges->fall), -100))
             : 0;
}
