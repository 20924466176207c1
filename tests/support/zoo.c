/* Integrands with the structure that users' programs have. They are models, not predictions. */
#include "zoo.h"

#include "check.h"
#include "observables.h"
#include "scenario.h"

#include <string.h>

#define MZ 91.188
#define GZ 2.44
#define MW 80.419
#define GW 2.05
#define BEAMS(n)                                                                                   \
  double a[4];                                                                                     \
  double b[4];                                                                                     \
  beams(p, n, a, b)

double hidden_uniform(void) {
  static _Thread_local int64_t state = 987654321;
  return uniform(&state);
}

static double constant(momentum *p) { return p[0][3] > 0; }

/* Nothing can be learnt here. */
static double pure_noise(momentum *p) { return -log(hidden_uniform()) * constant(p); }

static double muon_decay(momentum *p) { return p[1][3] * invariant(p[0], p[2]); }

/* e+ e- -> three photons, with the beams along x. */
static double photons(momentum *p) {
  double top = 0;
  double bottom = 1;
  for (int32_t i = 0; i < 3; i++) {
    const double *k = p[i];
    const double *next = p[(i + 1) % 3];
    const double a = k[3] - k[0];
    const double b = k[3] + k[0];
    if (k[3] < 4.5 || fabs(k[0]) > 0.9 * k[3] || invariant(k, next) < 0.12 * k[3] * next[3]) {
      return 0;
    }
    top += a * b * (a * a + b * b);
    bottom *= a * b;
  }
  return top / bottom;
}

static double four_tops(momentum *p) {
  return 1 + (square(p[0][2] - p[1][2]) + square(p[2][2] - p[3][2])) / mass2(p, 15) * 8;
}

/* pi0 -> e+ e- gamma */
static double dalitz(momentum *p) {
  const double s = mass2(p, 7);
  const double x = mass2(p, 3) / s;
  const double y = (invariant(p[0], p[2]) - invariant(p[1], p[2])) / s;
  return (square(1 - x) * (1 + 4 * square(0.000511) / (s * x)) + y * y) / x;
}

/* e+ e- -> mu+ mu- gamma, with the radiative return to the Z. */
static double z_return(momentum *p) {
  BEAMS(3);
  const double s = invariant(a, b);
  const double s1 = invariant(p[0], p[1]);
  if (s1 < 400 || !seen(p, 7, 20, 2.5, 0.4)) {
    return 0;
  }
  const double top = square(invariant(a, p[0])) + square(invariant(a, p[1])) +
                     square(invariant(b, p[0])) + square(invariant(b, p[1]));
  return top * ((1 + 0.002 * s1 * s1 * breit_wigner(s1, MZ, GZ)) /
                    (s1 * invariant(a, p[2]) * invariant(b, p[2])) +
                1 / (s * invariant(p[0], p[2]) * invariant(p[1], p[2])));
}

/* The same for a caller who samples helicities, and has negative weights. The variance is 1.46 at
 * best. */
static double noisy(momentum *p) {
  const double u = hidden_uniform();
  return z_return(p) * (u < 0.5 ? 2.2 : u < 0.75 ? -0.4 : 0);
}

/* e+ e- -> nu nu H */
static double fusion(momentum *p) {
  BEAMS(3);
  return invariant(a, p[1]) * invariant(b, p[0]) /
         square((invariant(a, p[0]) + MW * MW) * (invariant(b, p[1]) + MW * MW));
}

/* Bhabha scattering down to angles of 3 mrad, with a visible photon. */
static double forward(momentum *p) {
  BEAMS(3);
  if (!seen(p, 4, 2, 2.5, 0) || invariant(a, p[0]) < 0.1 || invariant(b, p[1]) < 0.1) {
    return 0;
  }
  if (invariant(p[0], p[1]) < 4 || invariant(p[0], p[2]) < 4 || invariant(p[1], p[2]) < 4) {
    return 0;
  }
  return radiative_bhabha(a, b, p);
}

static double higgs_decay(momentum *p) {
  return (invariant(p[0], p[2]) * invariant(p[1], p[3]) +
          invariant(p[0], p[3]) * invariant(p[1], p[2])) *
         breit_wigner(mass2(p, 3), MZ, GZ) * breit_wigner(mass2(p, 12), MZ, GZ);
}

static double w_pair(momentum *p) {
  BEAMS(4);
  if (!seen(p, 13, 20, 2.5, 0.4)) {
    return 0;
  }
  return invariant(a, p[1]) * invariant(b, p[2]) * breit_wigner(mass2(p, 3), MW, GW) *
         breit_wigner(mass2(p, 12), MW, GW) / square(transfer(a, p, 3) + 100);
}

