#include "learning/record.h"

#include "base/kinematics.h"
#include "kernel/proposals/deliver.h"
#include "kernel/selection/antenna_term.h"
#include "kernel/selection/features.h"
#include "sampling/targeting.h"

#include <math.h>

/* The invariants of all pairs of legs, from momenta in units of ET. */
static void all_invariants(int32_t n, const double *p, vreal *s) {
  static const double beams[8] = {0, 0, 0.5, 0.5, 0, 0, -0.5, 0.5};
  for (int32_t j = 1; j < n + 2; j++) {
    for (int32_t i = 0; i < j; i++) {
      const double *a = i < n ? p + (ptrdiff_t)4 * i : beams;
      const double *b = j < n ? p + (ptrdiff_t)4 * j : beams + (ptrdiff_t)4 * (j - n);
      s[sarge_pair(i, j)] = v_splat(sarge_invariant(a, b));
    }
  }
}

static float in_float_range(double x) { return (float)fmin(fmax(x, 0x1p-100), 0x1p100); }

static double relative_weight(const sarge_job *job, double volume) {
  const vwide flat = wide_times_power(job_volume(job), v_splat(job->et[0]), 2 * job->n - 4);
  const vwide own = wide_times(wide_from(v_splat(1 / volume)), v_splat(job->weights->mantissa));
  const double octaves = own.exponent[0] + job->weights->exponent - flat.exponent[0] +
                         scalar_log2(own.mantissa[0] / flat.mantissa[0]);
  return scalar_exp2(fmin(fmax(octaves, -200), 200));
}

void sarge_record_event(sarge_model *model, int32_t slot, const sarge_job *job,
                        const sarge_target *target, double volume, sarge_path_table *paths) {
  const int32_t n = job->n;
  double p[4 * SARGE_MAX_SELECTED] = {0};
  vreal s[SARGE_PAIR_COUNT(SARGE_MAX_LEGS)];
  vbits bin[SARGE_MAX_FEATURES];
  for (int32_t i = 0; i < 4 * n; i++) {
    p[i] = job->p[i] / job->et[0];
  }
  all_invariants(n, p, s);
  feature_bins(n, s, target->shape_unit, bin);
  uint8_t *entry = model->bin + slot;
  const int32_t capacity = sarge_model_capacity(model);
  for (int32_t feature = 0; feature < SARGE_FEATURES(n); feature++, entry += capacity) {
    *entry = (uint8_t)(bin[feature][0] % SARGE_BINS);
  }
  *entry = (uint8_t)((sarge_bits(job->et[0]) >> 51) % SARGE_STRATA);

  double antenna = 1 - sarge_flat_share(target->cut_given);
  if (target->walks) {
    if (job->mass_sum > 0 && !target->cut_given) {
      sarge_remove_masses(n, job->et[0], job->p, p);
      all_invariants(n, p, s);
    }
    antenna = antenna_strength(target, n, s)[0] * antenna_mean(target, s, 0, paths);
  }
  model->record[slot] =
      (sarge_record){in_float_range(relative_weight(job, volume)), in_float_range(antenna), 0};
}
