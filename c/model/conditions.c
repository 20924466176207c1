#include "model/conditions.h"

#include <math.h>

/* A target does not notice these relative changes: of ET or a mass, and of the cut. */
#define SAME_ENERGY 0.02
#define SAME_CUT 0.1
#define ROUNDING 1e-9
/* The search is made again once the room for a peak has grown by this share of ET. */
#define FURTHER_REACH 0.05
/* A step counts once it has lasted this many calls. */
#define LASTING 30
/* A step is small if ET and the cut change by less than this factor, and each mass by less than
 * this share of ET. */
#define SMALL_FACTOR 1.5
#define SMALL_MASS_STEP 0.05

void sarge_find_conditions(const sarge_job *job, const sarge_settings *settings,
                           sarge_conditions *conditions) {
  conditions->et = job->et[0];
  for (int32_t i = 0; i < job->n; i++) {
    conditions->mass[i] = fabs(job->masses[i]);
  }
  conditions->cut = settings->cut.size < 0x1p1000 ? settings->cut.size : 0x1p1000;
  conditions->axis = settings->axis;
  conditions->names = (uint32_t)settings->named.digest;
}

static void widen_interval(double *least, double *most, double x) {
  *least = x < *least ? x : *least;
  *most = x > *most ? x : *most;
}

void sarge_widen_range(sarge_range *range, int32_t n, const sarge_conditions *call) {
  if (range->most.et == 0) {
    range->least = range->most = *call;
  }
  widen_interval(&range->least.et, &range->most.et, call->et);
  widen_interval(&range->least.cut, &range->most.cut, call->cut);
  for (int32_t i = 0; i < n; i++) {
    widen_interval(&range->least.mass[i], &range->most.mass[i], call->mass[i]);
  }
  range->least.axis = range->most.axis = call->axis;
  range->least.names = range->most.names = call->names;
}

sarge_range sarge_range_of_sample(const sarge_sample *sample) {
  sarge_range range = {.most.et = 0};
  sarge_conditions call = {0};
  for (int32_t age = 0; age < sample->size; age++) {
    const sarge_past_event *event = sarge_past(sample, age);
    call.et = event->et;
    for (int32_t i = 0; i < sample->n; i++) {
      call.mass[i] = event->particle[i][3];
    }
    sarge_widen_range(&range, sample->n, &call);
  }
  return range;
}

uint32_t sarge_varying_masses(const sarge_range *range, int32_t n) {
  uint32_t varying = 0;
  for (int32_t i = 0; i < n; i++) {
    varying |= (uint32_t)(range->least.mass[i] < range->most.mass[i]) << i;
  }
  return varying;
}

bool sarge_energy_varies(const sarge_range *range) {
  return range->least.et < range->most.et * (1 - SAME_ENERGY);
}

/* It takes differences first, since a product with a tiny mass would underflow. */
static bool is_between(double x, double least, double most, double tolerance) {
  return (x >= least || least - x <= tolerance * least) && (x <= most || x - most <= tolerance * x);
}

static bool lies_between(const sarge_conditions *least, const sarge_conditions *most, int32_t n,
                         const sarge_conditions *call, bool roughly) {
  const double tolerance = roughly ? SAME_ENERGY : ROUNDING;
  bool within = is_between(call->et, least->et, most->et, tolerance) &&
                is_between(call->cut, least->cut, most->cut, roughly ? SAME_CUT : ROUNDING);
  for (int32_t i = 0; i < n; i++) {
    within = within && is_between(call->mass[i], least->mass[i], most->mass[i], tolerance);
  }
  return within;
}

bool sarge_range_covers(const sarge_range *range, int32_t n, const sarge_conditions *call) {
  return lies_between(&range->least, &range->most, n, call, true) &&
         (call->names == 0 || call->names == range->most.names);
}

bool sarge_reaches_further(const sarge_range *range, int32_t n, const sarge_conditions *call) {
  double gained = call->et > range->most.et ? call->et - range->most.et : 0;
  for (int32_t i = 0; i < n; i++) {
    gained += call->mass[i] < range->least.mass[i] ? range->least.mass[i] - call->mass[i] : 0;
  }
  return gained > 0 && gained > FURTHER_REACH * range->most.et;
}

bool sarge_has_stepped(sarge_steadiness *steadiness, int32_t n, const sarge_conditions *call) {
  const sarge_conditions *usual = &steadiness->usual;
  const bool is_steady = steadiness->steady == SARGE_STEADY_CALLS;
  if (call->axis == usual->axis && lies_between(usual, usual, n, call, is_steady)) {
    steadiness->steady += !is_steady;
    steadiness->differing = 0;
  } else if (is_steady) {
    steadiness->differing += steadiness->differing < LASTING;
  } else {
    *steadiness = (sarge_steadiness){.usual = *call};
  }
  return steadiness->differing >= LASTING;
}

bool sarge_is_small_step(int32_t n, const sarge_conditions *from, const sarge_conditions *to) {
  const double tolerance = 1 - 1 / SMALL_FACTOR;
  bool is_small = is_between(to->et, from->et, from->et, tolerance) &&
                  is_between(to->cut, from->cut, from->cut, tolerance);
  for (int32_t i = 0; i < n; i++) {
    is_small = is_small && fabs(to->mass[i] / to->et - from->mass[i] / from->et) < SMALL_MASS_STEP;
  }
  return is_small;
}
