#include "sampling/pilot.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"
#include "sampling/effort.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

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

/* A point of the grid. The heavy particles share the mass equally. Only their numbers among the
 * partons and among the others count, or changing masses would meet more points than are kept. */
typedef struct {
  sarge_colour_code code;
  double cut;        /* 0 if it is guessed */
  int32_t heaviness; /* 0, or 16 plus the octave of sum m / (ET - sum m) */
  uint32_t heavy;
  sarge_jets jets;
} grid_point;

static double guessed_cut(int32_t n) { return 2 * GUESSED_TAU / (n * (n - 1)); }

/* Rounds down to half an octave, or to an eighth where the cut leaves little room. */
static double grid_cut(double cut) {
  const int32_t shift = cut > 0x1p-7 ? 49 : 51;
  return sarge_from_bits(sarge_bits(cut) >> shift << shift);
}

/* As many partons and as many others as are heavy: the first of each kind. */
static uint32_t heavy_particles(sarge_colour_code code, const sarge_job *job) {
  int32_t count[2] = {0, 0};
  for (int32_t i = 0; i < job->n; i++) {
    count[sarge_is_parton(code, i)] += fabs(job->masses[i]) * (2 * job->n) >= job->mass_sum;
  }
  uint32_t heavy = 0;
  for (int32_t i = 0; i < job->n; i++) {
    heavy |= (uint32_t)(count[sarge_is_parton(code, i)]-- > 0) << i;
  }
  return heavy;
}

static grid_point grid_point_of(sarge_colour_code code, double cut, sarge_jets jets,
                                const sarge_job *job) {
  grid_point point = {code, grid_cut(cut), 0, 0, {grid_cut(jets.pt2), grid_cut(jets.opening)}};
  const double kinetic = job->et[0] - job->mass_sum;
  if (cut > 0 && job->mass_sum > 0x1p-15 * kinetic) {
    const int32_t octave = (int32_t)(sarge_bits(job->mass_sum / kinetic) >> 52) - 1023;
    point.heaviness = 16 + (octave < 20 ? octave : 20);
    point.heavy = heavy_particles(code, job);
  }
  return point;
}

/* The colours take 32 bits, the cut 13, the heaviness 7 and the heavy particles 12. */
_Static_assert(sizeof(sarge_colour_code) == 4 && SARGE_MAX_SELECTED <= 12, "the key has 64 bits");
static uint64_t key_of(const grid_point *point) {
  const uint64_t cut = point->cut > 0 ? (sarge_bits(point->cut) >> 49 & 0xFFF) + 1 : 0;
  return (uint64_t)point->code << 32 | cut << 19 | (uint64_t)point->heaviness << 12 | point->heavy;
}

static uint32_t jet_key_of(const grid_point *point) {
  return (uint32_t)(sarge_bits(point->jets.pt2) >> 49 << 16 |
                    sarge_bits(point->jets.opening) >> 49);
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

sarge_target sarge_pilot_target(const sarge_pilot *pilot, double cut) {
  return (sarge_target){.colours = pilot->colours,
                        .walks = true,
                        .cut_given = cut > 0,
                        .range = pilot->range,
                        .lowest = pilot->lowest,
                        .beam_scale = pilot->beam_scale,
                        .cut = cut > 0 ? cut : guessed_cut(pilot->colours.n),
                        .antenna = pilot->antenna,
                        .outside = pilot->outside,
                        .most_merit = DBL_MAX};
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

static void run_pilot(sarge_sampler *sampler, const grid_point *point, sarge_weight volume,
                      sarge_pilot *pilot) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 0, 0, SARGE_FOR_PILOT};
  const int32_t n = pilot->colours.n;
  const double et = 1;
  double masses[SARGE_MAX_SELECTED] = {0};
  sarge_job job = {.n = n, .count = 1, .key = key, .et = &et, .masses = masses, .volume = volume};
  for (int32_t i = 0; i < n; i++) {
    masses[i] = (point->heavy >> i & 1) ? grid_mass(point) : 0;
    job.mass_sum += masses[i];
  }

  sarge_target target = sarge_pilot_target(pilot, point->cut);
  target.candidates = sarge_pilot_effort(n);
  target.jets = point->jets;
  target.antenna = 1;
  target.outside = 0;
  const double inside = sampler->kernel->select(&job, &target, &sampler->paths);
  target.outside = 1;
  const double outside = sampler->kernel->select(&job, &target, &sampler->paths) - inside;
  pilot->volume = 1;
  if (point->heavy != 0) {
    target.walks = false;
    target.flat = 1;
    target.candidates = 256;
    pilot->volume = sampler->kernel->select(&job, &target, &sampler->paths);
  }

  pilot->outside = theta_outside(pilot->colours.legs, point->cut > 0, inside, outside);
  pilot->antenna = pilot->volume / (inside + pilot->outside * outside);
}

static void prepare_pilot(sarge_sampler *sampler, const grid_point *point, sarge_weight volume,
                          sarge_pilot *pilot) {
  *pilot = (sarge_pilot){.key = key_of(point),
                         .jet_key = jet_key_of(point),
                         .colours = sarge_colours_from_code(point->code),
                         .volume = 1};
  if (!can_walk(&pilot->colours) || !sarge_can_pass(&pilot->colours, point->cut)) {
    return;
  }
  /* A heavy parton is not collinear to the gluons that it radiates, which may then be softer. */
  pilot->heavy = has_heavy_parton(&pilot->colours, point);
  const double margin = pilot->heavy ? 20 : 1.5;
  pilot->lowest = (point->cut > 0 ? point->cut : guessed_cut(pilot->colours.n)) / margin;
  pilot->range = -scalar_log2(pilot->lowest);
  pilot->beam_scale = 1 / sqrt(pilot->lowest) - 1;
  run_pilot(sampler, point, volume, pilot);
}

/* A hash table in which a new result may displace an old one. */
const sarge_pilot *sarge_find_pilot(sarge_sampler *sampler, sarge_colour_code code, double cut,
                                    sarge_jets jets, const sarge_job *job) {
  const grid_point point = grid_point_of(code, cut, jets, job);
  const uint64_t key = key_of(&point);
  const uint32_t jet_key = jet_key_of(&point);
  const uint64_t home =
      (key ^ key >> 29 ^ jet_key) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SARGE_PILOT_BITS);
  sarge_pilot *pilot = &sampler->pilot[home];
  for (uint64_t probe = 1;
       probe < 8 && (pilot->key != key || pilot->jet_key != jet_key) && pilot->key != 0; probe++) {
    pilot = &sampler->pilot[home ^ probe];
  }
  if (pilot->key != key || pilot->jet_key != jet_key) {
    prepare_pilot(sampler, &point, job->volume, pilot);
  }
  return pilot;
}

void sarge_release_scratch(sarge_sampler *sampler) {
  free(sampler->scratch);
  sampler->scratch = NULL;
  sampler->scratch_size = 0;
}
