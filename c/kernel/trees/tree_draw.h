/* Candidates from the trees. The lanes of a group share a tree. */
#ifndef SARGE_TREE_DRAW_H
#define SARGE_TREE_DRAW_H

#include "kernel/selection/groups.h"
#include "kernel/trees/collision_root.h"

/* The rules of one tree, parents first. */
typedef struct {
  const sarge_rule *rule[SARGE_MAX_TREE - 1];
} tree;

/* The rule of a node whose part of [0, 1) holds u. */
INLINE const sarge_rule *find_rule(const sarge_trees *trees, uint32_t set, int32_t kind, double u) {
  const sarge_rule *rule = &trees->rule[trees->first_rule[set]];
  for (int32_t count = trees->first_rule[set + 1] - trees->first_rule[set]; count > 1;) {
    const int32_t half = count / 2;
    rule += rule[half - 1].cumulative[kind] <= u ? half : 0;
    count -= half;
  }
  return rule;
}

/* Each choice uses up part of u, and passes on the rest while that has digits left. So groups with
 * evenly spaced u get the trees in nearly their right proportions. */
INLINE void draw_tree(const sarge_trees *trees, double u, group_random *random, tree *t) {
  uint32_t set[SARGE_MAX_TREE] = {sarge_all_of(trees->n)};
  int32_t kind[SARGE_MAX_TREE] = {SARGE_BEAM};
  double digits_left = 1;
  for (int32_t step = 0, known = 1; step < trees->n - 1; step++) {
    const sarge_rule *rule = t->rule[step] = find_rule(trees, set[step], kind[step], u);
    u = 1 - (rule->cumulative[kind[step]] - u) / rule->probability;
    digits_left *= rule->probability;
    if (digits_left < 0x1p-16 || u < 0 || u >= 1) {
      u = shared_uniform(random);
      digits_left = 1;
    }
    for (int32_t child = 0; child < 2; child++) {
      set[known] = rule->set[child];
      kind[known] = rule->kind[child];
      known += !sarge_is_single(rule->set[child]);
    }
  }
}

typedef struct {
  vreal mass, minus, px, py;
} vcluster;

#define TREE_DIMENSION(trees)                                                                      \
  (3 * ((trees)->n - 1) + (trees)->hadrons + ((trees)->mirrored[0] > 0 ? MIRROR_DIMENSION : 0))

/* An event while it grows. A cluster stands in the place of its first particle. */
typedef struct {
  const tree *tree;
  int32_t masses_drawn;
  vreal beam; /* its E + pz */
  vcluster cluster[SARGE_MAX_TREE];
  vreal child_mass[2];
  vsplitting splitting;
  vreal polar; /* u */
  /* For each rule the polar angle, the azimuth, and the mass of its parent. For hadrons, those of
   * the collision follow. */
  vreal u[3 * (SARGE_MAX_TREE - 1) + 1 + MIRROR_DIMENSION];
} vgrowth;

/* From a value of the set's mass table. */
INLINE vreal mass_at(const sarge_trees *trees, uint32_t set, vreal m, vreal room, vreal x) {
  return v_sqrt(m * m + v_at_least(v_min(x - table_shift(trees, set, m), room), TINY));
}

/* The root is the whole collision: at rest with the energy `et`, or within that for hadrons. Only
 * those have a `root`. */
