/* The matrix elements for Fortran 77, one thread at a time:
 *
 *   CALL QCDINIT(NAME, N, IDIN, IDOUT, XM)   chooses a process, and returns its particles
 *   QCDME(P)                                 DOUBLE PRECISION: |M|^2 at P(4,N) */
#include "qcd.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void qcdinit_(const char *name, int32_t *n, int32_t *incoming, int32_t *outgoing, double *masses,
              uint32_t length);
double qcdme_(const double *p);

static qcd_process *chosen;

void qcdinit_(const char *name, int32_t *n, int32_t *incoming, int32_t *outgoing, double *masses,
              uint32_t length) {
  char text[32];
  (void)snprintf(text, sizeof text, "%.*s", (int)length, name);
  text[strcspn(text, " ")] = '\0';
  const qcd_particles *particles = qcd_find(text);
  qcd_destroy(chosen);
  chosen = particles ? qcd_create(particles) : NULL;
  if (chosen == NULL) {
    (void)fprintf(stderr, "QCDINIT: error: cannot set up the process '%s'\n", text);
    exit(EXIT_FAILURE); // NOLINT(concurrency-mt-unsafe)
  }
  *n = particles->n;
  memcpy(incoming, particles->incoming, sizeof particles->incoming);
  memcpy(outgoing, particles->outgoing, sizeof *outgoing * (size_t)*n);
  memcpy(masses, particles->masses, sizeof *masses * (size_t)*n);
}

double qcdme_(const double *p) { return qcd_squared(chosen, p); }
