/* Times each path through the Fortran 77 calls against the plain RAMBO of the examples. The paths
 * take turns in short slices, so that a change of clock speed or a noisy neighbour hits all alike,
 * and each figure is the median over the rounds.
 *
 *   sarge_speed [quick]    quick: n = 5 on the best instruction set only */
#include "efficiency.h"
#include "f77/entry.h"
#include "f77/threads.h"
#include "scenario.h"
#include "zoo.h"

#include <pthread.h>
#include <string.h>
#include <time.h>

void rambo_(int32_t *n, double *et, double *xm, double *p, double *wt);
sarge_real8_random rn_;

enum { ROUNDS = 15, BATCH = 256, MOST = 10 };
#define ET 1000.0

typedef enum {
  RAMBO,
  FLAT_BATCH,
  FLAT,
  FLAT_HOST,
  POLYTOPE_BATCH,
  BASIC_BATCH,
  POLYTOPE,
  DEFAULT,
  HINTED,
  PATHS
} path;
static const char *const path_names[PATHS] = {"RAMBO (ns)",   "flat, batch",  "flat",
                                              "flat, own RN", "paper, batch", "basic, batch",
                                              "paper",        "default",      "cut, partons"};

typedef struct {
  int32_t n;
  double et;
  double masses[MOST];
} point;

static point point_of(int32_t n, bool massive) {
  point at = {n, ET, {0}};
  for (int32_t i = 0; i < n && massive; i++) {
    at.masses[i] = 0.4 * ET / n;
  }
  return at;
}

/* The cut is the paper's tau = 0.01, and the partons are a quark pair and gluons. */
static void give_hints(int32_t n, bool partons) {
  static const int32_t beams[2] = {-11, 11};
  static const int32_t outgoing[MOST] = {2, -2, 21, 21, 21, 21, 21, 21, 21, 21};
  const double s0 = 0.02 * ET * ET / (n * (n - 1));
  sargecut_(&s0);
  if (partons) {
    sargepartons_(&n, beams, outgoing);
  }
}

static void set_up(path way, int32_t n) {
  static const int32_t methods[PATHS] = {0, 1, 1, 1, 2, 3, 2, 0, 0};
  sargereset_();
  sargemethod_(&methods[way]);
  if (methods[way] > 1 || way == HINTED) {
    give_hints(n, way == HINTED);
  }
  if (way == FLAT_HOST) {
    sargerng_(rn_);
  }
}

/* Nanoseconds per event over about two milliseconds. */
static double time_slice(path way, point *at) {
  static _Thread_local double p[4 * MOST * BATCH];
  double weights[BATCH];
  const int32_t batch = BATCH;
  const double start = cpu_seconds();
  double elapsed = 0;
  int32_t events = 0;
  for (; elapsed < 2e-3; events += 4 * BATCH) {
    for (int32_t i = 0; i < 4 * BATCH;) {
      if (way == FLAT_BATCH || way == POLYTOPE_BATCH || way == BASIC_BATCH) {
        sargebatch_(&batch, &at->n, &at->et, at->masses, p, weights);
        i += BATCH;
      } else if (way == RAMBO) {
        rambo_(&at->n, &at->et, at->masses, p, &weights[i++ % BATCH]);
      } else {
        sarge_(&at->n, &at->et, at->masses, p, &weights[i++ % BATCH]);
      }
    }
    elapsed = cpu_seconds() - start;
  }
  return 1e9 * elapsed / events;
}

static void time_row(int32_t n, bool massive) {
  double times[PATHS][ROUNDS] = {{0}};
  point at = point_of(n, massive);
  for (int32_t round = 0; round < ROUNDS; round++) {
    for (path way = RAMBO; way < PATHS; way++) {
      if (!massive || way < POLYTOPE_BATCH || way > POLYTOPE) {
        set_up(way, n);
        times[way][round] = time_slice(way, &at) / (way == RAMBO ? 1 : times[RAMBO][round]);
      }
    }
  }
  printf("| %d | %s | %.0f |", n, massive ? "yes" : "no", median_of(times[RAMBO], ROUNDS));
  for (path way = FLAT_BATCH; way < PATHS; way++) {
    const double ratio = median_of(times[way], ROUNDS);
    printf(ratio == 0 ? " |" : ratio < 1 ? " %.3f |" : ratio < 10 ? " %.2f |" : " %.1f |", ratio);
  }
  printf("\n");
}

static void time_table(const sarge_kernel *kernel, bool quick) {
  static const int32_t sizes[] = {3, 4, 5, 6, 8, 10};
  sarge_thread_generator("speed")->sampler.kernel = kernel;
  printf("\nTime per event over RAMBO's, %s:\n\n| n | masses |", kernel->name);
  for (path way = RAMBO; way < PATHS; way++) {
    printf(" %s |", path_names[way]);
  }
  printf("\n|---|---|---|---|---|---|---|---|---|---|---|\n");
  for (int32_t massive = 0; massive < 2; massive++) {
    for (int32_t i = 0; i < COUNT(sizes); i++) {
      if (!quick || sizes[i] == 5) {
        time_row(sizes[i], massive);
      }
    }
  }
}

typedef enum { ENERGY, PARTICLES, MASSES, ALL_AT_8, CHANGES } change;

static point fresh_point(change what, int64_t *state) {
  const double u = park_miller(state);
  const int32_t n = what == PARTICLES ? 4 + (int32_t)(3 * u) : what == ALL_AT_8 ? 8 : 5;
  point at = point_of(n, what >= MASSES);
  for (int32_t k = 0; k < n; k++) {
    at.masses[k] *= 2 * park_miller(state);
  }
  at.et *= what == ENERGY ? 0.3 + 3 * u : what == ALL_AT_8 ? 1 + 9 * u : 1;
  return at;
}

