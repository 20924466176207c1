/* The steps of a fit, in their order. */
#include "learning/fit/fit_data.h"

#include "arithmetic/elementary.h"
#include "learning/trees/bins.h"
#include "learning/trees/rules.h"
#include "sampling/targeting.h"

#include <stdlib.h>

#define LEAST_PASSING 20
/* Below this variance times 2^n, no learnt target makes up for its cost against flat events. */
#define LEAST_WORTH_LEARNING 0.0025
/* With more particles, scouting is too costly where nothing else shows, unless a peak is named. */
#define MOST_SCOUTED 6
/* Flat events that win after this many calls are final, until their variance grows. */
#define LEAST_FOR_FLAT 3500
#define LEAST_TO_COMPARE 2000 /* events */
#define NEGLIGIBLE_PEAK 0.005

/* The trees as they were fitted, without their scouts. */
static sarge_trees *fitted_trees(sarge_model *model) {
  return sarge_make_trees(
      model, (sarge_tree_options){.spread = model->scouting ? 0.1 : 0, .prune = !model->scouting});
}

void sarge_mixture_for(const sarge_model *model, const sarge_trees *trees, sarge_sampler *sampler,
                       const sarge_settings *settings, const sarge_job *job, int32_t effort,
                       sarge_mixture *mixture) {
  const sarge_blend *blend = &model->blend;
  *mixture = (sarge_mixture){.trees = trees,
                             .shape = &model->shape,
                             .unit = model->unit,
                             .tree_weight = blend->tree_weight,
                             .antenna_weight = blend->antenna_weight,
                             .floor = blend->floor,
                             .tree_groups = blend->tree_groups,
                             .antenna_groups = blend->antenna_groups,
                             .antenna_run = blend->antenna_run};
  if (effort > 0) {
    const double groups = ceil((double)effort / SARGE_GROUP);
    const int32_t own = sarge_blend_groups(blend);
    while (mixture->antenna_run > 1 && 2 * mixture->antenna_run > groups) {
      mixture->antenna_run /= 2;
    }
    mixture->tree_groups = (int32_t)ceil(groups * blend->tree_groups / own);
    mixture->antenna_groups =
        (int32_t)ceil(groups * (own - blend->tree_groups) / own / fmax(mixture->antenna_run, 1));
  }
  if (blend->antenna_groups > 0) {
    sarge_choose_learnt_target(sampler, settings, job, blend->antenna_cut * model->unit,
                               &mixture->antenna);
    mixture->antenna.candidates = mixture->antenna_groups * mixture->antenna_run * SARGE_GROUP;
  }
}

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
  for (int32_t i = 0; i < model->n; i++) {
    model->mass[i] = newest->particle[i][3] / unit;
  }
  model->form = SARGE_UNTAUGHT;
  model->shape.cuts = model->shape.terms = 0;
  model->tree_losses = model->antenna_losses = 0;
  model->flat_is_final = false;
  sarge_model_start_trees(model, model->hadrons || 2 * least < most);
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

/* ln(integrand / target), for the target that the last fit intended. NULL if memory is short. */
static double *find_residuals(sarge_fit_data *data) {
  sarge_model *model = data->model;
  const int32_t count = data->count;
  double *residual = SARGE_TAKE(data, double, count + SARGE_GROUP);
  char *const mark = data->scratch;
  memcpy(residual, data->flat, sizeof *residual * (size_t)count);
  if (model->form == SARGE_FITTED) {
    const sarge_blend *blend = &model->blend;
    sarge_trees *trees = blend->tree_groups > 0 ? fitted_trees(model) : NULL;
    if (blend->tree_groups > 0 && trees == NULL) {
      return NULL;
    }
    const double *q = trees ? sarge_tree_densities(data, trees, count) : NULL;
    const double *a = blend->antenna_groups ? sarge_antenna_densities(data, count, false) : NULL;
    sarge_shape uncut = model->shape;
    uncut.cuts = 0;
    data->kernel->shape(model->n, data->group, data->groups, &uncut, residual);
    for (int32_t i = 0; i < count; i++) {
      residual[i] *= (q ? blend->tree_weight * q[i] : 0) + (a ? blend->antenna_weight * a[i] : 0);
      residual[i] += blend->floor * data->flat[i];
    }
    free(trees);
  }
  for (int32_t i = 0; i < count; i++) {
    const double supply = sarge_within_density(data->weight[i] * residual[i]) * data->trend[i];
    residual[i] = data->contribution[i] > 0 ? scalar_log(data->contribution[i] / supply) : 0;
  }
  data->scratch = mark;
  return residual;
}

static bool find_structure(sarge_fit_data *data) {
  sarge_model *model = data->model;
  /* Peaks from an earlier integrand are in no target yet, so they would be found again. */
  if (model->form == SARGE_FITTED || model->peaks == 0) {
    double *residual = find_residuals(data);
    if (residual == NULL) {
      return false;
    }
    sarge_find_peaks(data, residual);
  }
  if (!model->hadrons && sarge_find_axis(data)) {
    model->shape.cuts = model->tree_losses = model->antenna_losses = 0;
    sarge_model_start_trees(model, data->energy_varies);
    sarge_turn_data(data);
  }
  sarge_measure_features(data);
  sarge_find_cuts(data);
  return true;
}

/* Whether scouting goes on even if nothing else shows. Fits of a smooth integrand then wait for its
 * end. */
static bool scouts_alone(const sarge_model *model) {
  return model->scouting && (model->n <= MOST_SCOUTED || model->named.count > 0);
}

