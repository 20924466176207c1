#include "search/coverage.h"

#include <math.h>

/* A mark is covered by two lines whose fits were exact, which count twice, or by four others. */
#define WANTED_PASSES 4
/* Every other line spreads its points over this many octaves of the mass. Hadrons need more. */
#define STRETCH_OCTAVES 7
#define HADRON_OCTAVES 10
/* A peak in t may lie where a light set follows a beam, which no other line comes near. So each set
 * that lacks one particle gets a line at this small angle to either beam, which takes its subsets
 * there too. The line goes on if it passes the cuts at one of these marks. */
#define FORWARD_ANGLE 1e-3
#define FORWARD_MARKS 0x8220U

/* With choices, a mark needs this many times the passes. Then 24 lines miss a peak that is in a
 * quarter of the choices once in a thousand times. More particles have too many sets for that. */
static int32_t variety_of(const sarge_lines *lines, int32_t n) {
  return !lines->has_choices ? 1 : n <= 4 ? 12 : n == 5 ? 8 : 4;
}

/* With choices, the second line of each set is at a high energy. */
static int32_t least_own_lines(const sarge_lines *lines, int32_t n) {
  return n == 3 || (lines->has_choices && n <= 6) ? 2 : n <= 5;
}

/* The sets of many particles have many lines of others across them. */
static int32_t most_own_lines(const sarge_lines *lines, int32_t n) {
  return (n <= 4 ? 6 : n <= 6 ? 4 : 2) + (variety_of(lines, n) - 1) * (n <= 4 ? 2 : n <= 6);
}

bool sarge_has_lines_left(const sarge_lines *lines, int32_t n) {
  return lines->next < ((most_own_lines(lines, n) + 2) * (n - 1)) << n;
}

static sarge_event_kind kind_of_base(const sarge_lines *lines, int32_t number) {
  static const sarge_event_kind kinds[2][4] = {
      {SARGE_TYPICAL, SARGE_REMOTE, SARGE_REMOTE, SARGE_TYPICAL},
      {SARGE_TYPICAL, SARGE_ENERGETIC, SARGE_UNUSUAL, SARGE_REMOTE}};
  return kinds[lines->has_choices][number % 4];
}

static uint32_t wanted_marks(const sarge_lines *lines, const sarge_model *model, uint32_t set,
                             bool forward) {
  const int32_t n = model->n;
  const int32_t size = __builtin_popcount(set);
  const int32_t passes = (n > 6 ? 1 : WANTED_PASSES) * variety_of(lines, n);
  uint32_t marks = 0;
  for (int32_t k = 0; k < SARGE_MARKS; k++) {
    marks |=
        (uint32_t)(lines->own[set] < least_own_lines(lines, n) || lines->passed[set][k] < passes)
        << k;
  }
  return !forward ? marks : !model->hadrons && size == n - 1 ? FORWARD_MARKS : 0;
}

/* Small sets come first in each pass, since most peaks are theirs. */
void sarge_open_line(sarge_lines *lines, const sarge_probe_source *source) {
  const sarge_model *model = source->model;
  SARGE_ASSERT(lines->count < SARGE_MAX_LINES);
  const int32_t n = model->n;
  while (sarge_has_lines_left(lines, n)) {
    const uint32_t set = (uint32_t)lines->next & sarge_all_of(n);
    const int32_t size = 2 + (lines->next >> n) % (n - 1);
    const int32_t beam = (lines->next++ >> n) / (n - 1) - most_own_lines(lines, n);
    const uint32_t wanted = __builtin_popcount(set) == size && size < n + model->hadrons
                                ? wanted_marks(lines, model, set, beam >= 0)
                                : 0;
    const int32_t number = beam >= 0 ? 0 : lines->own[set];
    const sarge_past_event *base =
        wanted != 0
            ? sarge_draw_past_event(source, (sarge_wish){.kind = kind_of_base(lines, number)})
            : NULL;
    if (base == NULL) {
      continue;
    }
    sarge_line *line = &lines->line[lines->count];
    line->base = sarge_fingerprint_of(base);
    line->path.set = set;
    line->octaves = number % 2 ? STRETCH_OCTAVES : model->hadrons ? HADRON_OCTAVES : 0;
    sarge_copy_event(n, base, &line->path.base);
    if (beam >= 0) {
      sarge_aim_path(model, beam == 0 ? 1 : -1, FORWARD_ANGLE, &line->path);
    }
    sarge_start_line(line, sarge_search_uniform(source), wanted);
    lines->own[set]++;
    if (line->count > 0) {
      lines->count++;
      return;
    }
  }
}

static void note_sighting(sarge_suspects *suspects, const sarge_model *model,
                          const sarge_line *line, const sarge_sighting *seen) {
  sarge_witness w = {.excess = seen->excess,
                     .holds = seen->holds,
                     .first_set = line->path.set,
                     .line = line->base};
  if (sarge_event_on_path(model, &line->path, seen->way, &w.event) &&
      sarge_event_on_path(model, &line->path, seen->way + seen->width, &w.flank)) {
    w.event.weight = w.flank.weight = seen->weight;
    sarge_insert_witness(suspects, model, &w);
  }
}

void sarge_conclude_line(sarge_lines *lines, sarge_line *line, const sarge_model *model,
                         double noise, sarge_suspects *suspects, sarge_line_counts *counts) {
  const sarge_line_outcome outcome =
      sarge_advance_line(line, &(sarge_line_context){model, suspects}, noise);
  if (!outcome.is_done) {
    return;
  }
  for (int32_t i = 0; i < outcome.count; i++) {
    note_sighting(suspects, model, line, &outcome.sighting[i]);
  }
  uint32_t marks[SARGE_SETS];
  sarge_marks_passed(line, model, marks);
  for (uint32_t set = 1; set <= sarge_all_of(model->n); set++) {
    for (uint32_t rest = marks[set]; rest != 0; rest &= rest - 1) {
      uint8_t *passed = &lines->passed[set][sarge_first_of(rest)];
      *passed = (uint8_t)(*passed + (*passed < WANTED_PASSES * variety_of(lines, model->n)) *
                                        (1 + outcome.is_exact));
    }
  }
  counts->rough += outcome.is_rough;
  counts->done++;
  if (line != &lines->line[--lines->count]) {
    *line = lines->line[lines->count];
  }
}
