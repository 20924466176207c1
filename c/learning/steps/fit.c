/* For events of weight w and contribution W, a target t would give W the second moment
 *
 *   (sum W^2 / (w t)) (sum w t)
 *
 * within each stratum. The first sum is what the integrand demands of a region, the second what
 * the target supplies. The fit lowers their product by coordinate descent: it raises the bins
 * whose share of the demand exceeds their share of the supply. */
#include "learning/steps/fit.h"

#include "kernel/selection/step_features.h"
#include "sampling/targeting.h"

#include <math.h>
#include <stdlib.h>

/* The cuts get the first sweeps to themselves. Otherwise the other features would take part of the
 * credit, and be wrong about it at other energies. */
#define CUT_SWEEPS 12
#define SWEEPS 6
/* 1/2 would be exact for one feature alone, but the features overlap. */
#define STEP 0.35
/* Every bin is taken to hold this many more events that are in balance, against noise. */
#define PRIOR_EVENTS 20
#define STEP_OCTAVES ((double)SARGE_LEVEL_RANGE / SARGE_LEVELS_PER_OCTAVE)
/* A step is halved if the square of its significance is only this. Lowering takes more evidence
 * than raising: a bin wrongly raised wastes events, but one wrongly lowered makes huge weights. */
#define DOUBT_TO_RAISE 3
#define DOUBT_TO_LOWER 30
#define LEAST_CONTRIBUTIONS 20
/* No contribution counts for more than OUTLIER_FACTOR times the one of this rank. */
#define OUTLIER_RANK 5
#define OUTLIER_FACTOR 8

typedef struct {
  double weight;
  double demand; /* W^2 / w */
  double shape;  /* with the norm */
  double base;   /* antenna + flat term */
} entry;

typedef struct {
  sarge_step_model *model;
  int32_t size;
  entry *event;
  const uint8_t *stratum;
  double members[SARGE_STRATA];
  /* What a unit of demand or supply in each stratum adds to the objective, in proportion. */
  double per_demand[SARGE_STRATA], per_supply[SARGE_STRATA];
} fit;

static double contribution_of(const sarge_step_record *record) {
  return sarge_from_bits((uint64_t)record->contribution << 32);
}

/* The bound on contributions, or 0 if too few of them are positive. */
static double outlier_bound(const sarge_step_model *model) {
  double top[OUTLIER_RANK] = {0};
  int32_t positive = 0;
  for (int32_t i = 0; i < model->size; i++) {
    double value = contribution_of(&model->record[i]);
    positive += value > 0x1p-1000;
    for (int32_t rank = 0; rank < OUTLIER_RANK; rank++) {
      const double larger = value > top[rank] ? value : top[rank];
      value = value > top[rank] ? top[rank] : value;
      top[rank] = larger;
    }
  }
  return positive < LEAST_CONTRIBUTIONS ? 0 : OUTLIER_FACTOR * top[OUTLIER_RANK - 1];
}

static double target_of(const entry *e) { return e->shape * e->base + SARGE_FLOOR; }

/* Returns the objective. */
static double weigh_strata(fit *f) {
  double demand[SARGE_STRATA] = {0};
  double supply[SARGE_STRATA] = {0};
  for (int32_t i = 0; i < f->size; i++) {
    const double t = target_of(&f->event[i]);
    demand[f->stratum[i]] += f->event[i].demand / t;
    supply[f->stratum[i]] += f->event[i].weight * t;
  }
  double objective = 0;
  for (int32_t s = 0; s < SARGE_STRATA; s++) {
    objective += demand[s] * supply[s] / f->members[s];
  }
  for (int32_t s = 0; s < SARGE_STRATA; s++) {
    f->per_demand[s] = supply[s] / f->members[s] / objective;
    f->per_supply[s] = demand[s] / f->members[s] / objective;
  }
  return objective;
}

/* Evaluates the shape on the sample, and scales it to a mean of 1 for shape * base. */
static void normalise(fit *f) {
  sarge_steps *shape = &f->model->shape;
  const int32_t features = sarge_step_model_features(f->model);
  for (int32_t i = 0; i < f->size; i++) {
    f->event[i].shape = 0;
  }
  for (int32_t feature = 0; feature < features; feature++) {
    const uint8_t *bin = sarge_step_model_column(f->model, feature);
    for (int32_t i = 0; i < f->size; i++) {
      f->event[i].shape += shape->level[feature][bin[i]];
    }
  }
  double volume = 0;
  double integral = 0;
  shape->norm = 1;
  for (int32_t i = 0; i < f->size; i++) {
    entry *e = &f->event[i];
    e->shape = steps_from_levels(shape, features, v_splat(e->shape))[0];
    volume += e->weight;
    integral += e->weight * e->shape * e->base;
  }
  shape->norm = fmin(fmax(volume / integral, 1 / SARGE_LARGEST_FACTOR), SARGE_LARGEST_FACTOR);
  for (int32_t i = 0; i < f->size; i++) {
    f->event[i].shape *= shape->norm;
  }
}

