#include "learning/peaks/path.h"

#include "arithmetic/elementary.h"
#include "learning/peaks/moves.h"

#include <math.h>

/* The sine squared takes away the roots that momenta have at both ends. */
double sarge_way_at(const sarge_path *path, double u) {
  const double sine = v_angle(v_splat(u / 4)).sin[0];
  return path->octaves == 0
             ? sine * sine
             : (scalar_exp2(path->octaves * sine * sine) - 1) / (scalar_exp2(path->octaves) - 1);
}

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
bool sarge_event_on_path(const sarge_model *model, const sarge_path *path, double u,
                         sarge_past_event *event) {
  const sarge_past_event *base = &path->base;
  const uint32_t all = sarge_all_of(model->n);
  const uint32_t rest = all ^ path->set;
  const double own = mass_of_set(base, path->set);
  const double least = threshold_of(base, path->set);
  const double least_rest = threshold_of(base, rest);
  const double old_rest = mass_of_set(base, rest);
  const double beside = !model->hadrons ? least_rest : rest != 0 ? mass_of_set(base, all) - own : 0;
  const double mass = least + (1 - beside - least) * sarge_way_at(path, u);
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
