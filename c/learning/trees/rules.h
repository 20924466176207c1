/* All the ways to split the nodes, and the trees that a model makes of them. */
#ifndef SARGE_RULES_H
#define SARGE_RULES_H

#include "learning/trees/model.h"

/* Returns the number of rules for n particles, and lists them unless the arrays are NULL. Their
 * order is that of a model's probabilities, in state files too. */
int32_t sarge_list_rules(int32_t n, sarge_rule *rules, int32_t *first_rule);

typedef struct {
  double spread; /* the share of each node's probability that goes evenly to all its rules */
  bool prune;    /* whether rules that hardly any event uses are left out */
  double scouts; /* their share of each mass table */
} sarge_tree_options;

/* One block of memory, for free(); or NULL. */
sarge_trees *sarge_make_trees(sarge_model *model, sarge_tree_options options);

/* The trees that the model's events come from. */
sarge_trees *sarge_working_trees(sarge_model *model);

#endif
