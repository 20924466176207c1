/* The antenna term is scaled to a fixed share of the events, which takes its integral. A pilot run
 * finds that once for each cell of a coarse grid in the cut and the masses. The pilot has its own
 * random numbers and sees only the cell, so no event depends on which cells were met before. */
#ifndef SARGE_PILOT_H
#define SARGE_PILOT_H

#include "kernel.h"

typedef struct {
  uint64_t key;
  sarge_colours colours;
  bool heavy;                                /* some parton has a mass that matters */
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

/* The cell for the first event of a job. `cut` is s0 / ET^2, or 0 if none is given. */
const sarge_cell *sarge_find_cell(sarge_workshop *workshop, sarge_colour_code code, double cut,
                                  const sarge_job *job);

/* A target that has only the cell's antenna term. */
sarge_target sarge_cell_target(const sarge_cell *cell, double cut);

/* False if no event can pass the cut. */
bool sarge_can_pass(const sarge_colours *colours, double cut);

#endif
