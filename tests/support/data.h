/* Reads the reference files in tests/data: blank-separated tokens, and comments after #. */
#ifndef TEST_DATA_H
#define TEST_DATA_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
  char text[64];
} token;

FILE *open_data(const char *name);
/* False at the end of the file, which is then closed. */
bool next_token(FILE *file, token *t);
/* The next token as a number. A dash stands for 0. */
double next_number(FILE *file);
/* The number after a given token. */
double labelled_number(FILE *file, const char *label);

/* A row of cross_sections.txt. */
typedef struct {
  token process;
  double et, tau, s0, sigma, relative_error, flat_variance, paper_variance;
} reference;

bool next_reference(FILE *file, reference *row);
/* The row of a process with the given tau, or with its lowest if tau is 0. */
reference find_reference(const char *process, double tau);

#endif
