#include "check/replay.h"

#include <errno.h>
#include <math.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CAPACITY = 4 * SARGE_MAX_PARTICLES * SARGE_FIRST_EVENTS };

/* Reads or writes all of the bytes. */
static bool move_all(int file, char *bytes, size_t size, bool writing) {
  for (size_t done = 0; done < size;) {
    const ssize_t moved =
        writing ? write(file, bytes + done, size - done) : read(file, bytes + done, size - done);
    if (moved == 0 || (moved < 0 && errno != EINTR)) {
      return false;
    }
    done += moved > 0 ? (size_t)moved : 0;
  }
  return true;
}

void sarge_replay_look_ahead(const sarge_host *host, int32_t n, sarge_replay *replay) {
  const int32_t count = 4 * n * SARGE_FIRST_EVENTS;
  const size_t size = sizeof *replay->u * (size_t)count;
  int ends[2];
  memset(replay, 0, sizeof *replay);
  if (host->uniform == NULL || pipe(ends) != 0) {
    return;
  }
  const pid_t child = fork();
  if (child == 0) {
    (void)alarm(10); /* in case the generator waits for a lock that another thread held */
    for (int32_t i = 0; i < count; i++) {
      replay->u[i] = host->uniform(host->context);
    }
    _exit(move_all(ends[1], (char *)replay->u, size, true) ? 0 : 1);
  }
  (void)close(ends[1]);
  if (child > 0) {
    replay->known = move_all(ends[0], (char *)replay->u, size, false);
    (void)waitpid(child, NULL, 0);
  }
  (void)close(ends[0]);
}

static double next_number(void *context) {
  sarge_replay *replay = context;
  return replay->u[replay->used++ % CAPACITY];
}

bool sarge_replay_agrees(sarge_generator *generator, const sarge_subject *subject,
                         const sarge_dialect *dialect, const sarge_raw_event *events,
                         sarge_replay *replay) {
  bool agrees = true;
  sarge_set_random(generator, next_number, replay);
  for (int32_t event = 0; event < SARGE_FIRST_EVENTS && agrees; event++) {
    double ours[4 * SARGE_MAX_PARTICLES];
    double theirs[4 * SARGE_MAX_PARTICLES];
    sarge_weight weight;
    sarge_translate_momenta(dialect, subject->n, false, events[event].p, theirs);
    agrees = sarge_generate(generator, SARGE_METHOD_FLAT, subject->n, subject->et, subject->masses,
                            ours, &weight) == SARGE_OK;
    for (int32_t i = 0; i < 4 * subject->n && agrees; i++) {
      agrees = fabs(ours[i] - theirs[i]) <= 1e-5 * subject->et;
    }
  }
  sarge_set_random(generator, NULL, NULL);
  return agrees;
}
