#include "learning/trees/rules.h"

#include "learning/trees/bins.h"

#include <stdlib.h>

/* Pruning keeps a rule that this share of all events uses, or that has this much of the probability
 * of its node's best. */
#define LEAST_USE 1.5e-3
#define LEAST_OF_BEST 0.25

static int32_t add_rule(sarge_rule *rules, int32_t count, sarge_rule rule) {
  if (rules != NULL) {
    rules[count] = rule;
  }
  return count + 1;
}

/* The rules whose children are these sets, in this order. The root can also decay isotropically. */
static int32_t add_rules(sarge_rule *rules, int32_t count, uint32_t a, uint32_t b, bool root) {
  sarge_rule rule = {.parent_kind = root ? SARGE_BEAM : SARGE_DECAY,
                     .set = {(uint8_t)a, (uint8_t)b},
                     .toward_beam = SARGE_ISOTROPIC};
  count = add_rule(rules, count, rule);
  rule.parent_kind = SARGE_BEAM;
  for (rule.toward_beam = 0; rule.toward_beam < 2; rule.toward_beam++) {
    count = add_rule(rules, count, rule);
    if (!sarge_is_single(rule.set[rule.toward_beam])) {
      sarge_rule holding = rule;
      holding.kind[rule.toward_beam] = SARGE_BEAM;
      count = add_rule(rules, count, holding);
    }
  }
  return count;
}

/* A child with a mass to draw comes before a single particle. */
int32_t sarge_list_rules(int32_t n, sarge_rule *rules, int32_t *first_rule) {
  const uint32_t all = sarge_all_of(n);
  int32_t count = 0;
  for (uint32_t set = 0; set <= all; set++) {
    for (uint32_t b = (set - 1) & set; b > (set ^ b); b = (b - 1) & set) {
      const uint32_t a = set ^ b;
      if (!sarge_is_single(a) || sarge_is_single(b)) {
        count = add_rules(rules, count, a, b, set == all);
      }
      if (!sarge_is_single(b)) {
        count = add_rules(rules, count, b, a, set == all);
      }
    }
    if (first_rule != NULL) {
      first_rule[set + 1] = count;
    }
  }
  return count;
}

/* Gives the rules of a node their probabilities, which are 0 for pruned ones. */
static void weigh_rules(sarge_rule *rule, int32_t count, const float *learnt, int32_t kind,
                        double use, sarge_tree_options options) {
  double total = 0;
  double best = 0;
  int32_t members = 0;
  for (int32_t r = 0; r < count; r++) {
    if (rule[r].parent_kind == kind) {
      total += (double)learnt[r];
      best = fmax(best, (double)learnt[r]);
      members++;
    }
  }
  double kept = 0;
  for (int32_t r = 0; r < count; r++) {
    const double share = (double)learnt[r] / total;
    if (rule[r].parent_kind == kind &&
        (!options.prune || share * use >= LEAST_USE || (double)learnt[r] >= LEAST_OF_BEST * best)) {
      kept += rule[r].probability = (1 - options.spread) * share + options.spread / members;
    }
  }
  double passed = 0;
  for (int32_t r = 0; r < count; r++) {
    if (rule[r].parent_kind == kind) {
      passed += rule[r].probability /= kept;
    }
    rule[r].cumulative[kind] = passed;
  }
  /* Rounding must leave no u above the last rule. */
  for (int32_t r = count - 1; r >= 0 && rule[r].cumulative[kind] == passed; r--) {
    rule[r].cumulative[kind] = 1;
  }
}

/* Goes down from the root, and notes the share of the events that draws from each table. */
static void weigh_all_rules(sarge_model *model, sarge_tree_options options, sarge_trees *trees,
                            double (*use)[SARGE_TABLES_PER_SET]) {
  const uint32_t all = sarge_all_of(model->n);
  use[all][SARGE_BEAM] = 1;
  for (uint32_t set = all; set > 0; set--) {
    const int32_t first = trees->first_rule[set];
    const int32_t count = trees->first_rule[set + 1] - first;
    for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
      if (use[set][kind] > 0 && count > 0) {
        weigh_rules(trees->rule + first, count, sarge_probabilities(model) + first, kind,
                    use[set][kind], options);
      }
    }
    for (const sarge_rule *rule = trees->rule + first; rule < trees->rule + first + count; rule++) {
      const double share = rule->probability * use[set][rule->parent_kind];
      for (int32_t child = 0; child < 2; child++) {
        use[rule->set[child]][rule->kind[child]] += sarge_is_single(rule->set[child]) ? 0 : share;
        use[rule->set[child]][SARGE_TRANSFER] += rule->toward_beam == child ? share : 0;
      }
    }
  }
  use[all][SARGE_BEAM] = use[all][SARGE_TRANSFER] = model->hadrons;
}

static void drop_unused_rules(sarge_trees *trees) {
  int32_t kept = 0;
  for (int32_t set = 0, r = 0; set < 1 << trees->n; set++) {
    for (; r < trees->first_rule[set + 1]; r++) {
      trees->rule[kept] = trees->rule[r];
      kept += trees->rule[r].probability > 0;
    }
    trees->first_rule[set + 1] = kept;
  }
}

sarge_trees *sarge_make_trees(sarge_model *model, sarge_tree_options options) {
  const size_t alignment = 64; /* so that no load of a vector spans two cache lines */
  const size_t head = sizeof(sarge_trees) + sizeof(sarge_rule) * (size_t)model->rules;
  const size_t most_rows = (size_t)SARGE_MAX_ROWS * SARGE_TABLES_PER_SET << model->n;
  sarge_trees *trees = malloc(head + alignment + most_rows * sizeof(sarge_table_row));
  if (trees == NULL) {
    return NULL;
  }
  *trees = (sarge_trees){.n = model->n, .hadrons = model->hadrons, .varying = model->varying};
  trees->rule = (sarge_rule *)(trees + 1);
  (void)sarge_list_rules(model->n, trees->rule, trees->first_rule);
  double use[SARGE_SETS][SARGE_TABLES_PER_SET] = {{0}};
  weigh_all_rules(model, options, trees, use);
  drop_unused_rules(trees);

  char *space = (char *)trees + head;
  sarge_table_row *row = (sarge_table_row *)(space + -(uintptr_t)space % alignment);
  for (uint32_t set = 1; set <= sarge_all_of(model->n); set++) {
    for (int32_t kind = 0; kind < SARGE_TABLES_PER_SET; kind++) {
      if (use[set][kind] > 0) {
        sarge_bins bins;
        sarge_table *table = &trees->table[set][kind];
        sarge_fill_bins(model, set, kind, options.scouts, &bins);
        table->row = row;
        sarge_make_table(&bins, table);
        row += table->rows;
      }
    }
  }
  return trees;
}

sarge_trees *sarge_working_trees(sarge_model *model) {
  const double masses = model->n > 2 ? model->n - 2 + model->hadrons : 1; /* drawn per event */
  if (model->form == SARGE_SEARCHING) {
    return sarge_make_trees(model, (sarge_tree_options){.scouts = 1 / masses});
  }
  return sarge_make_trees(
      model, model->scouting ? (sarge_tree_options){.spread = 0.1, .scouts = 0.3 / masses}
                             : (sarge_tree_options){.prune = true, .scouts = 0.015 / masses});
}
