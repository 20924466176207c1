#include "state/old/steps.h"

#include "arithmetic/elementary.h"
#include "base/kinematics.h"
#include "kernel/selection/antenna_term.h"
#include "sampling/targeting.h"
#include "state/old/readers.h"

#include <math.h>
#include <stddef.h>

/* A step could fall by six octaves, and those beyond a cut fell by more than this. */
#define CUT_OCTAVES 4.5

void sarge_read_steps(sarge_codec *c, int32_t n, sarge_old_steps *steps) {
  const uint64_t range = UINT64_C(6) * SARGE_LEVELS_PER_OCTAVE;
  sarge_transfer_real(c, &steps->norm, 0x1p-100, 0x1p100);
  sarge_transfer_real(c, &steps->flat_factor, 0x1p-100, 0x1p100);
  for (int32_t i = 0; i < SARGE_STEP_FEATURES(n) * SARGE_STEP_BINS; i++) {
    steps->level[i / SARGE_STEP_BINS][i % SARGE_STEP_BINS] =
        (uint16_t)sarge_transfer(c, 0, 2, SARGE_LEVEL_ONE - range, SARGE_LEVEL_ONE + range);
  }
}

sarge_unconverted *sarge_read_unconverted(sarge_codec *c, int32_t n) {
  sarge_old_steps steps = {.norm = 0};
  const size_t start = c->at;
  sarge_read_steps(c, n, &steps);
  sarge_unconverted *bytes =
      c->invalid ? NULL : sarge_copy_unconverted(c->in + start, (int32_t)(c->at - start));
  (void)(c->invalid || sarge_codec_has_memory(c, bytes != NULL));
  return bytes;
}

/* 2 p.q for all pairs of legs, from momenta in units of ET. */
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

/* Bins are half or quarter octaves, which are read off the bits of a double, and wrap around. */
static double octaves_at(const uint16_t *level, double x, int32_t bits) {
  return (level[(sarge_bits(x) >> (52 - bits)) % SARGE_STEP_BINS] - SARGE_LEVEL_ONE) /
         (double)SARGE_LEVELS_PER_OCTAVE;
}

/* The least invariant of a pair and with a beam, pT^2, exp(-|y|) and Delta R^2. Returns false
 * beyond a cut. */
static bool add_cut_steps(const sarge_old_steps *steps, int32_t n, const vreal *s, double unit,
                          double *octaves) {
  double least[5] = {1, 1, 1, 1, 100};
  double over_pt[SARGE_MAX_SELECTED];
  for (int32_t j = 0; j < n; j++) {
    const double minus = s[sarge_pair(j, n)][0];
    const double plus = s[sarge_pair(j, n + 1)][0];
    over_pt[j] = 1 / sqrt(fmax(plus * minus, 0x1p-200));
    least[1] = fmin(least[1], fmin(plus, minus));
    least[2] = fmin(least[2], plus * minus);
    least[3] = fmin(least[3], fmin(plus, minus) * over_pt[j]);
    for (int32_t i = 0; i < j; i++) {
      least[0] = fmin(least[0], s[sarge_pair(i, j)][0]);
      least[4] = fmin(least[4], s[sarge_pair(i, j)][0] * over_pt[i] * over_pt[j]);
    }
  }
  bool passes = true;
  for (int32_t k = 0; k < 5; k++) {
    const double own = octaves_at(steps->level[k], k < 3 ? least[k] * unit : least[k], 2);
    passes = passes && own > -CUT_OCTAVES;
    *octaves += own;
  }
  return passes;
}

/* x times a power of 2^16 that brings it near 1. The bins do not see that factor. */
static double wrapped(double x) {
  return sarge_from_bits((sarge_bits(x) & ~(UINT64_C(0x7F0) << 52)) | UINT64_C(0x400) << 52);
}

double sarge_old_target(const sarge_old_steps *steps, sarge_sampler *sampler,
                        const sarge_settings *settings, const sarge_job *job, const double *p) {
  const int32_t n = job->n;
  const double et = job->et[0];
  double own[4 * SARGE_MAX_SELECTED] = {0};
  vreal s[SARGE_PAIR_COUNT(SARGE_MAX_LEGS)] = {{0}};
  sarge_target target;
  (void)sarge_choose_target(sampler, settings, job, &target);
  target.flat += (steps->flat_factor - 1) * sarge_flat_share(target.cut_given);
  for (int32_t i = 0; i < 4 * n; i++) {
    own[i] = p[i] / et;
  }
  sarge_turn_momenta(3 - sarge_beam_axis(settings), n, own);
  all_invariants(n, own, s);

  const double unit = target.cut_given ? 1 / fmax(sarge_cut_fraction(&settings->cut, et), 0x1p-40)
                                       : wrapped(et) * wrapped(et);
  double octaves = 0;
  if (!add_cut_steps(steps, n, s, unit, &octaves)) {
    return 0;
  }
  const int32_t pairs = sarge_pair(n, n + 1);
  for (int32_t k = 0; k < pairs; k++) {
    octaves += octaves_at(steps->level[5 + k], s[k][0], 1);
  }
  for (int32_t i = 0; i < n; i++) {
    octaves += octaves_at(steps->level[5 + pairs + i],
                          s[sarge_pair(i, n)][0] + s[sarge_pair(i, n + 1)][0], 2);
  }
  if (job->mass_sum > 0 && !target.cut_given) {
    double massless[4 * SARGE_MAX_SELECTED] = {0};
    sarge_remove_masses(n, 1, own, massless);
    all_invariants(n, massless, s);
  }
  return steps->norm * scalar_exp2(fmin(fmax(octaves, -100), 100)) *
         fmax(symmetrised_antenna(&target, n, s, 1, &sampler->paths)[0], 0);
}
