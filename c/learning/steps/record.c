#include "learning/steps/record.h"

#include "base/kinematics.h"
#include "kernel/proposals/deliver.h"
#include "kernel/selection/antenna_term.h"
#include "kernel/selection/step_features.h"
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

static void write_record(sarge_step_model *model, int32_t slot, const sarge_job *job,
                         const sarge_target *target, double volume, sarge_path_table *paths) {
  const int32_t n = job->n;
  double p[4 * SARGE_MAX_SELECTED] = {0};
  vreal s[SARGE_PAIR_COUNT(SARGE_MAX_LEGS)];
  vbits bin[SARGE_MAX_STEP_FEATURES];
  for (int32_t i = 0; i < 4 * n; i++) {
    p[i] = job->p[i] / job->et[0];
  }
  all_invariants(n, p, s);
  feature_bins(n, s, target->steps_unit, bin);
  uint8_t *entry = model->bin + slot;
  const int32_t capacity = sarge_step_model_capacity(model);
  for (int32_t feature = 0; feature < SARGE_STEP_FEATURES(n); feature++, entry += capacity) {
    *entry = (uint8_t)(bin[feature][0] % SARGE_BINS);
  }
  *entry = (uint8_t)((sarge_bits(job->et[0]) >> 51) % SARGE_STRATA);

  double antenna = 1 - sarge_flat_share(target->cut_given);
  if (target->walks) {
    if (job->mass_sum > 0 && !target->cut_given) {
      sarge_remove_masses(n, job->et[0], job->p, p);
      all_invariants(n, p, s);
    }
    sarge_target without_flat = *target;
    without_flat.flat = 0;
    antenna = symmetrised_antenna(&without_flat, n, s, 1, paths)[0];
  }
  model->record[slot] =
      (sarge_step_record){in_float_range(relative_weight(job, volume)), in_float_range(antenna), 0};
}

bool sarge_step_record_event(sarge_step_model *model, const sarge_job *job, sarge_sampler *sampler,
                             const sarge_settings *settings) {
  const int32_t capacity = sarge_step_model_capacity(model);
  const bool in_next_fit = model->countdown <= capacity;
  model->countdown -= model->countdown > 0;
  if (!in_next_fit) {
    return false;
  }
  double p[4 * SARGE_MAX_SELECTED];
  sarge_job along_z = *job;
  along_z.p = memcpy(p, job->p, sizeof(double[4]) * (size_t)job->n);
  sarge_turn_momenta(3 - sarge_beam_axis(settings), job->n, p);
  sarge_target target;
  const double volume = sarge_choose_target(sampler, settings, job, NULL, &target);
  write_record(model, model->next, &along_z, &target, volume, &sampler->paths);
  model->next = (model->next + 1) % capacity;
  model->size += model->size < capacity;
  return true;
}

void sarge_step_record_contribution(sarge_step_model *model, double size) {
  const int32_t newest = (model->next > 0 ? model->next : sarge_step_model_capacity(model)) - 1;
  model->record[newest].contribution = (uint32_t)(sarge_bits(size) >> 32);
}
