/* SARGE: phase space that learns its integrand, with the arguments and the normalisation of RAMBO.
 *
 * An event is n momenta, 2 <= n <= 100, that sum to (0, 0, 0, et). They fill p[4 * n] as
 * px, py, pz, E for each particle in turn. Any unit of energy will do. The sign of a mass is
 * ignored. The mean of weight * f(p) is the integral of f in the measure
 *
 *   delta^4(P - sum p_i) prod d^3p_i / (2 E_i)
 *
 * which holds no factor of 2 pi. Weights vary from event to event, even without masses.
 *
 * A generator serves one thread at a time, and generators share nothing. The caller owns all
 * arrays. No function here prints or exits. One that fails returns a status, keeps a message for
 * sarge_message, and leaves the generator usable; its output arrays then hold nothing of use.
 *
 * With the built-in random numbers, event k depends on the seed, the stream, the settings, any
 * feedback and k: not on the size of a batch, nor on the processor. */
#ifndef SARGE_H
#define SARGE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define SARGE_VERSION "1.4.0"
#define SARGE_MAX_PARTICLES 100
#define SARGE_MAX_PEAKS 16
#define SARGE_MAX_VARIABLES 32
#define SARGE_MAX_BINS 1000000

typedef struct sarge_generator sarge_generator;

typedef int32_t sarge_status;
enum {
  SARGE_OK = 0,
  SARGE_BAD_ARGUMENT = 1,
  SARGE_OUT_OF_RANGE = 2, /* the weight does not fit in a double: use sarge_event_log */
  SARGE_BAD_RANDOM = 3,   /* the caller's random generator is broken */
  SARGE_BAD_FILE = 4,
  SARGE_NO_MEMORY = 5
};

enum {
  SARGE_METHOD_SELECT = 0,   /* the default: covers all of phase space, whatever the settings */
  SARGE_METHOD_FLAT = 1,     /* RAMBO's distribution */
  SARGE_METHOD_POLYTOPE = 2, /* the paper: massless, needs a cut, and has weight 0 outside it */
  SARGE_METHOD_BASIC = 3     /* the same, without the paper's improvement */
};

enum {
  SARGE_TRUSTED = 0, /* no sign of trouble */
  SARGE_TOO_FEW_EVENTS = 1,
  SARGE_STILL_LEARNING = 2, /* structure is still being found */
  SARGE_HEAVY_TAIL = 3,     /* a few events carry the variance */
  SARGE_PARTS_DISAGREE = 4,
  SARGE_SHARED_FEEDBACK = 5, /* it is unclear which calls the feedback is for */
  SARGE_UNCHECKED = 6        /* the search for peaks could not be made, and they are not named */
};

/* The version of the library that is linked, as "major.minor.patch". */
const char *sarge_version(void);

/* ---- Generators ---- */

/* Every pair of a seed and a stream gives independent events. NULL if memory is short. */
sarge_generator *sarge_create(uint64_t seed, uint64_t stream);
/* NULL is allowed. */
void sarge_destroy(sarge_generator *generator);
/* The cause of the last failure, or "". The generator owns the text. */
const char *sarge_message(const sarge_generator *generator);

/* Goes to the start of a stream of the built-in generator. Keeps settings and learning. */
void sarge_seed(sarge_generator *generator, uint64_t seed, uint64_t stream);
/* Draws from uniform(context), in [0, 1], until the next sarge_seed or a call with NULL. A flat
 * event takes 4 n numbers, in RAMBO's order, and any other event takes 4. */
void sarge_set_random(sarge_generator *generator, double (*uniform)(void *context), void *context);

/* ---- Settings ----
 * Under the default method these are hints: a wrong one costs precision and never shifts the
 * result. They are cheap enough to set before every event. */

