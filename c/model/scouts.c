#include "model/scouts.h"

#include "model/reshaping.h"
#include "model/rules.h"
#include "model/trees.h"

#include <stdlib.h>
#include <string.h>

/* Up to this many particles, scouts take every rule. With more, the sum over all trees would cost
 * more than the rest of a call. */
#define MOST_FOR_ALL_RULES 4

/* Any one particle leaves the collision, in any direction or along either beam. The others then
 * leave in their order. */
static bool is_basic_rule(int32_t n, const sarge_rule *rule) {
  const uint32_t parent = rule->set[0] | rule->set[1];
  const bool decays = rule->kind[0] == SARGE_DECAY && rule->kind[1] == SARGE_DECAY;
  return n <= MOST_FOR_ALL_RULES ||
         (parent == sarge_all_of(n)
              ? decays && sarge_is_single(rule->set[1])
              : rule->parent_kind == SARGE_DECAY &&
                    (rule->set[0] == (parent & -parent) || rule->set[1] == (parent & -parent)));
}

static bool is_same_rule(const sarge_rule *a, const sarge_rule *b) {
  return memcmp(a, b, offsetof(sarge_rule, toward_beam) + sizeof a->toward_beam) == 0;
}

/* Each node gives as much to its basic rules as to those of the working trees, which lead to the
 * peaks. Those stand in the same order as in the list of all rules. False if memory is short. */
static bool choose_rules(sarge_model *wide, const sarge_trees *working) {
  int32_t first[SARGE_SETS + 1] = {0};
  sarge_rule *rule = malloc(sizeof *rule * (size_t)wide->rules);
  if (rule == NULL) {
    return false;
  }
  (void)sarge_list_rules(wide->n, rule, first);
  for (uint32_t set = 0; set <= sarge_all_of(wide->n); set++) {
    double basic[2] = {0, 0};
    for (int32_t r = first[set]; r < first[set + 1]; r++) {
      basic[rule[r].parent_kind] += is_basic_rule(wide->n, &rule[r]);
    }
    for (int32_t r = first[set], next = working != NULL ? working->first_rule[set] : 0;
         r < first[set + 1]; r++) {
      const bool works = working != NULL && next < working->first_rule[set + 1] &&
                         is_same_rule(&rule[r], &working->rule[next]);
      sarge_probabilities(wide)[r] =
          (float)((is_basic_rule(wide->n, &rule[r]) ? 1 / basic[rule[r].parent_kind] : 0) +
                  (works ? working->rule[next++].probability : 0));
    }
  }
  free(rule);
  return true;
}

sarge_trees *sarge_scout_trees(const sarge_model *model, const sarge_trees *working) {
  sarge_model *wide = malloc(sarge_model_size(model->n));
  if (wide == NULL) {
    return NULL;
  }
  *wide = *model;
  wide->form = SARGE_SEARCHING;
  wide->peaks = 0;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    if (peak->confirmed || peak->carried > SARGE_LEAST_CARRIED) {
      wide->peak[wide->peaks++] = *peak;
    }
  }
  sarge_start_trees(wide, model->scaleless);
  sarge_trees *trees = choose_rules(wide, model->form == SARGE_FITTED ? working : NULL)
                           ? sarge_working_trees(wide)
                           : NULL;
  free(wide);
  return trees;
}
