#include "sampling/targeting.h"

#include "sampling/effort.h"

/* Lower cuts are raised to this, which keeps every product of invariants in range. */
#define LOWEST_CUT 0x1p-40
/* With less of ET than this left for motion, events are flat. */
#define LEAST_KINETIC 1e-6

/* x times a power of 2^16 that brings it near 1. Bins wrap around, and do not see that factor. */
static double wrapped(double x) {
  return sarge_from_bits((sarge_bits(x) & ~(UINT64_C(0x7F0) << 52)) | UINT64_C(0x400) << 52);
}

double sarge_choose_target(sarge_sampler *sampler, const sarge_settings *settings,
                           const sarge_job *job, const sarge_shape *shape, sarge_target *target) {
  const double et = job->et[0];
  const bool cut_given = settings->cut.kind != SARGE_NO_CUT;
  const double cut = cut_given && job->cut[0] < LOWEST_CUT ? LOWEST_CUT : job->cut[0];
  if (et - job->mass_sum < LEAST_KINETIC * et) {
    *target = (sarge_target){.walks = false, .shape = NULL};
    return 0;
  }
  const sarge_pilot *pilot =
      sarge_find_pilot(sampler, sarge_colours_for(settings, job->n), cut, job);

  const double share = sarge_flat_share(cut_given);
  *target = sarge_pilot_target(pilot, cut);
  target->walks = pilot->antenna > 0 && sarge_can_pass(&pilot->colours, cut);
  target->antenna *= 1 - share;
  target->flat = (shape ? share * shape->flat_factor : share) + (target->walks ? 0 : 1 - share);
  target->floor = SARGE_FLOOR;
  target->shape = shape;
  /* Without a hint, the caller's cuts are more likely fixed in energy than in proportion to ET. */
  target->shape_unit = cut_given ? 1 / cut : wrapped(et) * wrapped(et);
  target->candidates =
      settings->effort > 0 ? settings->effort : sarge_default_effort(target, pilot->heavy);
  return pilot->volume;
}