INLINE void plant_root(const sarge_trees *trees, const vroot *root, vreal et, vgrowth *g) {
  const uint32_t all = sarge_all_of(trees->n);
  const vreal *u = g->u + (ptrdiff_t)3 * (trees->n - 1);
  g->masses_drawn = 1;
  g->beam = et;
  g->cluster[0] = (vcluster){et, et, v_splat(0), v_splat(0)};
  if (trees->hadrons) {
    const vreal below = root->masses.low + g->u[2] * (root->masses.high - root->masses.low);
    vreal mass = mass_at(trees, all, root->m, root->room,
                         table_inverse(&trees->table[all][SARGE_BEAM], below));
    vreal share =
        v_at_most(table_inverse(&trees->table[all][SARGE_TRANSFER], u[0] * root->shares), 1);
    if (trees->mirrored[0] > 0) {
      draw_mirrors(trees, root, u + 1, &mass, &share);
    }
    const vfractions x = fractions_at((mass / et) * (mass / et), share);
    g->beam = x.x1 * et;
    g->cluster[0].mass = mass;
    g->cluster[0].minus = x.x2 * et;
  }
}

/* At one energy, the first mass of a tree has a range that depends on its set alone. So its
 * integrals are found once. They are 0 until then. */
typedef struct {
  double below[SARGE_SETS][2][2];
} first_ranges;

INLINE vrange first_integrals(const sarge_trees *trees, uint32_t set, int32_t kind, vreal m,
                              vreal room, first_ranges *known) {
  double *below = known->below[set][kind];
  if (below[1] == 0) {
    const vrange found = mass_integrals(trees, set, kind, m, room);
    below[0] = found.low[0];
    below[1] = found.high[0];
  }
  return (vrange){v_splat(below[0]), v_splat(below[1])};
}

/* A rule is applied in three steps, so that several groups can take turns. First the masses, for
 * all parts of a group. `known` is NULL but for the first of them at one energy. */
INLINE void grow_mass(const sarge_trees *trees, const vreal *mass, int32_t step, int32_t child,
                      first_ranges *known, vgrowth g[PARTS]) {
  const sarge_rule *rule = g->tree->rule[step];
  const uint32_t set = rule->set[child];
  const vreal m = sum_of_masses(mass, set);
  if (sarge_is_single(set)) {
    FOR_PARTS(k, PARTS) { g[k].child_mass[child] = m; }
    return;
  }
  const sarge_table *table = &trees->table[set][rule->kind[child]];
  const int32_t parent = sarge_first_of(rule->set[0] | rule->set[1]);
  const vreal least_taken = child == 0 ? sum_of_masses(mass, rule->set[1]) : m;
  vreal room[PARTS];
  part_ranges below;
  FOR_PARTS(k, PARTS) {
    room[k] =
        mass_room(g[k].cluster[parent].mass, child == 0 ? least_taken : g[k].child_mass[0], m);
    below.low[k] = table_shift(trees, set, m);
    below.high[k] = below.low[k] + room[k];
  }
  if (known != NULL) {
    const vrange first = first_integrals(trees, set, rule->kind[child], m, room[0], known);
    FOR_PARTS(k, PARTS) {
      below.low[k] = first.low;
      below.high[k] = first.high;
    }
  } else {
    integrate_to_ends(table, PARTS, &below);
  }
  vreal x[PARTS];
  FOR_PARTS(k, PARTS) {
    x[k] = below.low[k] + g[k].u[3 * g[k].masses_drawn++ + 2] * (below.high[k] - below.low[k]);
  }
  to_inverses(table, PARTS, x);
  FOR_PARTS(k, PARTS) { g[k].child_mass[child] = mass_at(trees, set, m, room[k], x[k]); }
}

