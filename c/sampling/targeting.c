#include "sampling/targeting.h"

#include "kernel/proposals/masses.h"
#include "sampling/effort.h"

#include <math.h>

/* Lower cuts are raised to this, which keeps every product of invariants in range. */
#define LOWEST_CUT 0x1p-40
#define LEARNT_OUTSIDE 0.02
/* A jet cut whose angle is smaller than about the root of this suggests that there is no pole. */
#define LEAST_OPENING 0x1p-10
/* One candidate adds at most this many times the mean merit to an event's. It still wins eight
 * times in nine, so peaks lose little. */
#define MOST_MERIT 8

/* The least invariant of two partons inside a jet cut. That with a beam is above pT^2, and only a
 * pair of outgoing partons that need not be back to back can have less. */
static double jet_invariant(sarge_colour_code code, sarge_jets jets) {
  const int32_t n = sarge_colour_code_n(code);
  int32_t outgoing = 0;
  for (int32_t i = 0; i < n; i++) {
    outgoing += sarge_is_parton(code, i);
  }
  if (outgoing * outgoing * jets.pt2 >= 1) {
    return 2; /* nothing passes */
  }
  return jets.pt2 * (n > 2 && outgoing > 1 ? fmin(fmax(jets.opening, LEAST_OPENING), 1) : 1);
}

double sarge_choose_target(sarge_sampler *sampler, const sarge_settings *settings,
                           const sarge_job *job, sarge_target *target) {
  const double et = job->et[0];
  if (!sarge_leaves_motion(et, job->mass_sum)) {
    *target = (sarge_target){.walks = false};
    return 0;
  }
  const sarge_colour_code code = sarge_colours_for(settings, job->n);
  const bool cut_given = settings->cut.kind != SARGE_NO_CUT;
  const sarge_jets jets = sarge_jets_at(&settings->cut, et);
  const double stated = cut_given ? fmax(sarge_cut_fraction(&settings->cut, et), LOWEST_CUT) : 0;
  const double cut = jets.pt2 > 0 ? fmax(jet_invariant(code, jets), LOWEST_CUT) : stated;
  const sarge_pilot *pilot = sarge_find_pilot(sampler, code, cut, jets, job);

  const double share = sarge_flat_share(cut_given);
  const double margin = job->mass_sum > 0 ? ESTIMATE_MARGIN : 1;
  *target = sarge_pilot_target(pilot, margin * cut);
  target->jets = (sarge_jets){margin * jets.pt2, margin * jets.opening};
  target->walks = pilot->antenna > 0 && sarge_can_pass(&pilot->colours, cut);
  target->antenna *= 1 - share;
  target->flat = share + (target->walks ? 0 : 1 - share);
  target->candidates = settings->effort > 0
                           ? settings->effort
                           : sarge_effort_at_cost(sarge_default_effort(target, pilot->heavy),
                                                  job->n, settings->cost);
  target->most_merit = MOST_MERIT * target->candidates * pilot->volume;
  return pilot->volume;
}

void sarge_choose_learnt_target(sarge_sampler *sampler, const sarge_settings *settings,
                                const sarge_job *job, double least, sarge_target *target) {
  sarge_settings with_cut;
  if (settings->cut.kind == SARGE_NO_CUT && least > 0) {
    with_cut = *settings;
    with_cut.cut = (sarge_cut){SARGE_ABSOLUTE_CUT, least, 0};
    settings = &with_cut;
  }
  const double volume = sarge_choose_target(sampler, settings, job, target);
  target->colours.n = (uint8_t)job->n;
  target->flat = target->walks ? sarge_flat_share(true) : 1;
  target->flat /= volume > 0 ? volume : 1;
  target->antenna /= volume > 0 ? volume : 1;
  /* The shape has cuts of its own, which follow the integrand even where a hint is too high. */
  target->outside = fmax(target->outside, LEARNT_OUTSIDE);
}
