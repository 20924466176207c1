/* What is said and written when a thread, or the program, ends. */
#ifndef SARGE_F77_FAREWELL_H
#define SARGE_F77_FAREWELL_H

#include "api/generator.h"

void sarge_say_farewell(sarge_generator *generator);

#endif
