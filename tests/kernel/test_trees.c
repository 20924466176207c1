/* The trees' density is exactly that of their events, whatever the state of the model. */
#include "api/generator.h"
#include "model/reshaping.h"
#include "model/trees.h"
#include "observables.h"
#include "scenario.h"
#include "tally.h"

#define ET 500.0
enum { OBSERVABLES = 5 };

static void scramble_trees(int64_t *state, double roughness, sarge_model *model) {
  const uint32_t all = sarge_all_of(model->n);
  for (int32_t i = 0; i < SARGE_TABLES_PER_SET << model->n; i++) {
    for (int32_t b = 0; b < SARGE_GRID_BINS; b++) {
      model->histogram[i].density[b] *= (float)pow(roughness, uniform(state));
    }
  }
  for (int32_t r = 0; r < model->rules; r++) {
    sarge_probabilities(model)[r] = (float)pow(uniform(state), 8) + 1e-9F;
  }
  for (int32_t i = 0; i < 4; i++) {
    const uint32_t set = 1 + (uint32_t)choose(state, (int32_t)all);
    const double centre = 0.5 * uniform(state);
    if (!sarge_is_single(set)) {
      const double width = centre * pow(1e-5, uniform(state)) / 10;
      (void)sarge_plant_peak(model,
                             (sarge_peak){.set = (uint8_t)set, .centre = centre, .width = width});
    }
  }
}

static void scramble_shape(int64_t *state, sarge_model *model) {
  sarge_shape *shape = &model->shape;
  *shape = (sarge_shape){.cuts = 1, .terms = 3, .outside = 0.5};
  for (int32_t t = 0; t < shape->terms; t++) {
    const sarge_feature feature = {(uint8_t)choose(state, SARGE_QUANTITIES),
                                   (uint8_t)choose(state, SARGE_REDUCTIONS),
                                   (uint8_t)(1 + choose(state, (int32_t)sarge_all_of(model->n)))};
    shape->term[t] = (sarge_term){feature, {-5, -1}, {0.2F, -0.2F}};
    shape->cut[0] = (sarge_learnt_cut){feature, 1, -3, -3};
  }
}

/* Gives the generator a frozen, random model. Without a floor, the weight of a lone candidate is
 * the inverse of the trees' density. */
static void install_model(int64_t *state, sarge_generator *generator, int32_t n,
                          const double *masses, bool hadrons, double roughness) {
  sarge_pattern *pattern = NULL;
  REQUIRE(sarge_patterns_find_or_add(&generator->patterns,
                                     sarge_key_of(&generator->settings, 0, n, hadrons), &pattern));
  REQUIRE(sarge_pattern_equip(pattern));
  sarge_model *model = pattern->learner->model;
  model->form = SARGE_FITTED;
  model->unit = ET * (choose(state, 2) ? 1 : 0.5 + uniform(state));
  model->axis = 1 + choose(state, 3);
  model->varying = choose(state, 2) ? 0 : (uint32_t)choose(state, 1 << n);
  for (int32_t i = 0; i < n; i++) {
    model->mass[i] = masses[i] / model->unit;
  }
  for (int32_t beam = 0; beam < 2; beam++) {
    model->scattered[beam] = choose(state, 2) ? 0 : 1U << choose(state, n);
    model->depth[beam] =
        n <= 4 ? 3 * beam + n : 0; /* more particles would leave too large an error */
  }
  sarge_start_trees(model, false);
  scramble_trees(state, roughness, model);
  model->blend.floor = n <= 6 ? 1e-6 : 0.05; /* or the weights' tail would hide their error */
  if (choose(state, 2)) {
    scramble_shape(state, model);
    model->blend =
        (sarge_blend){1, hadrons ? 0 : 0.5, 0.1, 2, hadrons ? 0 : 2, 1 << choose(state, 3), 0.1, 0};
  }
  pattern->learner->trees =
      sarge_make_trees(model, (sarge_tree_options){.prune = choose(state, 2)});
  sarge_freeze(generator);
}

/* Tallies 1 and some smooth functions, in units of `volume`. Returns the worst kinematic error. */
static double observe(sarge_generator *generator, int32_t n, const double *masses, bool hadrons,
                      double volume, tally *t) {
  double worst = 0;
  for (int32_t event = quick_or_long(n > 6 ? 4000 : 20000, n > 6 ? 30000 : 400000); event > 0;
       event--) {
    momentum p[SARGE_MAX_TREE];
    double x[2] = {1, 1};
    double weight = 0;
    OK(hadrons ? sarge_hadron_event(generator, n, ET, masses, x, p[0], &weight)
               : sarge_event(generator, n, ET, masses, p[0], &weight));
    worst = hadrons ? 0 : fmax(worst, kinematic_error(n, ET, masses, p[0]));
    const double value[OBSERVABLES] = {1, square(p[0][2] / ET), p[n - 1][0] / ET + x[0],
                                       mass2(p, 1U | 1U << (n - 1)) / (ET * ET),
                                       p[1][1] * p[0][1] / (ET * ET)};
    for (int32_t k = 0; k < OBSERVABLES; k++) {
      tally_add(&t[k], weight * value[k] / volume);
    }
  }
  return worst;
}

