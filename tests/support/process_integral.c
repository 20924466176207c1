/* The true values of the second lottery. The angles are independent of the masses, and for those
 *
 *   R_j(s) = integral of ds' (pi/2) (1 - s'/s) R_(j-1)(s'). */
#include "observables.h"
#include "process_ticket.h"

enum { MOST_CELLS = 200000, MOST_MARKS = 24, POINTS = 400 };
#define HALF_PI (TWO_PI / 4)

typedef struct {
  int32_t cells;
  double edge[MOST_CELLS + 1];
  double outer[MOST_CELLS]; /* what multiplies s_N there, if ET varies */
  double inner[MOST_CELLS]; /* the mean over the decay angle */
} grid;

/* A place in s at which cells end, and the width to which they shrink there. */
typedef struct {
  double place, width;
} mark;

static int32_t list_marks(const process_ticket *t, mark *m) {
  int32_t count = 0;
  m[count++] = (mark){1, 1e-6};
  m[count++] = (mark){t->lowest, 1e-3 * t->lowest};
  for (int32_t k = 0; k < t->peaks; k++) {
    m[count++] = (mark){square(t->peak[k].mass), t->peak[k].mass * t->peak[k].width};
  }
  for (int32_t v = 0; v < t->variants; v++) {
    m[count++] = (mark){4 * square(t->pair_mass[v]),
                        t->pair_mass[v] > 0 ? 1e-3 * square(t->pair_mass[v]) : 1};
  }
  for (int32_t i = 0; i < 3 && t->step[i] > 0; i++) {
    m[count++] = (mark){t->step[i], 1e-5};
  }
  for (int32_t side = -1; side <= 1 && t->family == WINDOW; side += 2) {
    m[count++] = (mark){square(t->peak[0].mass + side * t->window * t->peak[0].width), 1};
  }
  return count;
}

static double middle(const grid *g, int32_t i) { return (g->edge[i] + g->edge[i + 1]) / 2; }

static void weigh_cell(const process_ticket *t, grid *g, int32_t i) {
  const double s = middle(g, i);
  const double offset = fmod(0.5 + i * 0.6180339887498949, 1);
  g->outer[i] = radiates(t) ? (pow(1 - g->edge[i], t->beta) - pow(1 - g->edge[i + 1], t->beta)) *
                                  (1 + s * s) / 2
                            : 0;
  for (int32_t k = 0; k < POINTS && has_partons(t); k++) {
    const double u = (k + offset) / POINTS;
    g->outer[i] += parton_density(t, u * log(s)) * parton_density(t, (1 - u) * log(s)) * -log(s) /
                   POINTS * (g->edge[i + 1] - g->edge[i]) / s;
  }
  g->outer[i] /= pow(s, t->n - 2);
  g->inner[i] = t->family != JETS;
  for (int32_t k = 0; k < 2 * POINTS && t->family == JETS; k++) {
    const double c =
        tanh(7 * (k + offset) / POINTS); /* a smooth cone lets soft quarks come very close */
    g->inner[i] += jet_factor(t, s, c) * (1 - c * c) * 7 / POINTS;
  }
}

static void lay_grid(const process_ticket *t, grid *g) {
  mark marks[MOST_MARKS];
  const int32_t count = list_marks(t, marks);
  g->edge[0] = t->lowest;
  for (g->cells = 0; g->edge[g->cells] < 1; g->cells++) {
    const double s = g->edge[g->cells];
    double next = s + 4e-4;
    for (const mark *m = marks; m < marks + count; m++) {
      next = fmin(next, s + 4e-3 * (fabs(s - m->place) + m->width));
      next = m->place > s ? fmin(next, m->place) : next;
    }
    g->edge[g->cells + 1] = next;
    weigh_cell(t, g, g->cells);
  }
}

static double over_masses(const process_ticket *t, const grid *g, int32_t variant) {
  static double r[MOST_CELLS];
  double at_one = HALF_PI * line_shape(t, 0, 1, variant);
  for (int32_t i = 0; i < g->cells; i++) {
    const double s = middle(g, i);
    r[i] = HALF_PI * pair_velocity(s, t->pair_mass[variant]) * line_shape(t, 0, s, variant) *
           g->inner[i];
  }
  for (int32_t j = 3; j <= t->n; j++) {
    double sum = 0;
    double moment = 0;
    for (int32_t i = 0; i < g->cells; i++) {
      const double s = middle(g, i);
      const double part = r[i] * (g->edge[i + 1] - g->edge[i]);
      r[i] = HALF_PI * (sum - moment / s + part * (s - g->edge[i]) / (4 * s)) *
             line_shape(t, j - 2, s, variant);
      sum += part;
      moment += part * s;
    }
    at_one = HALF_PI * (sum - moment);
  }
  double over_energies = 0;
  for (int32_t i = 0; i < g->cells; i++) {
    over_energies += r[i] * g->outer[i];
  }
  return radiates(t) || has_partons(t) ? over_energies : at_one;
}

static double integral_of(const process_ticket *t, const grid *g) {
  double masses = 0;
  double angles = 0;
  for (int32_t v = 0; v < t->variants; v++) {
    masses += over_masses(t, g, v) / t->variants;
  }
  for (const detector_arm *arm = t->arm; arm < t->arm + t->arms; arm++) {
    const double near = 1 + t->forward - arm->high;
    const double far = 1 + t->forward - arm->low;
    angles += arm->azimuth / 2 *
              (t->power == 0   ? far - near
               : t->power == 1 ? log(far / near)
                               : 1 / near - 1 / far);
  }
  return masses * angles;
}

double settle_process(process_ticket *t) {
  static grid g;
  const double subtracted = t->subtracted;
  lay_grid(t, &g);
  t->subtracted = 0;
  for (process_peak *peak = t->peak; peak < t->peak + t->peaks; peak++) {
    const double without = integral_of(t, &g);
    peak->continuum = 0;
    peak->strength = 1;
    peak->strength = t->share / (1 - t->share) * without / integral_of(t, &g);
    peak->continuum = 1;
  }
  t->subtracted = subtracted;
  return integral_of(t, &g);
}
