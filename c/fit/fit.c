/* The stages of a fit, in their order. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "model/bins.h"
#include "model/reshaping.h"
#include "model/trees.h"

#include <stdlib.h>

#define LEAST_PASSING 20
/* Below this variance times 2^n, no learnt target makes up for its cost against flat events. From
 * COSTLY_PARTICLES on, the integrand's own cost grows as fast. */
#define LEAST_WORTH_LEARNING 0.0025
#define COSTLY_PARTICLES 6
/* That bar falls for an integrand that is said to take more seconds than this, but not to 0. */
#define CHEAP_INTEGRAND 1e-6
#define LEAST_VARIANCE 1e-4
/* A larger variance is no mere noise, even if no single feature explains it. */
#define MOST_NOISE 4
/* The share of the integral below which a new peak is no news. */
#define NEGLIGIBLE_PEAK 0.005
/* Calls were poor if they had this many times the variance that the new target should have. */
#define POOR 2
/* Rounds of expectation-maximisation: for new trees or peaks, and otherwise. A coarse model has one
 * fewer of those. */
#define FIRST_ROUNDS 5
#define LATER_ROUNDS 3
/* Below this variance with the cylinder, the trees are spared their fit, which is most of the time.
 */
#define GOOD_CYLINDER 0.3
/* The present model is a rival once it has drawn this many events. Some are held back from the fit
 * once the second number of them have a contribution. */
#define LEAST_FOR_RIVAL 512
#define LEAST_TO_SPARE 3000

/* Whether the kinematics have left what the tables were laid out for. */
static bool is_outgrown(const sarge_model *model, const sarge_sample *sample,
                        const sarge_range *range) {
  int32_t beyond = 0;
  for (int32_t age = 0; age < sample->size; age++) {
    const double et = sarge_past(sample, age)->et;
    beyond += et > 1.001 * model->unit || !sarge_model_reaches(model, et);
  }
  return beyond > sample->size / 4 ||
         (sarge_varying_masses(range, model->n) & ~model->varying) != 0;
}

/* ln(integrand / target), for the target of the last fit without its cuts. */
static double *find_residuals(sarge_fit_data *data, const sarge_trees *trees) {
  sarge_shape uncut = data->model->shape;
  uncut.cuts = 0;
  const double *target =
      data->model->form == SARGE_FITTED ? sarge_target_densities(data, trees, &uncut) : data->flat;
  double *residual = SARGE_TAKE(data, double, data->count);
  for (int32_t i = 0; i < data->count; i++) {
    const double supply = sarge_within_density(data->weight[i] * target[i]) * data->trend[i];
    residual[i] = data->contribution[i] > 0 ? scalar_log(data->contribution[i] / supply) : 0;
  }
  return residual;
}

static void find_structure(sarge_fit_data *data, const sarge_trees *trees) {
  sarge_model *model = data->model;
  /* Peaks from an earlier integrand are in no target yet, so they would be found again. */
  if (sarge_model_has_trees(model) && (model->form == SARGE_FITTED || model->peaks == 0)) {
    sarge_find_peaks(data, find_residuals(data, trees));
  }
  sarge_plant_confirmed(data->request->confirmed, model);
  if (!model->hadrons && sarge_find_axis(data)) {
    model->shape.cuts = 0;
    sarge_start_trees(model, data->energy_varies);
    sarge_turn_data(data);
  }
  if (!model->hadrons && sarge_model_has_trees(model) && sarge_find_scattered_beams(data)) {
    sarge_start_trees(model, data->energy_varies);
  }
  if (sarge_model_has_trees(model)) {
    sarge_fit_edges(data);
  }
  sarge_measure_features(data);
  sarge_find_cuts(data);
}

static bool has_structure(const sarge_model *model) {
  return model->form == SARGE_FITTED || model->hadrons || model->peaks > 0 || model->shape.cuts > 0;
}

