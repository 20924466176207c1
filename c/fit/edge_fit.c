/* Sets the model's reach, and estimates what lies deeper than events go. A pole gives each band of
 * depths a fixed factor less than the band before, so the rest is a geometric series. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"

#include <math.h>
#include <string.h>

/* The width of a band, in octaves. */
#define BAND 4
/* The bands end at the deepest event but so many. Fewer would leave the last band to chance. */
#define BEYOND_BANDS 10
/* A band is taken to hold no more than this share of the band before, so that the series ends. */
#define SLOWEST_FALL 0.98

/* A cut closes the edge if this many of the deepest events lie within SHARP_END octaves. At an open
 * edge they span four, and less than that once in ten thousand samples. */
#define DEEPEST_KEPT 20
#define SHARP_END 1.4

/* Deeper than this, events pile up where doubles end, and no number of calls gets further. */
#define RESOLVED 44

/* A mass m softens a pole at m^2 / s. Tables may follow it this many octaves further. */
#define BELOW_MASS 4

/* The depths of the events with a contribution. */
typedef struct {
  double *depth;
  double deepest[DEEPEST_KEPT];
  double total;       /* of the contributions */
  double octaves_of_s; /* their mean logarithm of s, in the model's unit */
} depth_survey;

static depth_survey survey_depths(sarge_fit_data *data) {
  depth_survey s = {.depth = SARGE_TAKE(data, double, data->recent), .total = 0x1p-100};
  double softened = 0x1p-100;
  for (int32_t i = 0; i < data->recent; i++) {
    s.depth[i] = 0;
    if (data->contribution[i] == 0) {
      continue;
    }
    double all[4];
    sarge_set_momentum(data, i, sarge_all_of(data->model->n), all);
    const sarge_edge edge = sarge_nearest_edge(data->model, sarge_past_of(data, i));
    s.depth[i] = -scalar_log2(edge.distance);
    s.total += data->contribution[i];
    s.octaves_of_s += data->softened[i] * scalar_log2(fmax((all[3] - all[2]) * (all[3] + all[2]), 0x1p-100));
    softened += data->softened[i];
    int32_t rank = DEEPEST_KEPT;
    while (rank > 0 && s.deepest[rank - 1] < s.depth[i]) {
      rank--;
    }
    if (rank < DEEPEST_KEPT) {
      memmove(&s.deepest[rank + 1], &s.deepest[rank], sizeof(double) * (size_t)(DEEPEST_KEPT - 1 - rank));
      s.deepest[rank] = s.depth[i];
    }
    data->model->edges.set = rank == 0 ? edge.set : data->model->edges.set;
  }
  s.octaves_of_s /= softened;
  return s;
}

static double share_deeper_than(const sarge_fit_data *data, const depth_survey *s, double depth) {
  double sum = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    sum += s->depth[i] > depth ? data->contribution[i] : 0;
  }
  return sum / s->total;
}

/* By the lightest mass, and by the caller's cut. */
static double explained_depth(const sarge_fit_data *data, double octaves_of_s) {
  const sarge_model *model = data->model;
  const double et = model->unit * scalar_exp2(0.5 * octaves_of_s);
  const double cut = sarge_cut_fraction(&data->request->settings->cut, et);
  double depth = cut > 0 ? 1 - scalar_log2(fmax(cut, 0x1p-100)) : 0;
  for (int32_t i = 0; i < model->n; i++) {
    if (model->mass[i] > 0x1p-100) {
      depth = fmax(depth, BELOW_MASS + octaves_of_s - 2 * scalar_log2(model->mass[i]));
    }
  }
  return depth;
}

static void extrapolate(const sarge_fit_data *data, const depth_survey *s, sarge_edges *edges) {
  const double end = fmin(s->deepest[BEYOND_BANDS], RESOLVED);
  const double deeper[3] = {share_deeper_than(data, s, end - 2 * BAND), share_deeper_than(data, s, end - BAND), share_deeper_than(data, s, end)};
  const double last = deeper[1] - deeper[2];
  const double ratio = fmin(fmax(last / (deeper[0] - deeper[1] + 0x1p-100), 0x1p-20), SLOWEST_FALL);
  edges->beyond = fmin(fmax(last * ratio / (1 - ratio), end < RESOLVED ? 0 : deeper[2]), 1);
 edges->fall = end == RESOLVED ? 1 : scalar_exp2(scalar_log2(ratio) / BAND);
  edges->calls = fmax((double)data->recent / BEYOND_BANDS, 1);
}

/* Far above the reach nothing holds the target back, and the weights show any trouble by themselves. */
void sarge_fit_edges(sarge_fit_data *data) {
  sarge_model *model = data->model;
  sarge_edges *edges = &model->edges;
  char *const mark = data->scratch;
  const depth_survey s = survey_depths(data);
  const bool is_closed = s.deepest[0] - s.deepest[DEEPEST_KEPT - 1] < SHARP_END && s.deepest[0] < RESOLVED;
  const double earned = data->request->confirmed->reach;
  const double explained = fmax(explained_depth(data, s.octaves_of_s), is_closed ? s.deepest[0] + 1 : 0);
  edges->reach = fmin(fmax(earned > 0 ? earned : edges->reach, explained), SARGE_GRID_OCTAVES);
  edges->asks = share_deeper_than(data, &s, edges->reach);
  edges->beyond = 0;
  if (!is_closed && (model->scattered[0] | model->scattered[1]) == 0 && s.deepest[BEYOND_BANDS] > edges->reach - BAND) {
    extrapolate(data, &s, edges);
  }
  data->typical_s = scalar_exp2(s.octaves_of_s);
  data->scratch = mark;
}
