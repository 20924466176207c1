/* The paper's chain of antennas as a map from the hypercube, and its densities at a given point. */
#include "api/generator.h"
#include "base/float_state.h"
#include "base/kinematics.h"
#include "kernel/proposals/deliver.h"
#include "kernel/proposals/paper_chain.h"
#include "maps/hypercube.h"

#include <math.h>

typedef struct {
  int32_t n;
  bool polytope;
  double et;
  double ratio; /* xi_m */
} chain;

static sarge_status start_chain(sarge_generator *generator, int32_t method, int32_t n, double et,
                                double s0, chain *c) {
  sarge_failure *failure = &generator->failure;
  if (method != SARGE_METHOD_POLYTOPE && method != SARGE_METHOD_BASIC) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT, "method %d is not one of the paper's, 2 and 3",
                      method);
  }
  SARGE_TRY(sarge_check_count(n, failure));
  SARGE_TRY(sarge_check_energy(n, "ET", et, 0, failure));
  if (!sarge_is_within(s0, DBL_MAX) || et < DBL_MIN || sqrt(s0) >= et) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "the cut S0 = %g must lie between 0 and ET**2, for ET = %g", s0, et);
  }
  const double cut = s0 / et / et;
  SARGE_TRY(sarge_check_paper_cut(cut, failure));
  if (cut * n * (n - 1) >= 2) {
    return SARGE_FAIL(failure, SARGE_BAD_ARGUMENT,
                      "no event passes the cut S0 = %g, with N = %d and ET = %g", s0, n, et);
  }
  *c = (chain){n, method == SARGE_METHOD_POLYTOPE, et, chain_largest_ratio(n, v_splat(cut))[0]};
  return SARGE_OK;
}

static vreal range_of(const chain *c) { return v_log2(v_splat(c->ratio)); }

/* The logarithm of the density, from the weight at ET = 1. */
static double log_density_of(const chain *c, vwide weight) {
  weight = wide_times_power(weight, v_splat(c->et), 2 * c->n - 4);
  return -sarge_weight_log((sarge_weight){weight.mantissa[0], weight.exponent[0]});
}

sarge_status sarge_chain_map(sarge_generator *generator, int32_t method, int32_t n, double et,
                             double s0, const double *u, double *p, double *log_density) {
  SARGE_QUIET_FLOATS;
  chain c;
  vreal uniform[CHAIN_DIMENSION(SARGE_MAX_PARTICLES)];
  SARGE_TRY(start_chain(generator, method, n, et, s0, &c));
  SARGE_TRY(hypercube_point(CHAIN_DIMENSION(n) - (c.polytope ? 0 : 1), u, p, log_density, uniform,
                            &generator->failure));
  vpoint point[SARGE_MAX_PARTICLES];
  vmomentum momenta[SARGE_MAX_PARTICLES];
  vbits exact;
  const vscale scale = chain_points(n, c.polytope, range_of(&c), uniform, point, &exact);
  const vwide weight = chain_weight(n, c.polytope, range_of(&c), point, scale);
  *log_density = exact[0] ? log_density_of(&c, weight) : HUGE_VAL;
  chain_momenta(n, uniform, point, scale, momenta);
  (void)add_energy(n, v_splat(et), momenta, weight);
  for (int32_t i = 0; i < n; i++, p += 4) {
    store_momentum(&momenta[i], 0, p);
  }
  return SARGE_OK;
}

/* Checks a caller's event, and scales it to ET = 1. */
static sarge_status unit_momenta(const chain *c, const double *p, const double *log_density,
                                 double (*k)[4], sarge_failure *failure) {
  SARGE_TRY(sarge_check_momenta(c->n, c->et, p, failure));
  SARGE_TRY(sarge_check_array(log_density, "density", failure));
  sarge_remove_masses(c->n, c->et, p, k[0]);
  return SARGE_OK;
}

static bool within_ratio(const chain *c, double a, double b) {
  const double reach = c->ratio * BOUNDARY_SLACK;
  return a > 0 && a <= b * reach && b <= a * reach;
}

/* Whether the basic antenna between a particle and the hub can make the next particle. */
static bool basic_step(const chain *c, double to_hub, double step, double next_to_hub) {
  return within_ratio(c, step, to_hub) && within_ratio(c, next_to_hub, to_hub);
}

