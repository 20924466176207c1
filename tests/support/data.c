#include "data.h"

#include "check.h"

#include <stdlib.h>
#include <string.h>

FILE *open_data(const char *name) {
  char path[4096];
  (void)snprintf(path, sizeof path, "%s/%s", TEST_DATA_DIRECTORY, name);
  FILE *file = fopen(path, "rb");
  REQUIRE(file != NULL);
  return file;
}

bool next_token(FILE *file, token *t) {
  while (fscanf(file, "%63s", t->text) == 1) {
    if (t->text[0] != '#') {
      return true;
    }
    for (int c = 0; c != '\n' && c != EOF;) {
      c = fgetc(file);
    }
  }
  (void)fclose(file);
  return false;
}

double next_number(FILE *file) {
  token t;
  char *end = NULL;
  REQUIRE(next_token(file, &t));
  const double value = strtod(t.text, &end);
  REQUIRE(*end == '\0' || strcmp(t.text, "-") == 0);
  return value;
}

double labelled_number(FILE *file, const char *label) {
  token t;
  REQUIRE(next_token(file, &t) && strcmp(t.text, label) == 0);
  return next_number(file);
}

bool next_reference(FILE *file, reference *row) {
  if (!next_token(file, &row->process)) {
    return false;
  }
  double *const columns[] = {&row->et,
                             &row->tau,
                             &row->s0,
                             &row->sigma,
                             &row->relative_error,
                             &row->flat_variance,
                             &row->paper_variance};
  for (int32_t i = 0; i < COUNT(columns); i++) {
    *columns[i] = next_number(file);
  }
  return true;
}

reference find_reference(const char *process, double tau) {
  FILE *file = open_data("cross_sections.txt");
  reference found = {.sigma = 0};
  for (reference row; next_reference(file, &row);) {
    if (strcmp(row.process.text, process) == 0 && (tau == 0 || row.tau == tau)) {
      found = row;
    }
  }
  REQUIRE(found.sigma > 0);
  return found;
}