/* The time of calls that never meet a point twice, over that of calls that stay at each for a
 * while. */
static double cost_of_change(path way, change what) {
  enum { CALLS = 2048, STAY = 128 };
  int64_t state = 12345;
  set_up(way, 5);
  for (int32_t n = 8; n >= 4 && way == HINTED; n--) {
    give_hints(n, true);
  }
  double ratios[ROUNDS];
  for (int32_t round = 0; round < ROUNDS; round++) {
    double seconds[2];
    for (int32_t changing = 0; changing < 2; changing++) {
      static point points[CALLS];
      for (int32_t i = 0; i < CALLS; i++) {
        points[i] = changing || i % STAY == 0 ? fresh_point(what, &state) : points[i - 1];
      }
      const double start = cpu_seconds();
      for (point *at = points; at < points + CALLS; at++) {
        double p[4 * MOST];
        double weight = 0;
        sarge_(&at->n, &at->et, at->masses, p, &weight);
      }
      seconds[changing] = cpu_seconds() - start;
    }
    ratios[round] = seconds[1] / seconds[0];
  }
  return median_of(ratios, ROUNDS);
}

static void time_changes(void) {
  static const path ways[] = {FLAT, DEFAULT, HINTED};
  printf("\nTime with a change on every call, over that without:\n\n");
  printf("| path | ET | N | masses | ET and masses, n = 8 |\n|---|---|---|---|---|\n");
  for (int32_t i = 0; i < COUNT(ways); i++) {
    printf("| %s |", path_names[ways[i]]);
    for (change what = ENERGY; what < CHANGES; what++) {
      printf(" %.2f |", cost_of_change(ways[i], what));
    }
    printf("\n");
  }
}

/* From the creation of a generator to its first event, in milliseconds. */
static double first_call(int32_t n, bool hinted) {
  static const int32_t gluons[SARGE_MAX_SELECTED] = {21, 21, 21, 21, 21, 21,
                                                     21, 21, 21, 21, 21, 21};
  const double masses[SARGE_MAX_SELECTED] = {hinted ? 100 : 0, hinted ? 100 : 0};
  double p[4 * SARGE_MAX_SELECTED];
  double weight = 0;
  const double start = cpu_seconds();
  sarge_generator *generator = sarge_create(1, 0);
  if (hinted) {
    OK(sarge_set_y_cut(generator, 1e-4));
    OK(sarge_set_partons(generator, n, gluons, gluons));
  }
  OK(sarge_event(generator, n, ET, masses, p, &weight));
  const double elapsed = cpu_seconds() - start;
  sarge_destroy(generator);
  return 1e3 * elapsed;
}

static void time_first_calls(void) {
  double slowest = 0;
  for (int32_t n = 2; n <= SARGE_MAX_SELECTED; n++) {
    slowest = fmax(slowest, fmax(first_call(n, false), first_call(n, true)));
  }
  printf("\nFirst call: %.2f ms at n = 5, and %.2f ms at most for any n.\n", first_call(5, false),
         slowest);
}

/* The longest call of a run with feedback, which is its longest fit. */
static double longest_fit(int32_t n) {
  sarge_generator *generator = new_generator(1);
  double longest = 0;
  for (int32_t i = 0; i < 40000; i++) {
    const double start = cpu_seconds();
    train(generator, n, ET, no_masses, 1);
    longest = fmax(longest, cpu_seconds() - start);
  }
  sarge_destroy(generator);
  return longest;
}

static void *make_events(void *unused) {
  const point at = point_of(5, false);
  double p[4 * 5];
  double weight = 0;
  for (int32_t i = 0; i < 200000; i++) {
    sarge_(&at.n, &at.et, at.masses, p, &weight);
  }
  return unused;
}

static double wall_time(int32_t threads) {
  struct timespec start;
  struct timespec end;
  pthread_t thread[2];
  REQUIRE(clock_gettime(CLOCK_MONOTONIC, &start) == 0);
  for (int32_t i = 0; i < threads; i++) {
    REQUIRE(pthread_create(&thread[i], NULL, make_events, NULL) == 0);
  }
  for (int32_t i = 0; i < threads; i++) {
    REQUIRE(pthread_join(thread[i], NULL) == 0);
  }
  REQUIRE(clock_gettime(CLOCK_MONOTONIC, &end) == 0);
  return (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
}

static void time_threads(void) {
  double gains[ROUNDS];
  set_up(DEFAULT, 5);
  for (int32_t round = 0; round < ROUNDS; round++) {
    gains[round] = 2 * wall_time(1) / wall_time(2);
  }
  printf("Two threads: %.2f times the events per second of one.\n", median_of(gains, ROUNDS));
}

int main(int argc, char **argv) {
  const bool quick = argc > 1 && strcmp(argv[1], "quick") == 0;
  const int32_t seed = 1;
  sargeseed_(&seed, &seed);
  for (int32_t rank = 0; sarge_kernel_by_rank(rank) != NULL && !(quick && rank > 0); rank++) {
    time_table(sarge_kernel_by_rank(rank), quick);
  }
  if (!quick) {
    sarge_thread_generator("speed")->sampler.kernel = sarge_kernel_by_rank(0);
    time_changes();
    time_first_calls();
    for (int32_t n = 3; n <= SARGE_MAX_TREE; n++) {
      printf("Longest fit at n = %d: %.2f s.\n", n, longest_fit(n));
    }
    time_threads();
  }
  return 0;
}
