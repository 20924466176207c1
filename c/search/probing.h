/* Hands out probes, and takes their answers. */
#ifndef SARGE_PROBING_H
#define SARGE_PROBING_H

#include "search/search.h"

/* For a whole event, whose energy is that of the past event which it repeats. */
#define SARGE_ANY_ENERGY 0

/* The probability that the next call, which has this energy, is a probe. */
double sarge_probe_share(const sarge_search *search, int32_t n, double et);

/* For a whole event: the past event that the next probe will be made of, or NULL if there is none.
 * Its `parts` are 0 if the probe does without the others. */
const sarge_past_event *sarge_next_base(sarge_search *search, const sarge_probe_source *source);

/* The other parts of that event are no longer known, so its question takes another, or ends. */
void sarge_drop_base(sarge_search *search, const sarge_model *model);

/* Puts a probe in the place of the job's event of this number, and returns the probe's number. If
 * there is none to ask after all, it returns 0, and the event stays with a negligible weight. */
uint32_t sarge_next_probe(sarge_search *search, const sarge_probe_source *source,
                          const sarge_job *job, int32_t event);

/* Takes the feedback on the probe of that number. `size` is what learning makes of it. */
void sarge_take_answer(sarge_search *search, const sarge_model *model, uint32_t number,
                       double contribution, double size);

#endif
