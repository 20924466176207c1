/* SARGE_STATE: a file that is loaded if it is there, and written when the program ends. Once it
 * holds a state that has finished learning, it is final, and is never written again. */
#ifndef SARGE_F77_WARM_START_H
#define SARGE_F77_WARM_START_H

#include "api/generator.h"

/* Before a thread's first event. It stops the program if the file is bad, or could not be written.
 */
void sarge_start_warm(const char *routine, sarge_generator *generator);

/* Writes what the generator has learnt, unless the file is final by now. */
sarge_status sarge_leave_warm_start(sarge_generator *generator);

#endif
