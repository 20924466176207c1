#include "currents.h"

#include <stddef.h>

enum { QUARK, ANTIQUARK, GLUONS };

void forget(currents *c) {
  for (int32_t kind = 0; kind < 3; kind++) {
    c->count[kind] = 0;
  }
}

void set_gluon(currents *c, int32_t leg, vector momentum) {
  gluon_current *gluon = &c->leg[leg];
  gluon->momentum = momentum;
  gluon->mask = 1 << leg;
  gluon->value[0] = polarisation(momentum, 0);
  gluon->value[gluon->mask] = polarisation(momentum, 1);
}

void set_quark_line(currents *c, double mass, vector quark, int32_t quark_spin, vector antiquark,
                    int32_t antiquark_spin) {
  c->mass = mass;
  c->first_half = mass == 0 ? quark_spin : 0;
  c->last_half = mass == 0 ? quark_spin : 1;
  c->end[QUARK].momentum = quark;
  c->end[QUARK].value[0] = external_spinor(quark, mass, quark_spin);
  c->end[ANTIQUARK].momentum = antiquark;
  c->end[ANTIQUARK].value[0] = external_spinor(antiquark, -mass, antiquark_spin);
  c->count[QUARK] = c->count[ANTIQUARK] = 0;
}

/* Finds the place of a word's current, and tells whether it is there already. */
static bool recall(currents *c, int32_t kind, word w, int32_t *place) {
  int32_t code = 0;
  for (int32_t i = 0; i < w.length; i++) {
    code = code * (MAX_LEGS + 1) + w.leg[i] + 1;
  }
  *place = c->place[kind][code];
  if (*place < c->count[kind] && c->code[kind][*place] == code) {
    return true;
  }
  *place = c->count[kind]++;
  c->place[kind][code] = (uint16_t)*place;
  c->code[kind][*place] = (uint16_t)code;
  return false;
}

static const gluon_current *gluons(currents *c, word w) {
  int32_t place = 0;
  if (w.length == 1) {
    return &c->leg[w.leg[0]];
  }
  if (!recall(c, GLUONS, w, &place)) {
    gluon_current *current = &c->gluon[place];
    join_gluons(c, w, current);
    const double propagator = 1 / dot(current->momentum, current->momentum);
    EACH_STATE(state, current->mask) {
      current->value[state] = scale(propagator, current->value[state]);
    }
  }
  return &c->gluon[place];
}

/* 2 (a.Pb) b - 2 (b.Pa) a + (a.b) (Pa - Pb) */
static void add_three_vertex(const gluon_current *a, const gluon_current *b, vector *sum) {
  const vector difference = add(a->momentum, -1, b->momentum);
  EACH_STATE(i, a->mask) {
    const vector va = a->value[i];
    const double along_b = 2 * dot(va, b->momentum);
    EACH_STATE(j, b->mask) {
      const vector vb = b->value[j];
      sum[i | j] = add(add(add(sum[i | j], along_b, vb), -2 * dot(vb, a->momentum), va),
                       dot(va, vb), difference);
    }
  }
}

/* 2 (a.c) b - (a.b) c - (b.c) a */
static void add_four_vertex(const gluon_current *a, const gluon_current *b, const gluon_current *c,
                            vector *sum) {
  EACH_STATE(i, a->mask) {
    EACH_STATE(j, b->mask) {
      const vector va = a->value[i];
      const vector vb = b->value[j];
      const double ab = dot(va, vb);
      EACH_STATE(k, c->mask) {
        const vector vc = c->value[k];
        sum[i | j | k] =
            add(add(add(sum[i | j | k], 2 * dot(va, vc), vb), -ab, vc), -dot(vb, vc), va);
      }
    }
  }
}

void join_gluons(currents *c, word w, gluon_current *joined) {
  joined->momentum = (vector){0, 0, 0, 0};
  joined->mask = 0;
  for (int32_t i = 0; i < w.length; i++) {
    joined->momentum = add(joined->momentum, 1, c->leg[w.leg[i]].momentum);
    joined->mask |= c->leg[w.leg[i]].mask;
  }
  EACH_STATE(state, joined->mask) { joined->value[state] = (vector){0, 0, 0, 0}; }
  for (int32_t i = 1; i < w.length; i++) {
    const gluon_current *first = gluons(c, part_of(w, 0, i));
    add_three_vertex(first, gluons(c, part_of(w, i, w.length)), joined->value);
    for (int32_t j = i + 1; j < w.length; j++) {
      const gluon_current *second = gluons(c, part_of(w, i, j));
      add_four_vertex(first, second, gluons(c, part_of(w, j, w.length)), joined->value);
    }
  }
}

static void add_quark_vertex(const currents *c, const gluon_current *gluon,
                             const quark_current *quark, spinor *sum) {
  for (int32_t h = c->first_half; h <= c->last_half; h++) {
    EACH_STATE(i, gluon->mask) {
      EACH_STATE(j, quark->mask) {
        weyl *out = &sum[i | j].half[1 - h];
        *out = add_weyl(*out, 1, slash(gluon->value[i], 1 - h, quark->value[j].half[h]));
      }
    }
  }
}

/* The antiquark's propagator is (P-slash - m) / (P^2 - m^2). The adjoint of the quark's is
 * -(P-slash + m) / (P^2 - m^2). */
static void propagate(const currents *c, int32_t side, quark_current *current) {
  const double denominator = dot(current->momentum, current->momentum) - c->mass * c->mass;
  const vector p = scale((side == QUARK ? -1 : 1) / denominator, current->momentum);
  const double mass = -c->mass / denominator;
  EACH_STATE(state, current->mask) {
    const spinor psi = current->value[state];
    for (int32_t h = c->first_half; h <= c->last_half; h++) {
      current->value[state].half[h] = add_weyl(slash(p, h, psi.half[1 - h]), mass, psi.half[h]);
    }
  }
}

/* An end of the line after it has radiated a word, which is read from quark to antiquark. */
static const quark_current *radiating(currents *c, int32_t side, word w) {
  int32_t place = 0;
  if (w.length == 0) {
    return &c->end[side];
  }
  if (recall(c, side, w, &place)) {
    return &c->quark[side][place];
  }
  quark_current *current = &c->quark[side][place];
  const gluon_current *all = gluons(c, w);
  current->momentum = add(c->end[side].momentum, 1, all->momentum);
  current->mask = all->mask;
  EACH_STATE(state, current->mask) { current->value[state] = (spinor){{{{0}, {0}}, {{0}, {0}}}}; }
  for (int32_t outer = 0; outer < w.length; outer++) {
    const int32_t split = side == QUARK ? outer : w.length - outer;
    const word head = part_of(w, 0, split);
    const word tail = part_of(w, split, w.length);
    const quark_current *before = radiating(c, side, side == QUARK ? head : tail);
    add_quark_vertex(c, gluons(c, side == QUARK ? tail : head), before, current->value);
  }
  propagate(c, side, current);
  return current;
}

vector add_line_current(currents *c, word left, word right, complex_vector *sum, int32_t *mask) {
  const quark_current *quark = radiating(c, QUARK, left);
  const quark_current *antiquark = radiating(c, ANTIQUARK, right);
  for (int32_t h = c->first_half; h <= c->last_half; h++) {
    EACH_STATE(i, quark->mask) {
      EACH_STATE(j, antiquark->mask) {
        add_bilinear(&sum[i | j], h, quark->value[i].half[h], antiquark->value[j].half[h]);
      }
    }
  }
  *mask = quark->mask | antiquark->mask;
  return add(quark->momentum, 1, antiquark->momentum);
}
