#include "learning/fit/costs.h"

#include "arithmetic/elementary.h"

#include <math.h>

/* The guess for an integrand of three particles, and the factor for each further one. */
#define INTEGRAND 1500
#define INTEGRAND_GROWTH 3
#define OWN_ENERGY 400 /* a caller who draws the energy also weighs it */
#define FITS 12.0      /* times 2^n: their share of a call, in a run of a million */
/* Candidates may take this share of a stated cost, or else this much for each particle. */
#define CANDIDATE_SHARE 0.04
#define ALWAYS_AFFORDABLE 2500
#define DENSITIES 7500 /* of the partons in two hadrons */

static double feature_cost(sarge_feature feature) {
  const bool pairs = feature.quantity == SARGE_ANGLE || feature.quantity == SARGE_SEPARATION;
  const double members = __builtin_popcount(feature.set);
  const double each = pairs ? 4 : 2.5;
  if (feature.reduction == SARGE_WHOLE || feature.reduction == SARGE_RELATIVE) {
    return feature.reduction == SARGE_WHOLE ? each : 2 * each;
  }
  return each * (pairs || feature.quantity == SARGE_MASS ? members * (members - 1) / 2 : members);
}

sarge_costs sarge_costs_of(const sarge_model *model, const sarge_trees *trees,
                           const sarge_settings *settings, bool energy_varies) {
  const int32_t n = model->n;
  const sarge_colours colours = sarge_colours_from_code(sarge_colours_for(settings, n));
  const bool coloured_beam = sarge_has_coloured_beam(&colours);
  const bool massive = sarge_model_threshold(model, sarge_all_of(n)) > 0;
  double shape = 8;
  for (int32_t k = 0; k < model->shape.cuts; k++) {
    shape += feature_cost(model->shape.cut[k].feature);
  }
  for (int32_t k = 0; k < model->shape.terms; k++) {
    shape += 6 + feature_cost(model->shape.term[k].feature);
  }
  /* Eight winners share their last steps, unless the kinematics change. */
  double finish = 60.0 * n + shape;
  if (model->blend.tree_weight > 0 && trees != NULL) {
    finish += 12.0 * trees->first_rule[1 << n];
  }
  if (model->blend.antenna_weight > 0) {
    finish += n * n * scalar_power(2, n) / 4;
  }
  const double stated = sarge_stated_cost(settings);
  const double integrand =
      fmax(stated, INTEGRAND * scalar_power(INTEGRAND_GROWTH, n) / 27 + DENSITIES * model->hadrons);
  /* With more particles than trees take, no integrand is cheap. */
  const double cheapest = stated > 0 || n > SARGE_MAX_TREE  ? integrand
                          : energy_varies || model->hadrons ? OWN_ENERGY
                                                            : 10;
  return (sarge_costs){.call = 90 + FITS * (1 << (n < SARGE_MAX_TREE ? n : SARGE_MAX_TREE)) +
                               finish / (energy_varies || model->varying ? 1 : SARGE_GROUP),
                       .tree_group = 45.0 * (n - 1 + model->hadrons) + shape,
                       .antenna_group = n * ((coloured_beam ? 45 : 28) + (massive ? 25.0 : 0)),
                       .survivors = n * (massive ? 40.0 : 12.0) + shape,
                       .judging = finish / SARGE_GROUP + 60.0 * n + 100 * SARGE_NETWORK_ROW_COST,
                       .most_for_candidates =
                           stated > 0 ? fmax(CANDIDATE_SHARE * stated, ALWAYS_AFFORDABLE * n)
                                      : 1e300,
                       .cheapest = cheapest,
                       .rambo = 33.0 * n * (massive ? 1.5 : 1),
                       .integrand = integrand};
}
