/* A line: probes along a path. A peak of any width is a pair of poles beside the line, which a
 * rational fit finds from far away. Further probes then close in on each pole. */
#ifndef SARGE_LINE_H
#define SARGE_LINE_H

#include "search/path.h"
#include "search/probe.h"
#include "search/rational.h"
#include "search/witnesses.h"

/* Marks along each set's range of mass. The search notes which of them lines have passed. */
#define SARGE_MARKS 24
#define SARGE_MOST_ROUNDS 12

typedef struct {
  sarge_path path;
  uint64_t base;  /* the fingerprint of the past event that it comes from */
  double octaves; /* of the mass, that get about equal room in its grid; 0 for even steps */
  double shift;   /* of its even grid, in steps */
  int32_t
      round; /* of probes. Round 0 only asks whether the line passes the cuts where it matters. */
  int32_t count, unasked, unanswered;
  sarge_probe probe[SARGE_MOST_VALUES]; /* those of earlier rounds first, in their order */
} sarge_line;

/* A pole that is no known peak, and stands above the target or above its own background. */
typedef struct {
  double way, width;
  double excess;       /* what an event would contribute there, over the mean */
  double holds;        /* a guess at its share of the integral */
  sarge_weight weight; /* 1 / m */
} sarge_sighting;

typedef struct {
  bool is_done;
  bool is_exact; /* the fit has reached the rounding */
  bool is_rough; /* it has stayed far from that, so a faint peak may have been missed */
  int32_t count;
  sarge_sighting sighting[SARGE_MOST_SUPPORTS];
} sarge_line_outcome;

/* `wanted` has a bit for each mark of the path's set that the line is for. */
void sarge_start_line(sarge_line *line, double shift, uint32_t wanted);

/* What is known along a line. Both are NULL for a line in a variable of the program, whose way is
 * that variable, and whose path has only its number as the set. */
typedef struct {
  const sarge_model *model;
  const sarge_suspects *suspects;
} sarge_line_context;

/* Once all its probes are answered: adds more, or gives what was found. `noise` is the relative one
 * of the integrand. */
sarge_line_outcome sarge_advance_line(sarge_line *line, const sarge_line_context *context,
                                      double noise);

/* For each set, a bit for each mark that a finished line has passed within the cuts. */
void sarge_marks_passed(const sarge_line *line, const sarge_model *model,
                        uint32_t marks[SARGE_SETS]);

#endif
