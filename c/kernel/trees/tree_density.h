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
typedef vset set_in_parts[PARTS];
_Static_assert(sizeof(set_in_parts) * (SARGE_SETS + 1) <= sizeof(sarge_path_table),
               "sets use that space");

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

INLINE vreal over_integral(const part_ranges *below, int32_t k) {
  return 1 / v_at_least(below->high[k] - below->low[k], 1 / LARGEST_FACTOR);
}

/* The factors that the rules with the same two children's sets share, found when first needed. */
typedef struct {
  const sarge_trees *trees;
  set_in_parts *sets;
  uint32_t massless, parent;
  uint32_t lower; /* the child's set that is the smaller number */
  uint32_t known;
  vreal reach[PARTS], two_body[PARTS];
  vsplitting splitting[PARTS]; /* `lower` first */
  vreal factor[10][PARTS];
} vdivision;

INLINE const vreal *mass_factor(vdivision *d, int32_t parts, const sarge_rule *rule,
                                int32_t child) {
  const uint32_t members = rule->set[child];
  const int32_t kind = rule->kind[child];
  const int32_t slot = 4 * (members != d->lower) + 2 * kind + child;
  if (!(d->known >> slot & 1)) {
    const vset *set = d->sets[members];
    const vset *sister = d->sets[rule->set[1 - child]];
    part_ranges below;
    FOR_PARTS(k, parts) {
      const vreal taken = child == 0 ? sister[k].threshold : sister[k].mass;
      const vreal room = mass_room(d->sets[d->parent][k].mass, taken, set[k].threshold);
      below.low[k] = table_shift(d->trees, members, set[k].threshold);
      below.high[k] = below.low[k] + v_max(room, set[k].excess);
    }
    integrate_to_ends(&d->trees->table[members][kind], parts, &below);
    FOR_PARTS(k, parts) { d->factor[slot][k] = set[k].node[kind] * over_integral(&below, k); }
    d->known |= 1U << slot;
  }
  return d->factor[slot];
}

INLINE const vreal *transfer_factor(vdivision *d, int32_t parts, uint32_t members) {
  const int32_t side = members != d->lower;
  if (!(d->known >> (8 + side) & 1)) {
    const vset *set = d->sets[members];
    const vset *sister = d->sets[d->parent ^ members];
    const sarge_table *table = &d->trees->table[members][SARGE_TRANSFER];
    vreal density[PARTS];
    part_ranges below;
    FOR_PARTS(k, parts) {
      const vtransfer t = transfer_range(d->trees, members, &d->splitting[k], side, d->reach[k],
                                         set[k].mass, sister[k].mass);
      density[k] = sarge_scattered_in(d->trees, members) != 0
                       ? table_density(table, v_max(set[k].transfer - t.shift, t.range.low))
                       : set[k].transfer_density;
      below.low[k] = t.range.low;
      below.high[k] = t.range.high;
    }
    integrate_to_ends(table, parts, &below);
    FOR_PARTS(k, parts) {
      d->factor[8 + side][k] =
          v_at_most(density[k] * (d->splitting[k].speed * d->reach[k]) * over_integral(&below, k),
                    LARGEST_FACTOR);
    }
    d->known |= 1U << (8 + side);
  }
  return d->factor[8 + side];
}

INLINE void start_division(vdivision *d, int32_t parts, uint32_t lower) {
  d->lower = lower;
  d->known = 0;
  FOR_PARTS(k, parts) {
    d->splitting[k] =
        splitting_into(d->massless, lower, d->parent ^ lower, d->sets[d->parent][k].mass,
                       d->sets[lower][k].mass, d->sets[d->parent ^ lower][k].mass);
    d->two_body[k] = (2 / PI) / d->splitting[k].speed;
  }
}

