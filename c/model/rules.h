/* All the ways to split the nodes. */
#ifndef SARGE_RULES_H
#define SARGE_RULES_H

#include "kernel_input/trees.h"

/* Returns the number of rules for n particles, and lists them unless the arrays are NULL. Their
 * order is that of a model's probabilities, in state files too. */
int32_t sarge_list_rules(int32_t n, sarge_rule *rules, int32_t *first_rule);

#endif
