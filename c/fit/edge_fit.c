/* Sets the model's reach, and estimates what lies deeper than its events go. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"

#include <float.h>
#include <math.h>

/* A mass m softens a pole at m^2 / s. Tables may follow it this many octaves further. */
#define BELOW_MASS 4

/* The geometric mean over the integral, in the model's unit. */
static double typical_s_of(const sarge_fit_data *data) {
  double octaves = 0;
  double total = 0x1p-100;
  for (int32_t i = 0; i < data->recent; i++) {
    double all[4];
    sarge_set_momentum(data, i, sarge_all_of(data->model->n), all);
    octaves +=
        data->softened[i] * scalar_log2(fmax((all[3] - all[2]) * (all[3] + all[2]), 0x1p-100));
    total += data->softened[i];
  }
  return scalar_exp2(octaves / total);
}

/* By the lightest mass, and by the caller's cut. */
static double explained_depth(const sarge_fit_data *data) {
  const sarge_model *model = data->model;
  const double cut = sarge_cut_fraction(&data->request->settings->cut,
                                        fmax(model->unit * sqrt(data->typical_s), DBL_MIN));
  double depth = cut > 0 ? 1 - scalar_log2(fmax(cut, 0x1p-100)) : 0;
  for (int32_t i = 0; i < model->n; i++) {
    if (model->mass[i] > 0x1p-100) {
      depth =
          fmax(depth, BELOW_MASS + scalar_log2(data->typical_s) - 2 * scalar_log2(model->mass[i]));
    }
  }
  return depth;
}

/* The table of a scattered beam has no limit, since its mass ends the pole. */
void sarge_fit_edges(sarge_fit_data *data) {
  sarge_model *model = data->model;
  sarge_edges *edges = &model->edges;
  char *const mark = data->scratch;
  double *depth = SARGE_TAKE(data, double, data->recent);
  double deepest = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    const sarge_edge edge = data->contribution[i] > 0
                                ? sarge_nearest_edge(model, sarge_past_of(data, i))
                                : (sarge_edge){1, 0};
    depth[i] = -scalar_log2(edge.distance);
    edges->set = depth[i] > deepest ? edge.set : edges->set;
    deepest = fmax(deepest, depth[i]);
  }
  const sarge_depths events = {data->recent, depth, data->contribution};
  const double earned = data->request->confirmed->reach;
  data->typical_s = typical_s_of(data);
  const double explained = fmax(explained_depth(data), sarge_depth_of_cut(&events) + 1);
  edges->reach = fmin(fmax(earned > 0 ? earned : edges->reach, explained), SARGE_GRID_OCTAVES);
  sarge_survey_edge(&events, edges);
  edges->beyond = (model->scattered[0] | model->scattered[1]) != 0 ? 0 : edges->beyond;
  data->scratch = mark;
}
