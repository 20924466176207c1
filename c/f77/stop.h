/* How the Fortran 77 calls end a program that has given them bad input. */
#ifndef SARGE_F77_STOP_H
#define SARGE_F77_STOP_H

#include <stdbool.h>

/* Whether the program is ending for that reason. */
bool sarge_is_stopping(void);

/* Prints one line on standard error and exits with status 1, which flushes Fortran's units. */
__attribute__((format(printf, 2, 3))) _Noreturn void sarge_stop(const char *routine,
                                                                const char *format, ...);

#endif
