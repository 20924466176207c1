/* Runs checked jobs with the right kernel, target and random numbers. `pattern` holds what has been
 * learnt for them, and may be NULL. */
#ifndef SARGE_PRODUCTION_H
#define SARGE_PRODUCTION_H

#include "api/generator.h"

/* Checks an energy for the method, and finds the cut there. */
sarge_status sarge_check_energy_for(sarge_generator *generator, int32_t method,
                                    const sarge_job *job, double et, double *cut);

/* The events at the job's own key and place, which must be above threshold. */
sarge_status sarge_make_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               const sarge_job *job);

/* The next events of the generator's stream, which are all above threshold or all at it. */
sarge_status sarge_draw_events(sarge_generator *generator, int32_t method, sarge_pattern *pattern,
                               sarge_job *job);

/* Whether the job's events at another energy would be the same but for their scale. */
bool sarge_is_scale_free(const sarge_generator *generator, int32_t method,
                         const sarge_pattern *pattern, const sarge_job *job);

#endif