/* The factor by which the model's shape alone would lower the second moment of flat events. */
static double gain_of_shape(sarge_fit_data *data) {
  const sarge_model *model = data->model;
  double *target = SARGE_TAKE(data, double, data->count + SARGE_GROUP);
  data->kernel->shape(model->n, data->group, data->groups, &model->shape, target);
  for (int32_t i = 0; i < data->recent; i++) {
    target[i] *= data->flat[i];
  }
  return (1 + model->findings.flat_variance) / (1 + sarge_variance_under(data, target));
}

/* A cheap test, which spares the fit of the trees where flat events leave nothing to explain. */
static bool is_featureless(sarge_fit_data *data) {
  sarge_model *model = data->model;
  if (model->form == SARGE_FITTED || model->hadrons || model->peaks > 0 || model->shape.cuts > 0) {
    return false;
  }
  const bool insists = data->request->settings->effort > 0;
  const double least = LEAST_WORTH_LEARNING * (1 << model->n) * (scouts_alone(model) ? 4 : 1);
  if (model->findings.flat_variance < (insists ? 1e-4 : least)) {
    return true;
  }
  sarge_fit_shape(data, data->flat, 1 + data->energy_varies, &model->shape);
  /* Among hundreds of features, one explains a little of any noise. */
  const bool explains = model->shape.terms > data->energy_varies &&
                        (model->n <= 4 || gain_of_shape(data) > 1 + 60.0 / data->recent);
  return !explains && model->findings.flat_variance < 4;
}

static void start_searching(sarge_model *model, double share) {
  model->form = SARGE_SEARCHING;
  model->shape.cuts = model->shape.terms = 0;
  model->shape.offset = 0;
  model->blend = (sarge_blend){.tree_weight = share, .floor = 1 - share, .tree_groups = 1};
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
static double fit_target(sarge_fit_data *data, bool new_peaks) {
  sarge_model *model = data->model;
  if (is_featureless(data)) {
    start_searching(model, 0.3);
    model->scouting = scouts_alone(model);
    model->form = model->scouting ? SARGE_SEARCHING : SARGE_STAYS_FLAT;
    return model->findings.flat_variance;
  }
  if (!sarge_trees_may_win(model)) {
    return sarge_choose_mixture(data, NULL, NULL);
  }
  if (!sarge_fit_trees(data, new_peaks || model->form != SARGE_FITTED ? 5 : 3)) {
    return -1;
  }
  model->form = SARGE_FITTED;
  sarge_trees *trees = fitted_trees(model);
  sarge_trees *working = sarge_working_trees(model);
  const double variance = trees && working ? sarge_choose_mixture(data, trees, working) : -1;
  free(trees);
  free(working);
  return variance;
}

static void fit_data(sarge_fit_data *data, sarge_fit_outcome *outcome) {
  sarge_model *model = data->model;
  const double flat_variance = sarge_variance_under(data, data->flat);
  if (model->flat_is_final && data->request->settings->effort == 0 &&
      flat_variance < 1.3 * model->findings.flat_variance + 0.01) {
    *outcome = (sarge_fit_outcome){true, false, data->scale, flat_variance, flat_variance};
    return;
  }
  memset(model->suspect, 0, sizeof model->suspect);
  const bool narrow = sarge_has_narrow_scout(model);
  if (!find_structure(data)) {
    return;
  }
  bool new_peaks = false;
  for (int32_t i = 0; i < model->peaks; i++) {
    new_peaks = new_peaks || model->peak[i].age == 0;
  }
  model->scouting = narrow && data->request->calls < SARGE_SCOUTING_CALLS;
  model->findings.flat_variance = flat_variance;
  check_hint(data);
  outcome->expected_variance = fit_target(data, new_peaks);
  outcome->done = outcome->expected_variance >= 0;
  model->flat_is_final = model->form == SARGE_STAYS_FLAT && data->request->calls >= LEAST_FOR_FLAT;
  outcome->mean = data->scale;
  outcome->variance = data->variance;
  for (sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    outcome->new_structure =
        outcome->new_structure || (peak->age == 0 && peak->carried > NEGLIGIBLE_PEAK);
    peak->age += peak->age < 1000;
  }
}

/* A fit is greedy, and can go astray. */
static bool is_setback(const sarge_model *before, const sarge_model *after,
                       const sarge_fit_request *request, const sarge_fit_outcome *outcome) {
  return before->form == SARGE_FITTED && after->form == SARGE_FITTED && !request->anew &&
         !before->scouting && !outcome->new_structure && request->fresh >= LEAST_TO_COMPARE &&
         outcome->expected_variance > 1.5 * outcome->variance + 0.01;
}

sarge_fit_outcome sarge_fit(sarge_model *model, const sarge_fit_request *request) {
  sarge_fit_outcome outcome = {.done = false};
  const int32_t axis =
      model->hadrons ? sarge_beam_axis(request->settings) : request->settings->axis;
  if (request->anew || (axis != 0 && axis != model->axis) || is_outgrown(model, request->sample)) {
    model->axis = axis != 0 ? axis : model->axis;
    start_anew(model, request->sample);
  }
  model->named = request->settings->named;
  sarge_fit_data data;
  if (!sarge_gather_data(model, request, &data)) {
    return outcome;
  }
  if (data.passing < LEAST_PASSING) {
    if (model->form != SARGE_FITTED) {
      start_searching(model, 0.7);
    }
    return outcome;
  }
  const size_t size = sarge_model_size(model->n);
  const sarge_model *before = memcpy(sarge_take(&data, 1, size), model, size);
  fit_data(&data, &outcome);
  if (!outcome.done || is_setback(before, model, request, &outcome)) {
    memcpy(model, before, size);
    outcome.expected_variance = outcome.variance;
  }
  return outcome;
}
