/* The density of the trees in RAMBO's measure, summed over all of them by the inside recursion:
 *
 *   I(node) = sum over its rules of  probability (2/pi) / speed  I(A) I(B)
 *             * for each child with a mass: its table's density, over the integral in its room
 *             * for a rule with t: that table's density, over its mean in the range of t
 *
 * with I = 1 for a single particle. Every factor mirrors a draw in tree_draw.h. */
#ifndef SARGE_TREE_DENSITY_H
#define SARGE_TREE_DENSITY_H

#include "base/orderings.h"
#include "kernel/trees/collision_root.h"

/* Factors stop here, and sums at its square, so that degenerate momenta cannot overflow. */
#define LARGEST_FACTOR 0x1p120

typedef struct {
  vreal threshold, excess, mass, minus, transfer; /* as in sarge_tree_trace */
  vreal node[2];                                  /* I, times the density of the node's mass */
  vreal transfer_density;
} vset;
_Static_assert(sizeof(vset) * (SARGE_SETS + 1) <= sizeof(sarge_path_table), "sets use that space");

INLINE void measure_set(const vevent *event, uint32_t all, const vreal *pair, uint32_t members,
                        vset *set) {
  const vlight p = light_sum(event, members);
  set->threshold = set->mass = sum_of_masses(event->mass, members);
  set->minus = p.minus;
  set->transfer = light_pt2(p);
  if (members != all) {
    set->transfer += p.minus * light_sum(event, all ^ members).plus;
  }
  set->excess = v_splat(TINY);
  if (!sarge_is_single(members)) {
    for (uint32_t rest = members; rest != 0; rest &= rest - 1) {
      for (uint32_t later = rest & (rest - 1); later != 0; later &= later - 1) {
        set->excess += pair[sarge_pair(sarge_first_of(rest), sarge_first_of(later))];
      }
    }
    set->mass = v_sqrt(set->threshold * set->threshold + set->excess);
  }
}

INLINE vreal over_integral(vrange below) {
  return 1 / v_at_least(below.high - below.low, 1 / LARGEST_FACTOR);
}

/* The factors that the rules with the same two children's sets share, found when first needed. */
typedef struct {
  const sarge_trees *trees;
  const vset *sets, *parent;
  uint32_t lower; /* the child's set that is the smaller number */
  uint32_t known;
  vreal reach, two_body;
  vsplitting splitting; /* `lower` first */
  vreal factor[10];
} vdivision;

INLINE vreal mass_factor(vdivision *d, const sarge_rule *rule, int32_t child) {
  const uint32_t members = rule->set[child];
  const int32_t slot = 4 * (members != d->lower) + 2 * rule->kind[child] + child;
  if (!(d->known >> slot & 1)) {
    const vset *set = &d->sets[members];
    const vset *sister = &d->sets[rule->set[1 - child]];
    const vreal taken = child == 0 ? sister->threshold : sister->mass;
    const vreal room = v_max(mass_room(d->parent->mass, taken, set->threshold), set->excess);
    d->known |= 1U << slot;
    d->factor[slot] =
        set->node[rule->kind[child]] *
        over_integral(mass_integrals(d->trees, members, rule->kind[child], set->threshold, room));
  }
  return d->factor[slot];
}

INLINE vreal transfer_factor(vdivision *d, uint32_t members) {
  const int32_t side = members != d->lower;
  if (!(d->known >> (8 + side) & 1)) {
    const vset *set = &d->sets[members];
    const vreal speed = d->splitting.speed;
    const sarge_table *table = &d->trees->table[members][SARGE_TRANSFER];
    const vreal sisters_mass = d->sets[(uint32_t)(d->parent - d->sets) ^ members].mass;
    const vtransfer t =
        transfer_range(d->trees, members, &d->splitting, side, d->reach, set->mass, sisters_mass);
    const vreal density = sarge_scattered_in(d->trees, members) != 0
                              ? table_density(table, v_max(set->transfer - t.shift, t.range.low))
                              : set->transfer_density;
    d->known |= 1U << (8 + side);
    d->factor[8 + side] =
        v_at_most(density * (speed * d->reach) * over_integral(table_integrals(table, t.range)),
                  LARGEST_FACTOR);
  }
  return d->factor[8 + side];
}

