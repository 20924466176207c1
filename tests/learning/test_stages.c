/* Each stage of a fit against an exact answer. The sample is a fixed, even set of flat events with
 * three particles at ET = 1, so there is no seed. Without masses, the s of a pair has the density
 * 2 (1 - s) in it. */
#include "api/generator.h"
#include "fit/smoothing.h"
#include "fit/stages.h"
#include "fit/variance.h"
#include "model/reshaping.h"
#include "model/trees.h"
#include "observables.h"
#include "scenario.h"

#include <stdlib.h>

enum { EVENTS = 8192 };

typedef struct {
  sarge_generator *generator;
  sarge_learner *learner;
  sarge_fit_request request;
  sarge_fit_data data;
} bench;

/* The points are the multiples of twelve square roots, less their whole parts. */
static void set_up(bench *b, double (*integrand)(momentum *p), double first_mass) {
  static const double primes[12] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  const double masses[3] = {first_mass, 0, 0};
  b->generator = new_generator(0);
  b->learner = sarge_learner_create(3, false);
  REQUIRE(b->learner != NULL);
  for (int32_t i = 1; i <= EVENTS; i++) {
    double u[12];
    momentum p[3];
    double log_density = 0;
    for (int32_t k = 0; k < 12; k++) {
      u[k] = fmod(i * sqrt(primes[k]), 1);
    }
    OK(sarge_flat_map(b->generator, 3, 1, masses, u, p[0], &log_density));
    sarge_past_event event = {.et = 1,
                              .weight = {exp(-log_density), 0},
                              .contribution = exp(-log_density) * integrand(p)};
    for (int32_t k = 0; k < 3; k++) {
      memcpy(event.particle[k], (momentum){p[k][0], p[k][1], p[k][2], masses[k]}, sizeof *p);
    }
    REQUIRE(sarge_learner_record(b->learner, &event, NULL));
  }
  b->learner->model->mass[0] = first_mass;
  static const sarge_confirmed nothing_confirmed;
  b->request = (sarge_fit_request){.sample = &b->learner->sample,
                                   .recent = EVENTS,
                                   .fresh = EVENTS,
                                   .calls = 100000,
                                   .affordable = EVENTS,
                                   .sampler = &b->generator->sampler,
                                   .settings = &b->generator->settings,
                                   .confirmed = &nothing_confirmed};
  REQUIRE(sarge_gather_data(b->learner->model, &b->request, &b->data));
  sarge_measure_features(&b->data);
  sarge_find_cuts(&b->data);
}

static void tear_down(bench *b) {
  sarge_learner_destroy(b->learner);
  sarge_destroy(b->generator);
}

static double pair_s(const bench *b, int32_t event) {
  double p[4];
  sarge_set_momentum(&b->data, event, 3, p);
  return square(p[3]) - square(p[0]) - square(p[1]) - square(p[2]);
}

static double linear(momentum *p) { return mass2(p, 3); }
static double steeper(momentum *p) { return pow(pt(p[0]), 1.5); }
static double step(momentum *p) { return mass2(p, 3) > 0.2; }
static double along_x(momentum *p) { return exp(12 * square(p[0][0])); }
static double on_background(momentum *p) { return 1 + 0.1 * breit_wigner(mass2(p, 3), 0.5, 0.002); }
static double resonant(momentum *p) { return breit_wigner(mass2(p, 3), 0.5, 0.04); }
static double grazing(momentum *p) { return p[0][3] + p[0][2] > 0.6 && pt(p[0]) < 0.03; }

/* Ridges across two pairs' s and an angle, which no product of functions of one quantity can
 * follow. */
static double correlated(momentum *p) {
  return 1 + 0.9 * cos(4 * (mass2(p, 3) - 2.3 * mass2(p, 6)) * (p[0][2] / p[0][3]));
}

static void variance_of_four_events(void) {
  static const double contribution[] = {1, 6, 3, 20};
  sarge_scatter scatter = {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}}};
  for (int32_t i = 0; i < COUNT(contribution); i++) {
    sarge_add_to_scatter(&scatter, contribution[i], i == 1 ? 2 : 1);
  }
  CHECK_RELATIVE(sarge_variance_of(sarge_moments_without(&scatter, 0)), 5 * 428.0 / 900 - 1, 1e-12);
  CHECK_RELATIVE(sarge_variance_of(sarge_moments_without(&scatter, 1)), 4 * 28.0 / 100 - 1, 1e-12);
  CHECK_RELATIVE(sarge_variance_of(sarge_moments_without(&scatter, 2)), 2 * 10.0 / 16 - 1, 1e-12);
}

