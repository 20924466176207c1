/* Turns the settings, the kinematics and what was learnt into the target for one event. */
#ifndef SARGE_AIM_H
#define SARGE_AIM_H

#include "kernel.h"
#include "settings.h"

/* The antenna term is scaled to a fixed share of the events, which takes its integral. A pilot run
 * finds that once for each cell of a coarse grid in the cut and the masses. The pilot has its own
 * random numbers and sees only the cell, so no event depends on which cells were met before. */
typedef struct {
  uint64_t key;
  sarge_colours colours;
  bool heavy;                                /* some parton is */
  double range, lowest, beam_scale, outside; /* as in sarge_target */
  double antenna;                            /* gives the antenna term a mean of 1 */
  double volume;                             /* with the masses, over that without */
} sarge_cell;

#define SARGE_CELL_BITS 12

/* The kernel, and the memory that it and the pilot need. Nothing here affects an event's bits. */
typedef struct {
  const sarge_kernel *kernel;
  sarge_cell cell[1 << SARGE_CELL_BITS];
  sarge_path_table paths;
} sarge_workshop;

/* The share of the target that is flat, before learning. It bounds the weights wherever the hints
 * are wrong: the second moment is at most about RAMBO's over this share. */
static inline double sarge_flat_share(bool cut_given) { return cut_given ? 0.005 : 0.35; }

/* The flat share that no learnt shape can take away. */
#define SARGE_FLOOR 0.01

/* The target for the first event of a job with n <= SARGE_MAX_SELECTED. `shape` may be NULL.
 * Returns the rough volume of phase space with the masses, over that without. */
double sarge_aim(sarge_workshop *workshop, const sarge_settings *settings, const sarge_job *job,
                 const sarge_shape *shape, sarge_target *target);

#endif