/* Then there is no structure to look for, and the test below ends at its variance. */
static bool is_constant(const sarge_fit_data *data) {
  return !has_structure(data->model) && !sarge_takes_confirmed(data) &&
         data->model->findings.flat_variance < LEAST_VARIANCE;
}

/* A cheap test, which spares the fit of the trees where flat events leave nothing to explain. */
static bool is_featureless(sarge_fit_data *data) {
  sarge_model *model = data->model;
  const double variance = model->findings.flat_variance;
  const int32_t n = model->n < COSTLY_PARTICLES ? model->n : COSTLY_PARTICLES;
  if (has_structure(model) || variance > MOST_NOISE) {
    return false;
  }
  const sarge_settings *settings = data->request->settings;
  const double worth = LEAST_WORTH_LEARNING * (1 << n) / (1 + settings->cost / CHEAP_INTEGRAND);
  if (variance < (settings->effort > 0 ? LEAST_VARIANCE : fmax(worth, LEAST_VARIANCE))) {
    return true;
  }
  sarge_fit_shape(data, data->flat, 1 + data->energy_varies, &model->shape);
  return model->shape.terms <= data->energy_varies;
}

static void check_hint(sarge_fit_data *data) {
  sarge_model *model = data->model;
  model->findings.below_hint = 0;
  if (data->request->settings->cut.kind != SARGE_NO_CUT && !model->hadrons) {
    const int32_t count = data->recent < 1000 ? data->recent : 1000;
    const double *inside = sarge_antenna_densities(data, count, true);
    double sums[2] = {0, 0x1p-100};
    for (int32_t i = 0; i < count; i++) {
      sums[inside[i] > 0] += data->contribution[i];
    }
    model->findings.below_hint = sums[1] > 0x1p-100 ? sums[0] / (sums[0] + sums[1]) : 0;
  }
}

/* False if memory is short. The plan has no target if flat events leave nothing to explain. */
static bool fit_target(sarge_fit_data *data, sarge_plan *plan, double *plain_variance) {
  sarge_model *model = data->model;
  sarge_trees *trees = NULL;
  model->network.groups = 0;
  if (is_featureless(data)) {
    sarge_drop_shape(model, SARGE_STAYS_FLAT);
    return true;
  }
  bool fresh = model->form != SARGE_FITTED;
  for (int32_t i = 0; i < model->peaks; i++) {
    fresh = fresh || model->peak[i].age == 0;
  }
  model->form = SARGE_FITTED;
  const bool cylinder_serves = model->blend.cylinder > 0 && !fresh && sarge_suits_cylinder(model) &&
                               data->variance < GOOD_CYLINDER;
  if (sarge_model_has_trees(model) && !cylinder_serves &&
      (!sarge_fit_trees(data, fresh ? FIRST_ROUNDS : LATER_ROUNDS - model->coarse) ||
       (trees = sarge_working_trees(model)) == NULL)) {
    return false;
  }
  *plan = sarge_choose_mixture(data, trees);
  *plain_variance = plan->variance;
  if (!sarge_takes_confirmed(data)) {
    sarge_try_network(data, trees, plan);
  }
  free(trees);
  return true;
}

/* Whether the calls so far could not measure the peak. They could if the old target had it, or if
 * drawn events have shown it although it is wide and they had no large variance. */
static bool is_news(const sarge_model *before, const sarge_peak *peak, bool were_poor) {
  bool covered = !were_poor && peak->width > SARGE_NARROW_PEAK * peak->centre;
  for (const sarge_peak *old = before->peak; old < before->peak + before->peaks; old++) {
    covered =
        covered || (old->age > 0 && old->carried > NEGLIGIBLE_PEAK && sarge_is_guess_at(peak, old));
  }
  return peak->age == 0 && peak->carried > NEGLIGIBLE_PEAK && !covered;
}

