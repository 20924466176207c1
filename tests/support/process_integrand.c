/* The integrands of the second lottery. */
#include "observables.h"
#include "process_ticket.h"

static double interpolate(const process_ticket *t, double u) {
  const double place = fmin(fmax(u, 0), 1) * (TABLE_NODES - 1);
  const int32_t i = place < TABLE_NODES - 1 ? (int32_t)place : TABLE_NODES - 2;
  return t->table[i] + (place - i) * (t->table[i + 1] - t->table[i]);
}

double parton_density(const process_ticket *t, double log_x) {
  return interpolate(t, 1 - log_x / log(t->lowest));
}

double pair_velocity(double s, double mass) { return sqrt(fmax(0, 1 - 4 * mass * mass / s)); }

/* |continuum + coupling / (s - m^2 + i m width)|^2. Below its threshold, a channel's width is
 * imaginary. */
static double with_pole(const process_ticket *t, const process_peak *peak, double s,
                        double continuum, double coupling) {
  const double m2 = square(peak->mass);
  double real = s - m2;
  double imaginary = peak->mass * peak->width;
  if (t->family == RUNNING) {
    const double open = 1 - t->step[0] / s;
    real -= imaginary * sqrt(fmax(-open, 0));
    imaginary *=
        0.7 * s / m2 *
            pow(pair_velocity(s, t->pair_mass[0]) / pair_velocity(m2, t->pair_mass[0]), 3) +
        sqrt(fmax(open, 0));
  }
  const double residue = coupling * cos(peak->phase) / (square(real) + square(imaginary));
  return square(continuum + residue * real) + square(residue * imaginary);
}

double line_shape(const process_ticket *t, int32_t k, double s, int32_t variant) {
  if (k >= t->peaks || (k == 0 && s < t->lowest)) {
    return k > 0 || s > t->lowest;
  }
  const process_peak *peak = &t->peak[k];
  const double widths_off = (sqrt(s) - peak->mass) / peak->width;
  const bool is_there = t->family != WINDOW || fabs(widths_off) < t->window;
  const double coupling = is_there * sqrt(peak->strength) * (k == 0 ? t->coupling[variant] : 1);
  double continuum = peak->continuum / sqrt(k == 0 ? s : 1);
  if (t->family == SMEARED) {
    return square(continuum) + square(coupling) * exp(-square(widths_off) / 2);
  }
  for (int32_t i = 0; i < 3 && t->family == THRESHOLDS; i++) {
    continuum *= 1 + 0.3 * (s > t->step[i]) * (0.5 + pair_velocity(s, sqrt(t->step[i]) / 2));
  }
  return (with_pole(t, peak, s, continuum, coupling) - t->subtracted * square(continuum)) *
         (t->family == TABLE ? interpolate(t, sqrt(s)) : 1);
}

double jet_factor(const process_ticket *t, double s, double c) {
  const double y[3] = {(1 - s) * (1 + c) / 2, (1 - s) * (1 - c) / 2, s};
  const double x[3] = {1 - y[0], 1 - y[1], 1 - y[2]};
  bool passes = t->choice || x[2] >= sqrt(t->y_cut);
  for (int32_t k = 0; k < 3 && t->choice; k++) {
    const double ratio = x[(k + 1) % 3] / x[(k + 2) % 3];
    passes = passes && y[k] * fmin(ratio, 1 / ratio) >= t->y_cut;
  }
  for (int32_t q = 0; q < 2 && !t->choice && passes; q++) {
    const double cone = 2 * y[1 - q] / (x[q] * x[2]) / (1 - cos(0.4));
    passes = cone >= 1 || x[q] <= x[2] * cone;
  }
  return passes ? (square(x[0]) + square(x[1])) / (y[0] * y[1]) : 0;
}

/* Its mean over c is 1, but for JETS. */
static double decay_factor(const process_ticket *t, double s, double c, int32_t variant) {
  return t->family == JETS  ? jet_factor(t, s, c)
         : t->variants == 4 ? 0.75 * square(1 + (variant % 2 ? c : -c))
                            : 0.75 * (1 + c * c) + t->asymmetry * c;
}

static double detector(const process_ticket *t, const double *p) {
  const double c = p[2] / hypot(pt(p), p[2]);
  const double azimuth = atan2(p[1], p[0]) / TWO_PI + 0.5;
  bool is_hit = false;
  for (int32_t a = 0; a < t->arms; a++) {
    is_hit = is_hit || (c >= t->arm[a].low && c <= t->arm[a].high &&
                        (a > 0 ? 1 - azimuth : azimuth) <= t->arm[a].azimuth);
  }
  return is_hit ? pow(1 + t->forward - c, -t->power) : 0;
}

/* The sum over pairs is symmetric, so the share of it that passes is known. */
static double clustering(const process_ticket *t, momentum *p) {
  double sum = 0;
  double least = HUGE_VAL;
  double isolation[PROCESS_PARTICLES] = {HUGE_VAL};
  bool passes = true;
  for (int32_t j = 1; j < t->n; j++) {
    isolation[j] = HUGE_VAL;
    for (int32_t i = 0; i < j; i++) {
      const double angle = invariant(p[i], p[j]) / (2 * p[i][3] * p[j][3]);
      const double durham = square(fmin(p[i][3], p[j][3])) * angle;
      sum += line_shape(t, 0, invariant(p[i], p[j]), 0);
      passes = passes && (!t->choice || j == 1 || durham >= least);
      least = fmin(least, durham);
      isolation[i] = fmin(isolation[i], angle + 1e-3 * p[i][3]);
      isolation[j] = fmin(isolation[j], angle + 1e-3 * p[j][3]);
    }
  }
  for (int32_t i = 1; i < t->n && !t->choice; i++) {
    passes = passes && isolation[i] <= isolation[0];
  }
  return !passes ? 0 : t->choice ? sum : sum * 2 / (t->n - 1);
}

static double single_mass2(const double *p, const double *q) {
  float k[4];
  for (int32_t m = 0; m < 4; m++) {
    k[m] = (float)p[m] + (float)q[m];
  }
  return (double)(k[3] * k[3] - k[0] * k[0] - k[1] * k[1] - k[2] * k[2]);
}

double process_integrand(const process_ticket *t, momentum *p, int32_t variant) {
  if (t->family == CLUSTERING) {
    return clustering(t, p);
  }
  double f = detector(t, p[t->n - 1]);
  for (int32_t j = 1; j < t->n && f != 0; j++) {
    const double s =
        j == 1 && t->family == SINGLE ? single_mass2(p[0], p[1]) : mass2(p, (2U << j) - 1);
    f *= line_shape(t, j - 1, s, variant);
    if (j == 1 && t->n > 2 && f != 0) {
      const double first = invariant(p[0], p[2]);
      const double second = invariant(p[1], p[2]);
      f *= decay_factor(
          t, s, (second - first) / (second + first) / pair_velocity(s, t->pair_mass[variant]),
          variant);
    }
  }
  return t->family == SINGLE ? (double)(float)f : f;
}
