/* Hands out probes, and takes their answers. */
#ifndef SARGE_PROBING_H
#define SARGE_PROBING_H

#include "search/search.h"

/* The probability that the next call, which has this energy, is a probe. */
double sarge_probe_share(const sarge_search *search, int32_t n, double et);

/* Puts a probe in the place of the job's event of this number, and returns the probe's number. If
 * there is none to ask after all, it returns 0, and the event stays with a negligible weight. */
uint32_t sarge_next_probe(sarge_search *search, const sarge_probe_source *source,
                          const sarge_job *job, int32_t event);

/* Takes the feedback on the probe of that number. `size` is what learning makes of it. */
void sarge_take_answer(sarge_search *search, const sarge_model *model, uint32_t number,
                       double contribution, double size);

#endif
