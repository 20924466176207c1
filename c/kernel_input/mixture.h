/* What selection aims at once trees have been learnt:
 *
 *   T(p) = Phi(p) (tree_weight q(p) + antenna_weight a(p)) + floor g(p)
 *
 * q is the density of the trees, and g that of flat events; both integrate to 1. a is the antenna's
 * target over the volume of massless phase space. Energies are in the mixture's unit. */
#ifndef SARGE_MIXTURE_H
#define SARGE_MIXTURE_H

#include "kernel_input/network.h"
#include "kernel_input/target.h"
#include "kernel_input/trees.h"

#define SARGE_NARROWEST_CYLINDER 0x1p-40
#define SARGE_WIDEST_CYLINDER 0x1p12

typedef struct {
  const sarge_trees *trees; /* NULL if others stand in for them */
  double cylinder;          /* the mean pT^2 of those; 0 if they are flat events */
  const sarge_shape *shape;
  double unit;
  double tree_weight, antenna_weight, floor;
  /* Of candidates, for an event or for a group of its survivors. None if, and only if, the weight
   * is 0. */
  int32_t tree_groups, antenna_groups;
  int32_t antenna_run; /* a power of 2: each of its groups survives from this many */
  sarge_target antenna;
  const sarge_network *network;
  int32_t network_groups;    /* of survivors; none without a network */
  const sarge_trees *scouts; /* the trees that scouts come from; NULL if they are all flat */
} sarge_mixture;

/* Past events, a group at a time, for a fit to look at. */
typedef struct {
  double collider[SARGE_GROUP]; /* ET, or for hadrons the collider's energy */
  struct {
    double plus[SARGE_GROUP], minus[SARGE_GROUP]; /* E + pz and E - pz */
    double px[SARGE_GROUP], py[SARGE_GROUP], mass[SARGE_GROUP];
  } particle[SARGE_MAX_SELECTED];
} sarge_event_group;

/* How the density of a group's events came about. */
typedef struct {
  struct {
    double threshold[SARGE_GROUP]; /* m */
    double excess[SARGE_GROUP];    /* s - m^2 */
    double mass[SARGE_GROUP], minus[SARGE_GROUP], transfer[SARGE_GROUP];
  } set[SARGE_SETS];
  double plus[SARGE_GROUP];    /* of the whole event */
  double (*term)[SARGE_GROUP]; /* each rule's term in its node's sum */
} sarge_tree_trace;

#endif