sarge_status sarge_set_method(sarge_generator *generator, int32_t method);
/* The integrand is zero, or nearly, where two partons have 2 p_i.p_j < s0. 0 clears the cut. */
sarge_status sarge_set_cut(sarge_generator *generator, double s0);
/* The same, with s0 = y et^2. */
sarge_status sarge_set_y_cut(sarge_generator *generator, double y);
/* The integrand is zero where a parton has less transverse momentum than pt, or two are closer than
 * theta, in radians or in Delta R. The paper's methods take s0 = 2 pt^2 min(1 - cos theta,
 * 1 / (1 + sqrt(1 - pt^2 / et^2))) for that. The last of the three holds. */
sarge_status sarge_set_jet_cut(sarge_generator *generator, double pt, double theta);
/* PDG codes of the beams (along the axis, then against it) and of the n outgoing particles, for
 * events with that n. Without them, every outgoing particle counts as a gluon. */
sarge_status sarge_set_partons(sarge_generator *generator, int32_t n, const int32_t incoming[2],
                               const int32_t *outgoing);
/* The beams run along x, y or z, for 1 to 3. With 0, the default, hints and hadron beams take z,
 * and learning looks for the axis. */
sarge_status sarge_set_axis(sarge_generator *generator, int32_t axis);
/* Some set of particles may have a resonance here. Up to SARGE_MAX_PEAKS can be named between two
 * calls of sarge_clear_results, and earlier ones then make room. Naming one again changes nothing.
 * A width of 0 stands for a very narrow one.
 * Names also state that there are no other narrow peaks, which matters where none can be sought. A
 * mass and a width of 0 state that alone. */
sarge_status sarge_add_peak(sarge_generator *generator, double mass, double width);
/* Labels the calls that follow, so that subprocesses with the same n learn separately. Any number
 * will do, and it may change with every event. All labelled events have one result and maximum. */
void sarge_set_process(sarge_generator *generator, int32_t label);
/* Candidates per event. More take longer and give smoother weights. 0 restores the default. */
sarge_status sarge_set_effort(sarge_generator *generator, int32_t candidates);
/* One evaluation of the integrand takes this many seconds. The effort, the fits and a network then
 * follow from that, and never from a clock. 0 restores the default. */
sarge_status sarge_set_cost(sarge_generator *generator, double seconds);

/* ---- Events ----
 * If the masses add up to et, the particles are at rest and the weight is 0. */

sarge_status sarge_event(sarge_generator *generator, int32_t n, double et, const double *masses,
                         double *p, double *weight);
/* The same with ln(weight), which never overflows. A weight of 0 gives minus infinity. */
sarge_status sarge_event_log(sarge_generator *generator, int32_t n, double et, const double *masses,
                             double *p, double *log_weight);
/* A flat event, whatever the method. It leaves another call's event open to feedback, so it serves
 * for decays. */
sarge_status sarge_event_flat(sarge_generator *generator, int32_t n, double et,
                              const double *masses, double *p, double *weight);
/* The decay of `parent`, which is px, py, pz, E. p is in the parent's given frame and adds up to
 * it, and the weight is that at its mass. Part 0 starts an event. A part from 1 up joins the last
 * event: it has a learner of its own, and shares that event's feedback. An event has up to 32
 * calls. */
sarge_status sarge_decay(sarge_generator *generator, int32_t part, int32_t n,
                         const double parent[4], const double *masses, double *p, double *weight);
/* `count` numbers strictly between 0 and 1, up to SARGE_MAX_VARIABLES, for the program's own
 * variables, as a VEGAS integrand gets them. They are uniform, with the weight 1, until there is
 * feedback. This starts an event, and all single calls until the next one are its parts; there may
 * be none. Its feedback is the product of all the weights and the integrand, and results are per
 * event. */
sarge_status sarge_draw(sarge_generator *generator, int32_t count, double *u, double *weight);

/* A flat event of weight 1, whatever the method. `excess` is its mass factor over the maximum that
 * the rejection assumed. With the caller's generator that maximum is RAMBO's, so that the events
 * are too, and an excess above 1 shows that they are not exactly flat. Otherwise they are. */
