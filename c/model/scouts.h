/* The trees of a model's scouts. Their tables are as wide as at the start, with the model's peaks
 * on top. They follow from the model, and so are not saved. */
#ifndef SARGE_MODEL_SCOUTS_H
#define SARGE_MODEL_SCOUTS_H

#include "model/model.h"

/* `working` are the trees of the model's own events, or NULL. One block of memory, for free(); or
 * NULL. */
sarge_trees *sarge_scout_trees(const sarge_model *model, const sarge_trees *working);

#endif
