/* The second lottery: random but ordinary physics programs, which name no peak and make no setting.
 *
 * An integrand is a product of functions of s_j = (p_1 + ... + p_j)^2, of the last particle's
 * direction, and of the decay angle of the first pair. Masses are in units of the largest ET. */
#ifndef TEST_PROCESS_TICKET_H
#define TEST_PROCESS_TICKET_H

#include "physics.h"

typedef enum {
  HELICITY,   /* one of four helicities is drawn */
  FLAVOUR,    /* one of three flavours is drawn, with its mass and its coupling */
  RADIATION,  /* a photon's energy is drawn, which changes ET */
  RETURN,     /* the same for N = 2, so that the peak is in ET itself */
  PARTONS,    /* the program draws x1 and x2, and has a table of densities */
  HADRON,     /* sarge_hadron_event draws them */
  RUNNING,    /* a P-wave width, and a channel that opens near the peak */
  THRESHOLDS, /* three steps with square roots above the peak */
  SINGLE,     /* the invariants are in single precision */
  TABLE,      /* an interpolated K factor */
  WINDOW,     /* the resonance is added only within 5 to 50 widths of its mass */
  SMEARED,    /* a Gaussian peak, as after a resolution */
  JETS,       /* N = 3, with a Durham cut or a smooth isolation cone */
  CLUSTERING, /* 4 to 6 identical partons: a jet algorithm's first step, or the most isolated one */
  CASCADE,    /* two or three peaks within each other; half of the tickets draw a helicity */
  ONE_ARM,    /* a detector with 1e-5 to 1e-3 of the solid angle */
  TWO_ARMS,   /* two that share 1e-4 to 1e-2 */
  TAGGER,     /* a central detector and a ring at a small angle, under a forward pole */
  NEGATIVE,   /* the continuum is subtracted, and the decay angle has a negative side */
  MANY,       /* N = 7 to 10 */
  FAMILIES
} process_family;

enum { PROCESS_PARTICLES = 10, TABLE_NODES = 40 };

typedef struct {
  double mass, width, strength, continuum, phase;
} process_peak;

/* Between two cosines, in this share of the azimuth. */
typedef struct {
  double low, high, azimuth;
} detector_arm;

typedef struct {
  process_family family;
  int32_t n, calls, peaks, arms;
  int32_t variants;                 /* helicities or flavours */
  int32_t power;                    /* of the pole 1 / (1 + forward - cos theta) */
  int32_t order[PROCESS_PARTICLES]; /* the program's places of the particles */
  bool choice;                      /* between the two kinds of a family */
  double scale;                     /* the largest ET, in the program's unit */
  double share;                     /* of each peak, before interference */
  double lowest;                    /* the cut on the first pair's s */
  double coupling[4], pair_mass[4]; /* of each variant */
  double forward, beta, y_cut, window, subtracted, asymmetry;
  double step[3], table[TABLE_NODES];
  process_peak peak[3]; /* peak k is in s_(k+2) */
  detector_arm arm[2];
} process_ticket;

static inline bool has_partons(const process_ticket *t) {
  return t->family == PARTONS || t->family == HADRON;
}

static inline bool radiates(const process_ticket *t) {
  return t->family == RADIATION || t->family == RETURN;
}

/* In (0, 1), for any state. */
double ticket_uniform(uint64_t *state);

/* Its family is the number modulo FAMILIES. Its peaks have no strength yet. */
process_ticket draw_process(int32_t number);

/* Gives the peaks their strengths, and returns the integral, by quadrature. */
double settle_process(process_ticket *t);

/* x f(x) */
double parton_density(const process_ticket *t, double log_x);

double pair_velocity(double s, double mass);

/* The factor that depends on s_(k+2). */
double line_shape(const process_ticket *t, int32_t k, double s, int32_t variant);

/* For JETS: the pair has this s, and decays at the cosine c. */
double jet_factor(const process_ticket *t, double s, double c);

/* p is in the centre-of-mass frame. */
double process_integrand(const process_ticket *t, momentum *p, int32_t variant);

#endif
