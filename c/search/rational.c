#include "search/rational.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* A fit with as many parameters as values would prove nothing, so this many are left over. */
#define SPARE_VALUES 5
/* Below this error, so many steps that do not gain a factor of ten show that rounding is reached.
 */
#define ROUNDING_LEVEL 1e-9
#define IDLE_STEPS 4
#define INVERSE_ITERATIONS 2
#define ROOT_ITERATIONS 60

typedef double loewner_column[SARGE_MOST_VALUES];

/* In four chains, which do not wait for each other. */
static double column_product(const double *a, const double *b, int32_t count) {
  double sum[4] = {0};
  int32_t i = 0;
  for (; i + 4 <= count; i += 4) {
    sum[0] += a[i] * b[i];
    sum[1] += a[i + 1] * b[i + 1];
    sum[2] += a[i + 2] * b[i + 2];
    sum[3] += a[i + 3] * b[i + 3];
  }
  for (; i < count; i++) {
    sum[0] += a[i] * b[i];
  }
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static void subtract_column(double *restrict from, const double *restrict column, double factor,
                            int32_t count) {
  int32_t i = 0;
  for (; i + 2 <= count; i += 2) {
    from[i] -= factor * column[i];
    from[i + 1] -= factor * column[i + 1];
  }
  if (i < count) {
    from[i] -= factor * column[i];
  }
}

/* By Householder's reflections. Row k of the triangle is left in a[j][k], for j >= k. The columns
 * have the norm 1, so a diagonal is kept from falling far below their rounding. */
static void make_triangle(loewner_column *a, int32_t rows, int32_t columns) {
  for (int32_t k = 0; k < columns; k++) {
    double *v = a[k] + k;
    const double norm = copysign(sqrt(column_product(v, v, rows - k) + 0x1p-120), v[0]);
    v[0] += norm;
    for (int32_t j = k + 1; j < columns; j++) {
      subtract_column(a[j] + k, v, column_product(v, a[j] + k, rows - k) / (norm * v[0]), rows - k);
    }
    v[0] = -norm;
  }
}

/* Only the direction matters. */
static void keep_in_range(double *x, int32_t count, double newest) {
  for (int32_t j = 0; j < count && fabs(newest) > 0x1p200; j++) {
    x[j] *= 0x1p-200;
  }
}

/* The vector that the triangle shortens most, by inverse iteration. */
static void least_singular_vector(loewner_column *a, int32_t columns, double *x) {
  for (int32_t j = 0; j < columns; j++) {
    x[j] = j == columns - 1;
  }
  for (int32_t iteration = 0; iteration <= INVERSE_ITERATIONS; iteration++) {
    for (int32_t j = 0; j < columns && iteration > 0; j++) {
      x[j] = (x[j] - column_product(a[j], x, j)) / a[j][j];
      keep_in_range(x, columns, x[j]);
    }
    for (int32_t j = columns - 1; j >= 0; j--) {
      x[j] /= a[j][j];
      keep_in_range(x, columns, x[j]);
      subtract_column(x, a[j], x[j], j);
    }
    const double scale = 1 / sqrt(column_product(x, x, columns) + 0x1p-900);
    for (int32_t j = 0; j < columns; j++) {
      x[j] *= scale;
    }
  }
}

/* The values that are no supports, and for each support its 1 / (x - place) at them. */
typedef struct {
  int32_t count;
  loewner_column place, value, over_size;
  loewner_column cauchy[SARGE_MOST_SUPPORTS];
} other_values;

static void take_support(other_values *o, int32_t i, sarge_rational *r) {
  const int32_t last = --o->count;
  const int32_t newest = r->supports++;
  r->place[newest] = o->place[i];
  r->value[newest] = o->value[i];
  o->place[i] = o->place[last];
  o->value[i] = o->value[last];
  o->over_size[i] = o->over_size[last];
  for (int32_t j = 0; j < newest; j++) {
    o->cauchy[j][i] = o->cauchy[j][last];
  }
  for (int32_t k = 0; k < o->count; k++) {
    o->cauchy[newest][k] = 1 / (o->place[k] - r->place[newest]);
  }
}

/* Sets the weights and the error. Returns the value that is missed by most. */
static int32_t find_weights(const other_values *o, sarge_rational *r) {
  loewner_column a[SARGE_MOST_SUPPORTS] = {{0}};
  double scale[SARGE_MOST_SUPPORTS] = {0};
  for (int32_t j = 0; j < r->supports; j++) {
    for (int32_t i = 0; i < o->count; i++) {
      a[j][i] = (o->value[i] - r->value[j]) * o->over_size[i] * o->cauchy[j][i];
    }
    scale[j] = 1 / sqrt(column_product(a[j], a[j], o->count) + 0x1p-200);
    for (int32_t i = 0; i < o->count; i++) {
      a[j][i] *= scale[j];
    }
  }
  make_triangle(a, o->count, r->supports);
  least_singular_vector(a, r->supports, r->weight);
  loewner_column above = {0};
  loewner_column below = {0};
  for (int32_t j = 0; j < r->supports; j++) {
    r->weight[j] *= scale[j];
    subtract_column(above, o->cauchy[j], r->weight[j] * r->value[j], o->count);
    subtract_column(below, o->cauchy[j], r->weight[j], o->count);
  }
  int32_t worst = 0;
  r->error = 0;
  for (int32_t i = 0; i < o->count; i++) {
    const double error =
        fabs(above[i] - o->value[i] * below[i]) * o->over_size[i] / (fabs(below[i]) + 0x1p-500);
    worst = error > r->error ? i : worst;
    r->error = error > r->error ? error : r->error;
  }
  return worst;
}

sarge_rational sarge_fit_rational(int32_t count, const double *place, const double *value,
                                  const double *size, double tolerance) {
  other_values o = {.count = count};
  for (int32_t i = 0; i < count; i++) {
    o.place[i] = place[i];
    o.value[i] = value[i];
    o.over_size[i] = 1 / size[i];
  }
  sarge_rational r = {.supports = 0};
  sarge_rational best = {.error = 0x1p900};
  double to_beat = best.error;
  for (int32_t worst = count / 2, idle = 0;
       r.supports < SARGE_MOST_SUPPORTS && 2 * r.supports + SPARE_VALUES < count &&
       best.error > tolerance && (idle < IDLE_STEPS || best.error > ROUNDING_LEVEL);
       idle++) {
    take_support(&o, worst, &r);
    worst = find_weights(&o, &r);
    if (r.error < to_beat) {
      to_beat = r.error / 10;
      idle = -1;
    }
    if (r.error < best.error) {
      best = r;
    }
  }
  return best;
}

typedef struct {
  double re, im;
} complex_number;

static complex_number inverse_of(double re, double im) {
  const double over = 1 / (re * re + im * im + 0x1p-200);
  return (complex_number){re * over, -im * over};
}

static complex_number product_of(complex_number a, complex_number b) {
  return (complex_number){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* At a point: the two sums of the function, the slope of the lower, and the sum of 1 / (z - place).
 */
typedef struct {
  complex_number above, below, slope, nearness;
} barycentric_sums;

static barycentric_sums sums_at(const sarge_rational *r, double unit, const sarge_pole *z) {
  barycentric_sums s = {{0, 0}, {0, 0}, {0, 0}, {0, 0}};
  for (int32_t j = 0; j < r->supports; j++) {
    const complex_number c = inverse_of(z->re - r->place[j], z->im);
    const complex_number term = {r->weight[j] * unit * c.re, r->weight[j] * unit * c.im};
    const complex_number second = product_of(term, c);
    s.above =
        (complex_number){s.above.re + r->value[j] * term.re, s.above.im + r->value[j] * term.im};
    s.below = (complex_number){s.below.re + term.re, s.below.im + term.im};
    s.slope = (complex_number){s.slope.re - second.re, s.slope.im - second.im};
    s.nearness = (complex_number){s.nearness.re + c.re, s.nearness.im + c.im};
  }
  return s;
}

/* A step of Aberth's method, for the polynomial that the lower sum has as its numerator. Returns
 * whether the pole has come to rest. */
static bool move_pole(const sarge_rational *r, double unit, sarge_pole *pole, int32_t k) {
  sarge_pole *z = &pole[k];
  const barycentric_sums s = sums_at(r, unit, z);
  complex_number others = s.nearness;
  for (int32_t j = 0; j < r->supports - 1; j++) {
    const complex_number c = inverse_of(z->re - pole[j].re, z->im - pole[j].im);
    others = (complex_number){others.re - c.re, others.im - c.im};
  }
  const complex_number push = product_of(s.below, others);
  const complex_number step =
      product_of(s.below, inverse_of(s.slope.re + push.re, s.slope.im + push.im));
  const double size = fabs(step.re) + fabs(step.im);
  const double shortened = size > 1 ? 1 / size : 1;
  z->re -= shortened * step.re;
  z->im -= shortened * step.im;
  z->residue =
      (fabs(s.above.re) + fabs(s.above.im)) / (fabs(s.slope.re) + fabs(s.slope.im) + 0x1p-500);
  return size < 1e-14 + 1e-4 * fabs(z->im);
}

int32_t sarge_find_poles(const sarge_rational *r, sarge_pole *pole) {
  const int32_t count = r->supports - 1;
  bool rests[SARGE_MOST_SUPPORTS] = {false};
  double largest = 0x1p-900;
  for (int32_t j = 0; j < r->supports; j++) {
    largest = fmax(largest, fabs(r->weight[j]));
  }
  for (int32_t k = 0; k < count; k++) {
    pole[k] = (sarge_pole){r->place[k + 1], (k % 2 ? 0.1 : -0.13) * (1 + 0.03 * k), 0};
  }
  for (int32_t iteration = 0, moving = count; iteration < ROOT_ITERATIONS && moving > 0;
       iteration++) {
    for (int32_t k = 0; k < count; k++) {
      if (!rests[k] && move_pole(r, 1 / largest, pole, k)) {
        rests[k] = true;
        moving--;
      }
    }
  }
  return count > 0 ? count : 0;
}