/* Sets I of both nodes of a set. Each rule's term goes to `terms`, unless that is NULL. */
INLINE void sum_rules(vdivision *d, int32_t parts, uint32_t members, const vreal *beam,
                      double (*terms)[SARGE_GROUP]) {
  vset *parent = d->sets[members];
  d->parent = members;
  d->lower = 0;
  FOR_PARTS(k, parts) {
    d->reach[k] = parent[k].minus * beam[k];
    parent[k].node[SARGE_DECAY] = parent[k].node[SARGE_BEAM] = v_splat(0);
  }
  for (int32_t r = d->trees->first_rule[members]; r < d->trees->first_rule[members + 1]; r++) {
    const sarge_rule *rule = &d->trees->rule[r];
    const uint32_t lower = rule->set[rule->set[1] < rule->set[0]];
    if (lower != d->lower) {
      start_division(d, parts, lower);
    }
    vreal term[PARTS];
    FOR_PARTS(k, parts) { term[k] = rule->probability * d->two_body[k]; }
    for (int32_t child = 0; child < 2 && !sarge_is_single(rule->set[child]); child++) {
      const vreal *factor = mass_factor(d, parts, rule, child);
      FOR_PARTS(k, parts) { term[k] *= factor[k]; }
    }
    if (rule->toward_beam != SARGE_ISOTROPIC) {
      const vreal *factor = transfer_factor(d, parts, rule->set[rule->toward_beam]);
      FOR_PARTS(k, parts) { term[k] *= factor[k]; }
    }
    FOR_PARTS(k, parts) {
      parent[k].node[rule->parent_kind] += term[k];
      if (terms != NULL) {
        memcpy(terms[r] + (ptrdiff_t)k * WIDTH, &term[k], sizeof(vreal));
      }
    }
  }
}

/* The densities of a set's own tables. */
INLINE void look_up_set(const sarge_trees *trees, int32_t parts, uint32_t members, vset *set) {
  const sarge_table *table = trees->table[members];
  vreal x[PARTS];
  for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
    if (table[kind].rows > 0 && members != sarge_all_of(trees->n)) {
      FOR_PARTS(k, parts) { x[k] = set[k].excess + table_shift(trees, members, set[k].threshold); }
      to_densities(&table[kind], parts, x);
      FOR_PARTS(k, parts) {
        set[k].node[kind] = v_at_most(set[k].node[kind] * x[k], LARGEST_FACTOR * LARGEST_FACTOR);
      }
    }
  }
  if (table[SARGE_TRANSFER].rows > 0) {
    FOR_PARTS(k, parts) { x[k] = set[k].transfer; }
    to_densities(&table[SARGE_TRANSFER], parts, x);
    FOR_PARTS(k, parts) { set[k].transfer_density = x[k]; }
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

INLINE void inside_recursion(const sarge_trees *trees, int32_t parts, const vevent *event,
                             const vreal *collider, set_in_parts *sets,
                             double (*terms)[SARGE_GROUP], vreal *density) {
  const uint32_t all = sarge_all_of(trees->n);
  vreal plus[PARTS];
  vreal pair[PARTS][SARGE_PAIR_COUNT(SARGE_MAX_TREE)];
  for (int32_t k = 0; k < parts; k++) {
    plus[k] = light_sum(&event[k], all).plus;
    for (int32_t j = 1; j < trees->n; j++) {
      for (int32_t i = 0; i < j; i++) {
        pair[k][sarge_pair(i, j)] = pair_excess(&event[k], i, j);
      }
    }
  }
  vdivision d = {.trees = trees, .sets = sets, .massless = all};
  FOR_PARTS(k, parts) { d.massless &= massless_particles(trees->n, event[k].mass); }
  for (uint32_t members = 1; members <= all; members++) {
    const bool splits = trees->first_rule[members + 1] > trees->first_rule[members];
    if (splits || sarge_is_single(members)) {
      FOR_PARTS(k, parts) { measure_set(&event[k], all, pair[k], members, &sets[members][k]); }
      if (splits) {
        sum_rules(&d, parts, members, plus, terms);
      }
      look_up_set(trees, parts, members, sets[members]);
    }
  }
  for (int32_t k = 0; k < parts; k++) {
    density[k] = v_at_most(sets[all][k].node[SARGE_BEAM], LARGEST_FACTOR * LARGEST_FACTOR);
    if (trees->hadrons) {
      density[k] *= root_factor(trees, &sets[all][k], plus[k], collider[k]);
    }
  }
}

/* For the first parts of a group of events. Only a whole group leaves its sets and its terms. */
static void tree_density(const sarge_trees *trees, int32_t parts, const vevent *event,
                         const vreal *collider, set_in_parts *sets, double (*terms)[SARGE_GROUP],
                         vreal *density) {
  if (PARTS == 1 || parts == PARTS) {
    inside_recursion(trees, PARTS, event, collider, sets, terms, density);
    return;
  }
  for (int32_t k = 0; k < parts; k++) {
    inside_recursion(trees, 1, &event[k], &collider[k], sets, NULL, &density[k]);
  }
}

#endif
