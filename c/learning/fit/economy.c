/* Chooses what to sample, and how hard. A target with the variance v at unlimited effort has
 *
 *   1 + variance = (1 + v) (1 + sum over its parts of spread / groups)
 *
 * where a part's spread is the variance of one group's merit, relative to the whole. A trial run
 * measures that, without the integrand. The choice has the least variance times time, for the
 * stated cost. Without one that is for a typical integrand, and it must beat RAMBO even for the
 * cheapest. */
#include "learning/fit/stages.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"
#include "learning/fit/costs.h"
#include "learning/model/bins.h"
#include "sampling/targeting.h"

#define TRIAL_POINTS 32
#define TRIAL_GROUPS 2
#define LEAST_FLOOR 0.003
/* The share of the events beyond the cuts may be this many times the factor that the cuts ask for.
 */
#define OUTSIDE_SHARE 10
#define LEAST_OUTSIDE 1e-4
#define LONG_RUN 8
#define MOST_GROUPS 256
/* The two parts are tried together unless one alone is better by this factor. */
#define CLEAR_LOSS 1.6
/* Without a hint of its cut, no shape makes up for an antenna with this many times the variance of
 * the trees, for each particle beyond two. */
#define HOPELESS 3

typedef struct {
  sarge_shape shape;
  sarge_blend blend;
  sarge_choice choice;
  double cost; /* variance times time */
  bool beats_rambo;
} option;

typedef struct {
  sarge_fit_data *data;
  const sarge_trees *trees;
  double *tree_density, *antenna_density; /* both with the integral 1 */
  double antenna_supply;                  /* the integral that the second had */
  double flat_variance;
  double outside;              /* the factor beyond the cuts, as their stage has set it */
  int32_t point[TRIAL_POINTS]; /* past events, whose kinematics the trial runs take */
} chooser;

typedef struct {
  double mean[TRIAL_POINTS];
  double variance[TRIAL_POINTS]; /* of one group */
} trial;

/* Evenly in the energies' contributions. */
static void choose_points(chooser *c) {
  const sarge_fit_data *data = c->data;
  double total = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    total += data->trend[i];
  }
  double passed = data->trend[0];
  for (int32_t k = 0, i = 0; k < TRIAL_POINTS; k++) {
    while (passed < (k + 0.5) / TRIAL_POINTS * total && i + 1 < data->recent) {
      passed += data->trend[++i];
    }
    c->point[k] = i;
  }
}

/* Of one part of the model's mixture. */
static trial run_trial(const chooser *c, bool of_trees, int32_t run) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 1, 0, SARGE_FOR_FIT};
  const sarge_fit_request *request = c->data->request;
  const sarge_model *model = c->data->model;
  const int32_t groups = of_trees ? TRIAL_GROUPS : LONG_RUN / run;
  trial t = {{0}, {0}};
  for (int32_t k = 0; k < TRIAL_POINTS; k++) {
    double masses[SARGE_MAX_SELECTED];
    double merit[SARGE_GROUP];
    sarge_mixture mixture;
    sarge_job job = sarge_job_like(model->n, sarge_past_of(c->data, c->point[k]), masses);
    job.key = key;
    job.first = (uint64_t)k * SARGE_GROUP;
    job.count = SARGE_GROUP;
    sarge_mixture_for(model, c->trees, request->sampler, request->settings, &job, 0, &mixture);
    mixture.tree_groups = of_trees && mixture.tree_weight > 0 ? groups : 0;
    mixture.antenna_groups = !of_trees && mixture.antenna_weight > 0 ? groups : 0;
    mixture.antenna_run = run;
    mixture.antenna.candidates = groups * run * SARGE_GROUP;
    c->data->kernel->mix(&job, &mixture, &request->sampler->paths, merit);
    for (int32_t i = 0; i < SARGE_GROUP; i++) {
      t.mean[k] += merit[i] / SARGE_GROUP;
    }
    for (int32_t i = 0; i < SARGE_GROUP; i++) {
      t.variance[k] +=
          (merit[i] - t.mean[k]) * (merit[i] - t.mean[k]) * groups * run / (SARGE_GROUP - 1);
    }
  }
  return t;
}

static double mean_merit(const chooser *c) {
  const trial t = run_trial(c, true, 1);
  double sum = 0x1p-100;
  for (int32_t k = 0; k < TRIAL_POINTS; k++) {
    sum += t.mean[k] / TRIAL_POINTS;
  }
  return sum;
}

/* Where few of the trees' candidates pass the cuts, the factor beyond those is lowered, or the many
 * that fail would still win too often. */
static void limit_outside(const chooser *c) {
  sarge_shape *shape = &c->data->model->shape;
  shape->outside = c->outside;
  if (shape->cuts > 0 && c->data->model->blend.tree_weight > 0) {
    const double all = mean_merit(c);
    shape->outside = 0x1p-40;
    const double inside = mean_merit(c);
    const double allowed = OUTSIDE_SHARE * c->outside * inside;
    shape->outside = fmax(c->outside * allowed / fmax(all - inside, allowed), LEAST_OUTSIDE);
  }
}

