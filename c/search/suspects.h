/* The table of suspects: all places at which the integrand may have something that the target
 * lacks.
 *
 * Finders only insert rows: the caller's names, a fit's bumps and crowds, poles on lines,
 * exchanges, and calls that stood out. agenda.h decides which row is asked about next. A fit takes
 * the confirmed rows, and ITRUST reads the rest. */
#ifndef SARGE_SUSPECTS_H
#define SARGE_SUSPECTS_H

#include "model/confirmed.h"
#include "search/digits.h"

/* The kinds of row. These numbers, and those below, stand in state files. */
enum {
  SARGE_NAME,       /* a resonance that may be in any set */
  SARGE_PEAK,       /* a resonance in one set */
  SARGE_PAIR,       /* two particles, which may be alike */
  SARGE_WITNESS,    /* a place at which the integrand has stood far above the target */
  SARGE_LARGE_CALL, /* one of the largest calls of the present result; it becomes a witness when
                       that is cleared */
  SARGE_BEAMS,      /* the small angles, where a detector may have a ring */
  SARGE_EDGE,       /* the depths beyond the model's reach */
  SARGE_SUSPECT_KINDS
};

enum {
  SARGE_TO_ASK,
  SARGE_CONFIRMED, /* probes have seen it, and the next fit is to take it up */
  SARGE_ADOPTED,   /* the model has it */
  SARGE_DORMANT, /* it has been real, and is asked about whenever the integrand may have changed */
  SARGE_REFUTED, /* it was a guess, which a fit has dropped and no probe has seen */
  SARGE_STATUSES
};

enum {
  SARGE_LIKELY_NAME, /* W, Z, Higgs or top in GeV. The program's own value may be a little off. */
  SARGE_GIVEN_NAME,
  SARGE_EARLIER_NAME, /* given for an earlier point of a scan, which has had others since */
  SARGE_NAME_ORIGINS
};

typedef struct {
  sarge_resonance resonance;
  int32_t origin;
} sarge_name;

typedef struct {
  sarge_set_peak at;
  bool was_probed;  /* probes have stood on it */
  bool has_carried; /* drawn events have found a share of the integral in it */
} sarge_suspected_peak;

typedef struct {
  double excess;          /* what it would contribute under today's target, over the mean */
  double holds;           /* a guess at the share of the integral around it */
  sarge_past_event event; /* with the weight 1 / m */
  /* Of a pole on a line. `first_set` is 0 for any other witness. */
  uint32_t first_set; /* is asked first whether the peak is in its mass */
  uint32_t sets_asked;
  uint64_t line;          /* the fingerprint of the event that the line went through */
  sarge_past_event flank; /* the event one width away */
} sarge_witness;

typedef struct {
  int64_t number; /* among the calls of its result. The parts of an event share it. */
  double size;    /* |W|, or what that would be under today's target if it is less */
  sarge_past_event event;
} sarge_large_call;

typedef struct {
  int32_t kind, status;
  int32_t checks_left; /* questions that the search has yet to ask about it; the result waits for
                          those */
  int32_t looks_left;  /* the same for the looks that follow a fit or a surprise */
  int32_t next_look;   /* the set at which those go on */
  int32_t fits;        /* that have taken it up since the search began */
  int64_t last_asked;  /* by the table's clock */
  union {
    sarge_name name;
    sarge_suspected_peak peak;
    uint32_t pair;
    sarge_witness witness;
    sarge_large_call call;
    sarge_edge_tests edge;
  } of;
} sarge_suspect;

/* The most rows of each kind. Beyond SARGE_MAX_TREE particles there are more pairs, but no peaks.
 */
#define SARGE_LIKELY_NAMES 4
#define SARGE_MAX_SUSPECTED_PEAKS 96
#define SARGE_MAX_WITNESSES 24
#define SARGE_MAX_LARGE_CALLS 8
#define SARGE_MAX_SUSPECTS                                                                         \
  (SARGE_LIKELY_NAMES + SARGE_MAX_PEAKS + SARGE_MAX_SUSPECTED_PEAKS +                              \
   SARGE_PAIR_COUNT(SARGE_MAX_TREE) + SARGE_MAX_WITNESSES + SARGE_MAX_LARGE_CALLS + 2)

typedef struct {
  int32_t count;
  int64_t clock; /* counts the questions */
  double lost;   /* the most of the integral that one may have held for which there was no room */
  double least_call; /* a call must be larger to get a row */
  sarge_likeness likeness;
  sarge_suspect row[SARGE_MAX_SUSPECTS];
} sarge_suspects;

#define SARGE_EACH_SUSPECT(each, table)                                                            \
  each = (table)->row;                                                                             \
  (each) < (table)->row + (table)->count;                                                          \
  (each)++

/* Gives an empty table the likely names, the pairs of n particles, the beams and the edge. */
void sarge_start_suspects(sarge_suspects *table, int32_t n);

int32_t sarge_count_suspects(const sarge_suspects *table, int32_t kind);

/* All zeros if it has no such row. */
sarge_edge_tests sarge_edge_tests_of(const sarge_suspects *table);

/* The caller keeps to the limit of that kind. */
sarge_suspect *sarge_add_suspect(sarge_suspects *table, int32_t kind);

/* Later rows move up. */
void sarge_remove_suspect(sarge_suspects *table, sarge_suspect *row);

/* Makes the rows of the caller's names match these. A new row is yet to be asked about. */
void sarge_insert_names(sarge_suspects *table, const sarge_named_peaks *named);

/* Its row, which may be a new one. NULL if there is no room. */
sarge_suspect *sarge_insert_peak(sarge_suspects *table, sarge_set_peak peak);

/* Probes have stood on this peak. */
void sarge_confirm_peak(sarge_suspects *table, const sarge_model *model, sarge_set_peak peak);

/* An exchange of this pair has stood far above the target. */
void sarge_confirm_exchange(sarge_suspects *table, const sarge_model *model, uint32_t pair);

int32_t sarge_count_confirmed_rows(const sarge_suspects *table);

/* Whether some set has a peak at about that mass, which waits for a fit or carries a share of the
 * integral. */
bool sarge_name_is_answered(const sarge_suspects *table, sarge_resonance named);

/* What the next fit is to take up. */
void sarge_list_confirmed(const sarge_suspects *table, sarge_confirmed *confirmed);

/* After a fit that was given that list: each of the model's peaks has a row, and each that it has
 * dropped is dormant or is to be asked about. */
void sarge_review_peaks(sarge_suspects *table, const sarge_model *model);

#endif