sarge_status sarge_event_unweighted(sarge_generator *generator, int32_t n, double et,
                                    const double *masses, double *p, double *weight,
                                    double *excess);
/* The events that `count` single calls would give, in p[count][n][4] and weights[count]. */
sarge_status sarge_batch(sarge_generator *generator, int32_t count, int32_t n, double et,
                         const double *masses, double *p, double *weights);
/* The same, with a total energy for each event. */
sarge_status sarge_batch_energies(sarge_generator *generator, int32_t count, int32_t n,
                                  const double *et, const double *masses, double *p,
                                  double *weights);

/* A collision of two hadrons with the total energy `roots`. x holds the momentum fractions of the
 * beam along the axis and of the other, each strictly between 0 and 1, and p is in the laboratory.
 * The measure gains dx1 dx2, over the whole unit square; densities and flux are the caller's. */
sarge_status sarge_hadron_event(sarge_generator *generator, int32_t n, double roots,
                                const double *masses, double x[2], double *p, double *weight);
/* The same `count` times, with x[count][2]. */
sarge_status sarge_hadron_batch(sarge_generator *generator, int32_t count, int32_t n, double roots,
                                const double *masses, double *x, double *p, double *weights);

/* ---- Learning ----
 * The default method adapts to the integrand as the run goes on, and every event stays unbiased.
 * Calls with the same n, method, colours, part and process, with or without a cut, and for hadrons
 * or not, form a pattern. Up to 256 of them learn, for n <= 12, or n <= 8 with hadrons.
 *
 * Some calls are then probes: valid momenta that learning has chosen, with a weight 2^-32 times the
 * usual one, or less on a narrow peak. Treat them as any other event. The other weights make up for
 * them. */

/* Gives weight * integrand for the last single event. Several calls add up. After the first call,
 * a single event that gets none counts as zero. So does one whose feedback is not finite, here or
 * in a bin; the report counts those, and the result is flagged if they could matter. */
sarge_status sarge_learn(sarge_generator *generator, double contribution);
/* Gives it for events that have these masses, from batches or from single calls, with any energy
 * and process, in any order. Pass the momenta and the weights as they were returned. Events that
 * fail the cuts may be left out. An event of several parts is known by its first. */
sarge_status sarge_learn_batch(sarge_generator *generator, int32_t count, int32_t n,
                               const double *masses, const double *p, const double *weights,
                               const double *contributions);
sarge_status sarge_learn_hadron_batch(sarge_generator *generator, int32_t count, int32_t n,
                                      double roots, const double *masses, const double *p,
                                      const double *weights, const double *contributions);
/* Keeps what was learnt. Further feedback goes only to the result. */
void sarge_freeze(sarge_generator *generator);
/* Write and read what was learnt and the place in the stream, but not the settings. The file is
 * the same on every machine, and is replaced atomically. A load that fails changes nothing.
 * A generator with the file's seed and stream, given before the load or before the next event, goes
 * on with its events and its sums. With another seed it is a new job, and has a result of its own.
 */
sarge_status sarge_save(sarge_generator *generator, const char *path);
sarge_status sarge_load(sarge_generator *generator, const char *path);

/* ---- Results ----
 * These follow from the feedback, and concern the pattern of the last single or taught event. */

/* The mean contribution per event without the warm-up, and its standard error. `trust` is
 * SARGE_TRUSTED, or names a sign of trouble. */
sarge_status sarge_result(sarge_generator *generator, double *sigma, double *error, int32_t *trust);
/* Starts the results of all patterns anew, as for the next point of a scan. Keeps the learning.
 * Every call counts from here on. */
void sarge_clear_results(sarge_generator *generator);
/* Unweights. `kept` is 0, or the larger of |contribution| and a maximum, with the contribution's
 * sign; its mean is the contribution. About 0.1% of the result lies above the maximum, which is
 * fixed once frozen. This gives no feedback, and changes no event. */
