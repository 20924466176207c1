/* The antenna term is scaled to a fixed share of the events, which takes its integral. A pilot run
 * finds that once for each point of a coarse grid in the cut and the masses. The pilot has its own
 * random numbers and sees only that point, so no event depends on which points were met before. */
#ifndef SARGE_PILOT_H
#define SARGE_PILOT_H

#include "kernel/kernel.h"

typedef struct {
  uint64_t key;
  uint32_t jet_key;
  sarge_colours colours;
  bool heavy;                                /* some parton has a mass that matters */
  double range, lowest, beam_scale, outside; /* as in sarge_target */
  double antenna;                            /* gives the antenna term a mean of 1 */
  double volume;                             /* with the masses, over that without */
} sarge_pilot;

#define SARGE_PILOT_BITS 12

/* The kernel, and the memory that it, the pilot and fits need. Nothing here affects an event's
 * bits. */
typedef struct {
  const sarge_kernel *kernel;
  sarge_pilot pilot[1 << SARGE_PILOT_BITS];
  sarge_path_table paths;
  /* For fits, and kept between them, since fresh pages would cost as much as the work. */
  char *scratch;
  size_t scratch_size;
} sarge_sampler;

void sarge_release_scratch(sarge_sampler *sampler);

/* The pilot run for the first event of a job. `cut` is s0 / ET^2, or 0 if none is given. */
const sarge_pilot *sarge_find_pilot(sarge_sampler *sampler, sarge_colour_code code, double cut,
                                    sarge_jets jets, const sarge_job *job);

/* A target that has only the pilot's antenna term. */
sarge_target sarge_pilot_target(const sarge_pilot *pilot, double cut);

/* False if no event can pass the cut. */
bool sarge_can_pass(const sarge_colours *colours, double cut);

#endif
