/* The edges of phase space: where an invariant vanishes, a particle follows a beam, or a fraction
 * of a hadron reaches 1. Flat events seldom come near to those, so old programs have no guard
 * there, and their rounding grows into a pole that learning would follow.
 *
 * An event's *distance* is that from its nearest edge, in units of its s, and its *depth* is that
 * in octaves. A model's tables are level beyond its *reach*. That grows only where masses or a cut
 * explain it, or where the integrand asks for it and has shown its digits. */
#ifndef SARGE_MODEL_EDGES_H
#define SARGE_MODEL_EDGES_H

#include "model/model.h"
#include "model/sample.h"

/* A reach grows or shrinks by this many octaves at a time. Rounding that rises as the inverse
 * square of the distance gains 4000 in such a step. */
#define SARGE_REACH_STEP 6

/* The integrand asks for more if this share of it lies beyond the reach. */
#define SARGE_ASKING_SHARE 0.002

typedef struct {
  double distance;
  uint32_t set; /* a pair; a particle and a beam; or 0 for a fraction */
} sarge_edge;

sarge_edge sarge_nearest_edge(const sarge_model *model, const sarge_past_event *event);

/* Events by their depths. Those without a contribution have the depth 0. */
typedef struct {
  int32_t count;
  const double *depth, *contribution;
} sarge_depths;

/* The depth at which a cut closes the edge, or 0 if it is open. */
double sarge_depth_of_cut(const sarge_depths *events);

/* Estimates what lies beyond the reach, which is set already, and beyond the events. */
void sarge_survey_edge(const sarge_depths *events, sarge_edges *edges);

/* The share of the integral that may lie deeper than any of this many calls has gone. */
double sarge_share_beyond(const sarge_edges *edges, double calls);

#endif
