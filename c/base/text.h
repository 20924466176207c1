/* Text that grows as it is written. */
#ifndef SARGE_TEXT_H
#define SARGE_TEXT_H

#include "base/failure.h"

/* All zeros is empty. The caller frees `start`. */
typedef struct {
  char *start;
  size_t length;
  bool no_memory;
} sarge_text;

/* Numbers have a decimal point in any locale. */
__attribute__((format(SARGE_PRINTF, 2, 3))) void sarge_write(sarge_text *text, const char *format,
                                                             ...);

/* For a piece of any length. */
void sarge_append(sarge_text *text, const char *piece);

#endif