/* In octaves, for a bin with these shares. `noise` is the variance of their difference. */
static double step_for(double demand, double supply, double noise, int32_t events) {
  const double prior = (double)PRIOR_EVENTS / events;
  const double signal = (demand - supply) * (demand - supply);
  const double doubt = (demand > supply ? DOUBT_TO_RAISE : DOUBT_TO_LOWER) * noise + 0x1p-1000;
  return STEP * signal / (signal + doubt) * scalar_log2((demand + prior) / (supply + prior));
}

static void descend_on_feature(fit *f, int32_t feature) {
  const uint8_t *bin = sarge_step_model_column(f->model, feature);
  double demand[SARGE_BINS] = {0};
  double supply[SARGE_BINS] = {0};
  double squares[SARGE_BINS] = {0};
  (void)weigh_strata(f);
  for (int32_t i = 0; i < f->size; i++) {
    const entry *e = &f->event[i];
    const double t = target_of(e);
    const double shaped = t - SARGE_FLOOR;
    const double x = f->per_demand[f->stratum[i]] * (e->demand / t) * (shaped / t);
    const double y = f->per_supply[f->stratum[i]] * e->weight * shaped;
    demand[bin[i]] += x;
    supply[bin[i]] += y;
    squares[bin[i]] += (x - y) * (x - y);
  }

  double factor[SARGE_BINS];
  for (int32_t b = 0; b < SARGE_BINS; b++) {
    uint16_t *level = &f->model->shape.level[feature][b];
    const double before = (double)(*level - SARGE_LEVEL_ONE) / SARGE_LEVELS_PER_OCTAVE;
    const double wanted = before + step_for(demand[b], supply[b], squares[b], f->size);
    const double after = fmin(fmax(wanted, -STEP_OCTAVES), STEP_OCTAVES);
    *level = (uint16_t)(SARGE_LEVEL_ONE + 0.5 + after * SARGE_LEVELS_PER_OCTAVE);
    factor[b] = scalar_exp2(after - before);
  }
  for (int32_t i = 0; i < f->size; i++) {
    f->event[i].shape *= factor[bin[i]];
  }
}

static void set_flat_factor(fit *f, double factor) {
  const double flat = factor * sarge_flat_share(sarge_step_model_has_cut(f->model));
  f->model->shape.flat_factor = factor;
  for (int32_t i = 0; i < f->size; i++) {
    f->event[i].base = (double)f->model->record[i].antenna + flat;
  }
}

/* A line search in steps of a factor 2, in either direction. */
static void descend_on_flat_term(fit *f) {
  double best = f->model->shape.flat_factor;
  double least = weigh_strata(f);
  for (int32_t direction = -1; direction <= 1; direction += 2) {
    for (int32_t step = 0; step < 4; step++) {
      const double factor = direction < 0 ? best / 2 : best * 2;
      if (factor < 0x1p-10 || factor > 0x1p14) {
        break;
      }
      set_flat_factor(f, factor);
      const double objective = weigh_strata(f);
      if (objective > 0.999 * least) {
        break;
      }
      least = objective;
      best = factor;
    }
  }
  set_flat_factor(f, best);
}

/* Sweeps over the flat term and the first `features` features. */
static void descend(fit *f, int32_t features, int32_t sweeps) {
  for (int32_t sweep = 0; sweep < sweeps; sweep++) {
    descend_on_flat_term(f);
    for (int32_t feature = 0; feature < features; feature++) {
      descend_on_feature(f, feature);
    }
    normalise(f);
  }
}

bool sarge_fit_steps(sarge_step_model *model) {
  const double bound = outlier_bound(model);
  const int32_t features = sarge_step_model_features(model);
  fit f = {
      .model = model, .size = model->size, .stratum = sarge_step_model_column(model, features)};
  f.event = bound > 0 ? calloc((size_t)f.size, sizeof *f.event) : NULL;
  if (f.event == NULL) {
    return false;
  }
  for (int32_t s = 0; s < SARGE_STRATA; s++) {
    f.members[s] = 0x1p-100; /* an empty stratum adds 0, not 0/0 */
  }
  for (int32_t i = 0; i < f.size; i++) {
    const double contribution = fmin(contribution_of(&model->record[i]), bound) / bound;
    f.event[i].weight = (double)model->record[i].weight;
    f.event[i].demand = contribution * contribution / f.event[i].weight;
    f.members[f.stratum[i]]++;
  }
  set_flat_factor(&f, model->shape.flat_factor);
  normalise(&f);
  descend(&f, SARGE_CUT_STEP_FEATURES, CUT_SWEEPS);
  descend(&f, features, SWEEPS);
  free(f.event);
  return true;
}
