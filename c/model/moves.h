/* Changes an event a little, and keeps the peaks that it lies on wherever that can be done. */
#ifndef SARGE_MOVES_H
#define SARGE_MOVES_H

#include "model/model.h"
#include "model/sample.h"

/* Gives the event this energy and these masses, and gives the set this mass unless the set is 0.
 * False if there is no room; the event is then of no use. */
bool sarge_move_event(const sarge_model *model, double et, const double *masses, uint32_t set,
                      double mass, sarge_past_event *event);

/* Masses over the event's energy: of a set, of the other particles, and of both. */
typedef struct {
  uint32_t set;
  double mass, rest, total;
} sarge_two_sets;

/* Gives the event those, and keeps no peak. A hadron collision keeps its rapidity in proportion to
 * the largest that it could have. False if there is no room. */
bool sarge_stretch_event(const sarge_model *model, sarge_two_sets masses, sarge_past_event *event);

/* A move turns the particles, and so takes them off a pole along a beam. This turns the whole event
 * back, until the one that was closest to a beam has its direction again. */
void sarge_keep_forward(const sarge_model *model, const sarge_past_event *before,
                        sarge_past_event *event);

/* Lets the two particles of a set change places. */
void sarge_exchange(uint32_t pair, sarge_past_event *event);

/* The s of a set, over mass^2. */
double sarge_s_over(const sarge_past_event *event, uint32_t set, double mass);

/* Writes the momenta, and for hadrons the fractions, as the job's event of this number. */
void sarge_deliver_event(const sarge_past_event *event, int32_t axis, const sarge_job *job,
                         int32_t number);

/* In the plane with this normal, which may have any length. */
void sarge_reflect_event(int32_t n, const double normal[3], sarge_past_event *event);

#endif
