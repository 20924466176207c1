#include "hard_zoo.h"

#include "observables.h"

#include <string.h>

/* -(beam - p)^2 for a particle of mass m that keeps the share z of its beam's light-cone momentum.
 */
static double virtuality(const double *p, double m, double z) {
  return (square(pt(p)) + square(m * (1 - z))) / z;
}

/* Photons from a lepton of mass m, per dz and dQ^2. */
static double photon_flux(double m, double z, double q2) {
  return ((1 + z * z) / (1 - z) - 2 * m * m * (1 - z) / q2) / q2;
}

/* E + |p| of a beam of mass m that meets one of mass other. */
static double lightcone(double et, double m, double other) {
  const double e = (et * et + m * m - other * other) / (2 * et);
  return e + sqrt(e * e - m * m);
}

/* An electron's share x after radiation, levelled within eps of 1 so that its area stays. */
static double radiator(double x, double beta, double eps) {
  return 1 - x > eps ? beta * pow(1 - x, beta - 1) * (1 + x * x) / 2 : pow(eps, beta - 1);
}

/* A three-body decay of a particle whose width is 6e-12 of its mass. */
static double long_lived(momentum *p) {
  return invariant(p[3], p[0]) * breit_wigner(mass2(p, 11), 17.0, 1e-10);
}

/* A pair of two-step cascades with widths of a permille, and two identical jets. */
static double pair_cascade_term(momentum *p, uint32_t one, uint32_t other) {
  return breit_wigner(mass2(p, one | 9), 950.0, 0.7) *
         breit_wigner(mass2(p, other | 36), 950.0, 0.7) * breit_wigner(mass2(p, 9), 610.0, 0.9) *
         breit_wigner(mass2(p, 36), 610.0, 0.9);
}
static double pair_cascade(momentum *p) {
  return pair_cascade_term(p, 16, 2) + pair_cascade_term(p, 2, 16);
}

/* l N -> l N a by photon fusion, on a nucleus at rest, with atomic and nuclear form factors. */
static double axion_target(momentum *p) {
  const double z = (p[2][3] - p[2][2]) / lightcone(139.2351291, 0.1056584, 52.1);
  const double y = (p[0][3] + p[0][2]) / lightcone(139.2351291, 52.1, 0.1056584);
  if (z <= 0 || z >= 1 || y <= 0) {
    return 0;
  }
  const double q2 = virtuality(p[2], 0.1056584, z);
  const double t = virtuality(p[0], 52.1, y);
  return photon_flux(0.1056584, z, q2) * (1 - z) / (1 + q2 / 0.6) *
         square(pt(p[0]) / (t + 1.9e-10) / (1 + t / 0.011));
}

/* A light lepton pair and three jets, in a narrow bin of the jets' HT. */
static double pp_ht_bin(momentum *p) {
  double a[4];
  double b[4];
  beams(p, 5, a, b);
  const double ll = mass2(p, 5);
  const double ht = pt(p[1]) + pt(p[3]) + pt(p[4]);
  if (ht < 200.0 || ht > 250.0 || ll < square(2.0) || ll > square(10.0) ||
      !seen(p, 26, 30.0, 5, 0.4)) {
    return 0;
  }
  double pair_sum[4];
  add_momenta(p, 5, pair_sum);
  return luminosity(a, b, 8000.0) * invariant(a, b) /
         (ll * square(pt(p[1]) * pt(p[3]) * pt(p[4])) * (square(pt(pair_sum)) + 400));
}

/* A lepton pair with initial-state radiation from both beams, and the return to the Z. */
static double isr_return(momentum *p) {
  double a[4];
  double b[4];
  beams(p, 2, a, b);
  const double s = invariant(a, b);
  if (s < square(60.0)) {
    return 0;
  }
  return radiator(2 * a[3] / 365.0, 0.061, 1e-05) * radiator(2 * b[3] / 365.0, 0.061, 1e-05) *
         (square(invariant(a, p[0])) + square(invariant(a, p[1]))) / (s * s) *
         (1 / s + 4 * breit_wigner(s, 91.19, 2.5));
}

/* A light narrow pair decays to four identical jets, far out in HT. */
static double pp_stops_ht_term(momentum *p, uint32_t set) {
  double a[4];
  double b[4];
  beams(p, 4, a, b);
  if (pt(p[0]) + pt(p[1]) + pt(p[2]) + pt(p[3]) < 1300.0 || !seen(p, 15, 45.0, 2.5, 0.4)) {
    return 0;
  }
  return luminosity(a, b, 13600.0) * breit_wigner(mass2(p, set), 260.0, 0.03) *
         breit_wigner(mass2(p, 15 ^ set), 260.0, 0.03);
}
static double pp_stops_ht(momentum *p) {
  return pp_stops_ht_term(p, 3) + pp_stops_ht_term(p, 5) + pp_stops_ht_term(p, 9);
}

/* A pair of heavy quarks, to t Z and to b W, all decayed: eight particles and six peaks. */
static double pp_heavy_quarks(momentum *p) {
  double a[4];
  double b[4];
  beams(p, 8, a, b);
  return luminosity(a, b, 14000.0) * breit_wigner(mass2(p, 214), 1500.0, 12.0) *
         breit_wigner(mass2(p, 41), 1500.0, 12.0) * breit_wigner(mass2(p, 82), 173, 1.5) *
         breit_wigner(mass2(p, 18), 80.4, 2.1) * breit_wigner(mass2(p, 132), 91.19, 2.5) *
         breit_wigner(mass2(p, 40), 80.4, 2.1);
}

