/* The vector functions and the random generators. This file is built for each instruction set. */
#include "arithmetic/elementary.h"
#include "arithmetic/random.h"
#include "arithmetic/singles.h"
#include "check.h"
#include "scenario.h"

#include <math.h>

static vreal spread(int64_t *state, double low, double high) {
  vreal x = {0};
  for (int32_t lane = 0; lane < WIDTH; lane++) {
    const double coarse = uniform(state);
    x[lane] = low + (high - low) * (coarse + 0x1p-32 * uniform(state));
  }
  return x;
}

static void exp2_error(void) {
  int64_t state = 1;
  long double worst = 0;
  for (int32_t i = 0; i < 400000; i += WIDTH) {
    const vreal x = i % 16 ? spread(&state, -1020, 1020) : spread(&state, -1, 1);
    const vreal y = v_exp2(x);
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      worst = fmaxl(worst, fabsl(y[lane] / exp2l(x[lane]) - 1));
    }
  }
  CHECK_BELOW((double)worst, 5e-16);
  CHECK(scalar_exp2(0) == 1 && scalar_exp2(-1020) == 0x1p-1020 && scalar_exp2(1020) == 0x1p1020);
}

static void log2_error(void) {
  int64_t state = 2;
  long double worst = 0;
  for (int32_t i = 0; i < 600000; i += WIDTH) {
    const double size = ldexp(1, choose(&state, 2040) - 1020);
    const vreal x = i % 3 == 0   ? size * spread(&state, 1, 2)
                    : i % 3 == 1 ? spread(&state, 0.5, 2)
                                 : spread(&state, 1 - 1e-9, 1 + 1e-9);
    const vreal y = v_log2(x);
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      worst = x[lane] == 1 ? worst : fmaxl(worst, fabsl(y[lane] / log2l(x[lane]) - 1));
    }
  }
  CHECK_BELOW((double)worst, 7e-16);
  CHECK(scalar_log2(1) == 0 && scalar_log2(0x1p-1022) == -1022 && scalar_log2(1 - 0x1p-53) < 0);
}

static void angle_error(void) {
  int64_t state = 3;
  long double worst = 0;
  for (int32_t i = 0; i < 400000; i += WIDTH) {
    const vreal turns = i % 16 ? spread(&state, -1e6, 1e6) : spread(&state, 0, 1);
    const vangle angle = v_angle(turns);
    for (int32_t lane = 0; lane < WIDTH; lane++) {
      const long double radians = 8 * atanl(1) * fmod(turns[lane], 1);
      worst = fmaxl(worst, fmaxl(fabsl(angle.cos[lane] - cosl(radians)),
                                 fabsl(angle.sin[lane] - sinl(radians))));
    }
  }
  CHECK_BELOW((double)worst, 4e-16);
}

static void single_precision_errors(void) {
  int64_t state = 4;
  double worst[3] = {0, 0, 0};
  for (int32_t i = 0; i < 100000; i++) {
    const vsingle x = single_from(spread(&state, 0, 1), spread(&state, 0, 1));
    const vsingle argument = i % 2 ? 2 * x + 0x1p-30F : x * 0x1p-60F + 0x1p-90F;
    const vsingle power = single_half_power(119 * x);
    const vsingle logarithm = single_log2(argument);
    const single_pair angle = single_angle(15 * x);
    for (int32_t lane = 0; lane < SINGLES; lane++) {
      const double octaves = log2((double)argument[lane]);
      const double radians = 2 * PI * (double)(15 * x[lane]);
      worst[0] = fmax(worst[0], fabs((double)power[lane] * exp2((double)(119 * x[lane])) - 1));
      worst[1] = fmax(worst[1], fabs((double)logarithm[lane] - octaves) / (fabs(octaves) + 1e-30));
      worst[2] = fmax(worst[2], fmax(fabs((double)angle.cos[lane] - cos(radians)),
                                     fabs((double)angle.sin[lane] - sin(radians))));
    }
  }
  CHECK_BELOW(worst[0], 4e-6);
  CHECK_BELOW(worst[1], 1e-6);
  CHECK_BELOW(worst[2], 2e-5);
}

static void wide_powers(void) {
  const vwide power = wide_times_power(wide_from(v_splat(3)), v_splat(14000), 196);
  CHECK_NEAR(log2(power.mantissa[0]) + power.exponent[0], log2(3) + 196 * log2(14000), 1e-11);
}

/* From the known-answer file of Random123, by D. E. Shaw Research. */
static void threefry_known_answers(void) {
  static const uint64_t all = UINT64_MAX;
  const struct {
    uint64_t counter[4], key[4], answer[4];
  } known[] = {
      {{0}, {0}, {0x4071fabee1dc8e05, 0x02ed3113695c9c62, 0x397311b5b89f9d49, 0xe21292c3258024bc}},
      {{all, all, all, all},
       {all, all, all, all},
       {0x7eaed935479722b5, 0x90994358c429f31c, 0x496381083e07a75b, 0x627ed0d746821121}},
      {{0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0, 0x082efa98ec4e6c89},
       {0x452821e638d01377, 0xbe5466cf34e90c6c, 0xc0ac29b7c97c50dd, 0x3f84d5b5b5470917},
       {0x4361288ef9c1900c, 0x8717291521782833, 0x0d19db18c20cf47e, 0xa0b41d63ac8581e5}}};
  for (int32_t i = 0; i < COUNT(known); i++) {
    vbits x[4];
    for (int32_t word = 0; word < 4; word++) {
      x[word] = known[i].counter[word] + (vbits){0};
    }
    threefry(known[i].key, x);
    for (int32_t word = 0; word < 4; word++) {
      CHECK(x[word][0] == known[i].answer[word] && x[word][WIDTH - 1] == known[i].answer[word]);
    }
  }
}

/* The output of the authors' xoshiro256++ from the state 1, 2, 3, 4. */
static void xoshiro_known_answers(void) {
  static const uint64_t known[] = {
      41943041U,           58720359U, 3588806011781223U, 3591011842654386U, 9228616714210784205U,
      9973669472204895162U};
  vrandom random = {{1 + (vbits){0}, 2 + (vbits){0}, 3 + (vbits){0}, 4 + (vbits){0}}};
  for (int32_t i = 0; i < COUNT(known); i++) {
    CHECK(random_bits(&random)[WIDTH - 1] == known[i]);
  }
}

static void end_points(void) {
  vrandom zeros = {{{0}, {0}, {0}, {0}}};
  vrandom ones = {{{0}, {0}, {0}, ~(vbits){0}}};
  CHECK(random_uniform(&zeros)[0] == 0x1p-53);
  CHECK(random_uniform(&ones)[0] == 1 - 0x1p-53);
  CHECK(random_choice(v_splat(0x1p-53), 7)[0] == 0 && random_choice(v_splat(0.5), 7)[0] == 3);
  CHECK(random_choice(v_splat(1 - 0x1p-53), 197)[0] == 196);
}

TEST_MAIN(CASE(exp2_error), CASE(log2_error), CASE(angle_error), CASE(single_precision_errors),
          CASE(wide_powers), CASE(threefry_known_answers), CASE(xoshiro_known_answers),
          CASE(end_points))
