/* The stages of a fit, in their order. */
#include "learning/fit/stages.h"

#include "arithmetic/elementary.h"
#include "learning/model/bins.h"
#include "learning/model/reshaping.h"
#include "learning/model/trees.h"

#include <stdlib.h>

#define LEAST_PASSING 20
/* Until that many pass, the trees get this share of the events, and flat ones the rest. */
#define SEARCHING_SHARE 0.7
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
/* Rounds of expectation-maximisation: for new trees or peaks, and otherwise. */
#define FIRST_ROUNDS 5
#define LATER_ROUNDS 3

/* The particles whose masses differ among the sample's events. */
static uint32_t varying_masses(const sarge_sample *sample) {
  const sarge_past_event *newest = sarge_past(sample, 0);
  uint32_t varying = 0;
  for (int32_t age = 1; age < sample->size; age += 1 + age / 16) {
    for (int32_t i = 0; i < sample->n; i++) {
      varying |= (uint32_t)(sarge_past(sample, age)->particle[i][3] != newest->particle[i][3]) << i;
    }
  }
  return varying;
}

/* Takes the unit and the masses from the sample, and keeps only the peaks and the axis. */
static void start_anew(sarge_model *model, const sarge_sample *sample) {
  const sarge_past_event *newest = sarge_past(sample, 0);
  double least = newest->et;
  double most = newest->et;
  for (int32_t age = 1; age < sample->size; age++) {
    least = fmin(least, sarge_past(sample, age)->et);
    most = fmax(most, sarge_past(sample, age)->et);
  }
  const double unit = least < most ? 1.5 * most : most;
  const bool near = sarge_model_reaches(model, unit);
  for (int32_t i = 0; i < model->peaks; i++) {
    sarge_peak *peak = &model->peak[i];
    const double factor = near ? (model->unit / unit) * (model->unit / unit) : 0;
    peak->centre *= factor;
    peak->width *= factor;
    if (peak->centre < 0x1p-60 || peak->centre > 1) {
      model->peak[i--] = model->peak[--model->peaks];
    }
  }
  model->unit = unit;
  model->varying = varying_masses(sample);
  model->scattered[0] = model->scattered[1] = 0;
  for (int32_t i = 0; i < model->n; i++) {
    model->mass[i] = newest->particle[i][3] / unit;
  }
  model->form = SARGE_UNTAUGHT;
  model->shape.cuts = model->shape.terms = 0;
  sarge_start_trees(model, model->hadrons || 2 * least < most);
}

/* Whether the kinematics have left what the tables were laid out for. */
static bool is_outgrown(const sarge_model *model, const sarge_sample *sample) {
  int32_t beyond = 0;
  for (int32_t age = 0; age < sample->size; age++) {
    const double et = sarge_past(sample, age)->et;
    beyond += et > 1.001 * model->unit || !sarge_model_reaches(model, et);
  }
  return beyond > sample->size / 4 || (varying_masses(sample) & ~model->varying) != 0;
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
  sarge_plant_leads(data->request->leads, model);
  if (!model->hadrons && sarge_find_axis(data)) {
    model->shape.cuts = 0;
    sarge_start_trees(model, data->energy_varies);
    sarge_turn_data(data);
  }
  if (!model->hadrons && sarge_model_has_trees(model) && sarge_find_scattered_beams(data)) {
    sarge_start_trees(model, data->energy_varies);
  }
  sarge_measure_features(data);
  sarge_find_cuts(data);
}

static bool has_structure(const sarge_model *model) {
  return model->form == SARGE_FITTED || model->hadrons || model->peaks > 0 || model->shape.cuts > 0;
}

/* Then there is no structure to look for, and the test below ends at its variance. */
static bool is_constant(const sarge_fit_data *data) {
  return !has_structure(data->model) && data->request->leads->count == 0 &&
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

static void drop_shape(sarge_model *model, int32_t form) {
  model->form = form;
  model->shape.cuts = model->shape.terms = 0;
  model->shape.offset = 0;
  model->blend =
      (sarge_blend){.tree_weight = SEARCHING_SHARE, .floor = 1 - SEARCHING_SHARE, .tree_groups = 1};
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

/* Returns the variance to expect, or a negative number if memory is short. */
static double fit_target(sarge_fit_data *data, sarge_trees **trees) {
  sarge_model *model = data->model;
  model->network.groups = 0;
  if (is_featureless(data)) {
    drop_shape(model, SARGE_STAYS_FLAT);
    return model->findings.flat_variance;
  }
  if (sarge_model_has_trees(model)) {
    bool fresh = model->form != SARGE_FITTED;
    for (int32_t i = 0; i < model->peaks; i++) {
      fresh = fresh || model->peak[i].age == 0;
    }
    model->form = SARGE_FITTED;
    if (!sarge_fit_trees(data, fresh ? FIRST_ROUNDS : LATER_ROUNDS) ||
        (*trees = sarge_working_trees(model)) == NULL) {
      return -1;
    }
  }
  const sarge_choice choice = sarge_choose_mixture(data, *trees);
  return model->form == SARGE_FITTED ? sarge_try_network(data, *trees, &choice)
                                     : model->findings.flat_variance;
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

static sarge_fit_outcome fit_model(sarge_fit_data *data, const sarge_trees *old,
                                   sarge_trees **trees) {
  sarge_model *model = data->model;
  const size_t size = sarge_model_size(model->n);
  const sarge_model *before = memcpy(sarge_take(data, 1, size), model, size);
  model->findings.flat_variance = sarge_variance_under(data, data->flat);
  if (!is_constant(data)) {
    find_structure(data, old);
  }
  check_hint(data);
  sarge_fit_outcome outcome = {.done = true, .mean = data->scale, .variance = data->variance};
  outcome.expected_variance = fit_target(data, trees);
  if (outcome.expected_variance < 0) {
    memcpy(model, before, size);
    return (sarge_fit_outcome){.done = false};
  }
  const bool were_poor =
      data->request->leads->count > 0 || data->variance > POOR * outcome.expected_variance;
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    outcome.new_peak = outcome.new_peak || is_news(before, peak, were_poor);
    peak->age += peak->age < 1000;
  }
  return outcome;
}

sarge_fit_outcome sarge_fit(sarge_model *model, sarge_trees **trees,
                            const sarge_fit_request *request) {
  const int32_t axis =
      model->hadrons ? sarge_beam_axis(request->settings) : request->settings->axis;
  if ((request->anew && model->form != SARGE_SEARCHING) || (axis != 0 && axis != model->axis) ||
      is_outgrown(model, request->sample)) {
    model->axis = axis != 0 ? axis : model->axis;
    start_anew(model, request->sample);
  }
  sarge_trees *old = *trees;
  sarge_fit_outcome outcome = {.done = false};
  sarge_fit_data data;
  *trees = NULL;
  const bool gathered = sarge_gather_data(model, request, &data);
  if (gathered && data.passing >= LEAST_PASSING) {
    outcome = fit_model(&data, old, trees);
  } else if (model->form != SARGE_FITTED && sarge_model_has_trees(model)) {
    /* The trees move toward the few that have passed, so that more will. */
    drop_shape(model, SARGE_SEARCHING);
    (void)(gathered && data.passing > 0 && sarge_fit_trees(&data, FIRST_ROUNDS));
  }
  free(old);
  return outcome;
}
