/* What a fit asks about past events. Each function fills a group's worth of doubles per group. */
#ifndef SARGE_INSPECTION_H
#define SARGE_INSPECTION_H

#include "kernel/mixture/mixture.h"
#include "kernel/network/inputs.h"
#include "kernel/scouts/learnt_events.h"

INLINE void v_store(double *out, vreal value) { memcpy(out, &value, sizeof value); }

/* Several vectors of past events. */
typedef struct {
  int32_t count;
  vevent event[SHAPES_AT_ONCE];
  vreal mass[SHAPES_AT_ONCE][SARGE_MAX_SELECTED], collider[SHAPES_AT_ONCE];
} vpast;

/* The events from number `first` on, up to `end`. */
static void load_past(int32_t n, const sarge_event_group *groups, int32_t first, int32_t end,
                      vpast *past) {
  for (past->count = 0; past->count < SHAPES_AT_ONCE && first < end; first += WIDTH) {
    const sarge_event_group *group = &groups[first / SARGE_GROUP];
    const int32_t at = first % SARGE_GROUP;
    const int32_t k = past->count++;
    past->event[k].mass = past->mass[k];
    past->collider[k] = v_load(group->collider + at, WIDTH);
    for (int32_t i = 0; i < n; i++) {
      past->mass[k][i] = v_load(group->particle[i].mass + at, WIDTH);
      past->event[k].p[i] = (vlight){
          v_load(group->particle[i].plus + at, WIDTH), v_load(group->particle[i].minus + at, WIDTH),
          v_load(group->particle[i].px + at, WIDTH), v_load(group->particle[i].py + at, WIDTH)};
    }
  }
}

static void inspect_features(int32_t n, const sarge_event_group *groups, int32_t count,
                             const sarge_feature *features, int32_t feature_count, float *columns) {
  const int32_t events = count * SARGE_GROUP;
  for (int32_t first = 0; first < events; first += SHAPES_AT_ONCE * WIDTH) {
    vpast past;
    measured_events m;
    load_past(n, groups, first, events, &past);
    start_measuring(&m, n, past.count, past.event);
    for (ptrdiff_t k = 0; k < feature_count; k++) {
      vsingle value[MEASURED];
      find_features(&m, &features[k], 1, &value);
      for (int32_t i = 0; i < m.count; i++) {
        ((vsingle_view *)(columns + k * events + first))[i] = rough_log2(value[i]);
      }
    }
  }
}

static void inspect_shape(int32_t n, const sarge_event_group *groups, int32_t count,
                          const sarge_shape *shape, double *values) {
  for (int32_t first = 0; first < count * SARGE_GROUP; first += SHAPES_AT_ONCE * WIDTH) {
    vpast past;
    vreal value[SHAPES_AT_ONCE];
    load_past(n, groups, first, count * SARGE_GROUP, &past);
    shape_values(shape, n, past.count, past.event, value);
    memcpy(values + first, value, sizeof *value * (size_t)past.count);
  }
}

static void inspect_inputs(int32_t n, const sarge_event_group *groups, int32_t count,
                           const sarge_network *network, const double *targets, float *inputs) {
  for (int32_t first = 0; first < count * SARGE_GROUP; first += SHAPES_AT_ONCE * WIDTH) {
    vpast past;
    vreal target[SHAPES_AT_ONCE];
    load_past(n, groups, first, count * SARGE_GROUP, &past);
    memcpy(target, targets + first, sizeof *target * (size_t)past.count);
    find_inputs(network, n, past.count, past.event, target,
                (input_table){inputs + first, (ptrdiff_t)count * SARGE_GROUP});
  }
}

static void inspect_floor(int32_t n, const sarge_event_group *groups, int32_t count, bool hadrons,
                          double *values) {
  for (int32_t first = 0; first < count * SARGE_GROUP; first += WIDTH) {
    vpast past;
    load_past(n, groups, first, first + WIDTH, &past);
    v_store(values + first, floor_density(n, past.event, hadrons ? past.collider : NULL));
  }
}

static void inspect_cylinder(int32_t n, const sarge_event_group *groups, int32_t count,
                             double mean_pt2, double *values) {
  for (int32_t first = 0; first < count * SARGE_GROUP; first += WIDTH) {
    vpast past;
    load_past(n, groups, first, first + WIDTH, &past);
    v_store(values + first, cylinder_density(n, mean_pt2, past.event));
  }
}

static void inspect_antenna(const sarge_event_group *group, const sarge_target *target,
                            sarge_path_table *table, double *values) {
  const int32_t n = target->colours.n;
  for (int32_t first = 0; first < SARGE_GROUP; first += WIDTH) {
    vpast past;
    load_past(n, group, first, first + WIDTH, &past);
    const vreal over_et = 1 / past.collider[0];
    v_store(values + first, v_power(over_et, 2 * n - 4) *
                                antenna_value(target, n, past.event, &over_et, WIDTH, table));
  }
}

static double inspect_target(const sarge_job *job, const sarge_mixture *mixture,
                             const sarge_event_group *group, bool hadrons,
                             sarge_path_table *table) {
  vpast past;
  load_past(job->n, group, 0, WIDTH, &past);
  vreal target;
  vreal wide;
  const sarge_mixture scouts = scouts_of(mixture);
  shape_and_target(job, mixture, 1, past.event, hadrons, table, &target);
  shape_and_target(job, &scouts, 1, past.event, hadrons, table, &wide);
  return density_with_scouts(target, wide)[0];
}

static void inspect_trees(const sarge_event_group *group, const sarge_trees *trees,
                          sarge_path_table *table, double *values, sarge_tree_trace *trace) {
  const uint32_t all = sarge_all_of(trees->n);
  set_in_parts *sets = lane_space(table);
  vpast past;
  vreal density[PARTS];
  load_past(trees->n, group, 0, SARGE_GROUP, &past);
  tree_density(trees, PARTS, past.event, past.collider, sets, trace != NULL ? trace->term : NULL,
               density);
  memcpy(values, density, sizeof density);
  for (int32_t k = 0, first = 0; k < PARTS && trace != NULL; k++, first += WIDTH) {
    v_store(trace->plus + first, light_sum(&past.event[k], all).plus);
    for (uint32_t set = 1; set <= all; set++) {
      v_store(trace->set[set].threshold + first, sets[set][k].threshold);
      v_store(trace->set[set].excess + first, sets[set][k].excess);
      v_store(trace->set[set].mass + first, sets[set][k].mass);
      v_store(trace->set[set].minus + first, sets[set][k].minus);
      v_store(trace->set[set].transfer + first, sets[set][k].transfer);
    }
  }
}

#endif
