#include "fit/judge.h"

#include "kernel_input/scouts.h"
#include "model/bins.h"

#include <math.h>

#include "fit/variance.h"
#include "model/bins.h"

/* Events that have seen less than this share of a density's integral have missed the rest, as they
 * do of flat phase space around a peak. */
#define LEAST_SEEN 0.7
/* Learnt events must take less than this share of the time that flat ones take to a given error. */
#define BEATS_FLAT 0.9
/* With this second moment among the flat events that pass, the integrand has peaks that noise or
 * zeros hide from the judge, and flat events would never show them. */
#define PEAKED 8
/* A proposal knows more events than the present model. So it must be worse by this factor to lose,
 * which covers the luck of the unseen events; or by the second, if those are few. */
#define CLEARLY_WORSE 1.5
#define FAR_WORSE 5

static bool is_looked_at(const sarge_fit_data *data, uint32_t on, int32_t event) {
  return (!(on & SARGE_ON_UNSEEN) || sarge_is_unseen(event)) &&
         (!(on & SARGE_ON_FRESH) || data->age[event] < data->request->fresh);
}

static double supply_of(const sarge_fit_data *data, const double *density, int32_t event) {
  return density != NULL ? sarge_within_density(data->weight[event] * density[event])
                         : data->learnt[event];
}

/* Scouts add their own supply to that of the target. The control then gives each event back the
 * contribution that is typical of the difference. Flat events have no scouts. */
static double variance_without(const sarge_fit_data *data, const double *density, uint32_t on,
                               int32_t left_out) {
  const double share = density == data->flat ? 0 : SARGE_SCOUT_SHARE;
  double events = 0;
  double supplied = 0;
  double contributed = 0;
  int32_t largest = -1;
  for (int32_t i = 0; i < data->recent; i++) {
    if (is_looked_at(data, on, i)) {
      events++;
      supplied += supply_of(data, density, i);
      contributed += data->contribution[i];
      largest = largest < 0 || data->contribution[i] > data->contribution[largest] ? i : largest;
    }
  }
  const double norm = supplied > LEAST_SEEN * events ? events / supplied : 1;
  if (left_out > 0 && largest >= 0) {
    contributed -= data->contribution[largest];
    supplied -= supply_of(data, density, largest);
  }
  const double typical = contributed / fmax(norm * supplied, fmax(LEAST_SEEN * events, 1));
  sarge_scatter scatter = {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}}};
  for (int32_t i = 0; i < data->recent; i++) {
    if (is_looked_at(data, on, i)) {
      const double own = norm * supply_of(data, density, i);
      const double scouts = share > 0 ? 1 - (1 - share) * data->learnt[i] : 0;
      const double supply = sarge_within_density((1 - share) * own + scouts);
      sarge_add_to_scatter(&scatter, data->contribution[i] + typical * (supply - own), supply);
    }
  }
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
  const bool is_peaked = (1 + costs.flat_variance) * data->passing > PEAKED * data->recent;
  const bool may_be_flat =
      !is_peaked && !model->hadrons && model->peaks == 0 && data->request->settings->effort == 0;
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
