#include "fit/costs.h"

#include "arithmetic/elementary.h"

#include <math.h>

/* An integrand whose cost is not stated is taken to need these seconds. But a short run is over
 * before effort can pay for its fits, so the guess grows to that in this many calls. */
#define USUAL_INTEGRAND 3e-5
#define CALLS_TO_GROW 8000.0
/* It is never below this for three particles, with this factor for each further one. */
#define LEAST_INTEGRAND 1500
#define INTEGRAND_GROWTH 3
#define DENSITIES 7500 /* of the partons in two hadrons */
#define OWN_ENERGY 400 /* a caller who draws the energy also weighs it */
#define FITS 12.0      /* times 2^n: their share of a call, in a run of a million */
/* For each particle, candidates and survivors may take a quarter as long as a stated integrand,
 * within these bounds, or else this share of it in all. More would gain little, and SARGE's time is
 * not shared among cores. An integrand whose cost is not stated may be cheap, and has a bound of
 * its own. */
#define LEAST_AFFORDABLE 300
#define MOST_AFFORDABLE 4500
#define CANDIDATE_SHARE 0.03
#define AFFORDABLE_UNSTATED 1400

static double feature_cost(sarge_feature feature) {
  const bool pairs = feature.quantity == SARGE_ANGLE || feature.quantity == SARGE_SEPARATION;
  const double members = __builtin_popcount(feature.set);
  const double each = pairs ? 4 : 2.5;
  if (feature.reduction == SARGE_WHOLE || feature.reduction == SARGE_RELATIVE) {
    return feature.reduction == SARGE_WHOLE ? each : 2 * each;
  }
  return each * (pairs || feature.quantity == SARGE_MASS ? members * (members - 1) / 2 : members);
}

static double shape_cost(const sarge_shape *shape) {
  double cost = 8;
  for (int32_t k = 0; k < shape->cuts; k++) {
    cost += feature_cost(shape->cut[k].feature);
  }
  for (int32_t k = 0; k < shape->terms; k++) {
    cost += 6 + feature_cost(shape->term[k].feature);
  }
  return cost;
}

static double network_cost(const sarge_network *network) {
  const int32_t inputs = sarge_network_inputs(network);
  return 0.8 * inputs + SARGE_WEIGHT_COST * SARGE_NETWORK_WEIGHTS(inputs, network->units);
}

static double guessed_cost(const sarge_fit_data *data) {
  const double grown = fmin((double)data->request->calls / CALLS_TO_GROW, 1);
  return fmax(SARGE_COST_PER_SECOND * USUAL_INTEGRAND * grown,
              LEAST_INTEGRAND * scalar_power(INTEGRAND_GROWTH, data->model->n) / 27 +
                  DENSITIES * data->model->hadrons);
}

static double affordable_for(int32_t n, double stated) {
  return fmax(CANDIDATE_SHARE * stated,
              n * fmin(fmax(stated / 4, LEAST_AFFORDABLE), MOST_AFFORDABLE));
}

sarge_costs sarge_costs_of(const sarge_fit_data *data, const sarge_trees *trees) {
  const sarge_model *model = data->model;
  const sarge_settings *settings = data->request->settings;
  const int32_t n = model->n;
  const sarge_colours colours = sarge_colours_from_code(sarge_colours_for(settings, n));
  const bool coloured_beam = sarge_has_coloured_beam(&colours);
  const bool massive = sarge_model_threshold(model, sarge_all_of(n)) > 0;
  const int32_t legs = n + model->hadrons; /* the collision counts as one more */
  const double shape = shape_cost(&model->shape);
  /* Eight winners share their last steps, unless the kinematics change. */
  double finish = 60.0 * n + shape;
  if (model->blend.cylinder > 0) {
    finish += 100.0 * n;
  } else if (model->blend.tree_weight > 0 && trees != NULL) {
    const double rules = trees->first_rule[1 << n]; /* many of them share their tables */
    finish += 12 * rules + 130 * sqrt(rules);
  }
  if (model->blend.antenna_weight > 0) {
    finish += n * n * scalar_power(2, n) / 4;
  }
  const double stated = SARGE_COST_PER_SECOND * settings->cost;
  const double integrand = stated > 0 ? stated : guessed_cost(data);
  /* With more particles than trees take, no integrand is cheap. */
  const double cheapest = stated > 0 || n > SARGE_MAX_TREE        ? integrand
                          : data->energy_varies || model->hadrons ? OWN_ENERGY
                                                                  : 10;
  return (sarge_costs){.call = 90 + FITS * (1 << (n < SARGE_MAX_TREE ? n : SARGE_MAX_TREE)) +
                               finish / (data->energy_varies || model->varying ? 1 : SARGE_GROUP),
                       .tree_group = (model->blend.cylinder > 0 ? 90.0 : 45.0) * (legs - 1) + shape,
                       .antenna_group = n * ((coloured_beam ? 45 : 28) + (massive ? 25.0 : 0)),
                       .antenna_survivors = n * (massive ? 40.0 : 12.0) + shape,
                       .judging = finish / SARGE_GROUP + network_cost(&model->network),
                       .most =
                           stated > 0 ? affordable_for(legs, stated) : legs * AFFORDABLE_UNSTATED,
                       .integrand = integrand,
                       .cheapest = cheapest,
                       .flat = 33.0 * n * (massive ? 1.5 : 1),
                       .flat_variance = model->findings.flat_variance};
}

double sarge_time_of(const sarge_costs *costs, const sarge_blend *blend, int32_t survivor_groups) {
  const double candidates = blend->tree_groups * costs->tree_group +
                            blend->antenna_groups * (blend->antenna_run * costs->antenna_group +
                                                     costs->antenna_survivors);
  return costs->call + (survivor_groups > 0
                            ? survivor_groups * (candidates + SARGE_GROUP * costs->judging)
                            : candidates);
}
