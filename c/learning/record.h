/* Describes a finished event for the fit. */
#ifndef SARGE_RECORD_H
#define SARGE_RECORD_H

#include "learning/model.h"
#include "requests/job.h"
#include "requests/target.h"

/* Writes the job's first event to a slot of the model's sample, with a contribution of zero. It
 * works from the momenta, whose rounding can move an event to the next bin: that harms no weight,
 * and lets a batch be taught long after it was made. */
void sarge_record_event(sarge_model *model, int32_t slot, const sarge_job *job,
                        const sarge_target *target, double volume, sarge_path_table *paths);

#endif