/* W W b b through two tops, and 1% through a Higgs boson. */
static double faint_higgs(momentum *p) {
  return breit_wigner(mass2(p, 5), 173, 1.49) * breit_wigner(mass2(p, 10), 173, 1.49) +
         7e-08 * breit_wigner(mass2(p, 12), 125, 0.006);
}

/* The same with the Ws decayed, and another 1% through a Z. */
static double faint_six(momentum *p) {
  const double bb = mass2(p, 3);
  const double tops = breit_wigner(mass2(p, 13), 173, 1.49) * breit_wigner(mass2(p, 50), 173, 1.49);
  return breit_wigner(mass2(p, 12), 80.419, 2.05) * breit_wigner(mass2(p, 48), 80.419, 2.05) *
         (tops + 7e-08 * breit_wigner(bb, 125, 0.006) + 5e-08 * breit_wigner(bb, 91.188, 2.44));
}

/* Two tops and a gluon, which in 1.5% of the events comes from a top's decay. */
static double faint_radiation(momentum *p) {
  return breit_wigner(mass2(p, 6), 80.419, 2.05) * breit_wigner(mass2(p, 24), 173, 1.49) *
         (breit_wigner(mass2(p, 7), 173, 1.49) + 0.15 * breit_wigner(mass2(p, 39), 173, 1.49));
}

/* E + sign pz, without cancellation. */
static double along(const double *p, double m, double sign) {
  return sign * p[2] > 0 ? p[3] + sign * p[2] : (square(pt(p)) + m * m) / (p[3] - sign * p[2]);
}

/* Two electrons each radiate a photon, and these make two pions. Q^2 spans twenty decades. */
static double photon_fusion(momentum *p) {
  const double m = 0.000510999;
  const double z0 = along(p[3], m, 1) / lightcone(183.0, m, m);
  const double z1 = along(p[1], m, -1) / lightcone(183.0, m, m);
  if (z0 >= 1 || z1 >= 1) {
    return 0;
  }
  const double q0 = virtuality(p[3], m, z0);
  const double q1 = virtuality(p[1], m, z1);
  const double w2 = mass2(p, 5);
  const double ratio = along(p[0], 0.1396, 1) / along(p[2], 0.1396, 1);
  return photon_flux(m, z0, q0) * photon_flux(m, z1, q1) * (ratio + 1 / ratio) / w2 /
         square((1 + q0 / w2) * (1 + q1 / w2));
}

/* Eight hadrons with limited transverse momenta, and no peak, pole or cut. */
static double limited_pt(momentum *p) {
  double sum = 0;
  for (int32_t i = 0; i < 8; i++) {
    sum += pt(p[i]);
  }
  return exp(-3.0 * sum);
}

// clang-format off
const specimen hard_zoo[HARD_ZOO_SIZE] = {
    {"long_lived", 4, 80.4, {0, 0, 1.777, 0}, long_lived, false, 51510.67, 0.5, 3.54e+12, 0.05},
    {"pair_cascade", 6, 3000, {0, 4.7, 0, 0, 4.7, 0},
     pair_cascade, false, 5.091874, 0.0027, 2.06e+10, 0.2},
    {"axion_target", 3, 139.2351291, {52.1, 0.5, 0.1056584},
     axion_target, false, 0.01690479, 2.9e-05, 7.35e+11, 0.25},
    {"pp_ht_bin", 5, 8000, {0.1056584, 0, 0.1056584, 0, 0},
     pp_ht_bin, true, 0.0003459748, 8.7e-07, 2.38e+05, 0.6},
    {"isr_return", 2, 365, {1.777, 1.777}, isr_return, true, 1.111155e-05, 1.9e-08, 1.62e+05, 0.5},
    {"pp_stops_ht", 4, 13600, {0, 0, 0, 0}, pp_stops_ht, true, 3.0241e-06, 4.6e-09, 4.86e+09, 0.2},
    {"pp_heavy_quarks", 8, 14000, {4.7, 0, 0, 0, 0, 0, 4.7, 0},
     pp_heavy_quarks, true, 6.949492e-08, 8.9e-11, 3.96e+15, 1},
    {"faint_higgs", 4, 600, {80.419, 80.419, 4.7, 4.7}, faint_higgs, false, 1.93913, 3e-5, 0, 0.08},
    {"faint_six", 6, 600, {4.7, 4.7}, faint_six, false, 4.70536, 1.3e-4, 0, 0.2},
    {"faint_radiation", 6, 600, {4.7, 0, 0, 80.419, 4.7, 0},
     faint_radiation, false, 263119, 70, 0, 0.15},
    {"photon_fusion", 4, 183, {0.1396, 0.000510999, 0.1396, 0.000510999},
     photon_fusion, false, 2506742, 920, 2.57e29, 0.3},
    {"limited_pt", 8, 10, {0.1396, 0.1396, 0.1396, 0.1396, 0.1396, 0.494, 0.1396, 0.1396},
     limited_pt, false, 0.132313, 1e-4, 5290, 0.1},
};
// clang-format on

const specimen *find_hard_specimen(const char *name) {
  const specimen *z = hard_zoo;
  while (strcmp(z->name, name) != 0) {
    z++;
  }
  return z;
}