/* A particle of 6 MeV width, on the tail of a Z. */
double narrow_peak_on_z(momentum *p, double mass) {
  BEAMS(4);
  if (mass2(p, 3) < 400 || !seen(p, 3, 20, 2.5, 0.4)) {
    return 0;
  }
  const double s = mass2(p, 12);
  const double exchange = 1 / (transfer(a, p, 3) + 100) + 1 / (transfer(b, p, 3) + 100);
  return (invariant(a, p[0]) * invariant(b, p[1]) + invariant(a, p[1]) * invariant(b, p[0])) *
         breit_wigner(mass2(p, 3), MZ, GZ) *
         (breit_wigner(s, MZ, GZ) * exchange + 2e-5 * breit_wigner(s, mass, 0.006));
}

static double higgs_on_z(momentum *p) { return narrow_peak_on_z(p, 125); }

/* A narrow particle that no table knows. */
static double dark_photon(momentum *p) {
  return invariant(p[0], p[2]) * breit_wigner(mass2(p, 10), 12, 1e-4);
}

/* Two cascades: b, b, lepton, lepton, neutrino, neutrino. */
static double top_pair(momentum *p) {
  return invariant(p[0], p[4]) * invariant(p[1], p[5]) * invariant(p[2], p[3]) *
         breit_wigner(mass2(p, 21), 173, 1.49) * breit_wigner(mass2(p, 42), 173, 1.49) *
         breit_wigner(mass2(p, 20), MW, GW) * breit_wigner(mass2(p, 40), MW, GW);
}

/* u g -> e nu d */
static double pp_w_jet(momentum *p) {
  BEAMS(3);
  if (!seen(p, 5, 20, 2.5, 0.4)) {
    return 0;
  }
  return luminosity(a, b, 13000) * (square(invariant(a, p[0])) + square(invariant(p[1], p[2]))) *
         breit_wigner(mass2(p, 3), MW, GW) / (invariant(a, b) * invariant(b, p[2]));
}

static double pp_jets(momentum *p) {
  BEAMS(3);
  return seen(p, 7, 50, 2.5, 0.4) ? luminosity(a, b, 13000) * five_gluons(a, b, p) : 0;
}

/* One hard jet, and loose cuts on the others. */
static double pp_hard_jet(momentum *p) {
  BEAMS(3);
  if (fmax(pt(p[0]), fmax(pt(p[1]), pt(p[2]))) < 400 || !seen(p, 7, 5, 3, 0.05)) {
    return 0;
  }
  return luminosity(a, b, 13000) * five_gluons(a, b, p);
}

/* Integrals are exact where the error is 0, and else from an independent scalar implementation or
 * long flat runs. */
const specimen zoo[ZOO_SIZE] = {
    {"constant", 4, 100, {0}, constant, false, 32298204.9, 0, 0, 0.001},
    {"pure_noise", 4, 100, {0}, pure_noise, false, 32298204.9, 0, 1, 1.05},
    {"muon_decay", 3, 1, {0}, muon_decay, false, 0.102808379, 0, 0.2, 0.01},
    {"photons", 3, 91, {0}, photons, false, 577.6, 0.25, 5.3, 0.07},
    {"four_tops", 4, 1000, {173, 173, 173, 173}, four_tops, false, 2.4351e10, 5e6, 0.34, 0.02},
    {"dalitz", 3, 0.135, {0.000511, 0.000511, 0}, dalitz, false, 0.45896, 0.0001, 146, 0.01},
    {"z_return", 3, 500, {0}, z_return, false, 316.82, 0.1, 138, 0.05},
    {"noisy", 3, 500, {0}, noisy, false, 316.82, 0.1, 341, 2},
    {"fusion", 3, 3000, {0, 0, 125}, fusion, false, 1.7941, 0.0008, 22000, 0.05},
    {"forward", 3, 200, {0}, forward, false, 71775, 40, 2.5e5, 0.12},
    {"higgs_decay", 4, 125, {0}, higgs_decay, false, 16780, 9, 16.2, 0.03},
    {"w_pair", 4, 500, {0}, w_pair, false, 0.9908, 0.0007, 3.1e5, 0.07},
    {"higgs_on_z", 4, 500, {0, 0, 4.7, 4.7}, higgs_on_z, false, 706900, 300, 1.8e5, 0.09},
    {"dark_photon",
     4,
     91,
     {0, 0.1057, 0, 0.1057},
     dark_photon,
     false,
     3.2057e7,
     1.3e4,
     3.1e5,
     0.03},
    {"top_pair", 6, 500, {4.7, 4.7}, top_pair, false, 6.0186e12, 4e9, 2.6e6, 0.04},
    {"pp_w_jet", 3, 13000, {0}, pp_w_jet, true, 0.00579, 2e-5, 1050, 0.08},
    {"pp_jets", 3, 13000, {0}, pp_jets, true, 5.056, 0.005, 190, 0.18},
    {"pp_hard_jet", 3, 13000, {0}, pp_hard_jet, true, 0.42849, 0.00012, 22000, 0.25},
};

const specimen *find_specimen(const char *name) {
  int32_t i = 0;
  while (strcmp(zoo[i].name, name) != 0) {
    REQUIRE(++i < ZOO_SIZE);
  }
  return &zoo[i];
}
