/* Random integrands whose integral is 1: a background and up to two narrow peaks, each a function
 * of one set's s, with a forward pole, a cut and noise. A ticket's number decides all of that, and
 * the way in which the library is called. */
#ifndef TEST_TICKET_H
#define TEST_TICKET_H

#include "physics.h"

typedef enum { SMOOTH, POLE, BROAD_PEAK, BACKGROUNDS } background_kind;
typedef enum { QUIET, FACTOR, ZEROS, PEAK_IN_A_QUARTER, NOISES } noise_kind;
typedef enum {
  PLAIN,
  UNTIL_TRUSTED,
  VARYING_ET,
  BATCHES,
  LATE_FEEDBACK,
  DECAY_CHAIN,
  HADRONS,
  RANDOM_PROCESSES,
  PROCESSES_IN_BLOCKS,
  CLOSED_PROCESS,
  PEAK_COMES_AND_GOES,
  MASS_SCAN,
  WARM_START,
  EARLY_FREEZE, /* from here on, a flag is the right answer too */
  STALE_STATE,
  MANY_PROCESSES,
  HABITS
} habit_kind;

enum { TICKET_ENERGIES = 16, TICKET_BATCH = 1500, TICKET_PARTICLES = 6 };

/* Masses, widths and energies are in units of the ticket's scale. */
typedef struct {
  uint32_t set;
  double mass, width, share, interference;
} ticket_term;

typedef struct {
  int32_t number, n, peaks, calls, batch;
  background_kind background;
  noise_kind noise;
  habit_kind habit;
  bool named;
  bool skips_zeros; /* only events that pass the cuts get feedback */
  double scale, most_cosine, forward;
  ticket_term term[3]; /* the background, and then the peaks */
  double energy[TICKET_ENERGIES], factor[TICKET_ENERGIES][3];
} ticket;

/* With `broad`, its peaks are so wide that only the book-keeping can go wrong. */
ticket draw_ticket(int32_t number, bool broad);

/* Makes the integral 1 at each of the energies from `lowest` to `highest`. */
void normalise_ticket(ticket *t, double lowest, double highest);

/* The same over dx1 dx2, for a collider with the energy 1. */
void normalise_for_hadrons(ticket *t);

/* At the energy of this number. A subprocess has the particles in another order. */
double ticket_integrand(const ticket *t, momentum *p, int32_t energy, int32_t process);

/* One line, in a static buffer. */
const char *describe_ticket(const ticket *t);

#endif
