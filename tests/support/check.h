/* A small test harness. A test program lists its cases in main, and runs those that its arguments
 * name, or else all. With --long, statistical cases take more events. */
#ifndef TEST_CHECK_H
#define TEST_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const char *name;
  void (*run)(void);
  bool slow;
} test_case;

#define CASE(function)                                                                             \
  { #function, function, false }
/* The quick run leaves it to that with --slow. */
#define SLOW_CASE(function)                                                                        \
  { #function, function, true }
#define COUNT(array) ((int32_t)(sizeof(array) / sizeof *(array)))
#define TEST_MAIN(...)                                                                             \
  int main(int argc, char **argv) {                                                                \
    const test_case cases[] = {__VA_ARGS__};                                                       \
    return run_cases(cases, COUNT(cases), argc, argv);                                             \
  }

int run_cases(const test_case *cases, int32_t count, int argc, char **argv);

/* The first number in a quick run, the second in a long one. */
int32_t quick_or_long(int32_t quick, int32_t thorough);

/* Sets the text that is shown with failures from here on. */
__attribute__((format(printf, 1, 2))) void context(const char *format, ...);

bool check_that(bool holds, const char *text, const char *file, int32_t line);
bool check_between(double value, double low, double high, const char *text, const char *file,
                   int32_t line);
_Noreturn void give_up(const char *text, const char *file, int32_t line);

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_BETWEEN(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define CHECK_BELOW(value, bound) CHECK_BETWEEN(value, -1e308, bound)
#define CHECK_NEAR(value, expected, tolerance)                                                     \
  CHECK_BETWEEN(value, (expected) - (tolerance), (expected) + (tolerance))
#define CHECK_RELATIVE(value, expected, tolerance) CHECK_NEAR((value) / (expected), 1, tolerance)
/* For what the rest of a test cannot do without. */
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(#condition, __FILE__, __LINE__))
#define OK(call) REQUIRE((call) == SARGE_OK)

bool same_bits(const double *a, const double *b, int32_t count);

#endif
