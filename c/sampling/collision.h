/* A hadron collision without learning: the momentum fractions first, and then an event at their
 * energy, which is boosted to the laboratory. */
#ifndef SARGE_COLLISION_H
#define SARGE_COLLISION_H

#include "kernel_input/job.h"
#include "sampling/settings.h"

typedef struct {
  double x1, x2;
  double et;
  double weight; /* of dx1 dx2 */
} sarge_collision;

/* For the job's first event, whose energy is the collider's. */
sarge_collision sarge_draw_collision(const sarge_settings *settings, const sarge_job *job);

/* Moves the job's event, made at rest, to the laboratory, and completes its weight. */
void sarge_finish_collision(const sarge_collision *collision, const sarge_job *job);

#endif
