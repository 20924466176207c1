/* The trees that a model stands for, in the form that the kernel draws from. */
#ifndef SARGE_MODEL_TREES_H
#define SARGE_MODEL_TREES_H

#include "model/model.h"

typedef struct {
  double spread; /* the share of each node's probability that goes evenly to all its rules */
  double guided; /* and the share that goes to those that keep the peaks whole */
  bool prune;    /* whether rules that hardly any event uses are left out */
} sarge_tree_options;

/* One block of memory, for free(); or NULL. */
sarge_trees *sarge_make_trees(sarge_model *model, sarge_tree_options options);

/* The trees that the model's events come from. */
sarge_trees *sarge_working_trees(sarge_model *model);

#endif
