/* Cheap integrands with what users' programs have: resonances, forward poles, cuts, other beam
 * axes, noise, hadron beams, and nothing at all. */
#ifndef TEST_ZOO_H
#define TEST_ZOO_H

#include "physics.h"
#include "sarge.h"
#include "tally.h"

typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the order of the table
  const char *name;
  int32_t n;
  double et; /* for hadrons, the collider's energy */
  double masses[8];
  double (*integrand)(momentum *p);
  bool hadrons; /* the momenta are in the laboratory, and the measure includes dx1 dx2 */
  double integral, error;
  double flat;  /* RAMBO's variance; for hadrons, with ln(x1 x2) and the rapidity uniform */
  double bound; /* on the variance with feedback alone */
} specimen;

enum { ZOO_SIZE = 18 };
extern const specimen zoo[ZOO_SIZE];

const specimen *find_specimen(const char *name);

/* The integrand of higgs_on_z, with the narrow peak at another mass. */
double narrow_peak_on_z(momentum *p, double mass);

/* The calls until a tenth of the events lie within two widths of that peak, or else `most`. */
int32_t calls_to_find(double mass, bool named, uint64_t seed, int32_t most);

/* Random numbers that the generator does not see. */
double hidden_uniform(void);

/* Makes an event, and gives feedback unless it is rejected. Returns the contribution. */
double specimen_event(sarge_generator *generator, const specimen *z, momentum *p);

/* The contributions of that many events, over the integral. */
tally run_specimen(sarge_generator *generator, const specimen *z, int32_t calls);

static inline double specimen_pull(const specimen *z, tally t) {
  return pull(t, 1, z->error / z->integral);
}

/* For a caller who draws ln(x1 x2) and the rapidity uniformly. */
typedef struct {
  double et, rapidity, weight;
} own_collision;

own_collision draw_own_collision(double roots);
void boost_along_z(int32_t n, double rapidity, momentum *p);

/* run_specimen for such a caller. */
tally run_with_own_fractions(sarge_generator *generator, const specimen *z, int32_t calls);

double median_of(double *values, int32_t count);

#endif
