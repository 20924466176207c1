/* One question to the integrand, put in steps of two or three probes that differ in one respect.
 * Each kind of inquiry has a file of its name, and inquiry.c leads to those. */
#ifndef SARGE_INQUIRY_H
#define SARGE_INQUIRY_H

#include "search/probe.h"
#include "search/suspects.h"

/* These numbers, and those of the stages, stand in state files. */
enum {
  SARGE_EXCHANGE, /* an event, and the same with a pair exchanged */
  SARGE_PARABOLA, /* a set's s at a rough mass and on either side, closing in on a peak */
  SARGE_STAND,  /* a set's s within the width of a peak whose mass is exact, and then far outside */
  SARGE_RECALL, /* a witness again */
  SARGE_REPEAT, /* a past event twice, for program_test.h */
  SARGE_SWEEP,  /* a particle at three small angles to a beam */
  SARGE_TWINS,  /* an event near an edge, and the same turned by next to nothing */
  SARGE_INQUIRY_KINDS
};

typedef struct {
  uint32_t pair;
  bool may_be_alike;  /* no exchange has changed the integrand so far */
  bool goes_on_peaks; /* a faint peak separates the pair, so further events are moved onto it */
  bool seeks_images;  /* under noise, nothing else finds those, so it takes more events */
} sarge_exchange_inquiry;

enum { SARGE_LOOKING, SARGE_NARROWING, SARGE_CHECKING /* in another event */ };

/* The background may hide a peak in one event. A wide peak shows in large calls sooner or later,
 * but a narrow one does not, so it is sought in this many. */
#define SARGE_NARROW_LOOKS 5

typedef struct {
  int32_t stage;
  uint32_t set;
  double mass;           /* in the caller's unit */
  double centre, spread; /* of the probes' s, over the square of that mass */
  int32_t looks_left;    /* in other events, should this look find nothing */
  bool has_stood_out;    /* far above its flanks, in some step */
  bool has_passed;       /* a thorough check, of which noise needs two */
} sarge_parabola_inquiry;

typedef struct {
  uint32_t set;
  double mass;
  double width;     /* over the mass */
  bool keeps_width; /* the target has a remnant of the peak, against which it must look low */
  bool has_shown;   /* drawn events have shown its shape, so it needs no probes on its flanks */
  bool on_flanks;
  /* From then on: */
  int32_t answers_wanted;
  double top_octaves, top_excess; /* of the highest probe on the peak */
  double flank_octaves;           /* of the highest on its flanks */
} sarge_stand_inquiry;

typedef struct {
  double excess; /* in octaves, as the witness had it */
} sarge_recall_inquiry;

typedef struct {
  int32_t number; /* among the SARGE_SWEEPS of n particles */
} sarge_sweep_inquiry;

/* For each particle and each beam. */
#define SARGE_SWEEPS_PER_BEAM 8
#define SARGE_SWEEPS(n) (2 * SARGE_SWEEPS_PER_BEAM * (n))

#define SARGE_PROBES_PER_STEP 3

typedef struct {
  int32_t kind;
  bool is_check;   /* of the search; else it is a look, as after a fit */
  bool has_noise;  /* as the program test has found */
  bool is_patient; /* each probe takes the largest of many answers, which noise hardly changes */
  int32_t steps, misses; /* so far; and those that failed the cuts, or could not be made */
  bool has_event;        /* whether `event` is chosen */
  uint64_t avoided;      /* the fingerprint of an event that would prove nothing, or 0 */
  double least_et,
      most_et; /* it waits for a call between these energies; the second is 0 for no limit */
  union {
    sarge_exchange_inquiry exchange;
    sarge_parabola_inquiry parabola;
    sarge_stand_inquiry stand;
    sarge_recall_inquiry recall;
    sarge_sweep_inquiry sweep;
  } of;
  sarge_probe probe[SARGE_PROBES_PER_STEP];
  sarge_past_event event; /* the one that the probes are made of */
} sarge_inquiry;

/* The call that a probe takes the place of. */
typedef struct {
  const sarge_model *model;
  double et;
  const double *masses;
} sarge_probe_call;

/* ---- inquiry.c ---- */

static inline int32_t sarge_probes_of(const sarge_inquiry *inquiry) {
  return inquiry->kind == SARGE_EXCHANGE || inquiry->kind == SARGE_REPEAT ||
                 inquiry->kind == SARGE_TWINS
             ? 2
             : SARGE_PROBES_PER_STEP;
}

/* The set whose mass it moves, and the peak that it seeks there. The set is 0 if there is none. */
sarge_set_peak sarge_peak_sought(const sarge_inquiry *inquiry);

/* Makes the probe of that number. False if it cannot be. */
bool sarge_make_probe(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                      sarge_past_event *probe);

/* After a probe that could not be made: starts the step again. False if it gives up. */
bool sarge_try_step_again(sarge_inquiry *inquiry);

