/* The entry points without their underscore, and in capitals. They are wrappers because not every
 * platform has symbol aliases. */
#include "f77/entry.h"

#define WRAP(name, capitals, parameters, arguments)                                                \
  void name parameters { name##_ arguments; }                                                      \
  SARGE_IN_CAPITALS(void capitals parameters { name##_ arguments; })
SARGE_F77_ROUTINES(WRAP)
