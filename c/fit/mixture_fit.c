/* Chooses what to sample: the trees, the antenna, both, or the cylinder, each with its shape. A
 * trial run, without the integrand, measures their integrals and their spreads. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"
#include "model/bins.h"
#include "sampling/targeting.h"

#include <float.h>

#define TRIAL_POINTS 32
#define TRIAL_GROUPS 4
/* Scouts are the safeguard. This share of flat events only keeps the target above zero. */
#define LEAST_FLOOR 1e-5
/* The share of the events beyond the cuts may be this many times the factor that the cuts ask for.
 */
#define OUTSIDE_SHARE 10
#define LEAST_OUTSIDE 1e-4
/* The two sources are tried together unless one alone is better by this factor. */
#define CLEAR_LOSS 1.6
/* Without a hint of its cut, no shape makes up for an antenna with this many times the variance of
 * the trees, for each particle beyond two. */
#define HOPELESS 3
/* With fewer particles, the trees have few enough orders along the axis to learn them all. */
#define LEAST_FOR_CYLINDER 4

typedef struct {
  sarge_shape shape;
  sarge_plan plan;
} option;

typedef struct {
  sarge_fit_data *data;
  const sarge_trees *trees;
  double *tree_density, *antenna_density; /* both with the integral 1 */
  double antenna_supply;                  /* the integral that the second had */
  double outside;              /* the factor beyond the cuts, as their stage has set it */
  int32_t point[TRIAL_POINTS]; /* past events, whose kinematics the trial runs take */
} chooser;

typedef struct {
  double merit[TRIAL_POINTS][SARGE_GROUP];
  int32_t groups; /* behind each */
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

/* Of one source of the model's mixture. */
static trial run_trial(const chooser *c, bool of_trees, int32_t run) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 1, 0, SARGE_FOR_FIT};
  const sarge_fit_request *request = c->data->request;
  const sarge_model *model = c->data->model;
  const int32_t groups = of_trees ? TRIAL_GROUPS : SARGE_LONG_RUN / run;
  trial t = {{{0}}, groups * run};
  for (int32_t k = 0;
       k < TRIAL_POINTS && (of_trees ? model->blend.tree_weight : model->blend.antenna_weight) > 0;
       k++) {
    double masses[SARGE_MAX_SELECTED];
    sarge_mixture mixture;
    sarge_job job = sarge_job_like(model->n, sarge_past_of(c->data, c->point[k]), masses);
    job.key = key;
    job.first = (uint64_t)k * SARGE_GROUP;
    job.count = SARGE_GROUP;
    sarge_mixture_for(model, c->trees, request->sampler, request->settings, &job, 0, &mixture);
    mixture.tree_groups = of_trees ? groups : 0;
    mixture.antenna_groups = of_trees ? 0 : groups;
    mixture.antenna_run = run;
    mixture.antenna.candidates = groups * run * SARGE_GROUP;
    c->data->kernel->trial(&job, &mixture, t.merit[k]);
  }
  return t;
}

static double mean_at(const trial *t, int32_t point) {
  double mean = 0x1p-100;
  for (int32_t i = 0; i < SARGE_GROUP; i++) {
    mean += t->merit[point][i] / SARGE_GROUP;
  }
  return mean;
}

static double mean_merit(const trial *t) {
  double mean = 0;
  for (int32_t k = 0; k < TRIAL_POINTS; k++) {
    mean += mean_at(t, k) / TRIAL_POINTS;
  }
  return mean;
}

/* Sets the factor beyond the cuts. Where few of the trees' candidates pass those, it is lowered, or
 * the many that fail would still win too often. Merits are linear in it, so the same candidates
 * with and without it give the trial for any. */
static trial try_the_trees(const chooser *c) {
  sarge_shape *shape = &c->data->model->shape;
  shape->outside = c->outside;
  trial all = run_trial(c, true, 1);
  if (shape->cuts > 0 && c->data->model->blend.tree_weight > 0) {
    shape->outside = 0x1p-40;
    const trial inside = run_trial(c, true, 1);
    const double allowed = OUTSIDE_SHARE * c->outside * mean_merit(&inside);
    const double beyond = fmax(mean_merit(&all) - mean_merit(&inside), allowed);
    shape->outside = fmax(c->outside * allowed / beyond, LEAST_OUTSIDE);
    for (int32_t k = 0; k < TRIAL_POINTS; k++) {
      for (int32_t i = 0; i < SARGE_GROUP; i++) {
        all.merit[k][i] -=
            (1 - shape->outside / c->outside) * (all.merit[k][i] - inside.merit[k][i]);
      }
    }
  }
  return all;
}

/* Scales the sources to a total of 1. */
static sarge_spreads normalise_sources(const chooser *c) {
  const trial trees = try_the_trees(c);
  const trial sources[3] = {trees, run_trial(c, false, 1), run_trial(c, false, SARGE_LONG_RUN)};
  const double total = mean_merit(&sources[0]) + mean_merit(&sources[1]);
  double spread[3] = {0, 0, 0};
  for (int32_t k = 0; k < TRIAL_POINTS; k++) {
    const double whole =
        c->data->energy_varies ? mean_at(&sources[0], k) + mean_at(&sources[1], k) : total;
    for (int32_t source = 0; source < 3; source++) {
      const double mean = mean_at(&sources[source], k);
      for (int32_t i = 0; i < SARGE_GROUP; i++) {
        const double off = (sources[source].merit[k][i] - mean) / whole;
        spread[source] += off * off * sources[source].groups / ((SARGE_GROUP - 1) * TRIAL_POINTS);
      }
    }
  }
  sarge_blend *blend = &c->data->model->blend;
  blend->tree_weight =
      blend->tree_weight > 0 ? sarge_within_density(blend->tree_weight / total) : 0;
  blend->antenna_weight =
      blend->antenna_weight > 0 ? sarge_within_density(blend->antenna_weight / total) : 0;
  return (sarge_spreads){spread[0], spread[1], spread[2], -1};
}

