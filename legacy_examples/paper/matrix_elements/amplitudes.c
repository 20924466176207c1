/* From currents to amplitudes, and their square. */
#include "currents.h"
#include "qcd.h"
#include "terms.h"

#include <stdlib.h>

struct qcd_process {
  const qcd_particles *particles;
  term_list terms;
  currents currents;
  /* For each term, the real numbers whose squares add up: states, and their parts. */
  double amplitude[MAX_TERMS][2 * MAX_STATES];
  bool allowed[MAX_TERMS];
};

qcd_process *qcd_create(const qcd_particles *particles) {
  qcd_process *process = calloc(1, sizeof *process);
  if (process != NULL) {
    process->particles = particles;
    list_terms(particles, &process->terms);
  }
  return process;
}

void qcd_destroy(qcd_process *process) { free(process); }

/* `size` is even. */
static double square(const qcd_process *process, int32_t size) {
  double sum = 0;
  for (int32_t a = 0; a < process->terms.count; a++) {
    for (int32_t b = 0; b <= a && process->allowed[a]; b++) {
      const double *first = process->amplitude[a];
      const double *second = process->amplitude[b];
      number overlap = {0, 0};
      for (int32_t i = 0; i < size && process->allowed[b]; i += 2) {
        overlap += (number){first[i], first[i + 1]} * (number){second[i], second[i + 1]};
      }
      sum += (a == b ? 1 : 2) * process->terms.colour[a][b] * (overlap[0] + overlap[1]);
    }
  }
  return sum;
}

static double gluon_scattering(qcd_process *process, const vector *p, double et) {
  const int32_t last = process->terms.gluons - 1;
  currents *c = &process->currents;
  set_gluon(c, 0, (vector){0, 0, -et / 2, -et / 2});
  set_gluon(c, 1, (vector){0, 0, et / 2, -et / 2});
  for (int32_t leg = 2; leg < last; leg++) {
    set_gluon(c, leg, p[leg - 2]);
  }
  forget(c);
  const vector closing[2] = {polarisation(p[last - 2], 0), polarisation(p[last - 2], 1)};
  for (int32_t a = 0; a < process->terms.count; a++) {
    gluon_current joined;
    join_gluons(c, (word){process->terms.term[a].leg, last}, &joined);
    process->allowed[a] = true;
    for (int32_t i = 0; i < 2 << last; i++) {
      process->amplitude[a][i] = dot(joined.value[i / 2], closing[i % 2]);
    }
  }
  return square(process, 2 << last);
}

static void set_line(qcd_process *process, const term *t, int32_t line, const vector *p,
                     int32_t spins) {
  set_quark_line(&process->currents, process->particles->masses[0], p[t->quark[line]],
                 spins >> t->quark[line] & 1, p[t->antiquark[line]],
                 spins >> t->antiquark[line] & 1);
}

/* Makes the second quark line into a leg. Its current is complex: the real and the imaginary part
 * pass through the rest of the diagram as two states. */
static void set_virtual_gluon(qcd_process *process, const term *t, const vector *p, int32_t spins) {
  currents *c = &process->currents;
  const int32_t imaginary = 1 << process->terms.gluons;
  gluon_current *leg = &c->leg[process->terms.gluons];
  complex_vector current[2] = {{{0}, {0}, {0}, {0}}, {{0}, {0}, {0}, {0}}}; /* one gluon at most */
  set_line(process, t, 1, p, spins);
  leg->momentum =
      add_line_current(c, (word){t->leg + t->main, t->left},
                       (word){t->leg + t->main + t->left, t->right}, current, &leg->mask);
  const double propagator = 1 / dot(leg->momentum, leg->momentum);
  EACH_STATE(state, leg->mask) {
    const complex_vector *j = &current[state];
    for (int32_t part = 0; part < 2; part++) {
      leg->value[state + part * imaginary] =
          scale(propagator, (vector){j->x[part], j->y[part], j->z[part], j->t[part]});
    }
  }
  leg->mask |= imaginary;
  forget(c);
}

/* The lepton tensor keeps the x and y components of the quark current. */
static void photon_amplitude(qcd_process *process, const term *t, double *amplitude) {
  const int32_t states = 1 << process->terms.gluons;
  const word main = {t->leg, t->main};
  complex_vector current[MAX_STATES / 2];
  for (int32_t state = 0; state < states * process->terms.lines; state++) {
    current[state] = (complex_vector){{0}, {0}, {0}, {0}};
  }
  for (int32_t split = 0; split <= t->main; split++) {
    int32_t mask = 0;
    (void)add_line_current(&process->currents, part_of(main, 0, split),
                           part_of(main, split, t->main), current, &mask);
  }
  for (int32_t state = 0; state < states; state++, amplitude += 4) {
    number x = current[state].x;
    number y = current[state].y;
    if (process->terms.lines == 2) {
      x += times_i(current[state + states].x);
      y += times_i(current[state + states].y);
    }
    amplitude[0] = x[0];
    amplitude[1] = x[1];
    amplitude[2] = y[0];
    amplitude[3] = y[1];
  }
}

/* Bit i of `spins` is the spin of particle i. */
static double with_spins(qcd_process *process, const vector *p, int32_t spins) {
  const term_list *terms = &process->terms;
  const bool massive = process->particles->masses[0] > 0;
  for (int32_t a = 0; a < terms->count; a++) {
    const term *t = &terms->term[a];
    process->allowed[a] = true;
    for (int32_t line = 0; line < terms->lines && !massive; line++) {
      process->allowed[a] &= (spins >> t->quark[line] & 1) == (spins >> t->antiquark[line] & 1);
    }
    if (!process->allowed[a]) {
      continue;
    }
    if (terms->lines == 2) {
      set_virtual_gluon(process, t, p, spins);
    }
    if (terms->lines == 2 || a == 0) {
      set_line(process, t, 0, p, spins);
    }
    photon_amplitude(process, t, process->amplitude[a]);
  }
  return square(process, 4 << terms->gluons);
}

static double annihilation(qcd_process *process, const vector *p, double et) {
  const int32_t quarks = 2 * process->terms.lines;
  for (int32_t leg = 0; leg < process->terms.gluons; leg++) {
    set_gluon(&process->currents, leg, p[quarks + leg]);
  }
  forget(&process->currents);
  /* Without masses, flipping all spins gives the same square, and they must balance. */
  const bool massless = process->particles->masses[0] == 0;
  double sum = 0;
  for (int32_t spins = 0; spins < 1 << quarks; spins += massless ? 2 : 1) {
    if (!massless ||
        __builtin_popcount((uint32_t)spins & 5) == __builtin_popcount((uint32_t)spins & 10)) {
      sum += (massless ? 2 : 1) * with_spins(process, p, spins);
    }
  }
  return 2 * sum / (et * et);
}

double qcd_squared(qcd_process *process, const double *p) {
  vector momenta[QCD_MAX_OUTGOING] = {{0, 0, 0, 0}};
  double et = 0;
  for (int32_t i = 0; i < process->particles->n; i++, p += 4) {
    momenta[i] = (vector){p[0], p[1], p[2], p[3]};
    et += p[3];
  }
  return process->terms.lines == 0 ? gluon_scattering(process, momenta, et)
                                   : annihilation(process, momenta, et);
}