/* Then the polar angle, of the child toward the beam or else of the first. */
INLINE void grow_angle(const sarge_trees *trees, uint32_t massless, int32_t step,
                       vgrowth g[PARTS]) {
  const sarge_rule *rule = g->tree->rule[step];
  const int32_t parent = sarge_first_of(rule->set[0] | rule->set[1]);
  FOR_PARTS(k, PARTS) {
    g[k].splitting = splitting_into(massless, rule->set[0], rule->set[1], g[k].cluster[parent].mass,
                                    g[k].child_mass[0], g[k].child_mass[1]);
    g[k].polar = g[k].u[(ptrdiff_t)3 * step];
  }
  if (rule->toward_beam == SARGE_ISOTROPIC) {
    return;
  }
  const int32_t b = rule->toward_beam;
  const sarge_table *table = &trees->table[rule->set[b]][SARGE_TRANSFER];
  vreal reach[PARTS];
  vreal least[PARTS];
  part_ranges below;
  FOR_PARTS(k, PARTS) {
    reach[k] = g[k].cluster[parent].minus * g[k].beam;
    const vrange range = transfer_range(trees, rule->set[b], &g[k].splitting, b, reach[k],
                                        g[k].child_mass[b], g[k].child_mass[1 - b])
                             .range;
    least[k] = below.low[k] = range.low;
    below.high[k] = range.high;
  }
  integrate_to_ends(table, PARTS, &below);
  vreal t[PARTS];
  FOR_PARTS(k, PARTS) { t[k] = below.low[k] + g[k].polar * (below.high[k] - below.low[k]); }
  to_inverses(table, PARTS, t);
  FOR_PARTS(k, PARTS) {
    const vreal u = (t[k] - least[k]) / v_at_least(g[k].splitting.speed * reach[k], TINY);
    g[k].polar = v_at_most(v_at_least(u, TINY), BELOW_ONE);
  }
}

/* Then the children. */
INLINE void grow_children(int32_t step, vgrowth *g) {
  const sarge_rule *rule = g->tree->rule[step];
  const vcluster parent = g->cluster[sarge_first_of(rule->set[0] | rule->set[1])];
  const int32_t b = rule->toward_beam % 2;
  const vreal speed = g->splitting.speed;
  const vreal z[2] = {g->splitting.least[b] + g->polar * speed,
                      g->splitting.least[1 - b] + (1 - g->polar) * speed};
  const vreal kt = parent.mass * speed * v_sqrt(g->polar * (1 - g->polar));
  /* The first only turns the whole event, so it is left to the winner. */
  const vangle azimuth = step > 0 ? v_angle(g->u[3 * step + 1]) : (vangle){v_splat(1), v_splat(0)};
  const vreal kx = kt * azimuth.cos;
  const vreal ky = kt * azimuth.sin;
  g->cluster[sarge_first_of(rule->set[b])] = (vcluster){
      g->child_mass[b], z[0] * parent.minus, z[0] * parent.px + kx, z[0] * parent.py + ky};
  g->cluster[sarge_first_of(rule->set[1 - b])] = (vcluster){
      g->child_mass[1 - b], z[1] * parent.minus, z[1] * parent.px - kx, z[1] * parent.py - ky};
}

/* Grows `count` planted vectors of events, in whole groups. */
INLINE void grow_events(const sarge_trees *trees, const vreal *mass, int32_t count,
                        first_ranges *known, vgrowth *g) {
  const uint32_t massless = massless_particles(trees->n, mass);
  for (int32_t step = 0; step < trees->n - 1; step++) {
    for (int32_t i = 0; i < count; i += PARTS) {
      grow_mass(trees, mass, step, 0, step == 0 && !trees->hadrons ? known : NULL, &g[i]);
    }
    for (int32_t i = 0; i < count; i += PARTS) {
      grow_mass(trees, mass, step, 1, NULL, &g[i]);
    }
    for (int32_t i = 0; i < count; i += PARTS) {
      grow_angle(trees, massless, step, &g[i]);
    }
    for (int32_t i = 0; i < count; i++) {
      grow_children(step, &g[i]);
    }
  }
}

INLINE void harvest(int32_t n, const vgrowth *g, vevent *event) {
  for (int32_t i = 0; i < n; i++) {
    const vcluster *c = &g->cluster[i];
    const vreal minus = v_at_least(c->minus, TINY * TINY);
    const vreal plus = (c->mass * c->mass + (c->px * c->px + c->py * c->py)) / minus;
    event->p[i] = (vlight){v_at_least(plus, TINY * TINY), minus, c->px, c->py};
  }
}

#endif