/* Whether all probes of the step are answered, or the others could tell nothing. */
bool sarge_step_is_answered(const sarge_inquiry *inquiry);

/* Draws the conclusion from such a step, for any kind but a repeat. Returns whether the inquiry
 * goes on. */
bool sarge_conclude_step(sarge_inquiry *inquiry, const sarge_model *model, double mean,
                         sarge_suspects *table);

/* If it has missed and has many tries left, half of them go to a copy. Tries that are made side by
 * side need fewer batches. Returns whether there is a copy. */
bool sarge_split_inquiry(sarge_inquiry *inquiry, sarge_inquiry *copy);

/* ---- What the kinds share ---- */

/* An inquiry gives up after this many misses. A faint peak is hidden in most events, so one that
 * has stood out may be missed more often. */
#define SARGE_MOST_MISSES 6
#define SARGE_MOST_MISSES_OF_A_PEAK 30
/* The error that a program's value of a known s may have, which is 0.2% in the mass. */
#define SARGE_MASS_ERROR 0.004
/* No probe stands further from a peak than this share of its s. */
#define SARGE_WIDEST_SPREAD 0.45
/* Probes stand this share of their spread off the centre, where a propagator may be infinite. */
#define SARGE_OFF_CENTRE 0.01

/* Whether each probe takes so many answers that noise is unlikely to feign or hide a peak. */
static inline bool sarge_is_thorough(const sarge_inquiry *inquiry) {
  return inquiry->is_patient && inquiry->kind == SARGE_PARABOLA &&
         inquiry->of.parabola.has_stood_out;
}

static inline int32_t sarge_misses_left(const sarge_inquiry *inquiry) {
  const bool is_peak = inquiry->kind == SARGE_PARABOLA && inquiry->of.parabola.has_stood_out;
  return (is_peak ? SARGE_MOST_MISSES_OF_A_PEAK : SARGE_MOST_MISSES) - inquiry->misses;
}

/* Returns true, since the inquiry goes on. */
static inline bool sarge_next_step(sarge_inquiry *inquiry, bool same_event) {
  memset(inquiry->probe, 0, sizeof inquiry->probe);
  inquiry->has_event = same_event;
  return true;
}

/* Counts a miss. False if there have been too many. */
static inline bool sarge_try_another_event(sarge_inquiry *inquiry) {
  inquiry->misses++;
  return sarge_misses_left(inquiry) > 0 && sarge_next_step(inquiry, false);
}

/* The first probe of a step stands in the middle, and the others below and above it. */
static inline double sarge_side_of_probe(int32_t number) {
  return number == 0 ? 0 : 2 * number - 3;
}

/* ---- exchange.c ---- */

sarge_inquiry sarge_ask_by_exchange(const sarge_model *model, uint32_t pair, bool may_be_alike,
                                    bool seeks_images);
bool sarge_make_exchange_probe(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                               sarge_past_event *probe);
bool sarge_conclude_exchange(sarge_inquiry *inquiry, const sarge_model *model,
                             sarge_suspects *table);

/* ---- parabola.c ---- */

sarge_inquiry sarge_ask_by_parabola(sarge_set_peak peak);
/* Whether a pole that was seen at this mass of the set is there in other events too. */
sarge_inquiry sarge_ask_for_owner(sarge_set_peak peak);
/* The probe's s, over the square of the mass, and how far the middle probe stands from the centre.
 */
double sarge_place_on_parabola(const sarge_inquiry *inquiry, int32_t number, double *off_centre);
bool sarge_parabola_ends_early(const sarge_inquiry *inquiry);
bool sarge_conclude_parabola(sarge_inquiry *inquiry, const sarge_model *model,
                             sarge_suspects *table);

/* ---- stand.c ---- */

sarge_inquiry sarge_ask_by_standing(sarge_set_peak peak);
double sarge_place_of_stand(const sarge_inquiry *inquiry, int32_t number, double *off_centre);
bool sarge_conclude_stand(sarge_inquiry *inquiry, const sarge_model *model, sarge_suspects *table);

/* ---- sweep.c ---- */

bool sarge_make_sweep_probe(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                            sarge_past_event *probe);
/* `mean` is that of the calls' sizes. */
void sarge_conclude_sweep(const sarge_inquiry *inquiry, const sarge_model *model, double mean,
                          sarge_suspects *table);

/* ---- twins.c ---- */

/* After a fit: plans a test if the integrand asks for more than the model's reach. */
void sarge_plan_twins(sarge_suspects *table, const sarge_model *model);
bool sarge_lies_beyond_reach(const sarge_model *model, const sarge_past_event *event);
bool sarge_make_twin(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                     sarge_past_event *probe);
void sarge_conclude_twins(const sarge_inquiry *inquiry, const sarge_model *model,
                          sarge_suspects *table);

/* ---- recall.c ---- */

sarge_inquiry sarge_ask_for_witness(const sarge_witness *witness);
bool sarge_conclude_recall(sarge_inquiry *inquiry, sarge_suspects *table);

#endif
