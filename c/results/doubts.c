#include "results/doubts.h"

#include <math.h>

/* Where ET varies, this share of the calls may lie outside the range that learning has seen. */
#define MOST_STRAYS 0.01

/* A named peak in ET would have been measured if this many calls should have fallen within its
 * width. */
#define HITS_IN_ET 100

/* Even a tail that is sampled well has about this many calls' worth beyond its last call. */
#define CALLS_IN_ANY_TAIL 3

static const sarge_doubt no_doubt = {SARGE_TRUSTED, NULL};

static sarge_doubt doubt_on_kind(int32_t kind, bool is_named) {
  static const char *const obstacles[SARGE_KINDS] = {
      [SARGE_NOISY] =
          "ET varies, or the same calls give different W, so a narrow peak cannot be sought",
      [SARGE_DROPS_TINY] =
          "probes get no feedback, as if tiny weights were dropped, so no peak can be sought",
      [SARGE_LACKS_WEIGHT] = "W does not contain WT: feed back their product",
      [SARGE_OUT_OF_SCALE] =
          "weights are too far from 1 to seek peaks with probes: choose another unit"};
  return obstacles[kind] == NULL || (kind == SARGE_NOISY && is_named)
             ? no_doubt
             : (sarge_doubt){SARGE_UNCHECKED, obstacles[kind]};
}

static sarge_doubt doubt_on_frozen(bool is_pending, bool has_asked) {
  return !is_pending ? no_doubt
         : has_asked
             ? (sarge_doubt){SARGE_STILL_LEARNING,
                             "it was frozen before the search for peaks was through"}
             : (sarge_doubt){SARGE_UNCHECKED,
                             "it was frozen, and has never been searched for peaks: train it anew"};
}

/* Only the program can send events there. */
static bool may_lack_peak_in_et(const sarge_learner *learner, double calls) {
  const sarge_suspects *table = &learner->search.suspects;
  const double least = learner->conditions.least.et;
  const double most = learner->conditions.most.et;
  bool may_lack = false;
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    const sarge_resonance r = row->of.name.resonance;
    may_lack = may_lack || (row->kind == SARGE_NAME && row->of.name.origin == SARGE_GIVEN_NAME &&
                            r.mass > least && r.mass < most &&
                            calls * (r.width / r.mass) < HITS_IN_ET * (1 - least / most) &&
                            !sarge_name_is_answered(table, r));
  }
  return may_lack && learner->search.progress.test.kind == SARGE_NOISY;
}

static sarge_doubt doubt_on_learner(const sarge_patterns *patterns, const sarge_pattern *pattern,
                                    int64_t calls) {
  const sarge_learner *learner = pattern->learner;
  const sarge_search *search = &learner->search;
  const sarge_doubt on_kind =
      doubt_on_kind(search->progress.test.kind, patterns->has_names || search->names != 0);
  if (on_kind.trust != SARGE_TRUSTED) {
    return on_kind;
  }
  if (patterns->frozen && sarge_search_is_pending(search)) {
    return doubt_on_frozen(true, search->number > 0);
  }
  if (patterns->frozen && (double)pattern->account.strays > MOST_STRAYS * (double)calls) {
    return (sarge_doubt){
        SARGE_UNCHECKED,
        "it was frozen for another ET, other masses, another cut or other named peaks"};
  }
  if (!patterns->frozen && sarge_pattern_is_searching(pattern)) {
    return (sarge_doubt){SARGE_STILL_LEARNING, NULL};
  }
  return may_lack_peak_in_et(learner, (double)calls)
             ? (sarge_doubt){SARGE_UNCHECKED, "a named peak is in no set's mass, and may be in ET: "
                                              "take the numbers for ET from SARGEDRAW"}
             : no_doubt;
}

static sarge_doubt doubt_on_variables(const sarge_patterns *patterns,
                                      const sarge_pattern *pattern) {
  const sarge_variables *variables = pattern->variables;
  const sarge_doubt on_kind = doubt_on_kind(variables->search.test.kind, patterns->has_names);
  return on_kind.trust != SARGE_TRUSTED ? on_kind
         : patterns->frozen
             ? doubt_on_frozen(sarge_own_search_is_pending(variables), variables->number > 0)
         : sarge_pattern_is_searching(pattern) ? (sarge_doubt){SARGE_STILL_LEARNING, NULL}
                                               : no_doubt;
}

sarge_doubt sarge_doubt_on_search(const sarge_patterns *patterns, const sarge_pattern *pattern,
                                  int64_t calls) {
  const sarge_pattern_key key = pattern->key;
  const sarge_learner *learner = pattern->learner;
  if (sarge_key_method(key) != SARGE_METHOD_SELECT || !pattern->ever_fed) {
    return no_doubt;
  }
  if (!sarge_key_is_draw(key) && sarge_key_n(key) > SARGE_MAX_TREE && !patterns->has_names &&
      (learner == NULL || learner->search.names == 0)) {
    return (sarge_doubt){SARGE_UNCHECKED,
                         "with more than 8 particles, a narrow peak cannot be sought"};
  }
  if (pattern->unconverted != NULL && !patterns->frozen) {
    return (sarge_doubt){SARGE_STILL_LEARNING, NULL};
  }
  return learner != NULL ? doubt_on_learner(patterns, pattern, calls)
         : pattern->variables != NULL
             ? doubt_on_variables(patterns, pattern)
             : doubt_on_frozen(patterns->frozen && (sarge_can_learn(key) || sarge_key_is_draw(key)),
                               false);
}

double sarge_relative_error(const sarge_summary *s) {
  return s->error < fabs(s->mean) ? s->error / fabs(s->mean) : 1;
}

const sarge_witness *sarge_witness_against(const sarge_pattern *pattern, const sarge_summary *s) {
  return pattern->learner != NULL ? sarge_worst_witness(&pattern->learner->search.suspects,
                                                        sarge_relative_error(s), (double)s->count)
                                  : NULL;
}

static double doubt_at_edges(const sarge_pattern *pattern, double calls) {
  if (pattern->learner != NULL) {
    const sarge_edge_tests tests = sarge_edge_tests_of(&pattern->learner->search.suspects);
    return sarge_doubt_at_edge(&tests, &pattern->learner->model->edges, calls);
  }
  return pattern->variables != NULL
             ? sarge_doubt_at_edge(&pattern->variables->digits, &pattern->variables->edges, calls)
             : 0;
}

void sarge_weigh_findings(const sarge_pattern *pattern, sarge_summary *s) {
  const sarge_learner *learner = pattern->learner;
  const double error = sarge_relative_error(s);
  if (s->trust != SARGE_TRUSTED) {
    return;
  }
  if (learner != NULL &&
      fmax(learner->search.suspects.lost, learner->model->findings.displaced) > error) {
    s->trust = SARGE_UNCHECKED;
    s->why = "there are more peaks than the target has room for";
  } else if (sarge_witness_against(pattern, s) != NULL ||
             (pattern->variables != NULL &&
              sarge_worst_own_pole(pattern->variables, error, (double)s->count) != NULL)) {
    s->trust = SARGE_HEAVY_TAIL;
    s->why = "a call stood far above the target, and no peak explains it";
  } else if (doubt_at_edges(pattern, (double)s->count) >
             error + CALLS_IN_ANY_TAIL / (double)s->count) {
    s->trust = SARGE_UNCHECKED;
    s->why = "more than the error may lie too near to an edge of phase space";
  }
}