/* Scales the parts to a total of 1, and finds the spreads: of the trees, and of the antenna's
 * groups alone and in long runs. */
static void normalise_parts(const chooser *c, double spread[3]) {
  sarge_model *model = c->data->model;
  const trial parts[3] = {run_trial(c, true, 1), run_trial(c, false, 1),
                          run_trial(c, false, LONG_RUN)};
  double total = 0x1p-100;
  for (int32_t k = 0; k < TRIAL_POINTS; k++) {
    total += (parts[0].mean[k] + parts[1].mean[k]) / TRIAL_POINTS;
  }
  spread[0] = spread[1] = spread[2] = 0;
  for (int32_t k = 0; k < TRIAL_POINTS; k++) {
    const double own = parts[0].mean[k] + parts[1].mean[k] + 0x1p-100;
    const double mean = c->data->energy_varies ? own : total;
    for (int32_t part = 0; part < 3; part++) {
      spread[part] += parts[part].variance[k] / (mean * mean * TRIAL_POINTS);
    }
  }
  sarge_blend *blend = &model->blend;
  blend->tree_weight =
      blend->tree_weight > 0 ? sarge_within_density(blend->tree_weight / total) : 0;
  blend->antenna_weight =
      blend->antenna_weight > 0 ? sarge_within_density(blend->antenna_weight / total) : 0;
}

static int32_t next_effort(int32_t groups) { return groups + 1 + groups / 4; }

/* The time to a given error, over RAMBO's. */
static double against_rambo(const chooser *c, const sarge_costs *costs, double variance,
                            double time, double integrand) {
  return variance * (time + integrand) / ((c->flat_variance + 1e-9) * (costs->rambo + integrand));
}

static void choose_effort(const chooser *c, double least_variance, const double spread[3],
                          option *o) {
  const sarge_model *model = c->data->model;
  const sarge_costs costs =
      sarge_costs_of(model, c->trees, c->data->request->settings, c->data->energy_varies);
  const double own = fmax(costs.cheapest, SARGE_COST_PER_SECOND * c->data->request->settings->cost);
  double least_for_survivors = 1e300;
  const double by_shape = fmax(spread[2] - spread[1], 0.1 * spread[1]) / (LONG_RUN - 1);
  int32_t run = 1;
  while (run < LONG_RUN && 2 * run * run * by_shape * costs.antenna_group <
                               (spread[1] - by_shape) * costs.survivors) {
    run *= 2;
  }
  o->blend.antenna_run = run;
  const int32_t most[2] = {o->blend.tree_weight > 0 ? MOST_GROUPS : 0,
                           o->blend.antenna_weight > 0 ? MOST_GROUPS / run : 0};
  for (int32_t t = most[0] > 0; t <= most[0]; t = next_effort(t)) {
    for (int32_t a = most[1] > 0 ? 1 + (run == 1) : 0; a <= most[1]; a = next_effort(a)) {
      const double noise = (t > 0 ? spread[0] / t : 0) +
                           (a > 0 ? (spread[1] + (run - 1) * by_shape) / (a * run) : 0);
      const double variance = (1 + least_variance) * (1 + noise) - 1;
      const double candidates =
          t * costs.tree_group + a * (run * costs.antenna_group + costs.survivors);
      const double time = costs.call + candidates;
      const double for_survivors = (SARGE_TYPICAL_SPREAD + noise) * (costs.judging + candidates);
      if (for_survivors < least_for_survivors) {
        least_for_survivors = for_survivors;
        o->choice.survivor = (sarge_survivor){t, a, noise, costs.judging + candidates};
      }
      /* Wherever a good gain over RAMBO is to be had for the cheapest integrand, it is kept. */
      const double handicap = against_rambo(c, &costs, variance, time, costs.cheapest);
      const double cost = variance * (time + costs.integrand) * fmax(1, handicap * 2.5);
      if (cost < o->cost && (o->cost == 1e300 || candidates < costs.most_for_candidates)) {
        o->choice.variance = variance;
        o->choice.least_variance = least_variance;
        o->choice.time = time + costs.integrand;
        o->cost = cost;
        o->beats_rambo = against_rambo(c, &costs, variance, time, own) < 0.9;
        o->blend.tree_groups = t;
        o->blend.antenna_groups = a;
      }
    }
  }
}

static double mean_supply(const sarge_fit_data *data, const double *density) {
  double sum = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    sum += sarge_within_density(data->weight[i] * density[i]) / data->recent;
  }
  return sum;
}

/* Flat events are a safeguard that costs their share in variance. Once little else is left of that,
 * there are fewer. */
static double floor_share(const sarge_fit_data *data) {
  return fmin(fmax(data->variance / 12, LEAST_FLOOR), SARGE_FLOOR);
}

