#include "model/trees.h"

#include "model/bins.h"
#include "model/rules.h"

#include <stdlib.h>

/* Pruning keeps a rule that this share of all events uses, or that has this much of the probability
 * of its node's best. Rules with the same two children's sets leave their share to the best of
 * them, so that no division is lost for being spread over many rules. */
#define LEAST_USE 1.5e-3
#define LEAST_OF_BEST 0.25
#define DIVIDING 0.03 /* what is left of a guided rule's share, for each peak that it divides */
#define LEAST_MIRRORED 0.01
/* A division that leads to a faint peak stays down to this share, or the peak would be starved. */
#define FAINT 0.1
#define LEAST_USE_FOR_FAINT 1e-4
/* Of the tables, so that no load of a vector spans two cache lines. */
#define ALIGNMENT 64

static uint32_t division_of(const sarge_rule *rule) {
  return rule->set[rule->set[1] < rule->set[0]];
}

static bool leads_to_faint_peak(const sarge_model *model, const sarge_rule *rule) {
  bool leads = false;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    leads = leads || (peak->carried < FAINT &&
                      ((peak->set & ~rule->set[0]) == 0 || (peak->set & ~rule->set[1]) == 0));
  }
  return leads;
}

/* A rule that divides the particles of a peak leads to no tree with that peak. Faint ones are
 * passed over: if most events took the node of one, its own could not shape that. */
static double respect_for_peaks(const sarge_model *model, const sarge_rule *rule) {
  const uint32_t parent = rule->set[0] | rule->set[1];
  double respect = 1;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    const bool divides = peak->set != parent && (peak->set & ~parent) == 0 &&
                         (peak->set & rule->set[0]) != 0 && (peak->set & rule->set[1]) != 0;
    respect *= divides && peak->carried > FAINT ? DIVIDING : 1;
  }
  return respect;
}

/* For the rules of one node, whose probabilities add up to 1. */
static void prune_rules(const sarge_model *model, sarge_rule *rule, int32_t count, int32_t kind,
                        double use) {
  double least = 0;
  for (int32_t r = 0; r < count; r++) {
    least = fmax(least, rule[r].parent_kind == kind ? LEAST_OF_BEST * rule[r].probability : 0);
  }
  least = fmin(least, sarge_coarseness(model) * LEAST_USE / use);
  for (int32_t first = 0, end = 0; first < count; first = end) {
    sarge_rule *best = NULL;
    double top = 0;
    double left = 0;
    for (; end < count && division_of(&rule[end]) == division_of(&rule[first]); end++) {
      const double own = rule[end].parent_kind == kind ? rule[end].probability : 0;
      best = own > top ? &rule[end] : best;
      top = fmax(top, own);
      left += own < least ? own : 0;
      rule[end].probability -= own < least ? own : 0;
    }
    if (best != NULL && (best->probability + left >= least ||
                         (left * use >= LEAST_USE_FOR_FAINT && leads_to_faint_peak(model, best)))) {
      best->probability += left;
    }
  }
}

