#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define LONGEST_PIECE 400

void sarge_append(sarge_text *text, const char *piece) {
  const size_t length = strlen(piece);
  char *longer = text->no_memory ? NULL : realloc(text->start, text->length + length + 1);
  if (longer == NULL) {
    text->no_memory = true;
    return;
  }
  text->start = longer;
  memcpy(longer + text->length, piece, length + 1);
  text->length += length;
}

void sarge_write(sarge_text *text, const char *format, ...) {
  char piece[LONGEST_PIECE];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(piece, sizeof piece, format, values);
  va_end(values);
  sarge_append(text, piece);
}
