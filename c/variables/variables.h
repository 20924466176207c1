/* Learns the numbers that a program takes from SARGEDRAW. The target T is the product of their
 * densities. Most scouts draw one variable uniformly, and the others draw them all so. */
#ifndef SARGE_VARIABLES_VARIABLES_H
#define SARGE_VARIABLES_VARIABLES_H

#include "learner/learner.h"
#include "variables/density.h"

/* The numbers of one call. In a sample, a record ends after its last variable. */
typedef struct {
  double weight;       /* 1 / m */
  double contribution; /* its size, without the share of probes */
  sarge_membership whole;
  struct {
    double u;
    double density; /* of this variable alone, with the scouts */
  } variable[SARGE_MAX_VARIABLES];
} sarge_numbers;

/* A place in one variable that stood far above the target. */
typedef struct {
  int32_t variable;
  double place, width;
  double excess, holds; /* as in sarge_witness */
  uint32_t serial;      /* of the event that its line went through */
} sarge_own_pole;

/* Two probes at the same numbers: a repeat for program_test.h, or the twins of digits.h. */
typedef struct {
  sarge_membership base;
  bool are_twins;
  sarge_probe probe[2];
} sarge_own_pair;

#define SARGE_MOST_OWN_PAIRS 32
#define SARGE_MOST_OWN_POLES 16

/* What starts anew whenever the integrand may be another. All zeros gathers its first events. */
typedef struct {
  int32_t stage; /* as in sarge_progress */
  int64_t drawn;
  sarge_program_test test;
  int32_t twins_left;
  int32_t laid[SARGE_MAX_VARIABLES]; /* lines */
  int32_t pairs, lines, poles;
  sarge_own_pair pair[SARGE_MOST_OWN_PAIRS];
  sarge_own_pole pole[SARGE_MOST_OWN_POLES]; /* those that no second line has shown */
  sarge_line *line;                          /* room for SARGE_MAX_LINES, or NULL */
} sarge_own_search;

/* One of the largest calls of the present result. */
typedef struct {
  int64_t number;
  sarge_numbers numbers; /* its contribution is 0 if there is none */
} sarge_own_large_call;

typedef struct {
  int32_t count;
  int32_t size, next, capacity; /* of the sample, which is a ring */
  char *data;                   /* NULL until there is an event */
  sarge_schedule schedule;
  double mean;       /* of the contributions at the last fit; 0 before the first */
  bool has_new_peak; /* since the last fit */
  sarge_edges edges; /* its set is the number of a variable */
  sarge_edge_tests digits;
  uint64_t draws;  /* of the search's random numbers */
  uint32_t number; /* of the last probe */
  sarge_own_search search;
  sarge_own_large_call large[SARGE_MAX_LARGE_CALLS];
  sarge_density density[];
} sarge_variables;

/* ---- variables.c ---- */

/* NULL if memory is short. */
sarge_variables *sarge_variables_create(int32_t count);
void sarge_variables_destroy(sarge_variables *variables);

/* Makes the numbers from count + 2 uniform ones. Returns the control of kernel_input/scouts.h. */
double sarge_draw_numbers(const sarge_variables *variables, const double *uniform,
                          sarge_numbers *numbers);

/* Sets the weight and the densities for these U. Returns k. */
double sarge_weigh_numbers(const sarge_variables *variables, sarge_numbers *numbers);

static inline size_t sarge_numbers_bytes(int32_t count) {
  return offsetof(sarge_numbers, variable) + sizeof(double[2]) * (size_t)count;
}

/* Age 0 is the newest. */
static inline sarge_numbers *sarge_past_numbers(const sarge_variables *variables, int32_t age) {
  const int32_t place = variables->next - 1 - age;
  return (sarge_numbers *)(variables->data +
                           (size_t)(place < 0 ? place + variables->capacity : place) *
                               sarge_numbers_bytes(variables->count));
}

/* The least distance of any U from 0 or 1, and which U has that. */
double sarge_nearest_end(const sarge_numbers *numbers, int32_t count, int32_t *variable);

/* Those of the event with this serial number, or NULL. */
const sarge_numbers *sarge_find_numbers(const sarge_variables *variables, uint32_t serial);

/* Gives the sample its memory, unless it has that. False if memory is short. */
bool sarge_reserve_numbers(sarge_variables *variables);

/* Takes a call that was drawn, which is that number among those of its result. False if memory is
 * short. */
bool sarge_record_numbers(sarge_variables *variables, const sarge_numbers *numbers, int64_t number);

/* What a large call would contribute under today's densities, if that is less. */
double sarge_size_of_numbers_today(const sarge_variables *variables, const sarge_numbers *numbers);

/* Asks no more, and keeps only the densities and what the search has found. */
void sarge_drop_numbers(sarge_variables *variables);

/* Starts the search anew. */
void sarge_forget_own_search(sarge_variables *variables);

/* Takes over the densities of another with the same count. */
void sarge_adopt_variables(sarge_variables *variables, const sarge_variables *other);

/* Whether the search is yet to be finished, or a peak yet to be fitted. */
bool sarge_own_search_is_pending(const sarge_variables *variables);

/* ---- variable_fit.c ---- */

typedef struct {
  bool new_peak;
  bool changed_much; /* so the other parts now see another integrand */
} sarge_own_outcome;

/* Fits the densities to the sample. */
sarge_own_outcome sarge_fit_variables(sarge_variables *variables);

/* ---- own_search.c ---- */

/* The probability that the next event is a probe of the variables. Their search starts only once
 * that of the other parts is through, whose peaks a line would cross. */
double sarge_own_probe_share(const sarge_variables *variables);

/* The past event that the next probe will be made of. Its `parts` are 0 if there is none. */
sarge_membership sarge_next_own_base(sarge_variables *variables);

/* The other parts of that event are no longer known, so its question ends. */
void sarge_drop_own_base(sarge_variables *variables);

/* Makes that probe, and returns its number; or 0, with the weight of a probe and the same numbers.
 */
uint32_t sarge_next_own_probe(sarge_variables *variables, sarge_numbers *numbers,
                              sarge_weight *weight);

void sarge_take_own_answer(sarge_variables *variables, uint32_t number, double contribution,
                           double size);

/* After a fit. */
void sarge_review_own_search(sarge_variables *variables);

/* The worst pole that holds more than this relative error, and that so many calls would hardly
 * meet; or NULL. */
const sarge_own_pole *sarge_worst_own_pole(const sarge_variables *variables, double error,
                                           double calls);

#endif
