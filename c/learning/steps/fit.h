/* Fits a model's shape to its sample. */
#ifndef SARGE_STEPS_FIT_H
#define SARGE_STEPS_FIT_H

#include "learning/steps/model.h"

/* Returns false, and changes nothing, if the sample says too little or memory is short. */
bool sarge_fit_steps(sarge_step_model *model);

#endif
