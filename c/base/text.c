#include "base/text.h"

#include <ctype.h>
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

/* The host may have set a locale, in which printf writes another mark than the decimal point. */
static void restore_decimal_points(char *piece) {
  char half[16];
  const size_t length = (size_t)snprintf(half, sizeof half, "%.1f", 0.5) - 2;
  half[length + 1] = '\0';
  for (char *at = strstr(piece, half + 1); at != NULL; at = strstr(at + 1, half + 1)) {
    if (at > piece && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[length])) {
      *at = '.';
      memmove(at + 1, at + length, strlen(at + length) + 1);
    }
  }
}

void sarge_write(sarge_text *text, const char *format, ...) {
  char piece[LONGEST_PIECE];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(piece, sizeof piece, format, values);
  va_end(values);
  restore_decimal_points(piece);
  sarge_append(text, piece);
}
