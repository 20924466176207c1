/* Turns the settings and the kinematics into the target for one event. */
#ifndef SARGE_TARGETING_H
#define SARGE_TARGETING_H

#include "sampling/pilot.h"
#include "sampling/settings.h"

/* The share of the target that is flat, before learning. It bounds the weights wherever the hints
 * are wrong: the second moment is at most about RAMBO's over this share. */
static inline double sarge_flat_share(bool cut_given) { return cut_given ? 0.005 : 0.35; }

/* With less of ET than this left for motion, events are flat. */
static inline bool sarge_leaves_motion(double et, double mass_sum) {
  return et - mass_sum >= 1e-6 * et;
}

/* The target for the first event of a job with n <= SARGE_MAX_SELECTED.
 * Returns the rough volume of phase space with the masses, over that without. */
double sarge_choose_target(sarge_sampler *sampler, const sarge_settings *settings,
                           const sarge_job *job, sarge_target *target);

/* The antenna's part of a learnt mixture. Without a cut in the settings, it takes s0 = least^2 if
 * that is positive. */
void sarge_choose_learnt_target(sarge_sampler *sampler, const sarge_settings *settings,
                                const sarge_job *job, double least, sarge_target *target);

#endif
