/* The walk, the polytope and the sums over orderings, against the paper's plain statements. */
#include "base/orderings.h"
#include "paper_recipe.h"
#include "scenario.h"
#include "tally.h"

#include <string.h>

enum { MOST = 7 };

static double xi_of(int32_t n, double s0) { return 1 / s0 - (n + 1) * (n - 2) / 2.0; }

static void library_chain(sarge_generator *generator, int64_t *state, int32_t method, int32_t n,
                          double s0, momentum *p) {
  double u[3 * MOST];
  double log_density = 0;
  for (int32_t i = 0; i < 3 * n; i++) {
    u[i] = uniform(state);
  }
  OK(sarge_chain_map(generator, method, n, 1, s0, u, p[0], &log_density));
}

/* Adds the first and second moments of the logarithm of every invariant, and of every component. */
static int32_t add_moments(int32_t n, momentum *p, tally *t) {
  int32_t k = 0;
  for (int32_t j = 0; j < n; j++) {
    for (int32_t i = -4; i < j; i++) {
      const double x = i < 0 ? p[j][i + 4] : log(fmax(invariant(p[i], p[j]), 1e-12));
      tally_add(&t[k++], x);
      tally_add(&t[k++], x * x);
    }
    tally_add(&t[k++], p[j][0] * p[(j + 1) % n][1]);
  }
  return k;
}

static void walk_equals_recipe(void) {
  const double s0 = 0.02;
  int64_t state = 41;
  sarge_generator *generator = new_generator(0);
  for (int32_t variant = 0; variant < 6; variant++) {
    const int32_t n = 3 + variant / 2;
    const int32_t method = SARGE_METHOD_POLYTOPE + variant % 2;
    tally walk[100] = {{0}};
    tally recipe[100] = {{0}};
    int32_t moments = 0;
    for (int32_t i = 0; i < quick_or_long(40000, 1000000); i++) {
      momentum p[MOST];
      library_chain(generator, &state, method, n, s0, p);
      (void)add_moments(n, p, walk);
      recipe_chain(&state, n, method == SARGE_METHOD_POLYTOPE, xi_of(n, s0), p);
      moments = add_moments(n, p, recipe);
    }
    for (int32_t k = 0; k < moments; k++) {
      context("n = %d, method %d, moment %d", n, method, k);
      CHECK_SAME_MEAN(walk[k], recipe[k]);
    }
  }
  sarge_destroy(generator);
}

/* The order of x_0 = 0 and the four x cuts the polytope into 120 simplices of equal volume. In
 * each, the spread to the fourth power is uniform. */
static void polytope_is_uniform(void) {
  enum { CELLS = 5 * 5 * 5 * 5 * 4 };
  const int32_t events = 200000;
  int64_t state = 42;
  static int32_t count[CELLS];
  sarge_generator *generator = new_generator(0);
  for (int32_t event = 0; event < events; event++) {
    momentum p[4];
    double x[5] = {0};
    library_chain(generator, &state, SARGE_METHOD_POLYTOPE, 4, 0.01, p);
    recipe_coordinates(4, true, xi_of(4, 0.01), p, x);
    int32_t cell = 0;
    double spread = 0;
    for (int32_t i = 0; i < 4; i++) {
      cell *= 5;
      for (int32_t j = 0; j < 5; j++) {
        cell += x[j] < x[i];
        spread = fmax(spread, fabs(x[j] - x[i]));
      }
    }
    REQUIRE(spread < 1 + 1e-9);
    count[4 * cell + (int32_t)fmin(4 * pow(spread, 4), 3)]++;
  }
  double chi2 = 0;
  int32_t filled = 0;
  for (int32_t cell = 0; cell < CELLS; cell++) {
    filled += count[cell] > 0;
    chi2 += count[cell] > 0 ? pow(count[cell] - events / 480.0, 2) / (events / 480.0) : 0;
  }
  CHECK(filled == 480);
  CHECK_NEAR(chi2, 479, MOST_SIGMAS * sqrt(2 * 479));
  sarge_destroy(generator);
}

typedef double order_function(const int32_t *order, void *data);