/* Flat events have the variance <s^2> / <s>^2 - 1 = 1/2. The judge is shown the integrand itself as
 * a proposal, then one that is far worse than the flat events that drew the sample, and then the
 * first at a time that nothing makes up for. */
static void judge(void) {
  static double ideal[EVENTS];
  static double poor[EVENTS];
  bench b;
  set_up(&b, linear, 0);
  for (int32_t i = 0; i < EVENTS; i++) {
    ideal[i] = 3 * pair_s(&b, i) * b.data.flat[i];
    poor[i] = 3 * pow(1 - pair_s(&b, i), 4) * b.data.flat[i];
  }
  b.data.model->findings.flat_variance =
      sarge_variance_under(&b.data, b.data.flat, SARGE_ON_RECENT);
  CHECK_NEAR(b.data.model->findings.flat_variance, 0.5, 0.01);
  CHECK_BELOW(sarge_variance_under(&b.data, ideal, SARGE_ON_UNSEEN), 1e-12);
  sarge_plan plan = {.target = ideal, .variance = 1e-3, .time = 200};
  CHECK(sarge_judge(&b.data, &plan, 200) == SARGE_PROPOSAL_WINS);
  plan.target = poor;
  CHECK(sarge_judge(&b.data, &plan, 200) == SARGE_PRESENT_WINS);
  plan = (sarge_plan){.target = ideal, .variance = 1e-3, .time = 1e6};
  CHECK(sarge_judge(&b.data, &plan, 200) == SARGE_FLAT_WINS);
  tear_down(&b);
}

/* (v + (1 + v) spread / t) (c + g t) is least at t^2 = (1 + v) spread c / (v g), which is 30^2.
 * Scouts raise the spread by 8/7. */
static void economy(void) {
  const sarge_costs costs = {.tree_group = 101, .most = 1e9, .integrand = 9000, .cheapest = 9000};
  sarge_plan plan = {.least_variance = 0.01,
                     .spreads = {.trees = 0.1 * 7 / 8, .network = -1},
                     .blend.tree_weight = 1};
  sarge_choose_effort(&costs, &plan);
  CHECK_BETWEEN(plan.blend.tree_groups, 26, 35);
  CHECK_RELATIVE(plan.variance, 0.01 + 0.101 / plan.blend.tree_groups, 1e-12);
  CHECK(plan.survivor_groups == 0 && plan.blend.antenna_groups == 0);
}

static void cuts(void) {
  bench b;
  set_up(&b, step, 0);
  CHECK(b.data.model->shape.cuts == 1);
  for (int32_t i = 0; i < EVENTS; i++) {
    CHECK(b.data.inside[i] ? pair_s(&b, i) > 0.195 : pair_s(&b, i) < 0.2);
  }
  tear_down(&b);
}

static void axis(void) {
  for (int32_t isotropic = 0; isotropic < 2; isotropic++) {
    bench b;
    set_up(&b, isotropic ? linear : along_x, 0);
    CHECK(sarge_find_axis(&b.data) == !isotropic);
    CHECK(b.data.model->findings.axis == (isotropic ? 0 : 1));
    tear_down(&b);
  }
}

/* Its table reaches 2^-42 of m^2 = 1/4, which is four octaves beyond the usual 40. */
static void scattered_beam(void) {
  bench b;
  set_up(&b, grazing, 0.5);
  CHECK(sarge_find_scattered_beams(&b.data));
  CHECK(b.data.model->scattered[0] == 1 && b.data.model->scattered[1] == 0);
  CHECK_NEAR(b.data.model->depth[0], 4, 1e-12);
  tear_down(&b);
}

static void bump(void) {
  static double residual[EVENTS];
  bench b;
  set_up(&b, on_background, 0);
  for (int32_t i = 0; i < EVENTS; i++) {
    residual[i] = log(b.data.contribution[i]);
  }
  sarge_find_peaks(&b.data, residual);
  const sarge_peak *peak = b.data.model->peak;
  REQUIRE(CHECK(b.data.model->peaks == 1 && peak->set == 3));
  CHECK_NEAR(peak->centre, 0.25, 1e-4);
  CHECK_RELATIVE(peak->width, 0.001, 0.2);
  tear_down(&b);
}

