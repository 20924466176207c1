/* The step models of state files of formats 1 and 2: a factor on the antenna's target, which is a
 * product of step functions. No event is drawn from one. At its first call, a learner is trained on
 * its target in place of an integrand. */
#ifndef SARGE_OLD_STEPS_H
#define SARGE_OLD_STEPS_H

#include "state/codec.h"

#define SARGE_STEP_BINS 64
/* Five for cuts, then the invariant of each pair of legs but the two beams, then each energy. */
#define SARGE_STEP_FEATURES(n) (5 + SARGE_PAIR_COUNT((n) + 2) - 1 + (n))
/* A step's factor is 2^((level - SARGE_LEVEL_ONE) / SARGE_LEVELS_PER_OCTAVE). */
#define SARGE_LEVEL_ONE 32768
#define SARGE_LEVELS_PER_OCTAVE 1024

typedef struct {
  double norm;        /* multiplies the product */
  double flat_factor; /* multiplies the target's flat term */
  uint16_t level[SARGE_STEP_FEATURES(SARGE_MAX_SELECTED)][SARGE_STEP_BINS];
} sarge_old_steps;

void sarge_read_steps(sarge_codec *c, int32_t n, sarge_old_steps *steps);

/* The target without its floor, up to a constant, at momenta with the job's kinematics. It is 0
 * where the steps had learnt a cut. */
double sarge_old_target(const sarge_old_steps *steps, sarge_sampler *sampler,
                        const sarge_settings *settings, const sarge_job *job, const double *p);

#endif
