#include "check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t checks, failures;
static bool long_run;
static char current_context[256];

int32_t quick_or_long(int32_t quick, int32_t thorough) { return long_run ? thorough : quick; }

void context(const char *format, ...) {
  va_list values;
  va_start(values, format);
  (void)vsnprintf(current_context, sizeof current_context, format, values);
  va_end(values);
}

bool check_that(bool holds, const char *text, const char *file, int32_t line) {
  checks++;
  if (!holds && failures++ < 50) {
    printf("%s:%d: failed: %s  [%s]\n", file, line, text, current_context);
  }
  return holds;
}

bool check_between(double value, double low, double high, const char *text, const char *file,
                   int32_t line) {
  if (value >= low && value <= high) {
    return check_that(true, text, file, line);
  }
  char detail[512];
  (void)snprintf(detail, sizeof detail, "%s = %.17g is not in [%.17g, %.17g]", text, value, low,
                 high);
  return check_that(false, detail, file, line);
}

void give_up(const char *text, const char *file, int32_t line) {
  printf("%s:%d: cannot go on: %s  [%s]\n", file, line, text, current_context);
  exit(EXIT_FAILURE); // NOLINT(concurrency-mt-unsafe)
}

bool same_bits(const double *a, const double *b, int32_t count) {
  return memcmp((const void *)a, (const void *)b, sizeof *a * (size_t)count) == 0;
}

int run_cases(const test_case *cases, int32_t count, int argc, char **argv) {
  long_run = argc > 1 && strcmp(argv[1], "--long") == 0;
  const bool slow_run = argc > 1 && strcmp(argv[1], "--slow") == 0;
  const int32_t first_name = long_run || slow_run ? 2 : 1;
  int32_t ran = 0;
  for (int32_t i = 0; i < count; i++) {
    bool wanted = argc == first_name && (long_run || cases[i].slow == slow_run);
    for (int32_t k = first_name; k < argc; k++) {
      wanted = wanted || strcmp(argv[k], cases[i].name) == 0;
    }
    if (wanted) {
      const int64_t checks_before = checks;
      const int64_t failures_before = failures;
      context("%s", cases[i].name);
      cases[i].run();
      CHECK(checks > checks_before);
      printf("%s %s\n", failures == failures_before ? "ok    " : "FAILED", cases[i].name);
      (void)fflush(stdout);
      ran++;
    }
  }
  CHECK(ran > 0 && (argc == first_name || ran == argc - first_name));
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
