#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define LONGEST_PIECE 400

void sarge_write(sarge_text *text, const char *format, ...) {
  char *longer = text->no_memory ? NULL : realloc(text->start, text->length + LONGEST_PIECE);
  if (longer == NULL) {
    text->no_memory = true;
    return;
  }
  text->start = longer;
  va_list values;
  va_start(values, format);
  (void)vsnprintf(longer + text->length, LONGEST_PIECE, format, values);
  va_end(values);
  text->length += strlen(longer + text->length);
}
