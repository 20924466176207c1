/* Trees of splittings, as the kernel draws them. An event is made by splitting the set of all
 * particles in two, again and again. A set is a mask of particles, with the squared mass s and the
 * sum m of its particles' masses. It stands in a tree as one of two nodes: a decay, or a cluster
 * that still holds the beam along +z. */
#ifndef SARGE_TREES_H
#define SARGE_TREES_H

#include "kernel_input/table.h"

#include <stdbool.h>

#define SARGE_MAX_TREE 8
#define SARGE_SETS (1 << SARGE_MAX_TREE)

/* The kinds of node, each with a table for the set's mass, and the table for its t. For the set of
 * all particles, the last two serve hadron collisions: as its mass, and as ln x1 / ln(x1 x2).
 * Tables are fine only near 0, and radiation off lepton beams peaks at x = 1. So the same two of
 * the empty set are their mirrors, of 1 - x1 x2 and of ln x2 / ln(x1 x2). */
enum { SARGE_DECAY, SARGE_BEAM, SARGE_TRANSFER, SARGE_TABLES_PER_SET };

/* A rule without a child toward the beam. */
#define SARGE_ISOTROPIC 2

/* One way to split a node. The children's masses are drawn in their order here. Then the polar
 * angle is isotropic, or follows from t = 2 P.beam - s of one child. */
typedef struct {
  uint8_t parent_kind;
  uint8_t set[2], kind[2];
  uint8_t toward_beam; /* the child whose t is drawn, or SARGE_ISOTROPIC */
  double probability;
  double cumulative[2]; /* of the set's rules up to this one, by the parent's kind */
} sarge_rule;

typedef struct {
  int32_t n;
  bool hadrons;
  /* A mass table is one of s - m^2. For a set with one of these particles, whose masses change from
   * call to call, it is one of s itself, so that peaks stay in place. */
  uint32_t varying;
  /* For the beams along +z and -z: the particle that is that beam scattered, as a set, or 0. */
  uint32_t scattered[2];
  double mirrored[2]; /* the shares of the two mirrors; both or neither is 0 */
  /* The rules of a set run from its entry to the next. Those with the same two children's sets
   * stand together. A set that no tree holds has none. */
  int32_t first_rule[SARGE_SETS + 1];
  sarge_rule *rule;
  sarge_table table[SARGE_SETS][SARGE_TABLES_PER_SET]; /* without rows if no rule draws from it */
} sarge_trees;

static inline bool sarge_is_single(uint32_t set) { return (set & (set - 1)) == 0; }

static inline int32_t sarge_first_of(uint32_t set) { return __builtin_ctz(set); }

static inline uint32_t sarge_all_of(int32_t n) { return (1U << n) - 1; }

/* The scattered beam that a set's t belongs to, or 0. */
static inline uint32_t sarge_scattered_in(const sarge_trees *trees, uint32_t set) {
  const uint32_t rest = sarge_all_of(trees->n) ^ set;
  return set == trees->scattered[0] ? set : rest == trees->scattered[1] ? rest : 0;
}

#endif
