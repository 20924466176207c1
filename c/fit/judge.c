#include "fit/judge.h"

#include "fit/variance.h"
#include "model/bins.h"

/* Events that have seen less than this share of a density's integral have missed the rest, as they
 * do of flat phase space around a peak. */
#define LEAST_SEEN 0.7
/* Learnt events must take less than this share of the time that flat ones take to a given error. */
#define BEATS_FLAT 0.9
/* A proposal knows more events than the present model. So it must be worse by this factor to lose,
 * which covers the luck of the unseen events; or by the second, if those are few. */
#define CLEARLY_WORSE 1.5
#define FAR_WORSE 5

static sarge_scatter scatter_under(const sarge_fit_data *data, const double *density, uint32_t on,
                                   int32_t *events) {
  sarge_scatter scatter = {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}}};
  *events = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    if ((!(on & SARGE_ON_UNSEEN) || sarge_is_unseen(i)) &&
        (!(on & SARGE_ON_FRESH) || data->age[i] < data->request->fresh)) {
      const double supply =
          density != NULL ? sarge_within_density(data->weight[i] * density[i]) : 1;
      sarge_add_to_scatter(&scatter, data->contribution[i], supply);
      ++*events;
    }
  }
  return scatter;
}

static double variance_without(const sarge_fit_data *data, const double *density, uint32_t on,
                               int32_t left_out) {
  int32_t events = 0;
  const sarge_scatter scatter = scatter_under(data, density, on, &events);
  sarge_moments moments = sarge_moments_without(&scatter, left_out);
  moments.supply = moments.supply < LEAST_SEEN * events ? events : moments.supply;
  moments.sum *= data->net_share;
  return sarge_variance_of(moments);
}

double sarge_variance_under(const sarge_fit_data *data, const double *density, uint32_t on) {
  return variance_without(data, density, on, 1);
}

/* The present model answers for all its events, so one that has met a surprise does not stay. */
sarge_verdict sarge_judge(const sarge_fit_data *data, const sarge_plan *plan, double present_time) {
  const sarge_model *model = data->model;
  const sarge_costs costs = sarge_costs_of(data, NULL);
  const bool may_be_flat =
      !model->hadrons && model->peaks == 0 && data->request->settings->effort == 0;
  if (may_be_flat && sarge_against_flat(&costs, plan->variance, plan->time) >= BEATS_FLAT) {
    return SARGE_FLAT_WINS;
  }
  if (present_time == 0) {
    return SARGE_PROPOSAL_WINS;
  }
  const bool sets_effort = data->request->settings->effort > 0; /* the same for both */
  const double least = sarge_variance_under(data, plan->target, SARGE_ON_FRESH | SARGE_ON_UNSEEN);
  const double proposed =
      sets_effort ? sarge_price(&costs, least, present_time)
                  : sarge_price(&costs, (1 + least) * (1 + plan->noise) - 1, plan->time);
  const double present =
      sarge_price(&costs, variance_without(data, NULL, SARGE_ON_FRESH, 0), present_time);
  return proposed > (data->spares ? CLEARLY_WORSE : FAR_WORSE) * present ? SARGE_PRESENT_WINS
                                                                         : SARGE_PROPOSAL_WINS;
}
