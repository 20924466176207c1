/* All that the rest of the library knows of formats 1 to 4. This folder only reads. */
#ifndef SARGE_OLD_H
#define SARGE_OLD_H

#include "state/codec.h"
#include "state/state_format.h"

/* Fills a state of all zeros. A search that was under way starts again; what it had found stays. */
void sarge_read_old_state(sarge_codec *c, uint32_t version, sarge_state *state);

/* Gives the pattern a learner with the target of its unconverted bytes. That needs the energy, the
 * masses and the hints, which the file lacks, so it waits for a job. False if memory is short. */
bool sarge_convert_old_target(sarge_pattern *pattern, sarge_sampler *sampler,
                              const sarge_settings *settings, const sarge_job *job);

#endif