sarge_status sarge_keep(sarge_generator *generator, double contribution, double *kept);
/* The maximum that sarge_keep uses now. Jobs that start from one state file keep that file's. */
sarge_status sarge_keep_maximum(sarge_generator *generator, double *maximum);
/* Lines for a reader, on all patterns. The generator owns them, until it is asked again. */
const char *sarge_report_text(sarge_generator *generator);

/* ---- Histograms ----
 * Histograms and bins are any integers, and appear as they are filled, up to SARGE_MAX_BINS in all.
 * Learning then aims at the least sum of the squared relative errors of the total and of all bins.
 */

/* The last single event gives this to that bin. Several calls add up. It is feedback, and may come
 * before sarge_learn, after it, or without it. */
sarge_status sarge_fill(sarge_generator *generator, int32_t histogram, int32_t bin,
                        double contribution);
/* The same for each event of the last sarge_learn_batch, which this must follow before any call for
 * events or results. A contribution of 0 fills nothing. */
sarge_status sarge_fill_batch(sarge_generator *generator, int32_t count, int32_t histogram,
                              const int32_t *bins, const double *contributions);
/* As sarge_result, for one bin. One that was never filled gives 0 and SARGE_TOO_FEW_EVENTS. */
sarge_status sarge_bin(sarge_generator *generator, int32_t histogram, int32_t bin, double *sigma,
                       double *error, int32_t *trust);
/* Writes all bins as text: histogram, bin, sigma, error, trust, and the number of their report. A
 * device, a pipe or the program's own output is written to, and any other file replaced. */
sarge_status sarge_write_bins(sarge_generator *generator, const char *path);

/* ---- Maps from the unit hypercube, for integrators of your own ----
 * These ignore the generator's settings and random numbers. Each u lies in [0, 1]. Densities are
 * natural logarithms, in the measure above: the weight is exp(-log_density). Where a map never
 * goes, its log_density is minus infinity. So it is for momenta that are not conserved and on shell
 * to 1e-6 of et. */

/* Flat phase space, from 4 n numbers. */
sarge_status sarge_flat_map(sarge_generator *generator, int32_t n, double et, const double *masses,
                            const double *u, double *p, double *log_density);
sarge_status sarge_flat_density(sarge_generator *generator, int32_t n, double et,
                                const double *masses, const double *p, double *log_density);

/* The paper's basic antenna: a massless k between massless p1 and p2, in any frame, with
 * p1.k / p1.p2 and k.p2 / p1.p2 between 1 / xi_max and xi_max. The measure is d^3k / (2 E). */
sarge_status sarge_antenna_map(sarge_generator *generator, double xi_max, const double p1[4],
                               const double p2[4], const double u[3], double k[4],
                               double *log_density);
sarge_status sarge_antenna_density(sarge_generator *generator, double xi_max, const double p1[4],
                                   const double p2[4], const double k[4], double *log_density);

/* The paper's chain of antennas, with poles between neighbours in the ring 1, 2, ..., n. It is
 * massless, and reaches all points with every 2 p_i.p_j >= s0, and others besides. `method` is
 * SARGE_METHOD_POLYTOPE, which takes 3 n - 3 numbers, or SARGE_METHOD_BASIC, which takes 3 n - 4.
 */
sarge_status sarge_chain_map(sarge_generator *generator, int32_t method, int32_t n, double et,
                             double s0, const double *u, double *p, double *log_density);
sarge_status sarge_chain_density(sarge_generator *generator, int32_t method, int32_t n, double et,
                                 double s0, const double *p, double *log_density);
/* The mean of the chain's density over all orders of the particles, for n <= 12. */
sarge_status sarge_symmetrised_density(sarge_generator *generator, int32_t method, int32_t n,
                                       double et, double s0, const double *p, double *log_density);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
