/* Gives each part of an event, or the answer to its probe, to that part's learner. */
#ifndef SARGE_RESULTS_TEACHING_H
#define SARGE_RESULTS_TEACHING_H

#include "results/patterns.h"

/* With the feedback so far. No part is taught twice. False if memory is short. */
bool sarge_teach_event(sarge_patterns *patterns, sarge_open_event *event);

#endif
