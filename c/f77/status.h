/* Turns a failure of the C API into the end of the program. */
#ifndef SARGE_F77_STATUS_H
#define SARGE_F77_STATUS_H

#include "api/generator.h"
#include "f77/host_random.h"
#include "f77/stop.h"

static inline void sarge_require(const char *routine, const sarge_generator *generator,
                                 sarge_status status) {
  if (status == SARGE_OUT_OF_RANGE) {
    sarge_stop(routine, "%s: call SARGELN", sarge_message(generator));
  }
  if (status == SARGE_BAD_RANDOM) {
    sarge_stop(routine, "%s: %s", sarge_message(generator),
               sarge_host_advice(&generator->stream.host));
  }
  if (status != SARGE_OK) {
    sarge_stop(routine, "%s", sarge_message(generator));
  }
}

#endif