/* Gives the rules of a node their probabilities, which are 0 for pruned ones. */
static void weigh_rules(sarge_model *model, sarge_rule *rule, int32_t count, const float *learnt,
                        int32_t kind, double use, sarge_tree_options options) {
  double total = 0;
  double respect = 0;
  int32_t members = 0;
  for (int32_t r = 0; r < count; r++) {
    total += rule[r].parent_kind == kind ? (double)learnt[r] : 0;
    if (rule[r].parent_kind == kind) {
      respect += rule[r].probability = options.guided > 0 ? respect_for_peaks(model, &rule[r]) : 1;
      members++;
    }
  }
  for (int32_t r = 0; r < count; r++) {
    if (rule[r].parent_kind == kind) {
      rule[r].probability = (1 - options.spread - options.guided) * (double)learnt[r] / total +
                            options.spread / members +
                            options.guided * rule[r].probability / respect;
    }
  }
  if (options.prune) {
    prune_rules(model, rule, count, kind, use);
  }
  double kept = 0;
  for (int32_t r = 0; r < count; r++) {
    kept += rule[r].parent_kind == kind ? rule[r].probability : 0;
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
        weigh_rules(model, trees->rule + first, count, sarge_probabilities(model) + first, kind,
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
  if (model->hadrons && (!options.prune || model->mirrored[0] > LEAST_MIRRORED)) {
    use[0][SARGE_BEAM] = use[0][SARGE_TRANSFER] = 1;
    for (int32_t k = 0; k < 2; k++) {
      trees->mirrored[k] = fmin(fmax(model->mirrored[k], LEAST_MIRRORED), 1 - LEAST_MIRRORED);
    }
  }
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

/* One block holds the trees, their rules and the rows of their tables. */
static size_t block_size(int32_t rules, size_t rows) {
  return sizeof(sarge_trees) + sizeof(sarge_rule) * (size_t)rules + ALIGNMENT +
         TABLE_BYTES_PER_ROW * rows;
}

static char *first_table(const sarge_trees *trees) {
  char *space = (char *)(trees->rule + trees->first_rule[1 << trees->n]);
  return space + -(uintptr_t)space % ALIGNMENT;
}

sarge_trees *sarge_make_trees(sarge_model *model, sarge_tree_options options) {
  sarge_trees *trees =
      malloc(block_size(model->rules, (size_t)SARGE_MAX_ROWS * SARGE_TABLES_PER_SET << model->n));
  if (trees == NULL) {
    return NULL;
  }
  *trees = (sarge_trees){.n = model->n,
                         .hadrons = model->hadrons,
                         .varying = model->varying,
                         .scattered = {model->scattered[0], model->scattered[1]}};
  trees->rule = (sarge_rule *)(trees + 1);
  (void)sarge_list_rules(model->n, trees->rule, trees->first_rule);
  double use[SARGE_SETS][SARGE_TABLES_PER_SET] = {{0}};
  weigh_all_rules(model, options, trees, use);
  drop_unused_rules(trees);

  char *memory = first_table(trees);
  for (uint32_t set = 0; set <= sarge_all_of(model->n); set++) {
    for (int32_t kind = 0; kind < SARGE_TABLES_PER_SET; kind++) {
      if (use[set][kind] > 0) {
        sarge_bins bins;
        sarge_table *table = &trees->table[set][kind];
        sarge_fill_bins(model, set, kind, &bins);
        table->memory = memory;
        sarge_make_table(&bins, sarge_coarseness(model), table);
        memory += TABLE_BYTES_PER_ROW * (size_t)table->rows;
      }
    }
  }
  return trees;
}

/* In a block with no room to spare. NULL if memory is short. */
static sarge_trees *tight_copy(const sarge_trees *trees) {
  const int32_t rules = trees->first_rule[1 << trees->n];
  size_t rows = 0;
  for (int32_t i = 0; i < SARGE_TABLES_PER_SET << trees->n; i++) {
    rows += (size_t)trees->table[i / SARGE_TABLES_PER_SET][i % SARGE_TABLES_PER_SET].rows;
  }
  sarge_trees *copy = malloc(block_size(rules, rows));
  if (copy == NULL) {
    return NULL;
  }
  *copy = *trees;
  copy->rule = memcpy(copy + 1, trees->rule, sizeof(sarge_rule) * (size_t)rules);
  char *memory = memcpy(first_table(copy), first_table(trees), TABLE_BYTES_PER_ROW * rows);
  for (int32_t i = 0; i < SARGE_TABLES_PER_SET << trees->n; i++) {
    sarge_table *table = &copy->table[i / SARGE_TABLES_PER_SET][i % SARGE_TABLES_PER_SET];
    table->memory = memory;
    memory += TABLE_BYTES_PER_ROW * (size_t)table->rows;
  }
  return copy;
}

/* These stay, and each pattern has its own. */
sarge_trees *sarge_working_trees(sarge_model *model) {
  sarge_trees *roomy =
      sarge_make_trees(model, (sarge_tree_options){.prune = model->form == SARGE_FITTED});
  sarge_trees *trees = roomy != NULL ? tight_copy(roomy) : NULL;
  free(roomy);
  return trees;
}