/* Of a call, with the model as it stands. */
static double time_of_model(const sarge_fit_data *data, const sarge_trees *trees) {
  const sarge_costs costs = sarge_costs_of(data, trees);
  return sarge_time_of(&costs, &data->model->blend, data->model->network.groups);
}

/* Has the proposal in data->model, and returns whether it wins. */
static bool fit_model(sarge_fit_data *data, const sarge_model *present, const sarge_trees *trees,
                      sarge_fit_outcome *outcome) {
  sarge_model *model = data->model;
  const sarge_fit_request *request = data->request;
  const bool has_rival = present->form == SARGE_FITTED && !request->anew &&
                         !sarge_takes_confirmed(data) && request->fresh >= LEAST_FOR_RIVAL;
  const double present_time = has_rival ? time_of_model(data, trees) : 0;
  data->spares = has_rival &&
                 (double)data->passing * request->fresh > (double)LEAST_TO_SPARE * request->recent;
  data->variance = sarge_variance_under(data, NULL, SARGE_ON_FRESH);
  model->findings.flat_variance = sarge_variance_under(data, data->flat, SARGE_ON_RECENT);
  if (!is_constant(data)) {
    find_structure(data, trees);
  }
  check_hint(data);
  sarge_plan plan = {.target = NULL};
  if (!fit_target(data, &plan, &outcome->plain_variance)) {
    return false;
  }
  const sarge_verdict verdict =
      plan.target != NULL ? sarge_judge(data, &plan, present_time) : SARGE_FLAT_WINS;
  model->form = verdict == SARGE_FLAT_WINS ? SARGE_STAYS_FLAT : SARGE_FITTED;
  outcome->done = true;
  outcome->took_confirmed = sarge_takes_confirmed(data);
  outcome->mean = data->scale;
  outcome->variance = data->variance;
  outcome->expected_variance =
      verdict == SARGE_FLAT_WINS ? model->findings.flat_variance : plan.variance;
  const bool were_poor = outcome->took_confirmed || data->variance > POOR * outcome->plain_variance;
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    outcome->new_peak = outcome->new_peak || is_news(present, peak, were_poor);
    peak->age += peak->age < 1000;
  }
  if (verdict == SARGE_PRESENT_WINS && !outcome->new_peak) {
    outcome->kept = true;
    outcome->expected_variance = outcome->plain_variance = data->variance;
    return false;
  }
  return true;
}

sarge_proposal sarge_fit(const sarge_model *present, const sarge_trees *trees,
                         const sarge_fit_request *request) {
  sarge_proposal proposal = {malloc(sarge_model_size(present->n)), {.done = false}};
  sarge_model *model = proposal.model;
  if (model == NULL) {
    return proposal;
  }
  memcpy(model, present, sarge_model_size(present->n));
  model->coarse = request->settings->cost <= SARGE_COSTLY;
  const sarge_range range = sarge_range_of_sample(request->sample);
  const int32_t axis =
      model->hadrons ? sarge_beam_axis(request->settings) : request->settings->axis;
  if ((request->anew && model->form != SARGE_SEARCHING) || model->form == SARGE_OPENING ||
      (axis != 0 && axis != model->axis) || is_outgrown(model, request->sample, &range)) {
    model->axis = axis != 0 ? axis : model->axis;
    sarge_start_anew(model, sarge_past(request->sample, 0), &range);
  }
  sarge_fit_data data;
  bool wins = sarge_gather_data(model, request, &data);
  if (wins && data.passing >= LEAST_PASSING) {
    wins = fit_model(&data, present, trees, &proposal.outcome);
  } else if (wins && model->form != SARGE_FITTED && sarge_model_has_trees(model)) {
    /* The trees move toward the few that have passed, so that more will. */
    sarge_drop_shape(model, SARGE_SEARCHING);
    wins = data.passing == 0 || sarge_fit_trees(&data, FIRST_ROUNDS);
  }
  if (!wins) {
    free(model);
    proposal.model = NULL;
  }
  return proposal;
}
