/* The twins of digits.h, made of an event beyond the reach. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"
#include "model/moves.h"

#include <math.h>

static sarge_suspect *edge_row(sarge_suspects *table) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_EDGE) {
      return row;
    }
  }
  return NULL;
}

void sarge_plan_twins(sarge_suspects *table, const sarge_model *model) {
  sarge_suspect *row = edge_row(table);
  if (row != NULL && sarge_start_digits_test(&row->of.edge, &model->edges)) {
    row->checks_left = SARGE_TWINS_PER_TEST;
  }
}

bool sarge_lies_beyond_reach(const sarge_model *model, const sarge_past_event *event) {
  return -scalar_log2(sarge_nearest_edge(model, event).distance) > model->edges.reach;
}

/* Two reflections in planes that nearly agree make a small rotation. An angle is about the root of
 * a distance. A hadron collision can only be turned about its axis, so its momenta also shrink. */
static void nudge_event(const sarge_model *model, sarge_past_event *event) {
  const sarge_edge edge = sarge_nearest_edge(model, event);
  const double angle =
      SARGE_NUDGE * (edge.set != 0 && !model->hadrons ? sqrt(edge.distance) : edge.distance);
  const int32_t z = model->axis - 1;
  double normal[3] = {1, 2, 3};
  normal[z] = model->hadrons ? 0 : normal[z];
  sarge_reflect_event(model->n, normal, event);
  normal[(z + 1) % 3] += angle;
  sarge_reflect_event(model->n, normal, event);
  for (int32_t i = 0; i < model->n && model->hadrons; i++) {
    for (int32_t k = 0; k < 3; k++) {
      event->particle[i][k] *= 1 - angle;
    }
  }
}

bool sarge_make_twin(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                     sarge_past_event *probe) {
  if (!sarge_move_event(call->model, call->et, call->masses, 0, 0, probe)) {
    return false;
  }
  if (number > 0) {
    nudge_event(call->model, probe);
  }
  inquiry->probe[number].lightness = SARGE_HEAVIEST_PROBE;
  return true;
}

void sarge_conclude_twins(const sarge_inquiry *inquiry, const sarge_model *model,
                          sarge_suspects *table) {
  sarge_suspect *row = edge_row(table);
  if (row != NULL && sarge_note_twins(&row->of.edge, &model->edges, inquiry->probe)) {
    row->status = SARGE_CONFIRMED;
  }
}
