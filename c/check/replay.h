/* Compares a caller's RAMBO with the flat method, draw for draw. */
#ifndef SARGE_F77_REPLAY_H
#define SARGE_F77_REPLAY_H

#include "check/dialect.h"

#define SARGE_FIRST_EVENTS 5

/* The numbers that the host's generator is about to give. */
typedef struct {
  bool known;
  int32_t used;
  double u[4 * SARGE_MAX_PARTICLES * SARGE_FIRST_EVENTS];
} sarge_replay;

/* The host's generator cannot be rewound, so a short-lived copy of the process draws from it. */
void sarge_replay_look_ahead(const sarge_host *host, int32_t n, sarge_replay *replay);

/* Whether the routine's first events are those of the flat method from the same numbers. */
bool sarge_replay_agrees(sarge_generator *generator, const sarge_subject *subject,
                         const sarge_dialect *dialect, const sarge_raw_event *events,
                         sarge_replay *replay);

#endif