/* Adds f for all orders of order[placed..n-1]. It skips those for which f is negative. */
static void each_order(int32_t n, int32_t *order, int32_t placed, order_function *f, void *data,
                       tally *t) {
  const double value = placed == n ? f(order, data) : -1;
  if (value >= 0) {
    tally_add(t, value);
  }
  for (int32_t i = placed; i < n; i++) {
    const int32_t first = order[placed];
    order[placed] = order[i];
    order[i] = first;
    each_order(n, order, placed + 1, f, data, t);
    order[i] = order[placed];
    order[placed] = first;
  }
}

static double mean_over_permutations(int32_t n, order_function *f, void *data) {
  int32_t order[] = {0, 1, 2, 3, 4, 5, 6, 7};
  tally t = {0};
  each_order(n, order, 0, f, data, &t);
  return mean_of(t);
}

typedef struct {
  int32_t n, lines;
  sarge_links link;
} graph;

static double product_of_links(const int32_t *order, void *data) {
  const graph *g = data;
  REQUIRE(g->n >= 2);
  const int32_t last = order[g->n - 1];
  if (g->lines > 0 && (order[0] >= g->lines || last < g->lines || last >= 2 * g->lines)) {
    return -1;
  }
  double product = g->lines > 0 ? 1 : g->link[last][order[0]];
  for (int32_t i = 1; i < g->n; i++) {
    product *= g->link[order[i - 1]][order[i]];
  }
  return product;
}

static void recursion_equals_permutations(void) {
  static sarge_path_table table;
  int64_t state = 43;
  for (graph g = {.n = 2}; g.n <= 8; g.n++) {
    for (g.lines = 0; 2 * g.lines <= g.n; g.lines++) {
      for (int32_t i = 0; i < g.n * g.n; i++) {
        g.link[i / g.n][i % g.n] = 1 / uniform(&state);
      }
      context("n = %d, %d quark lines", g.n, g.lines);
      CHECK_RELATIVE(sarge_mean_over_orderings(g.n, g.lines, g.link, &table),
                     mean_over_permutations(g.n, product_of_links, &g), 1e-12);
    }
  }
}

typedef struct {
  int32_t n, method;
  double s0;
  momentum p[MOST];
} event;

static double permuted_density(const int32_t *order, void *data) {
  const event *e = data;
  momentum p[MOST];
  for (int32_t i = 0; i < e->n; i++) {
    memcpy(p[i], e->p[order[i]], sizeof p[i]);
  }
  return recipe_density(e->n, e->method == SARGE_METHOD_POLYTOPE, xi_of(e->n, e->s0), p);
}

/* The generator's events lie inside the cut and outside it, where orderings differ in reach. */
static void densities_and_weights(void) {
  static const int32_t identity[] = {0, 1, 2, 3, 4, 5, 6};
  sarge_generator *generator = new_generator(1);
  int32_t inside = 0;
  for (int32_t i = 0; i < 1200; i++) {
    event e = {.n = 3 + i % 4, .method = SARGE_METHOD_POLYTOPE + i / 4 % 2, .s0 = 0.01};
    double weight = 0;
    double fixed = 0;
    double symmetrised = 0;
    context("event %d", i);
    OK(sarge_set_method(generator, SARGE_METHOD_POLYTOPE + i / 8 % 2));
    OK(sarge_set_cut(generator, e.s0));
    OK(sarge_event(generator, e.n, 1, no_masses, e.p[0], &weight));
    OK(sarge_chain_density(generator, e.method, e.n, 1, e.s0, e.p[0], &fixed));
    OK(sarge_symmetrised_density(generator, e.method, e.n, 1, e.s0, e.p[0], &symmetrised));
    const double smallest = smallest_invariant(e.n, e.p[0], false);
    if (smallest > 1e-7) {
      const double expected = mean_over_permutations(e.n, permuted_density, &e);
      CHECK_NEAR(exp(symmetrised), expected, 1e-7 * expected);
      CHECK_NEAR(exp(fixed), permuted_density(identity, &e), 1e-7 * exp(fixed));
      if (i / 4 % 2 == i / 8 % 2) {
        CHECK_NEAR(weight * expected, smallest >= e.s0, 1e-10);
        inside += weight > 0;
      }
    }
  }
  CHECK(inside > 100);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(walk_equals_recipe), CASE(polytope_is_uniform), CASE(recursion_equals_permutations),
          CASE(densities_and_weights))
