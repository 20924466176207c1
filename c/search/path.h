/* A path through phase space, on which one set's mass goes all the way from its threshold to its
 * limit. Directions stay, in the set's frame and in the collision's. Between the ends, all momenta
 * are analytic in that mass, so a matrix element is too. */
#ifndef SARGE_PATH_H
#define SARGE_PATH_H

#include "model/model.h"
#include "model/sample.h"

typedef struct {
  uint32_t set;
  sarge_past_event base;
} sarge_path;

/* `way` runs from 0 to 1. False if there is no such event. */
bool sarge_event_on_path(const sarge_model *model, const sarge_path *path, double way,
                         sarge_past_event *event);

/* Turns the base event, so that the set flies at a small angle to the beam with this sign. */
void sarge_aim_path(const sarge_model *model, double sign, double angle, sarge_path *path);

/* The way that every set of an event has gone. */
void sarge_ways_of(int32_t n, const sarge_past_event *event, double way[SARGE_SETS]);

#endif
