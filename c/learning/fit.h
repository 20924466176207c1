/* Fits a model's shape to its sample. */
#ifndef SARGE_FIT_H
#define SARGE_FIT_H

#include "learning/model.h"

/* Returns false, and changes nothing, if the sample says too little or memory is short. */
bool sarge_fit(sarge_model *model);

#endif
