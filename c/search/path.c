#include "search/path.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"

#include <math.h>

static double threshold_of(const sarge_past_event *event, uint32_t set) {
  double sum = 0;
  for (; set != 0; set &= set - 1) {
    sum += event->particle[sarge_first_of(set)][3];
  }
  return sum / event->et;
}

static double mass_of_set(const sarge_past_event *event, uint32_t set) {
  return sarge_is_single(set) ? threshold_of(event, set)
                              : sqrt(sarge_s_over(event, set, event->et));
}

/* At a fixed energy, the rest keeps its share of the room that is left. In a hadron collision it
 * keeps its mass, and the collision grows with the set. */
bool sarge_event_on_path(const sarge_model *model, const sarge_path *path, double way,
                         sarge_past_event *event) {
  const sarge_past_event *base = &path->base;
  const uint32_t all = sarge_all_of(model->n);
  const uint32_t rest = all ^ path->set;
  const double own = mass_of_set(base, path->set);
  const double least = threshold_of(base, path->set);
  const double least_rest = threshold_of(base, rest);
  const double old_rest = mass_of_set(base, rest);
  const double beside = !model->hadrons ? least_rest : rest != 0 ? mass_of_set(base, all) - own : 0;
  const double mass = least + (1 - beside - least) * way;
  const double room = fmax(1 - own - least_rest, 0x1p-60);
  const sarge_two_sets masses = {.set = path->set,
                                 .mass = mass,
                                 .rest = model->hadrons
                                             ? old_rest
                                             : least_rest + (old_rest - least_rest) *
                                                                (1 - mass - least_rest) / room,
                                 .total = model->hadrons ? mass + beside : 1};
  sarge_copy_event(model->n, base, event);
  return sarge_stretch_event(model, masses, event);
}

/* By two reflections: one takes the set's direction to the wanted one, and the other keeps that. */
void sarge_aim_path(const sarge_model *model, double sign, double angle, sarge_path *path) {
  sarge_past_event *event = &path->base;
  const int32_t kept = sarge_callers_component(model->axis, 1);
  double from[3] = {0, 0, 0};
  double normal[3] = {0, 0, 0};
  for (int32_t i = 0; i < 3 * model->n; i++) {
    from[i % 3] += (path->set >> (i / 3) & 1) ? event->particle[i / 3][i % 3] / event->et : 0;
  }
  const double size = sqrt(from[0] * from[0] + from[1] * from[1] + from[2] * from[2] + 0x1p-200);
  normal[sarge_callers_component(model->axis, 0)] = angle;
  normal[model->axis - 1] = sign * sqrt(1 - angle * angle);
  for (int32_t k = 0; k < 3; k++) {
    normal[k] -= from[k] / size;
  }
  sarge_reflect_event(model->n, normal, event);
  for (int32_t i = 0; i < model->n; i++) {
    event->particle[i][kept] = -event->particle[i][kept];
  }
}

void sarge_ways_of(int32_t n, const sarge_past_event *event, double way[SARGE_SETS]) {
  double sum[SARGE_SETS][5]; /* the momentum and the threshold */
  const double free_energy = fmax(1 - threshold_of(event, sarge_all_of(n)), 0x1p-60);
  memset(sum[0], 0, sizeof *sum);
  for (int32_t i = 0; i < n; i++) {
    double p[5];
    for (int32_t k = 0; k < 4; k++) {
      p[k + (k == 3)] = event->particle[i][k] / event->et;
    }
    p[3] = sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2] + p[4] * p[4]);
    for (uint32_t others = 0; others < 1U << i; others++) {
      double *s = sum[others | 1U << i];
      for (int32_t k = 0; k < 5; k++) {
        s[k] = sum[others][k] + p[k];
      }
      way[others | 1U << i] =
          (sqrt(fmax(s[3] * s[3] - s[0] * s[0] - s[1] * s[1] - s[2] * s[2], 0)) - s[4]) /
          free_energy;
    }
  }
}
