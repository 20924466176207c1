#include "pilot.h"

#include "effort.h"
#include "lanes/elementary.h"
#include "stream.h"

#include <math.h>

/* The guess when no cut is given, as the paper's tau: s0 = 2 tau s / (n (n-1)). */
#define GUESSED_TAU 0.001
/* theta where a pair fails the cut. With 0 there, a cut set too high would give runs that look
 * converged and are not. */
#define OUTSIDE 0.005
/* A tight cut lowers theta, as far as LEAST_OUTSIDE, until only this share of events fails it. */
#define MOST_OUTSIDE 0.03
#define LEAST_OUTSIDE 1e-4
/* With more legs than this, so few candidates pass a cut that the pilot cannot count them. */
#define COUNTABLE_LEGS 7

/* A point of the grid. The heavy particles share the mass equally. */
typedef struct {
  sarge_colour_code code;
  double cut;        /* 0 if it is guessed */
  int32_t heaviness; /* 0, or 16 plus the octave of sum m / (ET - sum m) */
  uint32_t heavy;
} grid_point;

static double guessed_cut(int32_t n) { return 2 * GUESSED_TAU / (n * (n - 1)); }

/* Rounds down to half an octave, or to an eighth where the cut leaves little room. */
static double grid_cut(double cut) {
  const int32_t shift = cut > 0x1p-7 ? 49 : 51;
  return sarge_from_bits(sarge_bits(cut) >> shift << shift);
}

static grid_point grid_point_of(sarge_colour_code code, double cut, const sarge_job *job) {
  grid_point point = {code, grid_cut(cut), 0, 0};
  const double kinetic = job->et[0] - job->mass_sum;
  if (cut > 0 && job->mass_sum > 0x1p-15 * kinetic) {
    const int32_t octave = (int32_t)(sarge_bits(job->mass_sum / kinetic) >> 52) - 1023;
    point.heaviness = 16 + (octave < 20 ? octave : 20);
    for (int32_t i = 0; i < job->n; i++) {
      point.heavy |= (uint32_t)(fabs(job->masses[i]) * (2 * job->n) >= job->mass_sum) << i;
    }
  }
  return point;
}

static uint64_t key_of(const grid_point *point) {
  const uint64_t cut = point->cut > 0 ? (sarge_bits(point->cut) >> 49 & 0xFFF) + 1 : 0;
  return (uint64_t)point->code << 32 | cut << 19 | (uint64_t)point->heaviness << 12 | point->heavy;
}

/* Of each heavy particle, over ET. */
static double grid_mass(const grid_point *point) {
  return 1 / (1 + scalar_exp2(15.5 - point->heaviness)) / __builtin_popcount(point->heavy);
}

/* A mass far below the cut makes no difference. */
static bool has_heavy_parton(const sarge_colours *colours, const grid_point *point) {
  bool found = false;
  for (int32_t i = 0; i < colours->partons; i++) {
    found = found || (point->heavy >> colours->leg[i] & 1);
  }
  return found && grid_mass(point) * grid_mass(point) > 0.1 * point->cut;
}

static bool can_walk(const sarge_colours *colours) {
  return colours->partons >= 2 && colours->partons <= SARGE_MAX_PARTONS &&
         (colours->n >= 3 || sarge_has_coloured_beam(colours));
}

/* The invariants among the outgoing particles add up to 1 at most, and so do those with a beam. */
bool sarge_can_pass(const sarge_colours *colours, double cut) {
  const bool beam = sarge_has_coloured_beam(colours);
  int32_t outgoing = 0;
  for (int32_t i = 0; i < colours->partons; i++) {
    outgoing += colours->leg[i] < colours->n;
  }
  const int32_t pairs = SARGE_PAIR_COUNT(outgoing);
  return cut < 1 && cut * (beam && outgoing > pairs ? outgoing : pairs) < 1;
}