/* The peak starts half a width off, and half as wide again. */
static void trees(void) {
  bench b;
  set_up(&b, resonant, 0);
  sarge_model *model = b.data.model;
  model->form = SARGE_FITTED;
  sarge_plant_peak(model, (sarge_peak){.set = 3, .centre = 0.26, .width = 0.03})->age = 1;
  REQUIRE(sarge_fit_trees(&b.data, 12) && model->peaks == 1);
  CHECK_NEAR(model->peak[0].centre, 0.25, 0.002);
  CHECK_RELATIVE(model->peak[0].width, 0.02, 0.2);
  sarge_trees *fitted = sarge_working_trees(model);
  REQUIRE(fitted != NULL);
  CHECK_BELOW(
      sarge_variance_under(&b.data, sarge_tree_densities(&b.data, fitted, EVENTS), SARGE_ON_RECENT),
      0.08);
  free(fitted);
  tear_down(&b);
}

/* No event lies within ten widths of a peak that starts 10,000 times too narrow. Its tails show
 * how wide it is. */
static void too_narrow_peak(void) {
  bench b;
  set_up(&b, resonant, 0);
  sarge_model *model = b.data.model;
  model->form = SARGE_FITTED;
  sarge_peak *peak = sarge_plant_peak(model, (sarge_peak){.set = 3, .centre = 0.25, .width = 2e-6});
  peak->age = 1;
  peak->area[SARGE_DECAY] *= 1e3;
  peak->area[SARGE_BEAM] *= 1e3;
  REQUIRE(sarge_fit_trees(&b.data, 20) && model->peaks == 1);
  CHECK_RELATIVE(peak->width, 0.02, 0.2);
  tear_down(&b);
}

/* A straight line has no bend to pay for, and a lone weak bin off it comes back. */
static void smoothing(void) {
  double x[SARGE_GRID_BINS];
  double wanted[SARGE_GRID_BINS];
  double weight[SARGE_GRID_BINS];
  double y[SARGE_GRID_BINS];
  for (int32_t i = 0; i < SARGE_GRID_BINS; i++) {
    x[i] = 0.3 * i;
    wanted[i] = 2 - x[i] + (i == 50);
    weight[i] = i == 50 ? 0.01 : 100;
  }
  sarge_smooth(x, wanted, weight, 10, y);
  for (int32_t i = 0; i < SARGE_GRID_BINS; i++) {
    CHECK_NEAR(y[i], 2 - x[i], 0.01);
  }
}

/* The integrand is pT^2 to the power 3/4. The bends up to a knot add up to the power beyond it. */
static void shape(void) {
  bench b;
  set_up(&b, steeper, 0);
  sarge_shape *fitted = &b.data.model->shape;
  sarge_fit_shape(&b.data, b.data.flat, 1, fitted);
  REQUIRE(CHECK(fitted->terms == 1));
  const sarge_term *term = fitted->term;
  CHECK(term->feature.quantity == SARGE_PT && term->feature.set == 1);
  double power = (double)term->bend[0];
  for (int32_t k = 1; k < SARGE_KNOTS - 2; k++) {
    power += (double)term->bend[k];
    CHECK_NEAR(power, 0.75, 0.08);
  }
  tear_down(&b);
}

static double integral_of(const bench *b, const double *density) {
  double sum = 0;
  for (int32_t i = 0; i < EVENTS; i++) {
    sum += b->data.weight[i] * density[i] / EVENTS;
  }
  return sum;
}

/* Of the integrand over a density, both with the integral 1. */
static double largest_ratio(const bench *b, const double *density) {
  double largest = 0;
  for (int32_t i = 0; i < EVENTS; i++) {
    largest = fmax(largest, b->data.contribution[i] / (b->data.weight[i] * density[i]));
  }
  return largest;
}

/* In corners of the range of its inputs, far from any event. */
static double largest_far_value(const bench *b) {
  static float input[SARGE_LESSON * SARGE_MAX_INPUTS];
  double g[SARGE_LESSON];
  double largest = 0;
  for (int32_t i = 0; i < COUNT(input); i++) {
    const double corner = copysign(SARGE_INPUT_RANGE, fmod(i * sqrt(i), 1) - 0.5);
    input[i] = i < SARGE_LESSON ? 1 : (float)corner;
  }
  b->data.kernel->judge(&b->data.model->network, SARGE_LESSON, input, g);
  for (int32_t i = 0; i < SARGE_LESSON; i++) {
    largest = fmax(largest, g[i]);
  }
  return largest;
}

