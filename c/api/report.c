/* The report: for each pattern its result, what was found, and advice. */
#include "api/findings.h"
#include "api/generator.h"
#include "base/float_state.h"
#include "results/estimate.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A cost is advised after this many calls, if they take this many seconds each, and if the stated
 * one is off by this factor. Flat events stay the best below this variance. */
#define LEAST_TIMED 2000
#define COSTLY 4e-5
#define COST_TOLERANCE 4
#define WORTH_REMOVING 0.02

static const sarge_model *model_of(const sarge_pattern *pattern) {
  return pattern->learner != NULL && pattern->learner->model->form != SARGE_UNTAUGHT &&
                 pattern->learner->model->form != SARGE_OPENING
             ? pattern->learner->model
             : NULL;
}

static void write_title(sarge_text *text, const sarge_pattern *pattern, int32_t number) {
  static const char *const methods[] = {"", ", flat", ", method 2", ", method 3"};
  const sarge_pattern_key key = pattern->key;
  const sarge_colour_code code = (sarge_colour_code)(key.bits >> 1);
  const int32_t n = sarge_key_n(key);
  if (pattern->place == SARGE_MAX_PATTERNS) {
    sarge_write(text, "SARGE report %d: all further processes; %" PRId64 " calls\n", number,
                pattern->usage.calls);
    return;
  }
  sarge_write(text, "SARGE report %d: %s = %d%s%s%s", number,
              sarge_key_is_draw(key) ? "SARGEDRAW, K" : "N", n,
              sarge_key_hadrons(key) ? ", hadrons" : "", methods[sarge_key_method(key)],
              key.bits & 1 ? ", with a cut" : "");
  if (n <= SARGE_MAX_SELECTED && !sarge_key_is_draw(key) && code != sarge_colour_code_unknown(n)) {
    sarge_write(text, ", with %d partons", sarge_colours_from_code(code).partons);
  }
  if (sarge_key_has_process(key)) {
    sarge_write(text, ", process %d", key.process);
  }
  if (key.part > 0) {
    sarge_write(text, ", part %d", key.part);
  }
  sarge_write(text, "; %" PRId64 " calls\n", pattern->usage.calls);
}

static void write_result(sarge_text *text, const sarge_model *model, const sarge_summary *e) {
  static const char *const verdicts[] = {"no sign of trouble",
                                         "too few events",
                                         "still finding structure",
                                         "a few events carry the variance",
                                         "parts of the run disagree",
                                         "several calls seem to make one event",
                                         "not searched"};
  if (e->count == 0) {
    sarge_write(text, "  result     none: no call has counted since the results were started\n");
    return;
  }
  sarge_write(text, "  result     %.6g +- %.2g per call, from the last %" PRId64 " calls\n",
              e->mean, e->error, e->count);
  if (e->plain_mean != e->mean && e->error > 0) {
    sarge_write(text, "  own sum    all calls give %.6g +- %.2g, which is %.2g errors %s that\n",
                e->plain_mean, e->plain_error,
                fabs(e->plain_mean / 2 - e->mean / 2) /
                    fmax(fmax(e->plain_error / 2, fabs(e->mean) * 0x1p-50), DBL_MIN),
                e->plain_mean < e->mean ? "below" : "above");
  }
  if (e->failed > 0) {
    sarge_write(text, "  not finite %" PRId64 " calls, which count as zero\n", e->failed);
  }
  sarge_write(text, "  trust      %d: %s", e->trust, e->why != NULL ? e->why : verdicts[e->trust]);
  if (e->culprit > 0) {
    sarge_write(text, ", in report %d", e->culprit);
  }
  sarge_write(text, "\n  variance   %.3g", e->variance);
  if (model != NULL && model->form != SARGE_SEARCHING) {
    sarge_write(text, "; flat events would have about %.2g", model->findings.flat_variance);
  }
  sarge_write(text, "\n");
}

static void advise_on_feedback(sarge_text *text, const sarge_pattern *pattern) {
  const bool selects = sarge_key_method(pattern->key) == SARGE_METHOD_SELECT;
  const bool can_learn = sarge_can_learn(pattern->key) || sarge_key_is_draw(pattern->key);
  if (!pattern->ever_fed && selects) {
    sarge_write(
        text,
        "  advice     This call gets no feedback. Add CALL SARGELEARN(W) where W = WT times the\n"
        "             integrand is known. For a decay, call SARGEDECAY instead.\n");
  } else if (selects && !can_learn) {
    sarge_write(text, "  advice     Nothing is learnt with this many particles.\n");
  }
  if (pattern->usage.takes_feedback || sarge_shares_feedback(&pattern->account.tally)) {
    sarge_write(
        text, "  advice     The call before this one gets no feedback, as only the last one does.\n"
              "             If either makes a decay, call SARGEDECAY for that.\n");
  }
}

static void advise_on_search(sarge_text *text, const sarge_patterns *patterns,
                             const sarge_pattern *pattern) {
  const int32_t kind = pattern->learner != NULL ? pattern->learner->search.progress.test.kind
                       : pattern->variables != NULL && !pattern->has_parts
                           ? pattern->variables->search.test.kind
                           : SARGE_UNKNOWN_KIND;
  const bool has_many =
      !sarge_key_is_draw(pattern->key) && sarge_key_n(pattern->key) > SARGE_MAX_TREE;
  if (patterns->has_names || !pattern->ever_fed ||
      sarge_key_method(pattern->key) != SARGE_METHOD_SELECT) {
    return;
  }
  if (kind == SARGE_NOISY || has_many) {
    sarge_write(text, "  advice     Name each narrow resonance with CALL SARGEPEAK(MASS,WIDTH), or "
                      "state that there\n"
                      "             is none with CALL SARGEPEAK(0D0,0D0).\n");
  }
  if (kind == SARGE_NOISY && !has_many) {
    sarge_write(text, "             Or take all other random numbers from SARGEDRAW, and peaks "
                      "will be sought.\n");
  }
}