sarge_status sarge_chain_density(sarge_generator *generator, int32_t method, int32_t n, double et,
                                 double s0, const double *p, double *log_density) {
  SARGE_QUIET_FLOATS;
  chain c;
  double k[SARGE_MAX_PARTICLES][4];
  SARGE_TRY(start_chain(generator, method, n, et, s0, &c));
  SARGE_TRY(unit_momenta(&c, p, log_density, k, &generator->failure));
  double to_hub = sarge_massless_invariant(k[0], k[n - 1]);
  double smallest = to_hub;
  double largest = to_hub;
  bool steps_allowed = true;
  vwide weight = wide_times(chain_normalisation(n, c.polytope, range_of(&c)), v_splat(to_hub));
  for (int32_t i = 1; i < n - 1; i++) {
    const double step = sarge_massless_invariant(k[i - 1], k[i]);
    const double next_to_hub = sarge_massless_invariant(k[i], k[n - 1]);
    steps_allowed = steps_allowed && basic_step(&c, to_hub, step, next_to_hub);
    to_hub = next_to_hub;
    smallest = fmin(smallest, fmin(step, to_hub));
    largest = fmax(largest, fmax(step, to_hub));
    weight = wide_times(weight, v_splat(step));
  }
  const bool reached = sarge_in_phase_space(n, et, NULL, p) &&
                       (c.polytope ? within_ratio(&c, smallest, largest) : steps_allowed);
  *log_density = reached ? log_density_of(&c, wide_times(weight, v_splat(to_hub))) : -HUGE_VAL;
  return SARGE_OK;
}

/* The symmetrised density is a sum over hubs, and for each a sum over paths from the hub to itself
 * in which a link that the chain cannot make is zero. */
typedef struct {
  chain c;
  sarge_links s;
  sarge_path_table *paths;
} symmetrisation;

static double pole(double s) { return 1 / fmax(s, 1e-25); }

static double basic_paths(const symmetrisation *sum, int32_t hub) {
  sarge_links link;
  for (int32_t i = 0; i < sum->c.n; i++) {
    for (int32_t j = 0; j < sum->c.n; j++) {
      const bool allowed =
          i == hub || j == hub || basic_step(&sum->c, sum->s[i][hub], sum->s[i][j], sum->s[j][hub]);
      link[i][j] = allowed ? pole(sum->s[i][j]) : 0;
    }
  }
  return sarge_mean_over_paths(sum->c.n, hub, hub, link, sum->paths);
}

/* The paths whose steps all lie between `low` and xi_m times `base`. */
static double window_paths(const symmetrisation *sum, int32_t hub, double low, double base) {
  sarge_links link;
  for (int32_t i = 0; i < sum->c.n; i++) {
    for (int32_t j = 0; j < sum->c.n; j++) {
      const double s = sum->s[i][j];
      const bool allowed = i == hub || j == hub || (s >= low && within_ratio(&sum->c, s, base));
      link[i][j] = allowed ? pole(s) : 0;
    }
  }
  return sarge_mean_over_paths(sum->c.n, hub, hub, link, sum->paths);
}

/* The smallest invariant above `low`, or infinity. */
static double next_invariant(const symmetrisation *sum, double low) {
  double next = HUGE_VAL;
  for (int32_t j = 1; j < sum->c.n; j++) {
    for (int32_t i = 0; i < j; i++) {
      next = sum->s[i][j] > low ? fmin(next, sum->s[i][j]) : next;
    }
  }
  return next;
}

/* The polytope bounds the largest invariant by the smallest, which is no rule for single links.
 * So the paths are sorted by their smallest invariant: one with the hub, or else a step. */
static double polytope_paths(const symmetrisation *sum, int32_t hub) {
  double smallest = HUGE_VAL;
  double largest = 0;
  for (int32_t i = 0; i < sum->c.n; i++) {
    smallest = i == hub ? smallest : fmin(smallest, sum->s[i][hub]);
    largest = fmax(largest, sum->s[i][hub]);
  }
  if (!within_ratio(&sum->c, smallest, largest)) {
    return 0;
  }
  double total = window_paths(sum, hub, smallest, smallest);
  double step = next_invariant(sum, 0);
  while (step < smallest) {
    const double next = next_invariant(sum, step);
    if (within_ratio(&sum->c, step, largest)) {
      total += window_paths(sum, hub, step, step) - window_paths(sum, hub, next, step);
    }
    step = next;
  }
  return total;
}

sarge_status sarge_symmetrised_density(sarge_generator *generator, int32_t method, int32_t n,
                                       double et, double s0, const double *p, double *log_density) {
  SARGE_QUIET_FLOATS;
  symmetrisation sum = {.paths = &generator->sampler.paths};
  double k[SARGE_MAX_PARTONS][4];
  SARGE_TRY(start_chain(generator, method, n, et, s0, &sum.c));
  if (n > SARGE_MAX_PARTONS) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "the sum over orderings takes N = %d at most, not %d", SARGE_MAX_PARTONS, n);
  }
  SARGE_TRY(unit_momenta(&sum.c, p, log_density, k, &generator->failure));
  for (int32_t i = 0; i < n; i++) {
    for (int32_t j = 0; j < n; j++) {
      sum.s[i][j] = sarge_massless_invariant(k[i], k[j]);
    }
  }
  double mean = 0;
  for (int32_t hub = 0; hub < n; hub++) {
    mean += (sum.c.polytope ? polytope_paths(&sum, hub) : basic_paths(&sum, hub)) / n;
  }
  const vwide norm = chain_normalisation(n, sum.c.polytope, range_of(&sum.c));
  *log_density = mean > 0 && sarge_in_phase_space(n, et, NULL, p)
                     ? log_density_of(&sum.c, wide_times(norm, v_splat(1 / mean)))
                     : -HUGE_VAL;
  return SARGE_OK;
}
