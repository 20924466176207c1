/* The most recent events with their contributions, in a ring. */
#ifndef SARGE_SAMPLE_H
#define SARGE_SAMPLE_H

#include "base/colour.h"
#include "kernel_input/job.h"
#include "kernel_input/trees.h"

#include <stddef.h>
#include <string.h>

/* Which event a call was a part of. Probes find the other parts by that, and repeat them. */
typedef struct {
  uint32_t serial; /* all parts of an event share it */
  uint8_t parts;   /* how many of them have gone to a learner */
  bool is_blurred; /* another part was a scout, so its W says little, and no fit looks at it */
} sarge_membership;

/* As the caller saw it. In the ring, an event ends after its last particle. */
typedef struct {
  double et; /* for hadrons, the collider's energy */
  sarge_weight weight;
  double contribution;
  double control; /* that of the scouts, without the probes */
  sarge_membership whole;
  double particle[SARGE_MAX_SELECTED][4]; /* px, py, pz and the mass */
} sarge_past_event;

#define SARGE_KEPT_FILLS 4

/* What an event gave to the total and to the bins that counted most, as sizes. */
typedef struct {
  double total;
  double rest; /* what all other bins added to its size at the time */
  int32_t count, cell[SARGE_KEPT_FILLS];
  double size[SARGE_KEPT_FILLS];
} sarge_fills;

typedef struct {
  int32_t n;
  int32_t size, next, capacity;
  int32_t stride; /* if above 1, only one call in this many is kept */
  char *data;     /* NULL until there is an event */
  sarge_fills
      *fills; /* for each event; NULL unless bins are filled. Contributions are then sizes. */
} sarge_sample;

#define SARGE_SAMPLE_BYTES 2000000
/* A costly integrand gets up to this many times as much. Fits number the events in 16 bits. */
#define SARGE_SAMPLE_GROWTH 5
#define SARGE_LARGEST_SAMPLE 65535

static inline size_t sarge_event_bytes(int32_t n) {
  return offsetof(sarge_past_event, particle) + sizeof(double[4]) * (size_t)n;
}

/* Of its energy, weight, contribution and particles, as a state file has them. */
static inline size_t sarge_stored_event_bytes(int32_t n) {
  return sizeof(double[4]) * (size_t)(n + 1);
}

/* `growth` is 1 unless the integrand is costly. */
static inline int32_t sarge_sample_capacity(int32_t n, double growth) {
  const size_t events =
      ((size_t)(growth * SARGE_SAMPLE_BYTES) - sarge_stored_event_bytes(SARGE_MAX_SELECTED)) /
      sarge_stored_event_bytes(n);
  return events < SARGE_LARGEST_SAMPLE ? (int32_t)events : SARGE_LARGEST_SAMPLE;
}

/* Makes room for at least this many events, and keeps those that it has. False if memory is short.
 */
bool sarge_sample_reserve(sarge_sample *sample, int32_t capacity);

/* Makes room for the fills of a sample that has room for events. False if memory is short. */
bool sarge_sample_keep_fills(sarge_sample *sample);

/* The part of the event with this serial number, or NULL. */
const sarge_past_event *sarge_find_part(const sarge_sample *sample, uint32_t serial);

/* All but the contribution, for the job's event of this number. */
static inline void sarge_describe_event(const sarge_job *job, int32_t number,
                                        sarge_past_event *event) {
  event->et = job->et[0];
  event->weight = job->weights[number];
  event->control = 0;
  event->whole = (sarge_membership){0, 0, false};
  const double *p = job->p + (ptrdiff_t)4 * job->n * number;
  const double *masses = job->masses;
  for (ptrdiff_t i = 0, n = job->n; i < n; i++) {
    memcpy(event->particle[i], p + 4 * i, sizeof(double[3]));
    event->particle[i][3] = __builtin_fabs(masses[i]);
  }
}

/* In pieces of a known size, which spares a call to memcpy. */
static inline void sarge_copy_event(int32_t n, const sarge_past_event *from, sarge_past_event *to) {
  to->et = from->et;
  to->weight = from->weight;
  to->contribution = from->contribution;
  to->control = from->control;
  to->whole = from->whole;
  for (int32_t i = 0; i < n; i++) {
    memcpy(to->particle[i], from->particle[i], sizeof *to->particle);
  }
}

static inline uint64_t sarge_fingerprint_of(const sarge_past_event *event) {
  return sarge_bits(event->particle[0][0]) | 1;
}

/* Age 0 is the newest event. */
static inline size_t sarge_place_in_ring(const sarge_sample *sample, int32_t age) {
  const int32_t place = sample->next - 1 - age;
  return (size_t)(place < 0 ? place + sample->capacity : place);
}

static inline sarge_past_event *sarge_past(const sarge_sample *sample, int32_t age) {
  return (sarge_past_event *)(sample->data +
                              sarge_place_in_ring(sample, age) * sarge_event_bytes(sample->n));
}

static inline sarge_fills *sarge_past_fills(const sarge_sample *sample, int32_t age) {
  return &sample->fills[sarge_place_in_ring(sample, age)];
}

#endif