/* No drawn event has yet been where probes lead, so terms would take away the share that the trees
 * have just given to that place. They wait for the next fit, which comes soon. */
static int32_t most_terms(const sarge_fit_data *data) {
  return data->request->leads->count > 0 ? data->energy_varies : SARGE_MAX_TERMS;
}

/* The model serves as the work space. */
static void try_option(const chooser *c, bool with_trees, bool with_antenna, option *o) {
  sarge_fit_data *data = c->data;
  sarge_model *model = data->model;
  sarge_blend *blend = &model->blend;
  char *const mark = data->scratch;
  const int32_t groups = (data->recent + SARGE_GROUP - 1) / SARGE_GROUP;
  double *target = SARGE_TAKE(data, double, data->recent);
  double *shape = SARGE_TAKE(data, double, groups *SARGE_GROUP);
  *blend = (sarge_blend){with_trees,        with_antenna ? 1 / c->antenna_supply : 0,
                         floor_share(data), with_trees,
                         with_antenna,      1,
                         blend->antenna_cut};
  for (int32_t i = 0; i < data->recent; i++) {
    target[i] = (with_trees ? c->tree_density[i] : 0) + (with_antenna ? c->antenna_density[i] : 0);
  }
  sarge_fit_shape(data, target, most_terms(data), &model->shape);
  limit_outside(c);
  const double before = blend->tree_weight + blend->antenna_weight;
  double spread[3];
  normalise_parts(c, spread);
  const double norm = (blend->tree_weight + blend->antenna_weight) / before;
  data->kernel->shape(model->n, data->group, groups, &model->shape, shape);
  for (int32_t i = 0; i < data->recent; i++) {
    target[i] = norm * shape[i] * target[i] + blend->floor * data->flat[i];
  }
  *o = (option){.shape = model->shape, .blend = *blend, .cost = 1e300};
  choose_effort(c, sarge_variance_under(data, target), spread, o);
  data->scratch = mark;
}

/* Without a hint, the antenna takes the least invariant that the learnt cuts let pass. */
static double learnt_antenna_cut(const sarge_model *model) {
  for (int32_t k = 0; k < model->shape.cuts; k++) {
    const sarge_learnt_cut *cut = &model->shape.cut[k];
    if (cut->feature.quantity == SARGE_MASS && cut->feature.reduction == SARGE_LEAST &&
        cut->sign > 0) {
      return scalar_exp2(0.5 * fmin(fmax(cut->threshold, -40), 16) - 0.003);
    }
  }
  return 0;
}

/* Finds its densities if so. */
static bool antenna_may_win(chooser *c) {
  sarge_fit_data *data = c->data;
  const sarge_model *model = data->model;
  double in_peaks = 0;
  for (int32_t i = 0; i < model->peaks; i++) {
    in_peaks += model->peak[i].carried;
  }
  if (model->hadrons || in_peaks > 0.5) {
    return false;
  }
  double *density = c->antenna_density = sarge_antenna_densities(data, data->recent, false);
  const double supply = mean_supply(data, density);
  for (int32_t i = 0; i < data->recent; i++) {
    density[i] /= supply;
  }
  c->antenna_supply = supply;
  return data->request->settings->cut.kind != SARGE_NO_CUT ||
         sarge_variance_under(data, density) <
             HOPELESS * (model->n - 2) * sarge_variance_under(data, c->tree_density);
}

sarge_choice sarge_choose_mixture(sarge_fit_data *data, const sarge_trees *trees) {
  sarge_model *model = data->model;
  chooser c = {.data = data,
               .trees = trees,
               .flat_variance = model->findings.flat_variance,
               .outside = model->shape.outside};
  option options[3] = {{.cost = 1e300}, {.cost = 1e300}, {.cost = 1e300}};
  choose_points(&c);
  model->blend.antenna_cut = learnt_antenna_cut(model);
  c.tree_density = sarge_tree_densities(data, trees, data->recent);
  try_option(&c, true, false, &options[0]);
  if (antenna_may_win(&c)) {
    try_option(&c, false, true, &options[1]);
    const bool trees_needed = model->peaks > 0; /* only they can follow one */
    if (options[1].cost < CLEAR_LOSS * options[0].cost &&
        (options[0].cost < CLEAR_LOSS * options[1].cost || trees_needed)) {
      try_option(&c, true, true, &options[2]);
    }
    options[1].cost = trees_needed ? 1e300 : options[1].cost;
  }
  const option *best = &options[0];
  for (int32_t i = 1; i < 3; i++) {
    best = options[i].cost < best->cost ? &options[i] : best;
  }
  model->shape = best->shape;
  model->blend = best->blend;
  const bool worth_it = best->beats_rambo || model->hadrons || model->peaks > 0;
  model->form = worth_it || data->request->settings->effort > 0 ? SARGE_FITTED : SARGE_STAYS_FLAT;
  return best->choice;
}