static void advise_on_hints(sarge_text *text, const sarge_learner *learner,
                            const sarge_settings *settings) {
  const sarge_model *model = learner->model;
  if (model->findings.below_hint > 0.02) {
    sarge_write(
        text,
        "  advice     The cut that you gave disagrees with what was learnt: %.0f%% of the result\n"
        "             lies outside it. Lower it, or leave it out.\n",
        100 * model->findings.below_hint);
  }
  if (settings->axis != 0 && model->findings.axis != 0 && model->findings.axis != settings->axis) {
    sarge_write(
        text,
        "  advice     The axis that you gave disagrees with what was learnt: the beams seem to\n"
        "             run along %c.\n",
        "xyz"[model->findings.axis - 1]);
  }
  for (const sarge_resonance *r = settings->named.peak + settings->named.superseded;
       r < settings->named.peak + settings->named.count; r++) {
    if (!sarge_learner_is_searching(learner) &&
        !sarge_name_is_answered(&learner->search.suspects, *r)) {
      sarge_write(text, "  advice     The peak that you named at %g was not found here.\n",
                  r->mass);
    }
  }
}

/* The time outside is the integrand's, as far as the library can tell. */
static void advise_on_cost(sarge_text *text, const sarge_model *model, const sarge_usage *usage,
                           const sarge_settings *settings) {
  const double cost = usage->outside / (double)(usage->calls + 1);
  const bool is_flat = model->form == SARGE_STAYS_FLAT;
  const bool pays = usage->calls > LEAST_TIMED && cost > COSTLY &&
                    (!is_flat || model->findings.flat_variance > WORTH_REMOVING);
  const bool is_misstated = cost > COST_TOLERANCE * settings->cost ||
                            settings->cost > COST_TOLERANCE * fmax(cost, COSTLY);
  if (is_misstated && (pays || (usage->calls > LEAST_TIMED && settings->cost > cost))) {
    sarge_write(
        text,
        "  advice     Your integrand takes about %.1g s. Say so with CALL SARGECOST(%.0fD-6).\n",
        cost, fmax(1e6 * cost, 1));
  } else if (is_flat) {
    sarge_write(text,
                "  advice     There is too little to learn here: SARGEFLAT would do as well.\n");
  }
}

static void write_pattern(sarge_text *text, const sarge_generator *generator, int32_t place) {
  const sarge_pattern *pattern = generator->patterns.pattern[place];
  const sarge_usage *usage = &pattern->usage;
  const sarge_model *model = model_of(pattern);
  write_title(text, pattern, place + 1);
  const sarge_summary estimate = sarge_estimate(
      &generator->patterns, pattern->whole != NULL ? pattern->whole : pattern, false, NULL);
  if (pattern->ever_fed && pattern->key.part == 0) {
    write_result(text, model, &estimate);
  }
  if (model != NULL) {
    const sarge_witness *witness = sarge_witness_against(pattern, &estimate);
    if (witness != NULL) {
      sarge_write_witness(text, witness, model->n);
    }
    sarge_write_edge(text, model, sarge_edge_tests_of(&pattern->learner->search.suspects),
                     (double)estimate.count);
    sarge_write_findings(text, model, &generator->settings);
    sarge_write_search(text, &pattern->learner->search, model->n);
  }
  if (pattern->variables != NULL) {
    sarge_write_variables(text, pattern->variables, &estimate);
  }
  if (usage->outside > 0) {
    sarge_write(text,
                "  time       %.2g s of CPU inside SARGE, with %.2g s for fits; %.2g s outside\n",
                usage->inside + usage->fitting, usage->fitting, usage->outside);
  }
  advise_on_feedback(text, pattern);
  advise_on_search(text, &generator->patterns, pattern);
  if (model != NULL && model->form != SARGE_SEARCHING) {
    advise_on_hints(text, pattern->learner, &generator->settings);
    advise_on_cost(text, model, usage, &generator->settings);
  }
}

static void write_processes(sarge_text *text, const sarge_patterns *patterns) {
  for (int32_t i = 0; i < patterns->count; i++) {
    if (sarge_key_has_process(patterns->pattern[i]->key) && patterns->pattern[i]->key.part == 0 &&
        patterns->pattern[i]->ever_fed) {
      const sarge_summary estimate = sarge_estimate(patterns, patterns->pattern[i], true, NULL);
      sarge_write(text, "SARGE report: all processes together\n");
      write_result(text, NULL, &estimate);
      return;
    }
  }
}

const char *sarge_report_text(sarge_generator *generator) {
  SARGE_QUIET_FLOATS;
  sarge_text text = {NULL, 0, false};
  (void)sarge_settle_batch(generator);
  for (int32_t place = 0; place < generator->patterns.count; place++) {
    const sarge_pattern *pattern = generator->patterns.pattern[place];
    if (pattern->usage.calls > 0 || pattern->ever_fed || pattern->learner != NULL ||
        pattern->variables != NULL) {
      write_pattern(&text, generator, place);
    }
  }
  write_processes(&text, &generator->patterns);
  sarge_write_histograms(&text, &generator->patterns);
  if (generator->not_finite.length > 0) {
    sarge_append(&text, "SARGE report: at its first failure, ");
    sarge_append(&text, generator->not_finite.start);
    sarge_append(&text, "\n");
  }
  if (text.length == 0) {
    sarge_write(&text,
                "SARGE report: there has been no call for a single event, and no feedback\n");
  }
  free(generator->text);
  generator->text = text.start;
  return text.no_memory ? "SARGE report: out of memory\n" : text.start;
}