/* The mixture is scaled to 1 beside its floor. The network then removes what no shape can, and
 * nowhere goes far beyond what the events have shown. */
static void mixture_and_network(void) {
  bench b;
  set_up(&b, correlated, 0);
  sarge_model *model = b.data.model;
  OK(sarge_set_cost(b.generator, 1e-3));
  model->form = SARGE_FITTED;
  REQUIRE(sarge_fit_trees(&b.data, 5));
  sarge_trees *fitted = sarge_working_trees(model);
  REQUIRE(fitted != NULL);
  sarge_plan plan = sarge_choose_mixture(&b.data, fitted);
  CHECK_NEAR(integral_of(&b, plan.target), 1 + model->blend.floor, 0.03);
  const double plain = sarge_variance_under(&b.data, plan.target, SARGE_ON_UNSEEN);
  const double shown = largest_ratio(&b, plan.target);
  sarge_try_network(&b.data, fitted, &plan);
  CHECK(model->network.groups > 0);
  CHECK_BELOW(sarge_variance_under(&b.data, plan.target, SARGE_ON_UNSEEN), plain / 4);
  CHECK_BELOW(largest_far_value(&b), 2 * shown);
  free(fitted);
  tear_down(&b);
}

/* Contributions of 1 - d and 1 + d in turn have the variance d^2. Returns the first news. */
static sarge_news news_from(sarge_watch *watch, double variance) {
  sarge_news news = SARGE_NO_NEWS;
  for (int32_t i = 0; i < EVENTS && news == SARGE_NO_NEWS; i++) {
    news = sarge_watch_event(watch, 1 + (i % 2 ? 1 : -1) * sqrt(variance), 0, true, true);
  }
  return news;
}

/* A new target with four times the variance gets another fit. The same rise is too small to be
 * taken for another integrand. */
static void watch_of_a_new_target(void) {
  for (int32_t after_fit = 0; after_fit < 2; after_fit++) {
    sarge_watch watch = {.outlier = 0};
    CHECK(news_from(&watch, 0.02) == SARGE_NO_NEWS);
    if (after_fit) {
      sarge_watch_expect(&watch, 0.02, 0);
    }
    CHECK(news_from(&watch, 0.08) == (after_fit ? SARGE_SURPRISE : SARGE_NO_NEWS));
    CHECK(after_fit || news_from(&watch, 0.5) == SARGE_CHANGED);
  }
}

/* After a fit at 40,000 calls that has promised a variance of 0.01, one call in so many is ten
 * times too large. Returns the calls until the next fit. */
static int64_t calls_until_next_fit(int32_t spacing) {
  enum { FITTED = 40000, PLANNED = 160000 };
  const sarge_conditions conditions = {.et = 1};
  sarge_learner *learner = sarge_learner_create(3, false);
  REQUIRE(learner != NULL);
  sarge_schedule *s = &learner->schedule;
  *s = (sarge_schedule){
      .phase = SARGE_STEADY, .calls = FITTED, .last_fit = FITTED, .next_fit = PLANNED};
  learner->search.progress.stage = SARGE_TESTED;
  learner->search.progress.searched = (sarge_range){conditions, conditions};
  sarge_watch_expect(&learner->watch, 0.01, 30);
  while (s->calls < s->next_fit) {
    const double size = (s->calls + 1) % spacing == 0 ? 10 : s->calls % 2 ? 1.1 : 0.9;
    sarge_past_event event = {.et = 1, .weight = {1, 0}, .contribution = size};
    sarge_news news = SARGE_NO_NEWS;
    REQUIRE(sarge_learner_teach(
        learner,
        &(sarge_taught_call){&event, &conditions, size, SARGE_PLAIN_ORIGIN, true, NULL, 0, 1, 1},
        &news));
  }
  const int64_t calls = s->calls - FITTED;
  sarge_learner_destroy(learner);
  return calls;
}

/* One in a thousand makes the variance 0.09, which no block shows. Two events alone are luck. */
static void review_of_the_tail(void) {
  CHECK_BELOW((double)calls_until_next_fit(1000), 20000);
  CHECK(calls_until_next_fit(8192) == 120000);
}

TEST_MAIN(CASE(review_of_the_tail), CASE(variance_of_four_events), CASE(judge), CASE(economy),
          CASE(cuts), CASE(axis), CASE(scattered_beam), CASE(bump), CASE(trees),
          CASE(too_narrow_peak), CASE(smoothing), CASE(shape), CASE(mixture_and_network),
          CASE(watch_of_a_new_target))
