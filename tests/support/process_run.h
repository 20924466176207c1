/* Integrates a row of the reference cross sections with the exact matrix element. */
#ifndef TEST_PROCESS_RUN_H
#define TEST_PROCESS_RUN_H

#include "data.h"
#include "qcd.h"
#include "sarge.h"
#include "tally.h"

typedef struct {
  reference row;
  const qcd_particles *particles;
  qcd_process *process;
  sarge_generator *generator;
  double normalisation; /* flux and factors of 2 pi */

  /* The last event. */
  double p[4 * QCD_MAX_OUTGOING];
  double weight;
} process_run;

process_run start_run(reference row, uint64_t seed);
void end_run(process_run *run);

void give_cut(process_run *run);
void give_partons(process_run *run);

/* At the last event, with the cut. */
double integrand_of(const process_run *run);

/* Makes an event, and returns its contribution to the cross section. */
double next_contribution(process_run *run);

/* With `learn`, each event that passes the cut gives feedback. */
tally integrate(process_run *run, int32_t events, bool learn);

double reference_pull(const reference *row, tally result);

#endif