static void volume_and_flat_distributions(void) {
  int64_t state = 17;
  for (int32_t round = 0; round < 28; round++) {
    const int32_t n = 2 + round % 7;
    const bool hadrons = round >= 21;
    double masses[SARGE_MAX_TREE] = {0};
    for (int32_t i = 0; i < n && round / 7 % 2 == 1; i++) {
      masses[i] = choose(&state, 3) > 0 ? ET / n * uniform(&state) : 0;
    }
    const bool known = !hadrons && (n <= 5 || round / 7 % 2 == 0);
    const double volume =
        known ? phase_space_volume(n, ET, masses) : exp(log_massless_volume(n, ET));
    sarge_generator *trees = new_generator((uint64_t)round);
    sarge_generator *flat = new_generator(100);
    tally t[2][OBSERVABLES] = {{{0}}};
    context("round %d", round);
    install_model(&state, trees, n, masses, hadrons, 3);
    OK(sarge_set_method(flat, SARGE_METHOD_FLAT));
    CHECK_BELOW(observe(trees, n, masses, hadrons, volume, t[0]), 1e-14);
    (void)observe(flat, n, masses, hadrons, volume, t[1]);
    CHECK(!known || fabs(pull(t[0][0], 1, 1e-6)) < MOST_SIGMAS);
    for (int32_t k = 0; k < OBSERVABLES; k++) {
      CHECK_SAME_MEAN(t[0][k], t[1][k]);
    }
    sarge_destroy(trees);
    sarge_destroy(flat);
  }
}

/* Narrow and wide cylinders, of which the widest mostly fail, against flat events. */
static void cylinder_is_exact(void) {
  int64_t state = 23;
  for (int32_t round = 0; round < 6; round++) {
    const int32_t n = 3 + round;
    double masses[SARGE_MAX_TREE] = {0};
    for (int32_t i = 0; i < n && round % 2 == 1; i++) {
      masses[i] = choose(&state, 3) > 0 ? ET / n * uniform(&state) : 0;
    }
    sarge_generator *cylinder = new_generator((uint64_t)round);
    sarge_generator *flat = new_generator(100);
    tally t[2][OBSERVABLES] = {{{0}}};
    context("round %d", round);
    install_model(&state, cylinder, n, masses, false, 1);
    sarge_model *model = cylinder->patterns.pattern[0]->learner->model;
    model->shape = (sarge_shape){.outside = 1};
    model->blend =
        (sarge_blend){.tree_weight = 1,
                      .floor = 0.05,
                      .tree_groups = 2,
                      .cylinder = square(ET / model->unit / n) * (0.3 + 0.4 * (round % 3))};
    OK(sarge_set_method(flat, SARGE_METHOD_FLAT));
    const double volume = exp(log_massless_volume(n, ET));
    CHECK_BELOW(observe(cylinder, n, masses, false, volume, t[0]), 1e-14);
    (void)observe(flat, n, masses, false, volume, t[1]);
    for (int32_t k = 0; k < OBSERVABLES; k++) {
      CHECK_SAME_MEAN(t[0][k], t[1][k]);
    }
    sarge_destroy(cylinder);
    sarge_destroy(flat);
  }
}

/* Rough tables give events with tiny invariants, very forward ones, and some on narrow peaks. */
static void extreme_events_are_on_shell(void) {
  int64_t state = 19;
  for (int32_t round = 0; round < quick_or_long(40, 400); round++) {
    const int32_t n = 2 + round % 5;
    double masses[SARGE_MAX_TREE] = {0};
    for (int32_t i = 0; i < n; i++) {
      masses[i] = choose(&state, 2) ? ET / n * pow(1e-7, square(uniform(&state))) : 0;
    }
    sarge_generator *generator = new_generator((uint64_t)round);
    context("round %d", round);
    install_model(&state, generator, n, masses, false, 1e12);
    for (int32_t event = 0; event < 2000; event++) {
      double p[4 * SARGE_MAX_TREE];
      double weight = 0;
      OK(sarge_event(generator, n, ET, masses, p, &weight));
      REQUIRE(CHECK(weight > 0 && kinematic_error(n, ET, masses, p) < 1e-14));
    }
    sarge_destroy(generator);
  }
}

TEST_MAIN(SLOW_CASE(volume_and_flat_distributions), CASE(cylinder_is_exact),
          CASE(extreme_events_are_on_shell))
