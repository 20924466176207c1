/* The conditions of a call: all that the caller has said about it. Their range tells the fit how to
 * lay out its tables, the search where to look, and a frozen state what it was made for. */
#ifndef SARGE_CONDITIONS_H
#define SARGE_CONDITIONS_H

#include "model/sample.h"
#include "sampling/settings.h"

typedef struct {
  double et; /* for hadrons, the collider's energy */
  double mass[SARGE_MAX_SELECTED];
  double cut;     /* the size of the hinted cut, or 0 */
  int32_t axis;   /* as hinted, or 0 */
  uint32_t names; /* the digest of the named peaks, or 0 */
} sarge_conditions;

/* All zeros has no call. The axis and the names are those of the latest call, in both ends. */
typedef struct {
  sarge_conditions least, most;
} sarge_range;

/* Of the job's first event, with n <= SARGE_MAX_SELECTED. */
void sarge_find_conditions(const sarge_job *job, const sarge_settings *settings,
                           sarge_conditions *conditions);

void sarge_widen_range(sarge_range *range, int32_t n, const sarge_conditions *call);

/* The energies and the masses of the sample's events. */
sarge_range sarge_range_of_sample(const sarge_sample *sample);

/* The particles whose masses vary within the range, as a set. */
uint32_t sarge_varying_masses(const sarge_range *range, int32_t n);

/* Whether ET varies by more than a target would notice. */
bool sarge_energy_varies(const sarge_range *range);

/* Whether what was learnt within the range serves the call. A hint that is left out changes
 * nothing. */
bool sarge_range_covers(const sarge_range *range, int32_t n, const sarge_conditions *call);

/* Whether a higher ET, or a lighter particle, may bring a peak within reach that the range had not.
 */
bool sarge_reaches_further(const sarge_range *range, int32_t n, const sarge_conditions *call);

/* Conditions that change all the time, however slowly, are part of the integrand. They have taken a
 * step only if they had been the same for this many calls. */
#define SARGE_STEADY_CALLS 1500

typedef struct {
  sarge_conditions usual;
  int32_t steady, differing; /* calls with the usual conditions, and since then with others */
} sarge_steadiness;

/* Takes note of a call. Returns whether a step away from the usual conditions has lasted long
 * enough to count. */
bool sarge_has_stepped(sarge_steadiness *steadiness, int32_t n, const sarge_conditions *call);

/* Whether a target that is rescaled from one to the other should still be a good one. */
bool sarge_is_small_step(int32_t n, const sarge_conditions *from, const sarge_conditions *to);

#endif
