/* With the host's generator, the Fortran 77 calls give RAMBO's own events. */
#include "check.h"
#include "data.h"
#include "f77/entry.h"
#include "physics.h"

#include <math.h>

static int64_t state, draws;

/* Like some hosts' generators, it writes to its argument. */
static double rn(int32_t *dummy) {
  *dummy = -1;
  draws++;
  return park_miller(&state);
}

static float rn_real4(int32_t *dummy) { return (float)rn(dummy); }
static double rn_rounded(int32_t *dummy) { return rn_real4(dummy); }

typedef void generator_call(const int32_t *n, const double *et, const double *masses, double *p,
                            double *weight, const int32_t *lw);

typedef struct {
  int32_t n, lw;
  double et, masses[100];
} input;

static void check_event(FILE *file, const input *in, generator_call *call, bool with_momenta) {
  double p[400];
  double weight = 0;
  draws = 0;
  call(&in->n, &in->et, in->masses, p, &weight, &in->lw);
  (void)labelled_number(file, "EVENT");
  CHECK((double)draws == labelled_number(file, "NRAN"));
  CHECK((double)state == labelled_number(file, "STATE"));
  const double expected = labelled_number(file, "WT");
  CHECK_NEAR(weight, expected, with_momenta ? 1e-11 * expected : 1e-11);
  for (int32_t i = 0; i < 4 * in->n && with_momenta; i++) {
    const double component = i % 4 == 0 ? labelled_number(file, "P") : next_number(file);
    CHECK_NEAR(p[i], component, 1e-13 * in->et);
  }
}

/* Returns the number of cases. */
static int32_t check_file(const char *name, generator_call *call, bool with_momenta) {
  FILE *file = open_data(name);
  int32_t cases = 0;
  for (token t; next_token(file, &t); cases++) {
    input in;
    context("%s, case %g", name, next_number(file));
    in.n = (int32_t)labelled_number(file, "N");
    in.lw = (int32_t)labelled_number(file, "LW");
    in.et = labelled_number(file, "ET");
    for (int32_t i = 0; i < in.n; i++) {
      in.masses[i] = i == 0 ? labelled_number(file, "XM") : next_number(file);
    }
    state = 1;
    for (int32_t event = 0; event < 3; event++) {
      check_event(file, &in, call, with_momenta);
    }
  }
  return cases;
}

static void start(int32_t method) {
  sargereset_();
  sargemethod_(&method);
  sargerng_(rn);
}

static void flat(SARGE_F77_EVENT, const int32_t *lw) {
  CHECK(*lw == 0);
  sargeflat_(n, et, xm, p, wt);
}

static void logarithmic(SARGE_F77_EVENT, const int32_t *lw) {
  CHECK(*lw == 0);
  sargeln_(n, et, xm, p, wt);
}

static void original(void) {
  start(0);
  CHECK(check_file("rambo_original.txt", flat, true) == 13);
  start(1);
  CHECK(check_file("rambo_original.txt", sargelw_, true) == 13);
}

static void madgraph(void) {
  start(1);
  CHECK(check_file("rambo_madgraph.txt", logarithmic, false) == 13);
}

static void unweighted(void) {
  start(0);
  CHECK(check_file("rambo_unweighted.txt", sargelw_, true) == 7);
}

static void real4_generator(void) {
  const int32_t n = 4;
  const double et = 10;
  const double masses[] = {1, 2, 0, 3};
  for (int32_t call = 0; call < 4; call++) {
    const int32_t lw = call % 2;
    double p[2][17];
    start(call / 2);
    for (int32_t real4 = 0; real4 < 2; real4++) {
      state = 1;
      real4 ? sargerng4_(rn_real4) : sargerng_(rn_rounded);
      sargelw_(&n, &et, masses, p[real4], &p[real4][16], &lw);
    }
    CHECK(same_bits(p[0], p[1], 17));
  }
}

/* The host's seed decides the events of the default method too, at four numbers each. */
static void host_decides(void) {
  const int32_t n = 5;
  const double et = 10;
  double p[3][21];
  start(0);
  for (int32_t run = 0; run < 3; run++) {
    state = run == 1 ? 2 : 1;
    draws = 0;
    sarge_(&n, &et, no_masses, p[run], &p[run][20]);
    CHECK(draws == 4);
  }
  CHECK(same_bits(p[0], p[2], 21) && p[0][0] != p[1][0]);
}

/* Mostly exactly 0 or 1, and never four of a kind. */
static double coarse(int32_t *dummy) {
  const double u = rn(dummy);
  return draws % 3 == 0 ? u : round(u);
}

static void exact_zeros_and_ones(void) {
  const double et = 10;
  const double masses[] = {1, 0, 2, 0};
  for (int32_t i = 0; i < 20000; i++) {
    const int32_t n = 2 + i % 3;
    double p[16];
    double weight = 0;
    if (i % 10000 == 0) {
      start(i / 10000);
      sargerng_(coarse);
    }
    sarge_(&n, &et, i % 2 ? masses : no_masses, p, &weight);
    CHECK(weight > 0 && kinematic_error(n, et, i % 2 ? masses : no_masses, p) < 1e-14);
  }
}

TEST_MAIN(CASE(original), CASE(madgraph), CASE(unweighted), CASE(real4_generator),
          CASE(host_decides), CASE(exact_zeros_and_ones))
