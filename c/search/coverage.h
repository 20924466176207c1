/* Which lines are laid. Any line passes ranges of the masses of all sets, and finds their peaks
 * too. So a set gets further lines of its own only while some of its marks have been passed too
 * seldom. */
#ifndef SARGE_COVERAGE_H
#define SARGE_COVERAGE_H

#include "search/line.h"

/* Enough to fill a batch of some thousands. */
#define SARGE_MAX_LINES 32

/* All zeros has laid none. */
typedef struct {
  bool has_choices;                        /* as in sarge_search */
  int32_t next;                            /* counts through the passes, the sizes and the sets */
  uint8_t own[SARGE_SETS];                 /* the lines that each set has had */
  uint8_t passed[SARGE_SETS][SARGE_MARKS]; /* how many have passed each of its marks */
  int32_t count;                           /* of those that are open */
  sarge_line line[SARGE_MAX_LINES];
} sarge_lines;

/* How the finished lines have gone. */
typedef struct {
  int32_t done, rough;
} sarge_line_counts;

bool sarge_has_lines_left(const sarge_lines *lines, int32_t n);

/* Opens a line for the next set that needs one, if any does. There must be room for it. */
void sarge_open_line(sarge_lines *lines, const sarge_probe_source *source);

/* For a line whose probes are all answered: it goes on, or its poles become witnesses and another
 * line takes its place. `noise` is the integrand's relative one. */
void sarge_conclude_line(sarge_lines *lines, sarge_line *line, const sarge_model *model,
                         double noise, sarge_suspects *suspects, sarge_line_counts *counts);

#endif