sarge_target sarge_cell_target(const sarge_cell *cell, double cut) {
  return (sarge_target){.colours = cell->colours,
                        .walks = true,
                        .cut_given = cut > 0,
                        .range = cell->range,
                        .lowest = cell->lowest,
                        .beam_scale = cell->beam_scale,
                        .cut = cut > 0 ? cut : guessed_cut(cell->colours.n),
                        .antenna = cell->antenna,
                        .outside = cell->outside};
}

/* From the integrals of the antenna term on either side of the cut. */
static double theta_outside(int32_t legs, bool cut_given, double inside, double outside) {
  if (legs > COUNTABLE_LEGS) {
    /* A guessed cut gives way, so that the pilot's total, and the flat share, can be trusted. */
    return cut_given ? OUTSIDE : fmin(OUTSIDE * scalar_power(4, legs - COUNTABLE_LEGS), 1);
  }
  if (inside > 0 && OUTSIDE * outside > MOST_OUTSIDE * inside) {
    return fmax(MOST_OUTSIDE * inside / outside, LEAST_OUTSIDE);
  }
  return OUTSIDE;
}

static void run_pilot(sarge_workshop *workshop, const grid_point *point, sarge_weight volume,
                      sarge_cell *cell) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 0, 0, SARGE_FOR_PILOT};
  const int32_t n = cell->colours.n;
  const double et = 1;
  double masses[SARGE_MAX_SELECTED] = {0};
  sarge_job job = {.n = n, .count = 1, .key = key, .et = &et, .masses = masses, .volume = volume};
  for (int32_t i = 0; i < n; i++) {
    masses[i] = (point->heavy >> i & 1) ? grid_mass(point) : 0;
    job.mass_sum += masses[i];
  }

  sarge_target target = sarge_cell_target(cell, point->cut);
  target.candidates = sarge_pilot_effort(n);
  target.antenna = 1;
  target.outside = 0;
  const double inside = workshop->kernel->select(&job, &target, &workshop->paths);
  target.outside = 1;
  const double outside = workshop->kernel->select(&job, &target, &workshop->paths) - inside;
  cell->volume = 1;
  if (point->heavy != 0) {
    target.walks = false;
    target.flat = 1;
    target.candidates = 256;
    cell->volume = workshop->kernel->select(&job, &target, &workshop->paths);
  }

  cell->outside = theta_outside(cell->colours.legs, point->cut > 0, inside, outside);
  cell->antenna = cell->volume / (inside + cell->outside * outside);
}

static void fill_cell(sarge_workshop *workshop, const grid_point *point, sarge_weight volume,
                      sarge_cell *cell) {
  *cell = (sarge_cell){
      .key = key_of(point), .colours = sarge_colours_from_code(point->code), .volume = 1};
  if (!can_walk(&cell->colours) || !sarge_can_pass(&cell->colours, point->cut)) {
    return;
  }
  /* A heavy parton is not collinear to the gluons that it radiates, which may then be softer. */
  cell->heavy = has_heavy_parton(&cell->colours, point);
  const double margin = cell->heavy ? 20 : 1.5;
  cell->lowest = (point->cut > 0 ? point->cut : guessed_cut(cell->colours.n)) / margin;
  cell->range = -scalar_log2(cell->lowest);
  cell->beam_scale = 1 / sqrt(cell->lowest) - 1;
  run_pilot(workshop, point, volume, cell);
}

/* A hash table in which a new cell may displace an old one. */
const sarge_cell *sarge_find_cell(sarge_workshop *workshop, sarge_colour_code code, double cut,
                                  const sarge_job *job) {
  const grid_point point = grid_point_of(code, cut, job);
  const uint64_t key = key_of(&point);
  const uint64_t home = (key ^ key >> 29) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SARGE_CELL_BITS);
  sarge_cell *cell = &workshop->cell[home];
  for (uint64_t probe = 1; probe < 8 && cell->key != key && cell->key != 0; probe++) {
    cell = &workshop->cell[home ^ probe];
  }
  if (cell->key != key) {
    fill_cell(workshop, &point, job->volume, cell);
  }
  return cell;
}
