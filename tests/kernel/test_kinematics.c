/* Every event is valid, whatever the input, and raises no floating-point trap on any kernel. */
#include "api/generator.h"
#include "check.h"
#include "physics.h"
#include "scenario.h"

#include <fenv.h>
#include <math.h>

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#define GUARD 12345.0

/* The flags show what a trap would have caught, also on processors that cannot trap. */
static void check_event(sarge_generator *generator, const scenario *s) {
  double p[4 * SARGE_MAX_PARTICLES + 8];
  double log_weight = 0;
  for (int32_t i = 0; i < COUNT(p); i++) {
    p[i] = GUARD;
  }
  OK(sarge_event_log(generator, s->n, s->et, s->masses, p + 4, &log_weight));
  CHECK(fetestexcept(TRAPS) == 0);
  CHECK_BELOW(kinematic_error(s->n, s->et, s->masses, p + 4),
              fegetround() == FE_TONEAREST ? 1e-14 : 3e-14);
  for (int32_t i = 0; i < 4; i++) {
    CHECK(p[i] == GUARD && p[4 * s->n + 4 + i] == GUARD);
  }
  double kinetic = 1;
  for (int32_t i = 0; i < s->n; i++) {
    kinetic -= fabs(s->masses[i]) / s->et;
  }
  const bool may_be_zero = s->method >= SARGE_METHOD_POLYTOPE || kinetic < 1e-14;
  CHECK(isfinite(log_weight) || (may_be_zero && log_weight == -HUGE_VAL));
  (void)feclearexcept(TRAPS);
}

static void run_scenarios(int64_t state, int32_t count, int32_t training, bool host) {
  for (int32_t rank = 0; sarge_kernel_by_rank(rank) != NULL; rank++) {
    sarge_generator *generator = new_generator(1);
    int64_t host_state = 1;
    for (int32_t i = 0; i < count; i++) {
      if (training > 0) {
        sarge_destroy(generator);
        generator = new_generator((uint64_t)i);
      }
      generator->sampler.kernel = sarge_kernel_by_rank(rank);
      sarge_set_random(generator, host ? park_miller : NULL, &host_state);
      context("kernel %d, state %lld", rank, (long long)state);
      const scenario s = random_scenario(&state, generator);
      (void)feclearexcept(TRAPS);
      train(generator, s.n, s.et, s.masses, s.n <= 8 ? training : 0);
      for (int32_t event = 0; event < 20; event++) {
        check_event(generator, &s);
      }
    }
    sarge_destroy(generator);
  }
}

static void random_input(void) { run_scenarios(11, quick_or_long(500, 20000), 0, false); }
static void host_generator(void) { run_scenarios(12, quick_or_long(200, 10000), 0, true); }
static void after_learning(void) { run_scenarios(13, quick_or_long(25, 600), 1100, false); }

/* Errors that all have one sign add up over a hundred particles, hence the wider bound. */
static void directed_rounding(void) {
  static const int32_t modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  for (int32_t i = 0; i < COUNT(modes); i++) {
    REQUIRE(fesetround(modes[i]) == 0);
    run_scenarios(14, quick_or_long(100, 1000), 0, false);
    run_scenarios(15, quick_or_long(50, 500), 0, true);
    run_scenarios(16, quick_or_long(4, 40), 1100, false);
  }
  REQUIRE(fesetround(FE_TONEAREST) == 0);
}

static void extreme_energies(void) {
  static const double energies[] = {1e-300, 1e-160, 1e160, 1e300};
  static const double cuts[] = {0, 1e-300, 1, 1e300, HUGE_VAL};
  sarge_generator *generator = new_generator(1);
  for (int32_t i = 0; i < COUNT(energies) * COUNT(cuts) * 4; i++) {
    scenario s = {.n = 4, .et = energies[i % 4]};
    s.masses[0] = i / 4 % 2 ? s.et / 3 : 0;
    context("ET %g, cut %g", s.et, cuts[i / 16]);
    OK(i / 8 % 2 ? sarge_set_cut(generator, cuts[i / 16])
                 : sarge_set_jet_cut(generator, cuts[i / 16], 0.4));
    check_event(generator, &s);
  }
  sarge_destroy(generator);
}

/* RAMBO's boost loses up to 4e-9 here. */
static void two_particles_keep_their_digits(void) {
  int64_t state = 1;
  sarge_generator *generator = new_generator(1);
  OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
  for (int32_t host = 0; host < 2; host++) {
    double worst = 0;
    sarge_set_random(generator, host ? park_miller : NULL, &state);
    for (int32_t i = 0; i < 1000000; i++) {
      double p[8];
      double weight = 0;
      OK(sarge_event(generator, 2, 1500, no_masses, p, &weight));
      worst = fmax(worst, kinematic_error(2, 1500, no_masses, p));
    }
    CHECK_BELOW(worst, 1e-14);
  }
  sarge_destroy(generator);
}

TEST_MAIN(CASE(random_input), CASE(host_generator), CASE(after_learning), CASE(directed_rounding),
          CASE(extreme_energies), CASE(two_particles_keep_their_digits))
