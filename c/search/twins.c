/* Tests the integrand's digits beyond the model's reach, as programs for loop amplitudes do: it asks
 * twice, at momenta that differ by next to nothing but are rounded differently. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"
#include "model/moves.h"

#include <math.h>

/* The second twin is moved by this share of its distance from the edge, which changes no pole by
 * as much as GOOD_DIGITS. */
#define NUDGE 0x1p-16

/* If all twins agree to this, the reach grows by a step. */
#define GOOD_DIGITS 1e-3
/* If any differ by more than this, it shrinks by a step. */
#define NO_DIGITS 0.05

/* Poles need this much of it in any case. */
#define LEAST_REACH 8

static sarge_suspect *edge_row(sarge_suspects *table) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_EDGE) {
      return row;
    }
  }
  return NULL;
}

/* Once the reach is final, only rounding that still holds a share of the integral calls for a test. */
void sarge_plan_twins(sarge_suspects *table, const sarge_model *model) {
  sarge_suspect *row = edge_row(table);
  const sarge_edges *edges = &model->edges;
  if (row != NULL && edges->asks > SARGE_ASKING_SHARE && edges->reach < SARGE_GRID_OCTAVES &&
      (!row->of.edge.is_final || (row->of.edge.worst > NO_DIGITS && edges->reach == row->of.edge.reach && edges->reach > LEAST_REACH))) {
    row->checks_left = SARGE_TWINS_PER_TEST;
    row->of.edge.answers = 0;
    row->of.edge.worst = 0;
  }
}

bool sarge_lies_beyond_reach(const sarge_model *model, const sarge_past_event *event) {
  return -scalar_log2(sarge_nearest_edge(model, event).distance) > model->edges.reach;
}

/* Two reflections in planes that nearly agree make a small rotation. An angle is about the root of a
 * distance. A hadron collision can only be turned about its axis, so its momenta also shrink. */
static void nudge_event(const sarge_model *model, sarge_past_event *event) {
  const sarge_edge edge = sarge_nearest_edge(model, event);
  const double angle = NUDGE * (edge.set != 0 && !model->hadrons ? sqrt(edge.distance) : edge.distance);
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

bool sarge_make_twin(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call, sarge_past_event *probe) {
  if (!sarge_move_event(call->model, call->et, call->masses, 0, 0, probe)) {
    return false;
  }
  if (number > 0) {
    nudge_event(call->model, probe);
  }
  inquiry->probe[number].lightness = SARGE_HEAVIEST_PROBE;
  return true;
}

/* The event has had a contribution, so a twin without an answer has failed, or was not finite. */
static double difference_of(const sarge_probe twin[2]) {
  if (twin[0].state != SARGE_ANSWERED || twin[1].state != SARGE_ANSWERED || (twin[0].ratio < 0) != (twin[1].ratio < 0)) {
    return 1;
  }
  return fmin(LN2 * fabs(twin[0].octaves - twin[1].octaves), 1);
}

void sarge_conclude_twins(const sarge_inquiry *inquiry, const sarge_model *model, sarge_suspects *table) {
  sarge_suspect *row = edge_row(table);
  if (row == NULL || row->of.edge.answers == SARGE_TWINS_PER_TEST) {
    return;
  }
  sarge_edge_tests *tests = &row->of.edge;
  tests->worst = fmax(tests->worst, difference_of(inquiry->probe));
  if (++tests->answers < SARGE_TWINS_PER_TEST) {
    return;
  }
  tests->is_final = tests->is_final || tests->worst > GOOD_DIGITS;
  const double step = !tests->is_final ? SARGE_REACH_STEP : tests->worst > NO_DIGITS ? -SARGE_REACH_STEP : 0;
  tests->reach = fmin(fmax(model->edges.reach + step, LEAST_REACH), SARGE_GRID_OCTAVES);
  tests->spoilt = fmax(tests->spoilt, tests->worst > GOOD_DIGITS ? tests->worst * model->edges.asks : 0);
  row->status = step != 0 ? SARGE_CONFIRMED : row->status;
}