static double mean_supply(const sarge_fit_data *data, const double *density) {
  double sum = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    sum += sarge_within_density(data->weight[i] * density[i]) / data->recent;
  }
  return sum;
}

/* The model serves as the work space. */
static void try_option(const chooser *c, bool with_trees, bool with_antenna, option *o) {
  sarge_fit_data *data = c->data;
  sarge_model *model = data->model;
  sarge_blend *blend = &model->blend;
  const int32_t groups = (data->recent + SARGE_GROUP - 1) / SARGE_GROUP;
  double *target = SARGE_TAKE(data, double, data->recent);
  char *const mark = data->scratch;
  double *shape = SARGE_TAKE(data, double, groups *SARGE_GROUP);
  *blend = (sarge_blend){with_trees,         with_antenna ? 1 / c->antenna_supply : 0,
                         LEAST_FLOOR,        with_trees,
                         with_antenna,       1,
                         blend->antenna_cut, blend->cylinder};
  for (int32_t i = 0; i < data->recent; i++) {
    target[i] = (with_trees ? c->tree_density[i] : 0) + (with_antenna ? c->antenna_density[i] : 0);
  }
  sarge_fit_shape(data, target, sarge_takes_confirmed(data) ? data->energy_varies : SARGE_MAX_TERMS,
                  &model->shape);
  const double before = blend->tree_weight + blend->antenna_weight;
  const sarge_spreads spreads = normalise_sources(c);
  const double norm = (blend->tree_weight + blend->antenna_weight) / before;
  data->kernel->shape(model->n, data->group, groups, &model->shape, shape);
  for (int32_t i = 0; i < data->recent; i++) {
    target[i] = norm * shape[i] * target[i] + blend->floor * data->flat[i];
  }
  const sarge_costs costs = sarge_costs_of(data, c->trees);
  *o = (option){model->shape,
                {.target = target,
                 .least_variance = sarge_variance_under(data, target, SARGE_ON_RECENT),
                 .spreads = spreads,
                 .blend = *blend}};
  sarge_choose_effort(&costs, &o->plan);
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
         sarge_variance_under(data, density, SARGE_ON_RECENT) <
             HOPELESS * (model->n - 2) *
                 sarge_variance_under(data, c->tree_density, SARGE_ON_RECENT);
}

/* Only trees can follow a peak. */
bool sarge_suits_cylinder(const sarge_model *model) {
  return !model->hadrons && model->peaks == 0 && model->n >= LEAST_FOR_CYLINDER &&
         model->findings.axis != 0;
}

/* Puts the cylinder in place of the trees, and keeps it there if it has a chance. */
static bool cylinder_may_win(chooser *c) {
  sarge_fit_data *data = c->data;
  sarge_model *model = data->model;
  if (!sarge_suits_cylinder(model)) {
    return false;
  }
  double sums[2] = {0, 0x1p-100};
  for (int32_t i = 0; i < data->recent; i++) {
    for (int32_t k = 0; k < model->n; k++) {
      double p[4];
      sarge_set_momentum(data, i, 1U << k, p);
      sums[0] += data->softened[i] * (p[0] * p[0] + p[1] * p[1]) / (model->n - 1);
    }
    sums[1] += data->softened[i];
  }
  model->blend.cylinder =
      fmin(fmax(sums[0] / sums[1], SARGE_NARROWEST_CYLINDER), SARGE_WIDEST_CYLINDER);
  const double with_trees = sarge_variance_under(data, c->tree_density, SARGE_ON_RECENT);
  c->tree_density = sarge_tree_densities(data, NULL, data->recent);
  return sarge_variance_under(data, c->tree_density, SARGE_ON_RECENT) < HOPELESS * with_trees;
}

sarge_plan sarge_choose_mixture(sarge_fit_data *data, const sarge_trees *trees) {
  enum { TREES, ANTENNA, BOTH, CYLINDER, OPTIONS };
  sarge_model *model = data->model;
  chooser c = {.data = data, .trees = trees, .outside = model->shape.outside};
  option options[OPTIONS];
  for (int32_t i = 0; i < OPTIONS; i++) {
    options[i].plan.price = DBL_MAX;
  }
  choose_points(&c);
  model->blend.antenna_cut = learnt_antenna_cut(model);
  model->blend.cylinder = 0;
  c.tree_density = sarge_tree_densities(data, trees, data->recent);
  const bool spared = trees == NULL && sarge_model_has_trees(model); /* for the cylinder */
  if (!spared) {
    try_option(&c, true, false, &options[TREES]);
  }
  if (!spared && antenna_may_win(&c)) {
    try_option(&c, false, true, &options[ANTENNA]);
    const bool trees_needed = model->peaks > 0; /* only they can follow one */
    const double ratio = options[ANTENNA].plan.price / (options[TREES].plan.price + 0x1p-100);
    if (ratio < CLEAR_LOSS && (CLEAR_LOSS * ratio > 1 || trees_needed)) {
      try_option(&c, true, true, &options[BOTH]);
    }
    options[ANTENNA].plan.price = trees_needed ? DBL_MAX : options[ANTENNA].plan.price;
  }
  if (cylinder_may_win(&c) || spared) {
    try_option(&c, true, false, &options[CYLINDER]);
  }
  const option *best = &options[TREES];
  for (int32_t i = 1; i < OPTIONS; i++) {
    best = options[i].plan.price < best->plan.price ? &options[i] : best;
  }
  model->shape = best->shape;
  model->blend = best->plan.blend;
  return best->plan;
}
