/* A path through phase space, on which one set's mass runs from its threshold to its limit as u
 * runs from 0 to 1. Directions stay, in the set's frame and in the collision's. All momenta are
 * analytic in u, so a matrix element is too. */
#ifndef SARGE_PATH_H
#define SARGE_PATH_H

#include "learning/model/model.h"
#include "learning/model/sample.h"

typedef struct {
  uint32_t set;
  double octaves; /* of the set's mass that get about equal room; 0 for even steps in it */
  sarge_past_event base;
} sarge_path;

/* The share of the way from the threshold to the limit, at u. */
double sarge_way_at(const sarge_path *path, double u);

/* False if there is no such event. */
bool sarge_event_on_path(const sarge_model *model, const sarge_path *path, double u,
                         sarge_past_event *event);

/* That share for every set of an event. */
void sarge_ways_of(int32_t n, const sarge_past_event *event, double way[SARGE_SETS]);

#endif