/* Sets I of both nodes of a set. Each rule's term goes to `terms`, unless that is NULL. */
INLINE void sum_rules(const sarge_trees *trees, uint32_t members, vreal beam, vset *sets,
                      double *terms) {
  vset *parent = &sets[members];
  vdivision d;
  d.trees = trees;
  d.sets = sets;
  d.parent = parent;
  d.lower = d.known = 0;
  d.reach = d.two_body = parent->minus * beam;
  d.splitting = (vsplitting){beam, {beam, beam}};
  parent->node[SARGE_DECAY] = parent->node[SARGE_BEAM] = v_splat(0);
  for (int32_t r = trees->first_rule[members]; r < trees->first_rule[members + 1]; r++) {
    const sarge_rule *rule = &trees->rule[r];
    const uint32_t lower = rule->set[rule->set[1] < rule->set[0]];
    if (lower != d.lower) {
      d.lower = lower;
      d.known = 0;
      d.splitting = splitting_of(parent->mass, sets[lower].mass, sets[members ^ lower].mass);
      d.two_body = (2 / PI) / d.splitting.speed;
    }
    vreal term = rule->probability * d.two_body;
    for (int32_t child = 0; child < 2 && !sarge_is_single(rule->set[child]); child++) {
      term *= mass_factor(&d, rule, child);
    }
    if (rule->toward_beam != SARGE_ISOTROPIC) {
      term *= transfer_factor(&d, rule->set[rule->toward_beam]);
    }
    parent->node[rule->parent_kind] += term;
    if (terms != NULL) {
      memcpy(terms + (ptrdiff_t)SARGE_GROUP * r, &term, sizeof term);
    }
  }
}

/* What the root's mass and rapidity add, for hadrons. */
INLINE vreal root_factor(const sarge_trees *trees, const vset *root, vreal plus, vreal collider) {
  const vreal span = rapidity_span((plus / collider) * (root->minus / collider));
  const vcollision c = collision_densities(trees, root->threshold, root->excess, collider,
                                           rapidity_share(plus, root->minus, collider));
  return v_at_most((c.mass[0] + c.mass[1]) * (c.share[0] + c.share[1]),
                   LARGEST_FACTOR * LARGEST_FACTOR) *
         collider * collider / span;
}

static vreal tree_density(const sarge_trees *trees, const vevent *event, const vreal *collider,
                          vset *sets, double *terms) {
  const uint32_t all = sarge_all_of(trees->n);
  const vreal plus = light_sum(event, all).plus;
  vreal pair[SARGE_PAIR_COUNT(SARGE_MAX_TREE)];
  for (int32_t j = 1; j < trees->n; j++) {
    for (int32_t i = 0; i < j; i++) {
      pair[sarge_pair(i, j)] = pair_excess(event, i, j);
    }
  }
  for (uint32_t members = 1; members <= all; members++) {
    const bool splits = trees->first_rule[members + 1] > trees->first_rule[members];
    const sarge_table *table = trees->table[members];
    vset *set = &sets[members];
    if (splits || sarge_is_single(members)) {
      measure_set(event, all, pair, members, set);
    }
    if (splits) {
      sum_rules(trees, members, plus, sets, terms);
    }
    for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
      if (table[kind].rows > 0 && members != all) {
        const vreal x = set->excess + table_shift(trees, members, set->threshold);
        set->node[kind] = v_at_most(set->node[kind] * table_density(&table[kind], x),
                                    LARGEST_FACTOR * LARGEST_FACTOR);
      }
    }
    if (table[SARGE_TRANSFER].rows > 0) {
      set->transfer_density = table_density(&table[SARGE_TRANSFER], set->transfer);
    }
  }
  const vreal sum = v_at_most(sets[all].node[SARGE_BEAM], LARGEST_FACTOR * LARGEST_FACTOR);
  return trees->hadrons ? sum * root_factor(trees, &sets[all], plus, *collider) : sum;
}

#endif
