/* What is said and written when a thread, or the program, ends. Nothing is printed before the
 * program's own output is complete. */
#ifndef SARGE_F77_FAREWELL_H
#define SARGE_F77_FAREWELL_H

#include "api/generator.h"

/* For a thread that ends: notes its report and its warnings, and writes the file of SARGE_STATE. */
void sarge_say_farewell(sarge_generator *generator);

/* At exit: prints what all threads have noted. */
void sarge_print_farewells(void);

/* In the child of a fork, under the lock. */
void sarge_forget_farewells(void);

#endif
